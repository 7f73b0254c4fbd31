"""A group of a pattern while it is being read."""

from dataclasses import dataclass, field
from typing import NoReturn

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from pylex._spec import charsets, habits, pieces
from pylex._spec.atoms import Flags
from pylex._spec.model import Chars
from pylex._spec.pieces import Piece


@dataclass
class Group:
    """Parentheses, the body of a definition, or one side of a rule's `/`."""

    opening: Span
    flags: Flags
    may_be_empty: bool
    definition: str | None = None
    options: list[Piece] = field(default_factory=list)
    items: list[Piece] = field(default_factory=list)  # of the option being read
    set_operator: Span | None = None  # a {-} or {+} that waits for its right side

    def add(self, piece: Piece) -> None:
        if operator := self.set_operator:
            self.set_operator = None
            left, right = self.items.pop().pattern, piece.pattern
            if not (isinstance(left, Chars) and isinstance(right, Chars)):
                _refuse_set_operator(operator)
            if operator.text == "{-}":
                chars = charsets.difference(left.ranges, right.ranges)
            else:
                chars = charsets.union([left.ranges, right.ranges])
            piece = pieces.characters(chars)
        self.items.append(piece)

    def add_set_operator(self, operator: Span) -> None:
        if not self.items or self.set_operator:
            _refuse_set_operator(operator)
        self.set_operator = operator

    def repeat(self, least: int, most: int | None, span: Span) -> None:
        if not self.items or self.set_operator:
            fail(span, f"{span.text} has nothing to repeat", habits.quote_it(span.text))
        self.items[-1] = pieces.repeat(self.items[-1], least, most, span)

    def end_option(self, here: Span) -> None:
        if self.set_operator:
            _refuse_set_operator(self.set_operator)
        if not self.items and not self.may_be_empty:
            if self.options or here.text == "|":
                fail(here, "one side of | is empty", *habits.EMPTY_ALTERNATIVE)
            after = self.opening.text
            fail(self.opening, f"a pattern must follow {after}", habits.quote_it(after))
        self.options.append(pieces.sequence(self.items, here))
        self.items = []

    def finish(self, here: Span) -> Piece:
        self.end_option(here)
        return pieces.choice(self.options, here)


def _refuse_set_operator(operator: Span) -> NoReturn:
    fail(
        operator,
        f"{operator.text} needs a character class on each side",
        f"for example [a-z]{operator.text}[aeiou]",
    )
