"""The values of numbers and strings, for the actions of pascal.l."""

import re
from decimal import Decimal
from fractions import Fraction

from pascalc.model import reals
from pascalc.model.datatypes import INT64
from pascalc.model.faults import RunError
from pascalc.model.source import to_bytes

_BASES = {"$": 16, "&": 8, "%": 2}
_PIECE = re.compile(r"'((?:[^']|'')*)'|#(\$?\w+)")


def number(text: str) -> int | float | Fraction | None:
    """None if it is too large."""
    if text[0] in _BASES:
        bits = int(text[1:], _BASES[text[0]])
        return INT64.wrap(bits) if bits < 2**64 else None
    if text.isdigit() and Decimal(text) <= INT64.high:
        return int(Decimal(text))
    try:
        return reals.from_text(text)
    except RunError:
        return None


def string(text: str) -> bytes | None:
    """The bytes of `'it''s'#10`, or None if a code is too large."""
    pieces = []
    for quoted, digits in _PIECE.findall(text):
        if not digits:
            pieces.append(to_bytes(quoted.replace("''", "'")))
        elif isinstance(code := number(digits), int) and 0 <= code <= 255:
            pieces.append(bytes([code]))
        else:
            return None
    return b"".join(pieces)
