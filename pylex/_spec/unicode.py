"""Unicode's properties and letter cases, as the running Python knows them.

A table is built when a pattern first asks for it, so most specs pay nothing.
"""

import re
import sys
import unicodedata
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import compress, groupby

from pylex._spec import charsets
from pylex._spec.model import CharSet

# Outside these stretches there are only unassigned and private-use code points.
_POPULATED = (range(0x40000), range(0xE0000, 0xE1000))
_PRIVATE_PLANES: CharSet = ((0xF0000, 0xFFFFD), (0x100000, 0x10FFFD))

_CATEGORY_NAMES = """
    L=Letter LC=Cased_Letter Lu=Uppercase_Letter Ll=Lowercase_Letter
    Lt=Titlecase_Letter Lm=Modifier_Letter Lo=Other_Letter
    M=Mark Mn=Nonspacing_Mark Mc=Spacing_Mark Me=Enclosing_Mark
    N=Number Nd=Decimal_Number Nl=Letter_Number No=Other_Number
    P=Punctuation Pc=Connector_Punctuation Pd=Dash_Punctuation Ps=Open_Punctuation
    Pe=Close_Punctuation Pi=Initial_Punctuation Pf=Final_Punctuation
    Po=Other_Punctuation
    S=Symbol Sm=Math_Symbol Sc=Currency_Symbol Sk=Modifier_Symbol So=Other_Symbol
    Z=Separator Zs=Space_Separator Zl=Line_Separator Zp=Paragraph_Separator
    C=Other Cc=Control Cf=Format Cs=Surrogate Co=Private_Use Cn=Unassigned
"""
_CATEGORIES = dict(pair.split("=") for pair in _CATEGORY_NAMES.split())

# What ID_Start has and XID_Start lacks, apart from letters (UAX #31, section 5.1).
_SOUND_MARKS = charsets.from_text("\u309b\u309c")
_VERTICAL_TILDE = charsets.from_text("\u2e2f")  # a letter, but reserved for syntax


@cache
def _characters(points: range) -> str:
    codec = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"
    return array("I", points).tobytes().decode(codec, "surrogatepass")


def _where(test: Callable[[str], bool]) -> CharSet:
    return tuple(
        (points.start + run.start(), points.start + run.end() - 1)
        for points in _POPULATED
        for run in re.finditer(b"\x01+", bytes(map(test, _characters(points))))
    )


@cache
def _by_category() -> dict[str, CharSet]:
    found = defaultdict(list)
    for points in _POPULATED:
        low = points.start
        for name, run in groupby(map(unicodedata.category, _characters(points))):
            end = low + len(list(run))
            found[name].append((low, end - 1))
            low = end
    found["Co"] += _PRIVATE_PLANES
    del found["Cn"]
    table = {name: tuple(ranges) for name, ranges in found.items()}
    return table | {"Cn": charsets.complement(charsets.union(table.values()))}


def _category(name: str) -> CharSet:
    prefixes = ("Lu", "Ll", "Lt") if name == "LC" else name
    table = _by_category()
    return charsets.union(table[key] for key in table if key.startswith(prefixes))


def _identifier_start() -> CharSet:
    letters = charsets.difference(_category("L"), _VERTICAL_TILDE)
    return charsets.union([letters, _property("XID_Start"), _SOUND_MARKS])


def _identifier_continue() -> CharSet:
    return charsets.union([_property("ID_Start"), _property("XID_Continue")])


def _white_space() -> CharSet:
    return charsets.difference(shorthand("s"), ((0x1C, 0x1F),))


_DERIVED: dict[str, Callable[[], CharSet]] = {
    "Any": lambda: charsets.EVERYTHING,
    "ASCII": lambda: ((0, 0x7F),),
    "Assigned": lambda: charsets.complement(_category("Cn")),
    "Lowercase": lambda: _where(str.islower),
    "Uppercase": lambda: _where(str.isupper),
    "White_Space": _white_space,
    "XID_Start": lambda: _where(lambda c: c.isidentifier() and c != "_"),
    "XID_Continue": lambda: _where(lambda c: ("a" + c).isidentifier()),
    "ID_Start": _identifier_start,
    "ID_Continue": _identifier_continue,
}
_ALIASES = {
    **{long: short for short, long in _CATEGORIES.items()},
    "L&": "LC",
    "IDS": "ID_Start",
    "IDC": "ID_Continue",
    "XIDS": "XID_Start",
    "XIDC": "XID_Continue",
}
PROPERTY_NAMES = (*_CATEGORIES, *_DERIVED, *_ALIASES)


def _loosely(name: str) -> str:
    return re.sub(r"[ _-]|^(gc|general_?category)=", "", name.lower())


_CANONICAL = {_loosely(name): _ALIASES.get(name, name) for name in PROPERTY_NAMES}


@cache
def _property(name: str) -> CharSet:
    return _DERIVED[name]() if name in _DERIVED else _category(name)


def named_property(name: str) -> CharSet | None:
    """What `\\p{name}` matches. Case, blanks, `_` and `-` in the name do not count."""
    canonical = _CANONICAL.get(_loosely(name))
    return _property(canonical) if canonical else None


@cache
def shorthand(letter: str) -> CharSet:
    """What `\\d`, `\\s`, `\\w` or one of their capitals matches in Python's `re`."""
    if letter.isupper():
        return charsets.complement(shorthand(letter.lower()))
    if letter == "w":
        return charsets.union([_where(str.isalnum), charsets.from_text("_")])
    return _where(str.isdecimal if letter == "d" else str.isspace)


@cache
def _case_pairs() -> list[tuple[int, int]]:
    """Every two characters outside ASCII that differ only in case, sorted."""
    characters = _characters(range(0x20000))[0x80:]
    families = defaultdict(list)
    for has_case in (str.islower, str.istitle):
        for character in compress(characters, map(has_case, characters)):
            families[character.casefold()].append(ord(character))
    return sorted(
        (a, b) for family in families.values() for a in family for b in family if a != b
    )


@lru_cache(maxsize=4096)
def in_any_case(chars: CharSet) -> CharSet:
    """The set closed under simple case folding.

    ASCII letters pair only with each other, so a keyword never matches `ſ` or `K`.
    """
    ranges = list(chars)
    for letters, shift in (((0x41, 0x5A), 0x20), ((0x61, 0x7A), -0x20)):
        found = charsets.intersection(chars, (letters,))
        ranges += [(low + shift, high + shift) for low, high in found]
    if chars and chars[-1][1] >= 0x80:
        pairs = _case_pairs()
        for low, high in chars:
            within = pairs[bisect_left(pairs, (low,)) : bisect_left(pairs, (high + 1,))]
            ranges += [(other, other) for _, other in within]
    return charsets.from_ranges(ranges)
