"""What the files of one grammar decide together: settings, start symbol and overrides."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Source
from pyacc._grammar.model import Setting
from pyacc._spec.suggestions import did_you_mean
from pyacc._spec.syntax import Call, Definition, File, Group, MidRule, Name, Term

# With these, the importer's files would take the place of the imported grammar's.
_NOT_INHERITED = ("output", "file-prefix", "defines", "verbose")
_ADDED_UP = ("expect", "expect-rr")


@record(eq=False)
class Part:
    """One file, with what it says itself."""

    source: Source
    imports: list["Part"]
    settings: dict[str, Setting]
    starts: list[Name]
    epilogue: Code | None

    @cached_property
    def below(self) -> frozenset[Source]:
        """The files that it imports, directly or not."""
        return frozenset().union(*({p.source, *p.below} for p in self.imports))


def inherit(root: Part, log: Log) -> dict[str, Setting]:
    """A file's setting replaces those of the files that it imports."""
    parts = _all_parts(root)
    settings = dict(root.settings)
    names = {name: None for part in parts for name in part.settings}
    for name in names:
        if name in settings or name in _NOT_INHERITED:
            continue
        setters = [part for part in parts if name in part.settings]
        replaced = frozenset().union(*(part.below for part in setters))
        first, *others = (
            _seen_from(root.source, name, part.settings[name])
            for part in setters
            if part.source not in replaced
        )
        if name in _ADDED_UP:
            total = sum(int(each.value) for each in (first, *others))
            first = Setting(str(total), first.span)
        elif other := next(
            (each for each in others if each.value != first.value), None
        ):
            log.error(
                other.span,
                f"two imported files disagree on {name}",
                Note("the other one is here", first.span),
                f"set it in {root.source.name}, whose word counts",
            )
        settings[name] = first
    return settings


def _all_parts(root: Part) -> list[Part]:
    parts = [root]
    for part in parts:
        parts += [each for each in dict.fromkeys(part.imports) if each not in parts]
    return parts


def _seen_from(root: Source, name: str, setting: Setting) -> Setting:
    """%lexer names a file beside the one that it stands in."""
    if name != "lexer":
        return setting
    folder = os.path.dirname(setting.span.source.name)
    path = os.path.join(os.path.realpath(folder), setting.value)
    try:
        path = os.path.relpath(path, os.path.realpath(os.path.dirname(root.name)))
    except ValueError:  # on another drive
        path = os.path.abspath(path)
    return Setting(path, setting.span)


def choose_starts(
    definitions: Sequence[Definition], parts: Sequence[Part]
) -> tuple[list[Name], frozenset[str]]:
    """The last part's start symbols, and the names that the others offer it.

    Without %start, a file starts at its first rule, unless that only adds to a grammar
    that it imports: then it starts where that one does.
    """
    uses: dict[str, set[str]] = {}
    first_rules: dict[Source, Name] = {}
    for definition in definitions:
        name = definition.name
        terms = (term for each in definition.alternatives for term in each.terms)
        uses.setdefault(name.key, set()).update(_names_in(terms))
        if not (definition.parameters or definition.inline):
            first_rules.setdefault(name.span.source, name)
    starts: dict[Part, list[Name]] = {}
    reach: dict[Part, set[str]] = {}
    for part in parts:
        own = first_rules.get(part.source)
        best = part.starts or ([own] if own else [])
        leader = None
        for other in () if part.starts else part.imports:
            takes_in = bool(best) and best[0].key in reach[other]
            is_mutual = leader is not None and reach[leader] == reach[other]
            if starts[other] and (not best or takes_in and not is_mutual):
                best, leader = starts[other], other
        starts[part] = best
        reach[part] = reach[leader] if leader else _reachable(best, uses)
    *others, root = parts
    own_rules = (d.name.key for d in definitions if d.name.span.source is root.source)
    offered = frozenset().union(*(reach[part] for part in others))
    return starts[root], offered.difference(own_rules)


def _names_in(terms: Iterable[Term | MidRule]) -> Iterator[str]:
    for term in terms:
        if isinstance(term, Name):
            yield term.key
        elif isinstance(term, Call):
            yield from _names_in([term.name, *term.arguments])
        elif isinstance(term, Group):
            yield from _names_in(t for each in term.alternatives for t in each.terms)


def _reachable(starts: Iterable[Name], uses: Mapping[str, set[str]]) -> set[str]:
    found = {name.key for name in starts}
    pending = list(found)
    while pending:
        new = uses.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def apply_overrides(file: File, parts: Mapping[Source, Part], log: Log) -> None:
    """%override drops a name's rules in the files that its own file imports."""
    places: dict[str, set[Source]] = {}
    for definition in file.definitions:
        places.setdefault(definition.name.key, set()).add(definition.name.span.source)
    dropped: dict[str, set[Source]] = {}
    for name in (d.name for d in file.definitions if d.overrides):
        below = parts[name.span.source].below
        dropped.setdefault(name.key, set()).update(below)
        if below.isdisjoint(places[name.key]):
            imported = (key for key, where in places.items() if where & below)
            log.error(
                name.span,
                f"no imported file has a rule {name.key} to override",
                *did_you_mean(name.key, imported) or ["for a new rule, drop %override"],
            )
    definitions, file.definitions = file.definitions, []
    for definition in definitions:
        is_dropped = definition.name.span.source in dropped.get(definition.name.key, ())
        (file.replaced if is_dropped else file.definitions).append(definition)
