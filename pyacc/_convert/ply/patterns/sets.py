"""Sets of characters as the bits of an int. `~` negates one, so a negated set is < 0."""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache

ANY = -1
NEWLINE = 1 << ord("\n")

_ALL = (1 << sys.maxunicode + 1) - 1
_ESCAPES = {"\n": "n", "\t": "t", "\r": "r", "\f": "f", "\v": "v"}
_LOWEST_WIDE = 0x3000  # a set that reaches this far may be best spelled as a category
_CATEGORIES = "", "w", "d", "s", "ws", "ds"
_READABLE = "abcxyz_123 ABC"


def of(characters: Iterable[str]) -> int:
    return sum(1 << ord(character) for character in set(characters))


def between(low: int, high: int) -> int:
    return (2 << high) - (1 << low)


@cache
def _every_character() -> str:
    return "".join(map(chr, range(sys.maxunicode + 1)))


@cache
def category(letter: str, flags: int = 0) -> int:
    r"""What `\d`, `\s`, `\w` or their capitals match."""
    if letter.isupper():
        return ~category(letter.lower(), flags)
    runs = re.finditer(rf"\{letter}+", _every_character(), flags)
    return sum(between(run.start(), run.end() - 1) for run in runs)


def ranges(chars: int) -> Iterator[tuple[int, int]]:
    for run in re.finditer("1+", f"{chars & _ALL:b}"[::-1]):
        yield run.start(), run.end() - 1


def text_of(chars: int) -> str:
    return "".join(chr(n) for a, b in ranges(chars) for n in range(a, b + 1))


def with_both_cases(chars: int) -> int:
    if chars < 0:
        return ~with_both_cases(~chars)
    swapped = map(str.swapcase, text_of(chars))
    return chars | of(each for each in swapped if len(each) == 1)


def example(chars: int) -> str:
    """The member that reads best in a message."""
    for wanted in (*map(of, _READABLE), between(33, 126), between(160, 0xD7FF), _ALL):
        if found := chars & wanted:
            return chr((found & -found).bit_length() - 1)
    return ""


def partition(sets: Iterable[int]) -> list[int]:
    """The fewest classes of which each set is a union, the most readable first."""
    classes = [ANY]
    for chars in dict.fromkeys(sets):
        classes = [
            part for old in classes for part in (old & chars, old & ~chars) if part
        ]

    def readability(chars: int) -> tuple[bool, bool, str]:
        shown = example(chars)
        return not shown.isascii(), not shown.isalnum(), shown.swapcase()

    return sorted(classes, key=readability)


def escaped(character: str, special: str) -> str:
    """Spelled so that both lex and `re` read it."""
    if character in _ESCAPES or character in special:
        return "\\" + _ESCAPES.get(character, character)
    if character.isprintable():
        return character
    point = ord(character)
    if point > 0xFFFF:
        return f"\\U{point:08X}"
    return f"\\u{point:04X}" if point > 0xFF else f"\\x{point:02x}"


def spell_range(low: int, high: int) -> str:
    first, last = (escaped(chr(point), "\\[]^-") for point in (low, high))
    return first if low == high else first + "-" * (high > low + 1) + last


def spell(chars: int, *, for_re: bool = False) -> str:
    if chars == ANY:
        return r"(.|\n)"
    if chars == ~NEWLINE:
        return "."
    sign, listed = ("^", ~chars) if chars < 0 else ("", chars)
    letters = ""
    if listed.bit_length() > _LOWEST_WIDE:
        letters = min(_CATEGORIES, key=lambda own: (listed ^ _union(own)).bit_count())
    base = _union(letters)
    named = "".join(f"\\{letter}" for letter in letters) + _inside(listed & ~base)
    most, few = f"[{sign}{named}]", f"[{_inside(base & ~listed)}]"
    if few == "[]":
        return most
    if for_re:
        return f"{most}|{few}" if sign else f"(?!{few}){most}"
    return most + ("{+}" if sign else "{-}") + few


def _union(letters: str) -> int:
    return sum(map(category, letters))


def _inside(chars: int) -> str:
    return "".join(spell_range(*pair) for pair in ranges(chars))
