"""C's strings. A byte above 127 is the surrogate that Python has for it."""

import re

from lexyacc._module.literals import literal

# These stand for $ while Black lays out the code, so no string may hold one.
DOLLAR = "\u01c2"

_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]+)|u(\w{4})|U(\w{8})|(.))|[^\\]+")
_LETTERS = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))


def as_bytes(text: str, encoding: str) -> str:
    return text.encode(encoding, "surrogateescape").decode("ascii", "surrogateescape")


def as_text(raw: str, encoding: str) -> str:
    return raw.encode("ascii", "surrogateescape").decode(encoding, "surrogateescape")


def character(code: int) -> str:
    return bytes([code & 255]).decode("ascii", "surrogateescape")


def unquote(quoted: str, encoding: str) -> str:
    def meaning(found: re.Match[str]) -> str:
        if found[1] or found[2]:
            return character(int(found[1], 8) if found[1] else int(found[2], 16))
        if found[3] or found[4]:
            return as_bytes(chr(int(found[3] or found[4], 16)), encoding)
        return as_bytes(_LETTERS.get(found[5], found[5] or found[0]), encoding)

    return _ESCAPE.sub(meaning, quoted[1:-1])


def quote(text: str) -> str:
    short = re.sub(r"\\x00(?![0-7])|\\.", _short_nul, literal(text))
    return short.replace(DOLLAR, ascii(DOLLAR)[1:-1])


def _short_nul(found: re.Match[str]) -> str:
    return r"\0" if found[0] == r"\x00" else found[0]
