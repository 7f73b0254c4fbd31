"""Builds patterns while keeping count of their size and depth."""

from collections.abc import Sequence as List
from typing import NamedTuple

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from pylex._spec.limits import MAX_EXPANSION, MAX_NESTING
from pylex._spec.model import Chars, CharSet, Choice, Pattern, Repeat, Sequence


class Piece(NamedTuple):
    pattern: Pattern
    size: int = 1  # with every repetition written out
    depth: int = 0


def characters(chars: CharSet) -> Piece:
    return Piece(Chars(chars))


def sequence(parts: List[Piece], span: Span) -> Piece:
    return _join(Sequence, parts, span)


def choice(options: List[Piece], span: Span) -> Piece:
    return _join(Choice, options, span)


def repeat(body: Piece, least: int, most: int | None, span: Span) -> Piece:
    size = 1 + body.size * max(1, least, most or 0)
    return _checked(Repeat(body.pattern, least, most), size, body.depth + 1, span)


def _join(kind: type[Sequence | Choice], parts: List[Piece], span: Span) -> Piece:
    if len(parts) == 1:
        return parts[0]
    return _checked(
        kind(tuple(part.pattern for part in parts)),
        1 + sum(part.size for part in parts),
        1 + max((part.depth for part in parts), default=0),
        span,
    )


def _checked(pattern: Pattern, size: int, depth: int, span: Span) -> Piece:
    if depth > MAX_NESTING:
        fail(span, f"this pattern is nested more than {MAX_NESTING} deep")
    check_size(size, span)
    return Piece(pattern, size, depth)


def check_size(size: int, span: Span) -> None:
    if size > MAX_EXPANSION:
        fail(
            span,
            f"the patterns grow to more than {MAX_EXPANSION:,} characters here",
            "a definition is copied at each use, and {m,n} makes n copies; "
            "match with + or *, and check the length in the action",
        )
