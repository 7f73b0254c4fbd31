"""The pieces of a pattern that stand for characters, under %option bytes.

A byte is the character with its number. `\\xE9` is one byte, and `é` its two in UTF-8.
"""

import re
import string

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from pylex._spec import charsets
from pylex._spec.model import CharSet

BYTES: CharSet = ((0, 0xFF),)
ASCII: CharSet = ((0, 0x7F),)

_NAMES_A_BYTE = re.compile(r"\\[x0-7]")
_SHORTHANDS = {
    "d": string.digits,
    "s": string.whitespace,
    "w": string.ascii_letters + string.digits + "_",
}


def encoded(point: int, written: Span) -> bytes:
    if _NAMES_A_BYTE.match(written.text):
        if point > 0xFF:
            note = f"for a character in UTF-8, write \\u{{{point:X}}}"
            fail(written, f"{written.text} is past the last byte, \\xff", note)
        return bytes([point])
    if 0xD800 <= point <= 0xDFFF:
        fail(written, f"{written.text} is a surrogate, which UTF-8 cannot spell")
    return chr(point).encode()


def class_member(point: int, written: Span) -> int:
    data = encoded(point, written)
    if len(data) > 1:
        fail(
            written,
            f"{written.text} is {len(data)} bytes in UTF-8, but a class matches one",
            "write it outside the brackets, as in ([a-z]|é); any byte is \\x00 to \\xff",
        )
    return data[0]


def set_escape(written: Span) -> CharSet:
    """`\\d` and its kin are ASCII's, as in a pattern of bytes for Python's `re`."""
    letter = written.text[1]
    if letter.lower() not in _SHORTHANDS:
        fail(
            written,
            "a Unicode property has no meaning under %option bytes",
            "match the bytes beyond ASCII with [\\x80-\\xff], and decode yytext",
        )
    chars = charsets.from_text(_SHORTHANDS[letter.lower()])
    return charsets.complement(chars) if letter.isupper() else chars
