"""Sets of characters as sorted ranges, and how a pattern would spell them."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import chain

from pylex._spec.model import MAX_CODE_POINT, CharSet

EVERYTHING: CharSet = ((0, MAX_CODE_POINT),)

_ESCAPES = {"\n": "n", "\t": "t", "\r": "r", "\f": "f", "\v": "v", "\a": "a"}
_OPERATORS = '"\\[]^$?.*+|(){}/<'
_MAX_RANGES_SHOWN = 12


def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return tuple(merged)


def from_text(characters: str) -> CharSet:
    return from_ranges((point, point) for point in map(ord, characters))


def union(sets: Iterable[CharSet]) -> CharSet:
    return from_ranges(chain.from_iterable(sets))


def complement(chars: CharSet) -> CharSet:
    lows = [0, *(high + 1 for _, high in chars)]
    highs = [*(low - 1 for low, _ in chars), MAX_CODE_POINT]
    return tuple(gap for gap in zip(lows, highs, strict=True) if gap[0] <= gap[1])


def difference(chars: CharSet, removed: CharSet) -> CharSet:
    return complement(union([complement(chars), removed]))


def intersection(first: CharSet, second: CharSet) -> CharSet:
    return difference(first, complement(second))


def contains(chars: CharSet, point: int) -> bool:
    index = bisect_left(chars, (point + 1,))
    return index > 0 and point <= chars[index - 1][1]


def spell(chars: CharSet) -> str:
    """A pattern for the set, such as `a`, `\\n` or `[^"]`. Long ones end in `...]`."""
    if len(chars) == 1 and chars[0][0] == chars[0][1]:
        point = chars[0][0]
        return "[ ]" if point == ord(" ") else _spell_point(point, _OPERATORS)
    if chars == EVERYTHING:
        return "(?s:.)"
    negated = not chars or contains(chars, MAX_CODE_POINT)
    ranges = complement(chars) if negated else chars
    inside = "".join(_spell_range(*pair) for pair in ranges[:_MAX_RANGES_SHOWN])
    more = "..." if len(ranges) > _MAX_RANGES_SHOWN else ""
    return f"[{'^' if negated else ''}{inside}{more}]"


def _spell_range(low: int, high: int) -> str:
    """A few signs are listed, as nobody knows what lies in (-+ or in /-9."""
    first, last = (_spell_point(point, "\\[]^-") for point in (low, high))
    if low == high:
        return first
    if low + 1 == high or (
        _is_sign(low)
        and any(chr(p).isalnum() or p == high for p in range(low, low + 6))
    ):
        return first + _spell_range(low + 1, high)
    if (
        _is_sign(high)
        and chr(low).isalnum()
        and any(chr(p).isalnum() for p in range(high - 5, high))
    ):
        return _spell_range(low, high - 1) + last
    return f"{first}-{last}"


def _is_sign(point: int) -> bool:
    return " " <= chr(point) <= "~" and not chr(point).isalnum()


def _spell_point(point: int, special: str) -> str:
    character = chr(point)
    if character in _ESCAPES or character in special:
        return "\\" + _ESCAPES.get(character, character)
    if character.isprintable():
        return character
    return f"\\x{point:02x}" if point < 0x100 else f"\\u{{{point:X}}}"
