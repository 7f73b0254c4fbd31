"""A C value as a Python expression, and the conversions between numbers.

Each integer carries its bounds, so it is wrapped around only where it may overflow.
"""

from dataclasses import replace
from typing import Literal, TypeAlias

from lexyacc._base.record import record
from pyacc._convert.c.model.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SIZE,
    VOID,
    Int,
    Real,
    Refusal,
    Type,
    name_of,
)
from pyacc._convert.c.reading.literals import character, quote

# How Python holds it. A char is a string of one; a test is anything true or false.
# A pointer is a str, the object itself, a list that it starts, or a runtime Pointer.
Form: TypeAlias = Literal[
    "int", "char", "bool", "test", "real", "void",
    "text", "object", "list", "pointer", "null", "fresh",
]  # fmt: skip

CHOICE, OR, AND, NOT, COMPARISON, BIT_OR, BIT_XOR, BIT_AND = range(8)
SHIFT, SUM, PRODUCT, SIGN, ATOM = range(8, 13)

# No token is longer than this, and no counter that takes small steps gets further.
FAR = 1 << 28
SMALL_STEP = 16


@record
class Value:
    text: str
    type: Type
    form: Form
    binding: int = ATOM
    low: int = 0
    high: int = 0
    literal: str | None = None  # the bytes of a string that is written out
    token: str = ""  # the name of the token that it is
    operator: str = ""  # with `operands`: how it was made, where that allows a shortcut
    operands: tuple["Value", ...] = ()
    is_length: bool = False  # of some text
    is_tally: bool = False  # a counter with a length added
    acts: bool = False  # it must be evaluated even if nobody wants it

    def at(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    @property
    def constant(self) -> int | None:
        is_known = self.form in ("int", "char") and self.low == self.high
        return self.low if is_known else None


NOTHING = Value("", VOID, "void")


def integer(number: int, kind: Int = INT, text: str = "") -> Value:
    binding = SIGN if number < 0 and not text else ATOM
    return Value(text or str(number), kind, "int", binding, number, number)


def any_of(kind: Int | Real, text: str) -> Value:
    """A number of which only the type is known."""
    if isinstance(kind, Real):
        return Value(text, kind, "real")
    form: Form = "char" if kind == CHAR else "bool" if kind == BOOL else "int"
    return Value(text, kind, form, ATOM, kind.least, kind.most)


def length(text: str, kind: Int) -> Value:
    return Value(text, kind, "int", ATOM, 0, FAR, is_length=True)


def boolean(text: str, binding: int = ATOM) -> Value:
    return Value(text, INT, "bool", binding, 0, 1)


def unwrapped(value: Value) -> Value:
    """As a Python int, which may lie outside its type."""
    if value.form == "int":
        return value
    if value.operator == "case":
        return value.operands[0]
    if value.form == "char":
        call = "ord" if value.low >= 0 else "char_code"
        text = f"{call}({value.text})"
    elif value.form in ("bool", "test"):
        text = (
            f"int({value.text})" if value.form == "bool" else f"int(bool({value.text}))"
        )
        text = {"int(True)": "1", "int(False)": "0"}.get(text, text)
        if value.high > 1:  # as isdigit gives
            text = f"({value.high} * {value.at(SIGN)})"
    else:
        raise Refusal(f"a {name_of(value.type)} is used as an integer")
    return Value(text, value.type, "int", ATOM, value.low, value.high)


def number(value: Value) -> Value:
    """As the Python int that C has."""
    value = unwrapped(value)
    kind = value.type
    assert isinstance(kind, Int)
    if kind.least <= value.low and value.high <= kind.most:
        return value
    if value.constant is not None and value.text.lstrip("-").isalnum():
        return integer((value.low - kind.least) % (1 << kind.bits) + kind.least, kind)
    if not kind.signed:
        text = f"{value.at(PRODUCT)} % 2**{kind.bits}"
        return Value(text, kind, "int", PRODUCT, 0, kind.most)
    text = f"int32({value.text})" if kind == INT else f"wrap({value.text}, {kind.bits})"
    return Value(text, kind, "int", ATOM, kind.least, kind.most)


def widened(value: Value, kind: Int) -> Value:
    """In another integer type; the wrapping is put off where that changes nothing."""
    is_wider = isinstance(value.type, Int) and kind.bits > value.type.bits
    return replace(number(value) if is_wider else unwrapped(value), type=kind)


def to_int(value: Value, kind: Int) -> Value:
    """In the form in which a variable of that type holds it."""
    if kind == BOOL:
        test = truth(value)
        text = test.text if test.form == "bool" else f"bool({test.text})"
        return Value(text, BOOL, "bool", test.binding, 0, 1)
    if value.form == "real":
        is_wide = kind.bits + (not kind.signed) > 32
        text = f"truncate({value.text}{f', {64 + (kind == SIZE)}' * is_wide})"
        value = any_of(LONG if is_wide else INT, text)
    if kind != CHAR:
        return number(widened(value, kind))
    if value.form == "char":
        return replace(value, type=CHAR, high=min(value.high, CHAR.most), operator="")
    if value.constant is not None and value.text.isdigit():
        return char_constant(character(value.constant), CHAR)
    return any_of(CHAR, f"char({unwrapped(value).text})")


def char_constant(text: str, kind: Int = INT) -> Value:
    code = ord(text) if text.isascii() else ord(text) - 0xDD00
    return Value(quote(text), kind, "char", ATOM, code, code)


def to_real(value: Value, kind: Real) -> Value:
    if value.form == "real":
        if (value.type, kind) == (DOUBLE, FLOAT):
            return Value(f"float32({value.text})", kind, "real")
        return replace(value, type=kind)
    value = number(value)
    if kind == FLOAT and max(-value.low, value.high) > 1 << 24:
        return Value(f"float32({value.text})", kind, "real")
    if value.text.isdigit():
        return Value(f"{value.text}.0", kind, "real", literal=value.text)
    return Value(f"float({value.text})", kind, "real")


_OPPOSITES = {"==": "!=", "is": "is not", "in": "not in", "<": ">=", ">": "<="}
_OPPOSITES |= {right: left for left, right in _OPPOSITES.items()}


def comparison(left: Value, operator: str, right: Value) -> Value:
    text = f"{left.at(BIT_OR)} {operator} {right.at(BIT_OR)}"
    return replace(boolean(text, COMPARISON), operator=operator, operands=(left, right))


def truth(value: Value) -> Value:
    """As a condition."""
    match value.form:
        case "bool" | "test":
            return replace(value, type=INT, low=0, high=1)
        case "char":
            return comparison(value, "!=", char_constant("\0"))
        case "int" if value.operator == "strcmp":
            return comparison(value.operands[0], "!=", value.operands[1])
        case "int" if value.text.isdigit():
            return boolean(str(bool(value.low)))
        case "int" | "real":
            value = number(value) if value.form == "int" else value
            return Value(value.text, INT, "test", value.binding, 0, 1)
        case "void" | "fresh":
            raise Refusal("this has no value to test")
    return comparison(value, "is not", Value("None", VOID, "null"))


def negation(value: Value) -> Value:
    test = truth(value)
    if test.operator in _OPPOSITES:
        left, right = test.operands
        if "real" not in (left.form, right.form):  # a NaN is neither less nor more
            return comparison(left, _OPPOSITES[test.operator], right)
    if test.operator == "not":
        return replace(test.operands[0], operator="", operands=())
    return replace(
        boolean(f"not {test.at(NOT)}", NOT), operator="not", operands=(test,)
    )
