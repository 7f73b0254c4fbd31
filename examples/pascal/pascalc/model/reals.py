"""Floating point in three precisions.

`real` is a double, but Free Pascal gives a literal the type `single` if that holds it
exactly and `extended` if not, and computes in the wider type of two operands. So
`i / 2.0` is a single and `x * 0.1` an extended, and their digits show it. A value is
a `float`, or a `Fraction` if it is an extended that no float can hold.
"""

import math
from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction

from pascalc.model.datatypes import EXTENDED, SINGLE, Real
from pascalc.model.faults import Fault, RunError

Number = int | float | Fraction

_PI = Decimal("3.14159265358979323846264338327950288419716939937510")
# The x87 reduces angles by a 66-bit pi, which shows in results such as sin(pi).
_X87_PI = Fraction(0x3243F6A8885A308D3, 2**64)
_DIGITS = 50


def nearest(value: Number, type: Real) -> float | Fraction:
    """The value of `type` that is nearest to `value`; a tie goes to the even one."""
    if not value or (isinstance(value, float) and type is not SINGLE):
        return float(value)
    return nearest_ratio(*value.as_integer_ratio(), type)


def nearest_ratio(top: int, bottom: int, type: Real) -> float | Fraction:
    sign = -1 if (top < 0) != (bottom < 0) else 1
    top, bottom = abs(top), abs(bottom)
    exponent = top.bit_length() - bottom.bit_length()
    if top << max(-exponent, 0) < bottom << max(exponent, 0):
        exponent -= 1
    unit = max(exponent, 1 - type.max_exponent) - type.precision + 1
    top, bottom = top << max(-unit, 0), bottom << max(unit, 0)
    units, rest = divmod(top, bottom)
    units += 2 * rest + units % 2 > bottom
    if units.bit_length() + unit > type.max_exponent + 1:
        raise RunError(Fault.OVERFLOW)
    if type is EXTENDED and units and (units % 2**11 or abs(unit) > 900):
        return Fraction(sign * units << max(unit, 0), 1 << max(-unit, 0))
    return sign * math.ldexp(units, unit)


def from_text(text: str) -> float | Fraction:
    """A decimal number as an extended. An absurd exponent is not worked out."""
    digits, _, exponent = text.lower().partition("e")
    power = max(-6000, min(int(Decimal(exponent or 0)), 6000))
    value = Fraction(Decimal(digits)) * Fraction(10) ** power
    return nearest(value, EXTENDED) or (-0.0 if text.startswith("-") else 0.0)


def square_root(value: Number, type: Real) -> float | Fraction:
    if value < 0:
        raise RunError(Fault.INVALID)
    if type is not EXTENDED or not value:
        return nearest(math.sqrt(value), type)
    top, bottom = value.as_integer_ratio()
    return nearest_ratio(math.isqrt(top * bottom << 400), bottom << 200, type)


def _by_decimals(function: Callable[[Decimal], Decimal], x: Number) -> Number:
    top, bottom = x.as_integer_ratio()
    with localcontext(prec=_DIGITS):
        return nearest(Fraction(function(Decimal(top) / bottom)), EXTENDED)


def _sine_series(x: Decimal) -> Decimal:
    total = term = x
    for n in range(2, 60, 2):
        term *= -x * x / (n * (n + 1))
        total += term
    return total


def _arctan_series(x: Decimal) -> Decimal:
    for _ in range(4):  # halve the angle, so that the series converges quickly
        x /= 1 + (1 + x * x).sqrt()
    return 16 * sum((x**n / n * (2 - n % 4) for n in range(3, 36, 2)), x)


def _sine(x: Number, phase: Fraction) -> Number:
    if not -(2**63) <= x < 2**63:
        raise RunError(Fault.INVALID)
    angle = Fraction(x) + phase
    half_turns = round(angle / _X87_PI)
    angle -= half_turns * _X87_PI
    return _by_decimals(_sine_series, -angle if half_turns % 2 else angle)


def _ln(x: Number) -> Number:
    if x <= 0:
        raise RunError(Fault.INVALID if x else Fault.REAL_DIVISION)
    return _by_decimals(Decimal.ln, x)


def _int(x: Number) -> Number:
    return x and (nearest(math.trunc(x), EXTENDED) or (-0.0 if x < 0 else 0.0))


PI = nearest(Fraction(_PI), EXTENDED)

# From an extended to an extended.
FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "sin": lambda x: x and _sine(x, Fraction(0)),
    "cos": lambda x: _sine(x, _X87_PI / 2),
    "arctan": lambda x: x and _by_decimals(_arctan_series, x),
    "exp": lambda x: _by_decimals(Decimal.exp, max(-12000, min(x, 12000))),
    "ln": _ln,
    "int": _int,
    "frac": lambda x: nearest(Fraction(x) - math.trunc(x), EXTENDED),
}
