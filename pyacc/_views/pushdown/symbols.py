"""Which symbols the strings of a typed pushdown automaton stand for."""

import re
from collections.abc import Collection, Iterator, Sequence

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log
from lexyacc._text.machines import EMPTY_WORDS
from lexyacc._text.signs import LIKE_EMPTY
from lexyacc._text.source import Span
from pyacc._views.pushdown.model import Move, Pushdown, Symbols

QUOTED = r""""[^"\n]+"|(?<![\w'])'[^'\n]+'"""

_WORD = re.compile(rf"{QUOTED}|\S+")
_SYMBOL = re.compile(r"[^\W\d_]_?[\d₀-₉]*'*|.")
_BOTTOM = re.compile(r"[Zz]_?[0₀]?|[#$⊥∇]")


@record
class TypedMove:
    state: str
    read: str
    popped: str
    target: str
    pushed: str
    output: str  # "" unless it is a transducer's
    place: Span


class Splitter:
    """AZ0 is cut by the longest of the symbols that some move pops."""

    def __init__(
        self, moves: Sequence[TypedMove], stack: str, top: str, log: Log
    ) -> None:
        self.stack, self.is_top_last = stack, False
        self.empty = EMPTY_WORDS | _other_empty(moves, log) | {'""'}
        read = {move.read for move in moves}
        words = {word for move in moves for word in move.popped.split()}
        self.known = {w for w in words if _SYMBOL.fullmatch(w) or w in read} | read
        self.known |= {stack} - {""}
        self.is_top_last = top == "last" or not top and self._ends_on_top(moves, log)

    def _ends_on_top(self, typed: Sequence[TypedMove], log: Log) -> bool:
        """The mark of the stack's bottom is written first, as in #S, and never last."""
        moves = [*map(self.move, typed)]
        strings = [(n, move.popped) for n, move in enumerate(moves)]
        strings += [(n, move.pushed) for n, move in enumerate(moves) if move.read]
        bottom = "".join(self.first_stack(moves))
        marked = [(n, s) for n, s in strings if s[1:] and bottom in s]
        if (
            not _BOTTOM.fullmatch(bottom)
            or not marked
            or any(bottom in s[1:] for _, s in marked)
        ):
            return False
        log.note(
            typed[marked[0][0]].place,
            f"{bottom} is written first, so the top of the stack is read as the last "
            'symbol; a line "top: first" would say otherwise',
        )
        return True

    def first_stack(self, moves: Sequence[Move]) -> Symbols:
        """What the first move pops; or else a bottom that no move pushes."""
        if self.stack:
            return self.symbols(self.stack)
        pushed = {symbol for move in moves for symbol in move.pushed}
        lone = (s for move in moves for s in move.popped if s not in pushed)
        return moves[0].popped[:1] or (*filter(_BOTTOM.fullmatch, lone),)[:1]

    def move(self, typed: TypedMove) -> Move:
        read = None if typed.read in self.empty else _unquoted(typed.read)
        words = [word for word in _WORD.findall(typed.output) if word not in self.empty]
        written = tuple(map(_unquoted, words)) if typed.output else None
        popped, pushed = self.symbols(typed.popped), self.symbols(typed.pushed)
        return Move(typed.state, read, popped, typed.target, pushed, written)

    def symbols(self, text: str) -> Symbols:
        words = (word for word in _WORD.findall(text) if word not in self.empty)
        symbols = tuple(symbol for word in words for symbol in _cut(word, self.known))
        return symbols[::-1] if self.is_top_last else symbols


def _other_empty(moves: Sequence[TypedMove], log: Log) -> set[str]:
    """Such as e, where there is no ε and it never stands beside a symbol."""
    parts = {p for m in moves for p in (m.read, m.popped, m.pushed, m.output)}
    within = {letter for part in parts if part[1:] for letter in part}
    if not EMPTY_WORDS.isdisjoint(parts) or parts >= {"d", "f"}:
        return set()
    found = sorted((LIKE_EMPTY & parts) - within)
    for sign in found:
        place = next(
            m.place for m in moves if sign in (m.read, m.popped, m.pushed, m.output)
        )
        log.note(
            place, f"{sign} is read as the empty string; quotes would make it a symbol"
        )
    return set(found)


def _cut(word: str, known: Collection[str]) -> Iterator[str]:
    if re.fullmatch(QUOTED, word):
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
    return word[1:-1] if re.fullmatch(QUOTED, word) else word


def check_stack(automaton: Pushdown, places: Sequence[Span], log: Log) -> None:
    """A symbol that is only popped or only pushed is most often a slip, as Z for Z0."""
    moves = [*zip(automaton.moves, places, strict=True)]
    possible, size = set(automaton.stack), -1
    while size < len(possible):
        size = len(possible)
        possible.update(
            s for m, _ in moves if possible >= {*m.popped} for s in m.pushed
        )
    popped = {symbol for move, _ in moves for symbol in move.popped}
    translates = automaton.translates
    start = " ".join(automaton.stack) or "nothing"
    doubts = [
        (
            place,
            f"{symbol} is never on the stack",
            f'it starts with {start}; a line "stack: {symbol}" would change that',
        )
        for move, place in moves
        for symbol in move.popped
        if symbol not in possible
    ] + [
        (place, f"no move pops {symbol}", "a result is a state and the symbols to push")
        for move, place in moves
        for symbol in move.pushed
        if symbol not in popped and symbol not in automaton.stack
    ]
    doubts += [
        (place, "this move has no output, but others have", "a third part is output")
        for move, place in moves
        if translates and move.output is None
    ]
    for place, message, hint in doubts[:1]:
        log.warning(place, message, hint, category="notation")
