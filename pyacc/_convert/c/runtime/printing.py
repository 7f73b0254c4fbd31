"""printf's formats."""

import math
import re
from typing import Any


def sprintf(template: str, *values: Any) -> str:
    """What C's printf would print."""
    pending = list(values)

    def field(found: re.Match[str]) -> str:
        flags, width, precision, letter = found.groups()
        if letter == "%":
            return "%"
        if not pending:
            raise ValueError(f"printf has no value for {found[0]!r} in {template!r}")
        size = pending.pop(0) if width == "*" else int(width or 0)
        digits = pending.pop(0) if precision == ".*" else int(precision[1:] or 0)
        sign, text, takes_zeros = printf_field(
            pending.pop(0), flags, digits if precision else -1, letter
        )
        if "-" in flags or size < 0:
            return (sign + text).ljust(abs(size))
        if "0" in flags and takes_zeros:
            return sign + text.rjust(size - len(sign), "0")
        return (sign + text).rjust(size)

    return re.sub(r"%([-+ #0]*)(\*|\d*)(\.\*|\.\d*|)[hlzjt]*(.?)", field, template)


def printf_field(
    value: Any, flags: str, digits: int, letter: str
) -> tuple[str, str, bool]:
    """Its sign, its text, and whether zeros may fill it."""
    if letter in "cs":
        if value is None:
            value = "" if 0 <= digits < 6 else "(null)"
        return "", value[:digits] if digits >= 0 and letter == "s" else value, False
    plus = "+" if "+" in flags else " " * (" " in flags)
    sign = "-" if math.copysign(1, value) < 0 else plus * (letter not in "ouxX")
    if letter in "eEfFgG":
        style = f"{'#' * ('#' in flags)}.{6 if digits < 0 else digits}{letter}"
        return sign, format(abs(value), style), math.isfinite(value)
    text = format(abs(value), "d" if letter in "iu" else letter)
    text = text.zfill(digits) if value or digits else ""
    if "#" in flags and letter == "o" and text[:1] != "0":
        text = "0" + text
    if "#" in flags and letter in "xX" and value:
        sign = "0" + letter
    return sign, text, digits < 0
