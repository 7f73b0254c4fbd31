"""How `write` spells values, digit for digit as Free Pascal does."""

import math
import re
from decimal import Context, Decimal

from pascalc.model.datatypes import Ordinal, Real, Type
from pascalc.model.operations import Value

NO_WIDTH = -32767
_LONGEST = 255  # characters of a real
_MOST_DECIMALS = 216


def spell(value: Value, type: Type, width: int = NO_WIDTH, decimals: int = -1) -> bytes:
    if isinstance(type, Real):
        text = _real(value, type, width, min(decimals, _MOST_DECIMALS)).encode()
    elif not isinstance(type, Ordinal):
        text = value
    elif type.kind == "integer":
        text = b"%d" % value
    elif type.kind == "char":
        text = bytes([value])
    else:
        text = b"TRUE" if value else b"FALSE"
    return text.rjust(width)


def _real(value: Value, type: Real, width: int, decimals: int) -> str:
    """The value is rounded twice: to the digits of its type, then to those asked for."""
    sign = "-" if value < 0 or (not value and math.copysign(1, value) < 0) else ""
    digits, point = _digits(value, type.digits)
    if decimals >= 0:
        text = sign + _fixed(*_round(digits, point, point + decimals), decimals)
        if len(text) <= _LONGEST:
            return text
    wanted = type.digits
    if width > NO_WIDTH:
        wanted = max(2, min(width - 4 - type.exponent_digits, wanted))
    digits, point = _round(digits, point, wanted)
    digits = digits.ljust(wanted, "0")
    exponent = f"{point - 1:+0{type.exponent_digits + 1}}"
    return f"{sign or ' '}{digits[0]}.{digits[1:]}E{exponent}"


def _digits(value: Value, most: int) -> tuple[str, int]:
    """The leading digits, and how many digits stand before the point."""
    top, bottom = abs(value).as_integer_ratio()
    exact = Context(prec=60).divide(Decimal(top), Decimal(bottom))
    point = exact.adjusted() + 1
    significant = "".join(map(str, exact.as_tuple().digits)).rstrip("0")
    digits = significant.ljust(min(point, 60), "0")
    kept, rest = digits[:most], digits[most:].rstrip("0")
    if rest > "5" or (rest == "5" and int(kept) % 2):
        return _raise(kept, point)
    return kept, point


def _raise(digits: str, point: int) -> tuple[str, int]:
    raised = str(int(digits or "0") + 1)
    return raised.rstrip("0"), point + len(raised) - len(digits)


def _round(digits: str, point: int, keep: int) -> tuple[str, int]:
    """Halves go up, and so does 4999...98x, which is taken for an inexact half."""
    if keep < 0:
        return "", point
    kept, rest = digits[:keep], digits[keep:]
    if rest < "5" and not re.fullmatch("49+[89].", rest):
        return kept, point
    return _raise(kept, point)


def _fixed(digits: str, point: int, decimals: int) -> str:
    if point < 1:
        digits, point = "0" * (1 - point) + digits, 1
    digits = digits.ljust(point + decimals, "0")
    return digits[:point] + "." * (decimals > 0) + digits[point : point + decimals]
