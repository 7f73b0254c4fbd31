"""Where the code and the patterns of a flex file are, for a tool that rewrites them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source, Span
from pylex._spec.atoms import Cursor
from pylex._spec.blocks import Blocks
from pylex._spec.declarations import read_declarations
from pylex._spec.model import Chars, Choice, Options, Pattern, Repeat
from pylex._spec.pattern import Context
from pylex._spec.reader import read_spec
from pylex._spec.rules import read_rules

# A set of characters has a bit for each one of ASCII, and one for all the others.
_OTHERS = 128
_EVERY = (2 << _OTHERS) - 1


class _Shape(NamedTuple):
    may_be_empty: bool
    starts: int  # the characters that a match can begin with
    alone: int  # those that are a whole match
    has_nul: bool


@record
class Action:
    span: Span
    first: str  # what its text may begin with; "\x80" stands for all above ASCII
    is_end: bool
    has_nul: bool  # its text may


@record
class Outline:
    options: Options
    conditions: tuple[str, ...]
    blocks: tuple[Span, ...]  # the code of the first section
    setup: tuple[Span, ...]
    actions: tuple[Action, ...]
    last_section: Span
    rules_end: int
    patterns: tuple[Span, ...]  # of definitions and of rules
    unmatched: dict[str, str]  # by condition: what may be left to the default rule


@dataclass
class _Marker(Blocks):
    spans: list[Span] = field(default_factory=list)

    def action(self, span: Span) -> Code | None:
        self.spans.append(span)
        return Code.made_up("pass", span)


def outline(source: Source) -> Outline:
    """Raises SpecError, as `read_spec` does, if flex would not take the file."""
    read_spec(source, Log(), ignore_actions=True)
    context = Context(Log(), for_flex=True)
    cursor = Cursor(source, 0, len(source.text))
    declared = read_declarations(cursor, context)
    rules_start = cursor.position
    marker = _Marker(context.log, True, declared.conditions)
    found = read_rules(cursor, context, declared, marker)
    mark = re.compile(r"^%%.*\n\Z", re.MULTILINE).search(
        source.text, rules_start, cursor.position
    )
    first = dict.fromkeys(marker.spans, 0)
    matched = [0] * len(declared.conditions)
    shapes: dict[int, _Shape] = {}
    with_nul: set[Span] = set()
    for rule in found.rules:
        assert rule.action
        _, starts, alone, has_nul = _shape(rule.pattern, shapes)
        first[rule.action.span] |= starts
        if has_nul:
            with_nul.add(rule.action.span)
        if not (rule.trailing or rule.at_line_start or rule.rejects):
            for condition in rule.conditions:
                matched[condition] |= alone
    ends = {rule.action.span for rule in found.end_rules if rule.action}
    return Outline(
        context.options,
        tuple(declared.conditions),
        tuple(sorted(declared.top_code + declared.code, key=lambda span: span.start)),
        found.setup,
        tuple(
            Action(s, _members(first[s]), s in ends, s in with_nul)
            for s in marker.spans
        ),
        source.span(cursor.position, cursor.end),
        mark.start() if mark else cursor.position,
        (
            *(each.body for each in context.definitions.by_name.values()),
            *(rule.span for rule in found.rules),
        ),
        {
            name: _members(_EVERY & ~bits)
            for name, bits in zip(declared.conditions, matched, strict=True)
        },
    )


def _members(bits: int) -> str:
    return "".join(chr(code) for code in range(_OTHERS + 1) if bits >> code & 1)


def _shape(pattern: Pattern, known: dict[int, _Shape]) -> _Shape:
    if id(pattern) in known:
        return known[id(pattern)]
    may_be_empty, starts, alone, has_nul = True, 0, 0, False
    if isinstance(pattern, Chars):
        may_be_empty = False
        for low, high in pattern.ranges:
            starts |= (2 << min(high, _OTHERS)) - (1 << min(low, _OTHERS))
        is_total = any(low <= _OTHERS and high > 0xFFFF for low, high in pattern.ranges)
        alone = starts if is_total else starts & ~(1 << _OTHERS)
        has_nul = bool(starts & 1)
    elif isinstance(pattern, Repeat):
        may_be_empty, starts, alone, has_nul = _shape(pattern.body, known)
        alone *= may_be_empty or pattern.least <= 1
        may_be_empty |= pattern.least == 0
    elif isinstance(pattern, Choice):
        may_be_empty = False
        for option in (_shape(each, known) for each in pattern.options):
            may_be_empty |= option.may_be_empty
            starts |= option.starts
            alone |= option.alone
            has_nul |= option.has_nul
    else:
        for part in (_shape(each, known) for each in pattern.parts):
            starts |= part.starts * may_be_empty
            alone = alone * part.may_be_empty | part.alone * may_be_empty
            may_be_empty &= part.may_be_empty
            has_nul |= part.has_nul
    known[id(pattern)] = _Shape(may_be_empty, starts, alone, has_nul)
    return known[id(pattern)]
