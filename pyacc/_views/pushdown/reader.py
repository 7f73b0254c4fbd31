"""Reads a pushdown automaton that is typed as δ(q0, a, Z) = {(q0, AZ), (q1, ε)}."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.machines import (
    FINAL,
    NO_STATES,
    OF_STATES,
    START,
    STATE,
    entries,
    plain_machine,
    refuse_shorthand,
    tuple_items,
)
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import pasted_hint
from pyacc._views.pushdown.model import Acceptance, Move, Pushdown
from pyacc._views.pushdown.symbols import QUOTED, Splitter, TypedMove, check_stack

MAX_LINE = 2_000

_FROM = rf"(?P<state>{STATE})\s*"
_READ = rf"(?P<read>{QUOTED}|\S+?)\s*,\s*(?P<popped>\S.*?)\s*"
_HEAD = re.compile(
    rf"\w*\s*\(\s*{_FROM},\s*{_READ}\)\s*(?:=|-+>|→|∋|⊢|(?=\{{))\s*(?=[{{({NO_STATES}]|{STATE}\s*,)"
)
# A finite transducer's: δ(q, a) = (p, output).
_STACKLESS = re.compile(
    rf"\w*\s*\(\s*{_FROM},\s*(?P<read>{QUOTED}|[^\s,]+?)\s*\)\s*(?:=|-+>|→)\s*(?=\{{?\s*\()"
)
# Moves with one result: a pair of a relation, five parts in a row, a diagram's arrow.
_SINGLE = [
    re.compile(spelling)
    for spelling in (
        rf"\(\(\s*{_FROM},\s*{_READ}\)\s*,\s*\(\s*(?P<target>{STATE})\s*,\s*(?P<pushed>\S.*?)\s*\)\)",
        rf"\(\s*{_FROM},\s*{_READ}[,;]\s*(?P<target>{STATE})\s*,\s*(?P<pushed>[^,]+?)\s*\)",
        rf"{_FROM}-+\s*{_READ}(?:/|→|->)\s*(?P<pushed>\S.*?)\s*(?:-+>|→)\s*(?P<target>{STATE})",
        rf"{_FROM},\s*{_READ}(?:→|->)\s*(?P<target>{STATE})\s*,\s*(?P<pushed>[^,]+)",
    )
]
_BETWEEN_RESULTS = re.compile(
    rf"\)\s*(?:[,;|]|or\b|или\b|(?<=\s))\s*\((?=\s*{STATE}\s*,)"
)
_LINE = re.compile(
    rf"\S.*(?:(?<=[,{{])\n[ \t]*(?=\(\s*{STATE}\s*,[^=→>\n]*(?:\}}|,$)).*)*", re.M
)
_FIELD = re.compile(rf"(?:{QUOTED}|[^,])+")
_NAMES = rf"\{{?\s*(?:[{NO_STATES}]|(?P<names>{STATE}(?:[\s,]+{STATE})*))?\s*\}}?"
_IS = r"\s*[-=:\s]\s*"
_DECLARATIONS = [
    (role, re.compile(spelling))
    for role, spelling in (
        ("final", rf"(?:F\s*[=:]\s*|%?{FINAL}{OF_STATES}{_IS}){_NAMES}"),
        ("final", rf"{_NAMES}\s+(?:is\s+|-\s+)?{FINAL}{OF_STATES}"),
        ("start", rf"%?{START}{OF_STATES}{_IS}(?P<names>{STATE})"),
        ("stack", rf"%?(?i:stack|bottom){_IS}(?P<names>\S+)"),
        ("top", rf"%?(?i:top){_IS}(?P<names>first|last)"),
        ("", r"(?:[QKΣ∑ΓГΔTV]|(?i:states|alphabet))\s*[=:][^(]*(?:\{.*\})?"),
    )
]
_FORMS = (
    "a move is δ(q0, a, Z) = {(q0, AZ), (q1, ε)}, and a transducer's has a third part",
    "final states are F = {q1}; without any, it accepts by empty stack",
)


@dataclass
class _Typed:
    moves: list[TypedMove] = field(default_factory=list)
    declared: dict[str, list[tuple[str, Span]]] = field(default_factory=dict)
    tuples: list[list[Span]] = field(default_factory=list)

    def declare(self, role: str, names: str, place: Span) -> None:
        found = [names] if role == "stack" else re.findall(STATE, names)
        self.declared.setdefault(role, []).extend((name, place) for name in found)

    def first(self, role: str) -> str:
        return next((name for name, _ in self.declared.get(role, ())), "")


def read_pushdown(source: Source, acceptance: Acceptance | None, log: Log) -> Pushdown:
    source = plain_machine(source, log, "notation")
    typed = _Typed()
    for statement in _statements(source):
        try:
            _read_statement(statement, typed)
        except SpecError as error:
            log.absorb(error)
    log.stop_on_errors()
    if not typed.moves:
        fail(source.name, "this automaton has no moves", *_FORMS)
    states = {state for move in typed.moves for state in (move.state, move.target)}
    for items in typed.tuples:
        _read_tuple(items, states, typed)
    for role in "start", "final":
        for name, place in typed.declared.get(role, ()):
            if name not in states:
                log.error(place, f"no move has the state {name}")
    finals = frozenset(name for name, _ in typed.declared.get("final", ()))
    if acceptance in ("final", "both") and not finals:
        log.error(source.name, "no state is final", "add a line such as: F = {q1}")
    log.stop_on_errors()
    splitter = Splitter(typed.moves, typed.first("stack"), typed.first("top"), log)
    moves: tuple[Move, ...] = tuple(map(splitter.move, typed.moves))
    automaton = Pushdown(
        moves,
        typed.first("start") or moves[0].state,
        splitter.first_stack(moves),
        finals,
        acceptance or ("final" if finals else "empty"),
        splitter.is_top_last,
    )
    check_stack(automaton, [move.place for move in typed.moves], log)
    return automaton


def _statements(source: Source) -> Iterator[Span]:
    """Lines less their comments, cut between two moves. Results may go on below."""
    for line in _LINE.finditer(source.text):
        if len(line[0]) > MAX_LINE:
            fail(source.span(line.start()), f"a line can have {MAX_LINE:,} characters")
        comment = re.search(
            r"(?:^|(?<=[)}\w∅;,.])\s+)(?:#|//|-- )(?![^(]*\)\s*[,}=]|\S*\))", line[0]
        )
        text = line[0][: comment.start() if comment else None].rstrip(" \t;,.")
        yield from entries(source.span(line.start(), line.start() + len(text)))


def _read_statement(statement: Span, typed: _Typed) -> None:
    text = " ".join(statement.text.split("\n"))
    refuse_shorthand(statement)
    if head := _HEAD.match(text):
        place = statement.source.span(statement.start + head.end(), statement.end)
        for target, pushed, *output in _results(text[head.end() :], place):
            left = head["state"], head["read"], head["popped"]
            typed.moves.append(
                TypedMove(*left, target, pushed, "".join(output), statement)
            )
    elif head := _STACKLESS.match(text):
        for target, written, *more in _results(text[head.end() :], statement):
            if more:
                fail(statement, "a move that pushes must say what it pops", _FORMS[0])
            left = head["state"], head["read"], '""'
            typed.moves.append(TypedMove(*left, target, '""', written, statement))
    elif items := tuple_items(statement):
        typed.tuples.append(items)
    elif one := next(filter(None, (each.fullmatch(text) for each in _SINGLE)), None):
        typed.moves.append(TypedMove(**one.groupdict(), output="", place=statement))
    else:
        for role, pattern in _DECLARATIONS:
            if found := pattern.fullmatch(text):
                typed.declare(role, role and found["names"] or "", statement)
                return
        hints = sorted(filter(None, map(pasted_hint, set(text) - {"→"})))
        fail(statement, "this is neither a move nor a declaration", *_FORMS, *hints)


def _results(text: str, place: Span) -> Iterator[list[str]]:
    if text.startswith("{") and text.endswith("}"):
        text = text[1:-1].strip()
    if text in ("", *NO_STATES):
        return
    text = f"({text})" if text[0].isalnum() else text
    if text[0] + text[-1] != "()":
        fail(place, "the results are not closed", _FORMS[0])
    for result in _BETWEEN_RESULTS.split(text[1:-1]):
        fields = [each.strip() for each in _FIELD.findall(result)]
        if not (
            len(fields) in (2, 3) and all(fields) and re.fullmatch(STATE, fields[0])
        ):
            message = "a result is (state, pushed), or (state, pushed, output)"
            fail(place, message, 'write ε for nothing, and "," for a comma')
        yield fields


def _read_tuple(items: list[Span], states: Collection[str], typed: _Typed) -> None:
    """M = (Q, Σ, Γ, δ, q0, Z0, F). Some books leave out Z0 or F, or put δ later."""
    is_general = items[0].text[0] != "{"  # so its letters may stand for other lines
    rest = [item for item in items[2:] if item.text not in ("δ", "Δ", "delta")]
    at = next(
        (n for n, i in enumerate(rest) if i.text.strip("{ }") in states and n), None
    )
    if at is None:
        if not is_general:
            fail(
                items[0].to(items[-1]), "no move has the start state of this definition"
            )
        return
    start, *others = rest[at:]
    typed.declare("start", start.text, start)
    popped = "".join(move.popped for move in typed.moves)
    for item in others:
        is_last = item is others[-1]
        if is_last and (item.text[0] == "{" or item.text in states):
            typed.declare("final", item.text, item)
        elif item is others[0] and (item.text in popped or not (is_general or is_last)):
            typed.declare("stack", item.text, item)
