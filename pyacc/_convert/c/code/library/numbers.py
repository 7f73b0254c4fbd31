"""math.h, ctype.h, and the numbers of stdlib.h."""

from dataclasses import replace
from functools import partial

from pyacc._convert.c.code import pointers
from pyacc._convert.c.code.library.call import Call, Entry
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import (
    DOUBLE,
    INT,
    LONG,
    Refusal,
)
from pyacc._convert.c.model.values import ATOM, Value, any_of
from pyacc._convert.c.reading.literals import quote


def _to_number(call: Call) -> Value:
    text = call.text(0).text
    if len(call.nodes) > 1 and not pointers.is_null(call.values[1]):
        raise Refusal(f"{call.name} is converted only with NULL as its second argument")
    if call.name in ("atof", "strtod"):
        return any_of(DOUBLE, f"atof({text})")
    if call.name == "atoi":
        return any_of(INT, f"atoi({text})")
    base = call.number(2).text if len(call.nodes) > 2 else "10"
    return any_of(LONG, f"strtol({text}, {base})")


# Each class, and the bit that glibc gives for it.
_CLASSES = {
    "isupper": ("A-Z", 256),
    "islower": ("a-z", 512),
    "isalpha": ("A-Za-z", 1024),
    "isdigit": ("0-9", 2048),
    "isxdigit": ("0-9A-Fa-f", 4096),
    "isspace": (" \t-\r", 8192),
    "isprint": (" -~", 16384),
    "isgraph": ("!-~", 32768),
    "isblank": (" \t", 1),
    "iscntrl": ("\0-\x1f\x7f", 2),
    "ispunct": ("!-/:-@\\[-`{-~", 4),
    "isalnum": ("0-9A-Za-z", 8),
}


def _character(call: Call) -> Value:
    return call.values[0] if call.values[0].form == "char" else call.number(0)


def _classify(call: Call) -> Value:
    members, bit = _CLASSES[call.name]
    if call.name == "isdigit" and "ctype.h" not in call.body.unit.headers:
        bit = 1  # gcc's own
    text = f"is_in({_character(call).text}, {quote(members)})"
    return replace(values.boolean(text), high=bit)


def _change_case(call: Call) -> Value:
    given = _character(call)
    low, high = min(given.low, 65), max(given.high, 255 if given.low < -1 else 122)
    code = Value(
        f"{call.name}({values.number(given).text})", INT, "int", ATOM, low, high
    )
    if given.form != "char":
        return code
    text = f"{given.at(ATOM)}.{call.name[2:]}()"
    if low >= 0:
        return replace(code, text=text, form="char")
    # As a number it is not what a char would be: glibc makes a negative one positive.
    return replace(code, text=text, form="char", operator="case", operands=(code,))


def _absolute(call: Call) -> Value:
    kind = INT if call.name == "abs" else LONG
    given = call.number(0, kind)
    return Value(
        f"abs({given.text})", kind, "int", ATOM, 0, max(-given.low, given.high)
    )


def _math(template: str, call: Call) -> Value:
    given = ", ".join(call.real(n).text for n in range(len(call.nodes)))
    return any_of(DOUBLE, template.format(name=call.name, given=given))


_REAL = "real_math(math.{name}, {given})"


FUNCTIONS: dict[str, Entry] = {
    **dict.fromkeys(("atoi", "atol", "atoll", "atof"), (_to_number, 1, 1)),
    "strtod": (_to_number, 2, 2),
    **dict.fromkeys(("strtol", "strtoll"), (_to_number, 3, 3)),
    **dict.fromkeys(_CLASSES, (_classify, 1, 1)),
    **dict.fromkeys(("toupper", "tolower"), (_change_case, 1, 1)),
    **dict.fromkeys(("abs", "labs", "llabs"), (_absolute, 1, 1)),
    **dict.fromkeys(
        [
            "sqrt",
            "exp",
            "log",
            "log2",
            "log10",
            "sin",
            "cos",
            "tan",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
        ],
        (partial(_math, _REAL), 1, 1),
    ),
    **dict.fromkeys(("pow", "fmod", "atan2"), (partial(_math, _REAL), 2, 2)),
    **dict.fromkeys(
        ("floor", "ceil", "trunc"),
        (partial(_math, "whole(math.{name}, {given})"), 1, 1),
    ),
    "round": (partial(_math, "whole(nearest, {given})"), 1, 1),
    "fabs": (partial(_math, "abs({given})"), 1, 1),
}
