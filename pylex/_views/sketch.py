"""An automaton whose states and symbols a user has named, while it is being read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

from lexyacc._text import machines
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.signs import LIKE_EMPTY
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import describe_character, pasted_hint
from pylex._automata.model import Nfa
from pylex._automata.thompson import from_transitions
from pylex._spec.atoms import Cursor, read_character, read_class
from pylex._spec.model import CharSet

# A symbol that is a word, such as `digit`, is given a private-use character.
FIRST_WORD = 0xF0000
MAX_WORDS = 65_000
MAX_MOVES = 500_000

DASH = "[-─]"
ARROW = rf"(?:{DASH}{{1,3}}>|→|=>|⇒)"

EMPTY_WORDS = machines.EMPTY_WORDS | {'""', "''"}
# Bounded, or a line of openings that never close would take quadratic time.
QUOTED = r"""(?<![\w'′])(?:"(?>\\.|[^"\\\n]){0,99}+"|'(?>\\.|[^'\\\n]){0,99}+')"""
CLASS = r"\[\^?(?>\[:\w+:\]|\\.|[^\]\\\s]){1,99}+\]"

_RANGE = re.compile(r"(\w)(?:-|\.\.)(\w)")
_PIECE = re.compile(
    rf"""{QUOTED}|{CLASS}|-[ ]?[;#'"][ ]?-*[>→]"""
    r"|(?P<comment>(?<!\S)(?:#(?!,|\))|//).*)|(?P<end>[;\n])"
)


def statements(source: Source) -> Iterator[Span]:
    """The stretches between semicolons and line ends, less blanks and comments."""
    start = 0
    for piece in _PIECE.finditer(source.text):
        if piece.lastgroup:
            span = trimmed(source.span(start, piece.start()))
            start = piece.end()
            if span.text:
                yield span


def trimmed(span: Span) -> Span:
    start = span.end - len(span.text.lstrip())
    return span.source.span(start, start + len(span.text.strip()))


def find_all(pattern: re.Pattern[str], span: Span) -> list[Span]:
    found = pattern.finditer(span.source.text, span.start, span.end)
    return [span.source.span(*match.span()) for match in found]


@dataclass
class Sketch:
    log: Log
    states: dict[str, int] = field(default_factory=dict)
    words: dict[str, int] = field(default_factory=dict)
    letters: dict[str, Span] = field(default_factory=dict)  # symbols that had no quotes
    moves: list[tuple[int, CharSet | None, int]] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    finals: list[int] = field(default_factory=list)

    def state(self, name: str) -> int:
        return self.states.setdefault(name, len(self.states))

    def new_state(self, name: str) -> int:
        while name in self.states:
            name += "'"
        return self.state(name)

    def add_moves(
        self,
        tails: list[int],
        symbols: list[CharSet | None],
        heads: list[int],
        place: Span,
    ) -> None:
        if len(self.moves) + len(tails) * len(symbols) * len(heads) > MAX_MOVES:
            fail(place, f"an automaton can have at most {MAX_MOVES:,} transitions")
        self.moves += product(tails, symbols, heads)

    def symbol(self, span: Span) -> CharSet | None:
        """None is the empty string."""
        text = span.text
        if text in EMPTY_WORDS:
            return None
        cursor = Cursor(span.source, span.start, span.end)
        if re.fullmatch(CLASS, text):
            return read_class(cursor, False, self.log)
        if (ends := _RANGE.fullmatch(text)) and ends[1] < ends[2]:
            return ((ord(ends[1]), ord(ends[2])),)
        if re.fullmatch(QUOTED, text):
            cursor = Cursor(span.source, span.start + 1, span.end - 1)
        elif not text.isprintable():
            odd = next(character for character in text if not character.isprintable())
            hint = pasted_hint(odd) or "retype it, or quote it if it is meant"
            fail(span, f"unexpected {describe_character(odd)}", hint)
        elif len(text) > 1 and (hint := pasted_hint(text[0]) or ""):
            fail(span, f"unexpected {describe_character(text[0])}", hint)
        elif len(text) == 1:
            self.letters.setdefault(text, span)
            return ((ord(text), ord(text)),)
        points = []
        while cursor.position < cursor.end:
            points.append(read_character(cursor))
        point = points[0] if len(points) == 1 else self._word(points, span)
        return ((point, point),)

    def _word(self, points: list[int], span: Span) -> int:
        if len(self.words) >= MAX_WORDS:
            fail(span, f"an automaton can have at most {MAX_WORDS:,} named symbols")
        word = "".join(map(chr, points))
        return self.words.setdefault(word, FIRST_WORD + len(self.words))

    def check_letters(self) -> None:
        """Some books write e or ∈ for ε, and dots for a range."""
        has_neighbour = not self.letters.keys().isdisjoint("dfджEF+.")
        for letter, span in self.letters.items():
            if letter == "…":
                hint = "a range is written [a-z]"
            elif letter in "∅∈∊" or letter in LIKE_EMPTY - {"^"} and not has_neighbour:
                hint = "the empty string is written ε"
            else:
                continue
            message = f"{letter} is read as a symbol"
            self.log.warning(span, message, hint, category="other")

    def nfa(self) -> Nfa:
        starts = tuple(dict.fromkeys(self.starts)) or (0,)
        last = len(self.states) - 1  # named here so that a state without moves counts
        nfa = from_transitions(dict.fromkeys(self.moves), last, self.finals)
        return replace(nfa, starts=(starts,))
