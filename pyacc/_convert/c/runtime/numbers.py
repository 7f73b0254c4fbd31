"""Arithmetic as gcc has it on x86-64."""

import array
import math
import re
from collections.abc import Callable


def int32(number: int) -> int:
    """An int overflows, as in C."""
    return (number + 2**31) % 2**32 - 2**31


def wrap(number: int, bits: int) -> int:
    """A signed integer of so many bits overflows, as in C."""
    half = 1 << bits - 1
    return (number + half) % (2 * half) - half


def divide(left: int, right: int) -> int:
    """C's / rounds toward zero."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


def modulo(left: int, right: int) -> int:
    """C's % has the sign of its left side."""
    return left - right * divide(left, right)


def divide_reals(left: float, right: float) -> float:
    """Division by zero gives an infinity or a NaN."""
    return left / right if right else left * math.copysign(math.inf, right)


def float32(number: float) -> float:
    """Round to C's float."""
    return array.array("f", [number])[0]


def truncate(number: float, bits: int = 32) -> int:
    """C's cast to an integer, which gives the least one if the number does not fit."""
    half = 1 << bits - 1
    return int(number) if -half <= number < half else -half


def char(number: int) -> str:
    """The char that has this code."""
    return bytes([number % 256]).decode("ascii", "surrogateescape")


def char_code(character: str) -> int:
    """A char as a number: bytes above 127 are negative."""
    return ord(character) if character.isascii() else ord(character) - 0xDD00


def strtol(text: str, base: int) -> int:
    """The number that the text begins with, or 0."""
    found = re.match(r"[ \t-\r]*([-+]?)([0-9A-Za-z]*)", text)
    sign, digits = found.groups() if found else ("", "")
    if base in (0, 16) and digits[:2].lower() == "0x":
        base, digits = 16, digits[2:]
    base = base or (8 if digits[:1] == "0" else 10)
    number = 0
    for digit in digits:
        if int(digit, 36) >= base:
            break
        number = min(number * base + int(digit, 36), 2**63)
    return -number if sign == "-" else min(number, 2**63 - 1)


def atoi(text: str) -> int:
    """The int that the text begins with, or 0."""
    found = re.match(r"[ \t-\r]*([-+]?)0*([0-9]{1,20})", text)
    number = int(found[1] + found[2]) if found else 0
    return int32(max(-(2**63), min(number, 2**63 - 1)))


def atof(text: str) -> float:
    """The real number that the text begins with, or 0."""
    text = text.lstrip(" \t\n\v\f\r").lower()
    if found := re.match(
        r"[-+]?0x(?=\.?[0-9a-f])[0-9a-f]*\.?[0-9a-f]*(p[-+]?\d+)?", text
    ):
        return float.fromhex(found[0])
    found = re.match(r"[-+]?((?=\.?\d)\d*\.?\d*(e[-+]?\d+)?|inf|nan)", text)
    return float(found[0]) if found else 0.0


def real_math(function: Callable[..., float], *numbers: float) -> float:
    """Where Python raises an error, C gives an infinity or a NaN."""
    first = numbers[0]
    is_odd_power = function is math.pow and numbers[1] % 2 == 1
    keeps_sign = is_odd_power or function is math.sinh
    infinity = math.copysign(math.inf, first if keeps_sign else 1)
    try:
        return function(*numbers)
    except OverflowError:
        return infinity
    except ValueError:
        if first == 0 and function is not math.fmod:
            return infinity if function is math.pow else -math.inf
        return math.nan if function in (math.asin, math.acos, math.log10) else -math.nan


def whole(function: Callable[[float], int], number: float) -> float:
    """C's floor, ceil and trunc give a real number."""
    return math.copysign(function(number), number) if math.isfinite(number) else number


def nearest(number: float) -> int:
    """C's round takes a half away from zero."""
    fraction, integer = math.modf(number)
    return int(integer) + int(2 * fraction)
