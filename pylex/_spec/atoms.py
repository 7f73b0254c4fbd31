"""The pieces of a pattern that stand for characters: escapes, classes and strings."""

import re
import string
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import nearest
from pylex._spec import binary, charsets, habits, pieces, unicode
from pylex._spec.model import MAX_CODE_POINT, CharSet

_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_ESCAPE = re.compile(
    r"""\\(?: (?P<octal>[0-7]{1,3})
            | (?P<braced>[uxN])\{(?P<inside>[^}\n]*)(?P<closed>\})?
            | (?P<hex>x[0-9A-Fa-f]{1,2} | u[0-9A-Fa-f]{4} | U[0-9A-Fa-f]{8})
            | (?P<other>.) )""",
    re.VERBOSE,
)
_SET_ESCAPE = re.compile(r"\\(?:([dswDSW])|([pP])\{(\^?)([^}\n]*)(\})?)")
_POSIX_NAME = re.compile(r"\[:(\^?)([A-Za-z]+):\]")
_PASTED_RANGE = re.compile(r"\w[\u2010-\u2015\u2212]\w")
_GRAPHIC = string.ascii_letters + string.digits + string.punctuation
_POSIX = {
    "alnum": string.ascii_letters + string.digits,
    "alpha": string.ascii_letters,
    "blank": " \t",
    "cntrl": "".join(map(chr, [*range(32), 127])),
    "digit": string.digits,
    "graph": _GRAPHIC,
    "lower": string.ascii_lowercase,
    "print": _GRAPHIC + " ",
    "punct": string.punctuation,
    "space": string.whitespace,
    "upper": string.ascii_uppercase,
    "xdigit": string.hexdigits,
}


class Flags(NamedTuple):
    any_case: bool = False
    dot_all: bool = False
    extended: bool = False
    is_bytes: bool = False


@dataclass
class Cursor:
    """A place in a stretch of the spec."""

    source: Source
    position: int
    end: int

    def peek(self, length: int = 1) -> str:
        return self.source.text[self.position : min(self.position + length, self.end)]

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.source.text, self.position, self.end)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.position = found.end()
        return found

    def skip(self, text: str) -> bool:
        if found := self.peek(len(text)) == text:
            self.position += len(text)
        return found

    def since(self, start: int) -> Span:
        return self.source.span(start, self.position)

    @property
    def at_line_end(self) -> bool:
        return self.peek() in ("", "\n")


def did_you_mean(word: str, candidates: Iterable[str], form: str = "{}") -> list[str]:
    """A note that names the nearest candidate, if one is near."""
    found = nearest(word, candidates)
    return [f"did you mean {form.format(found)}?"] if found else []


def read_character(cursor: Cursor) -> int:
    """One character, plain or escaped."""
    start = cursor.position
    if cursor.peek() != "\\":
        cursor.position += 1
        return ord(cursor.source.text[start])
    found = cursor.take(_ESCAPE)
    if not found:
        fail(
            cursor.source.span(start),
            "a backslash ends the line",
            "a pattern stays on one line, except inside (?x: ...); \\\\ is a backslash",
        )
    if found["other"]:
        return ord(_CONTROLS.get(found["other"], found["other"]))
    if found["octal"]:
        return int(found["octal"], 8)
    span = cursor.since(start)
    if found["braced"] and not found["closed"]:
        fail(span.source.span(start, start + 3), "this escape has no closing }")
    if found["braced"] == "N":
        return _named_character(found["inside"], span)
    digits = found["hex"][1:] if found["hex"] else found["inside"]
    if not re.fullmatch("[0-9A-Fa-f]+", digits):
        fail(span, f"{span.text} needs a hexadecimal number, as in \\u{{20AC}}")
    if int(digits, 16) > MAX_CODE_POINT:
        fail(span, f"{span.text} is past the last character, \\u{{10FFFF}}")
    return int(digits, 16)


def _named_character(name: str, span: Span) -> int:
    try:
        return ord(unicodedata.lookup(name))
    except (KeyError, TypeError, UnicodeError):
        fail(span, f"Unicode has no character named {name!r}")


def read_literal(cursor: Cursor, flags: Flags) -> list[CharSet]:
    """One character, or the bytes that spell it."""
    start = cursor.position
    point = read_character(cursor)
    points = binary.encoded(point, cursor.since(start)) if flags.is_bytes else [point]
    return [_single(point, flags) for point in points]


def _read_in_class(cursor: Cursor, flags: Flags) -> int:
    start = cursor.position
    point = read_character(cursor)
    return binary.class_member(point, cursor.since(start)) if flags.is_bytes else point


def _single(point: int, flags: Flags) -> CharSet:
    return _cased(((point, point),), flags)


def _cased(chars: CharSet, flags: Flags, negated: bool = False) -> CharSet:
    if flags.any_case and flags.is_bytes:
        letters = charsets.intersection(chars, binary.ASCII)
        chars = charsets.union([chars, unicode.in_any_case(letters)])
    elif flags.any_case:
        chars = unicode.in_any_case(chars)
    return charsets.complement(chars) if negated else chars


def read_set_escape(cursor: Cursor, flags: Flags) -> CharSet | None:
    """`\\d`, `\\p{L}` and their kin, if one comes next."""
    start = cursor.position
    found = cursor.take(_SET_ESCAPE)
    if not found:
        return None
    if flags.is_bytes:
        return binary.set_escape(cursor.since(start))
    letter, sign, caret, name, closed = found.groups()
    if letter:
        return unicode.shorthand(letter)
    if not closed:
        fail(cursor.source.span(start, start + 3), "this property has no closing }")
    chars = unicode.named_property(name)
    if chars is None:
        fail(
            cursor.since(start),
            f"unknown Unicode property {name!r}",
            *did_you_mean(name, unicode.PROPERTY_NAMES)
            or [
                "there are the general categories, such as L and Nd, and XID_Start and "
                "XID_Continue; for a script write its range, as in [\\u{400}-\\u{4FF}]"
            ],
        )
    return _cased(chars, flags, (sign == "P") != bool(caret))


def read_string(cursor: Cursor, flags: Flags) -> list[CharSet]:
    opening = cursor.source.span(cursor.position)
    cursor.position += 1
    characters = []
    while not cursor.skip('"'):
        if cursor.at_line_end:
            fail(opening, "this string is never closed", 'write \\" to match a quote')
        characters += read_literal(cursor, flags)
        pieces.check_size(len(characters), opening)
    return characters


def read_class(
    cursor: Cursor, any_case: bool, log: Log, is_bytes: bool = False
) -> CharSet:
    flags = Flags(any_case, is_bytes=is_bytes)
    start, opening = cursor.position, cursor.source.span(cursor.position)
    if (bare := cursor.sees(_POSIX_NAME)) and bare[2] in _POSIX:
        log.warning(
            cursor.source.span(*bare.span()),
            f"{bare[0]} matches only the characters between its brackets",
            f"a POSIX name goes inside a class: [{bare[0]}]",
            category="pattern",
        )
    cursor.position += 1
    negated = cursor.skip("^")
    members: list[CharSet] = []
    while not (members and cursor.skip("]")):
        if cursor.at_line_end:
            empty = cursor.source.text.startswith(("[]", "[^]"), start)
            fail(
                opening,
                "this character class is never closed",
                "a ] that comes first is a member" if empty else "write \\[ to match [",
            )
        members.append(_read_member(cursor, flags, log))
        pieces.check_size(len(members), opening)
    chars = charsets.union(members)
    return charsets.complement(chars) if negated else chars


def _read_member(cursor: Cursor, flags: Flags, log: Log) -> CharSet:
    start = cursor.position
    if found := cursor.take(_POSIX_NAME):
        name = found[2].lower()
        if name not in _POSIX:
            notes = did_you_mean(name, _POSIX, "[:{}:]")
            fail(cursor.since(start), f"unknown class name {found[0]}", *notes)
        return _cased(charsets.from_text(_POSIX[name]), flags, bool(found[1]))
    if (chars := read_set_escape(cursor, flags)) is not None:
        return chars
    if cursor.sees(_PASTED_RANGE):
        habits.check_pasted(cursor.source.span(start + 1), log)
    low = _read_in_class(cursor, flags)
    if cursor.peek(2) in ("-]", "-\n", "-") or not cursor.skip("-"):
        return _single(low, flags)
    if cursor.take(_POSIX_NAME) or cursor.take(_SET_ESCAPE):
        fail(
            cursor.since(start),
            "a range must end in one character",
            "write \\- to match a dash",
        )
    high = _read_in_class(cursor, flags)
    return _range(low, high, flags, cursor.since(start), log)


def _range(low: int, high: int, flags: Flags, span: Span, log: Log) -> CharSet:
    if low > high:
        fail(
            span,
            f"the range {span.text} runs backwards",
            "to match a dash, put it first or last in the class, or write \\-",
        )
    chars = ((low, high),)
    cased = _cased(chars, flags)
    ends = chr(low) + chr(high)
    one_case = ends.isalpha() and (ends.islower() or ends.isupper())
    if cased == chars or one_case or high >= 0x80:
        return cased
    # flex takes such a range as it stands.
    log.warning(
        span,
        f"the range {span.text} is ambiguous where case is ignored",
        "it matches just the characters from its first to its last, in their own case",
        category="pattern",
    )
    return chars
