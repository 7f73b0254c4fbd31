"""Reads a pushdown automaton that is typed as δ(q0, a, Z) = {(q0, AZ), (q1, ε)}."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Source, Span
from pyacc._views.pushdown.model import Acceptance, Move, Pushdown, Symbols

MAX_LINE = 2_000

_EMPTY = {"ε", "ϵ", "ɛ", "λ", "Λ", "eps", "epsilon", "lambda", "%empty"}
_STATE = r"\w[\w'′]*"
_QUOTED = r""""[^"\n]+"|(?<![\w'])'[^'\n]+'"""
_HEAD = re.compile(
    rf"(?:\(?\d+[.)]\s*)?\w*\s*\(\s*(?P<state>{_STATE})\s*,\s*(?P<read>{_QUOTED}|\S+?)\s*,"
    r"\s*(?P<popped>\S.*?)\s*\)\s*(?:=|->|→|∋|⊢|(?=\{))\s*(?=[{(∅])"
)
_NEXT_HEAD = re.compile(rf"(?<=[)}}∅])\s*[,;]?\s+(?=(?:δ|d|delta)\s*\(\s*{_STATE}\s*,)")
_BETWEEN_RESULTS = re.compile(rf"\)\s*[,|]\s*\((?=\s*{_STATE}\s*,)")
_FIELD = re.compile(rf"(?:{_QUOTED}|[^,])+")
_NAMES = rf"\{{?\s*(?P<names>(?:{_STATE}(?:[\s,]+{_STATE})*)?|∅)\s*\}}?"
_FINAL = r"(?i:finals?|accepting)(?:\s+states?)?"
_DECLARATIONS = [
    ("final", re.compile(rf"(?:F\s*[=:]|%?{_FINAL}\s*[=:\s])\s*{_NAMES}")),
    ("final", re.compile(rf"{_NAMES}\s+(?:is\s+)?{_FINAL}")),
    (
        "start",
        re.compile(
            rf"%?(?i:start|initial)(?:\s+state)?\s*[=:\s]\s*(?P<names>{_STATE})"
        ),
    ),
    ("stack", re.compile(r"%?(?i:stack|bottom)\s*[=:\s]\s*(?P<names>\S+)")),
    ("", re.compile(r"(?:[QΣΓΔTV]|(?i:states|alphabet))\s*[=:].*")),
]
# M = (Q, Σ, Γ, δ, q0, Z0, F); a transducer has one more alphabet.
_TUPLE = re.compile(
    rf"\w+\s*=\s*[(<⟨].*,\s*(?P<start>{_STATE})\s*,\s*(?P<stack>[^\s,]+)\s*,\s*"
    r"(?:\{(?P<final>[^{}]*)\}|\w+|∅)\s*[)>⟩]"
)
_SYMBOL = re.compile(r"[^\W\d_]_?[\d₀-₉]*['′]*|.")
_FORMS = (
    "a move is δ(q0, a, Z) = {(q0, AZ), (q1, ε)}, and a transducer's has a third part",
    "final states are F = {q1}; without any, it accepts by empty stack",
)


@dataclass
class _Typed:
    # The head of a move, and the fields of one result.
    moves: list[tuple[re.Match[str], list[str], Span]] = field(default_factory=list)
    declared: dict[str, list[tuple[str, Span]]] = field(default_factory=dict)

    def declare(self, role: str, names: str, place: Span) -> None:
        found = [names] if role == "stack" else re.findall(_STATE, names)
        self.declared.setdefault(role, []).extend((name, place) for name in found)


def read_pushdown(source: Source, acceptance: Acceptance | None, log: Log) -> Pushdown:
    typed = _Typed()
    for statement in _statements(source):
        try:
            _read_statement(statement, typed)
        except SpecError as error:
            log.absorb(error)
    log.stop_on_errors()
    if not typed.moves:
        fail(source.name, "this automaton has no moves", *_FORMS)
    splitter = _Splitter(typed, source, log)
    moves = tuple(splitter.move(head, fields) for head, fields, _ in typed.moves)
    states = {state for move in moves for state in (move.state, move.target)}
    for name, place in [
        *typed.declared.get("start", ()),
        *typed.declared.get("final", ()),
    ]:
        if name not in states:
            log.error(place, f"no move has the state {name}")
    finals = frozenset(name for name, _ in typed.declared.get("final", ()))
    if acceptance in ("final", "both") and not finals:
        log.error(source.name, "no state is final", "add a line such as: F = {q1}")
    log.stop_on_errors()
    start, stack = (
        typed.declared.get(role, [("",)])[0][0] for role in ("start", "stack")
    )
    return Pushdown(
        moves,
        start or moves[0].state,
        splitter.symbols(stack) if stack else moves[0].popped[:1],
        finals,
        acceptance or ("final" if finals else "empty"),
    )


def _statements(source: Source) -> Iterator[Span]:
    """Lines less their comments, cut between two moves."""
    for line in re.finditer(r"\S.*", source.text):
        if len(line[0]) > MAX_LINE:
            fail(source.span(line.start()), f"a line can have {MAX_LINE:,} characters")
        comment = re.search(
            r"(?:^|(?<=[)}\w∅;,.])\s+)(?:#|//)(?![^(]*\)\s*[,}=]|\S*\))", line[0]
        )
        text = line[0][: comment.start() if comment else None].rstrip(" \t;,.")
        cuts = [
            0,
            *(
                at
                for gap in _NEXT_HEAD.finditer(text, len("(10) "))
                for at in gap.span()
            ),
            len(text),
        ]
        for start, end in zip(cuts[::2], cuts[1::2], strict=True):
            if end > start:
                yield source.span(line.start() + start, line.start() + end)


def _read_statement(statement: Span, typed: _Typed) -> None:
    text = statement.text
    if head := _HEAD.match(text):
        results = text[head.end() :]
        if results.startswith("{") and results.endswith("}"):
            results = results[1:-1].strip()
        if results in ("", "∅"):
            return
        place = statement.source.span(statement.start + head.end(), statement.end)
        if results[0] + results[-1] != "()":
            fail(place, "the results are not closed", _FORMS[0])
        for result in _BETWEEN_RESULTS.split(results[1:-1]):
            fields = [each.strip() for each in _FIELD.findall(result)]
            is_sound = (
                len(fields) in (2, 3)
                and all(fields)
                and re.fullmatch(_STATE, fields[0])
            )
            if not is_sound:
                message = "a result is (state, pushed), or (state, pushed, output)"
                fail(place, message, 'write ε for nothing, and "," for a comma')
            typed.moves.append((head, fields, statement))
    elif whole := _TUPLE.fullmatch(text):
        for role in "start", "stack", "final":
            typed.declare(role, whole[role] or "", statement)
    else:
        for role, pattern in _DECLARATIONS:
            if found := pattern.fullmatch(text):
                typed.declare(role, found["names"] if role else "", statement)
                return
        fail(statement, "this is neither a move nor a declaration", *_FORMS)


class _Splitter:
    """AZ0 is cut by the longest of the symbols that some move pops."""

    def __init__(self, typed: _Typed, source: Source, log: Log) -> None:
        read = {head["read"] for head, _, _ in typed.moves}
        popped = {head["popped"] for head, _, _ in typed.moves}
        given = {part for _, fields, _ in typed.moves for part in fields[1:]}
        self.empty = set(_EMPTY)
        if "e" in given - popped and _EMPTY.isdisjoint(read | popped | given):
            self.empty.add("e")
            log.note(source.name, "e is read as the empty string")
        words = {word for text in popped for word in text.split()}
        self.known = {w for w in words if _SYMBOL.fullmatch(w) or w in read} | read
        self.known |= {name for name, _ in typed.declared.get("stack", ())}

    def move(self, head: re.Match[str], fields: list[str]) -> Move:
        read = None if head["read"] in self.empty else _unquoted(head["read"])
        target, pushed, *output = fields
        written = None
        if output:
            words = re.findall(rf"{_QUOTED}|\S+", output[0])
            written = tuple(_unquoted(word) for word in words if word not in self.empty)
        popped = self.symbols(head["popped"])
        return Move(head["state"], read, popped, target, self.symbols(pushed), written)

    def symbols(self, text: str) -> Symbols:
        words = re.findall(rf"{_QUOTED}|\S+", text)
        return tuple(
            symbol
            for word in words
            if word not in self.empty
            for symbol in _cut(word, self.known)
        )


def _cut(word: str, known: Collection[str]) -> Iterator[str]:
    if re.fullmatch(_QUOTED, word):
        yield word[1:-1]
        return
    at = 0
    while at < len(word):
        fitting = [name for name in known if word.startswith(name, at)]
        found = _SYMBOL.match(word, at)
        symbol = max(fitting, key=len) if fitting else found[0] if found else word[at]
        yield symbol
        at += len(symbol)


def _unquoted(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word
