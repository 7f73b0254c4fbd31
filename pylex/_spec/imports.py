"""`%import` and `%override`: how the files of one scanner come together."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from lexyacc._code.code import Code
from lexyacc._module.frame import without_main
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Source, Span
from pylex._spec.model import EndRule, Options, Rule

LIBRARY = os.path.join(os.path.dirname(os.path.dirname(__file__)), "_library")

# These are about the command's output, which only the importing file has a say in.
_NOT_INHERITED = ("main", "outfile", "stdout", "verbose", "warn")


def is_in_library(source: Source) -> bool:
    return os.path.dirname(source.name) == LIBRARY


def library_defines(name: str) -> bool:
    with open(os.path.join(LIBRARY, "common.l"), encoding="utf-8") as file:
        return any(line.startswith(f"{name} ") for line in file)


def inherited(before: Options, after: Options) -> Options:
    return replace(after, **{name: getattr(before, name) for name in _NOT_INHERITED})


def as_parts_of(root: Source, codes: Iterable[Code]) -> tuple[Code, ...]:
    """An imported file is not the program."""
    return tuple(c if c.span.source is root else without_main(c) for c in codes)


def named_by(name: Span, sources: Sequence[Source]) -> list[Source]:
    """The file, among those that were read, that a directive names again."""
    path = os.path.join(os.path.dirname(name.source.name), name.text[1:-1])
    return [s for s in sources if os.path.realpath(s.name) == os.path.realpath(path)]


def by_priority(root: Source, edges: Mapping[Source, list[Source]]) -> list[Source]:
    """Each file before all that it imports, and those in the order of the directives."""
    finished: dict[Source, None] = {}

    def visit(source: Source) -> None:
        for imported in reversed(edges.get(source, [])):
            if imported not in finished:
                visit(imported)
        finished[source] = None

    visit(root)
    return [*reversed(finished)]


def with_overrides(
    rules: Sequence[Rule], marked: Collection[Span], log: Log
) -> list[Rule]:
    """A marked rule takes the place, and so the priority, of the one that it replaces."""
    kept: list[Rule] = []  # last first
    places: dict[object, int] = {}
    for rule in reversed(rules):
        key = rule.pattern, rule.trailing, rule.at_line_start, rule.conditions
        place = places.get(key)
        if rule.span not in marked:
            places[key] = len(kept)
            kept.append(rule)
        elif place is not None and kept[place].span.source is not rule.span.source:
            kept[place] = rule
        else:
            twins = (other.span for other in kept if other.pattern == rule.pattern)
            log.error(
                rule.span,
                "no imported rule has this pattern and these start conditions",
                *[Note("this one has the pattern", twin) for twin in twins][:1],
                "to add a rule, leave out %override",
            )
    return kept[::-1]


def first_end_rules(
    rules: Sequence[EndRule], general: Collection[Span]
) -> list[EndRule]:
    """For each condition the first rule that names it, or else the first for all."""
    taken: set[int] = set()
    kept = []
    for rule in sorted(rules, key=lambda rule: rule.span in general):
        if free := rule.conditions - taken:
            kept.append(replace(rule, conditions=free))
            taken |= free
    return kept
