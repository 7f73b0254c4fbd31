"""The type rules of operators and of assignment. They know nothing of syntax."""

from dataclasses import replace

from pascalc.front.typed import INVALID, Expression, Join, Operation, constant_of
from pascalc.model import datatypes as types
from pascalc.model.datatypes import (
    BOOLEAN,
    CARDINAL,
    INT64,
    INTEGER,
    LITERAL,
    REAL,
    UNKNOWN,
    Array,
    Ordinal,
    Real,
    String,
    Type,
    is_boolean,
    is_integer,
    is_number,
)
from pascalc.model.faults import RunError
from pascalc.model.operations import COMPARISONS, meaning
from pascalc.model.symbols import Constant


class Mismatch(Exception):
    """A rule is broken. Whoever knows the place in the source reports it."""


def describe(type: Type) -> str:
    """The type as a user thinks of it: `1` and `i + 1` are both integers."""
    if isinstance(type, Ordinal):
        return type.kind
    if isinstance(type, String):
        return "string"
    return "real" if isinstance(type, Real) else str(type)


def integer_constant(value: int, spelling: str = "") -> Constant:
    return Constant(value, types.smallest_integer(value, value), spelling)


def operation(op: str, type: Type, *operands: Expression) -> Operation:
    """The operation, with its value if all operands are constant."""
    known = [c.value for c in map(constant_of, operands) if c is not None]
    if not operands or len(known) < len(operands):
        return Operation(op, operands, type)
    try:
        value = meaning(op, type)(*known)
    except RunError:
        return Operation(op, operands, type)  # it fails if it is ever reached
    return Operation(op, operands, type, Constant(value, type))


def arithmetic(op: str, type: Type, *operands: Expression) -> Operation:
    """As `operation`, but integer constants are computed in 64 bits, then typed by value."""
    if is_integer(type) and all(map(constant_of, operands)):
        return operation(op, INT64, *operands)
    return operation(op, type, *operands)


def integer_type(operand: Expression) -> Ordinal:
    constant = constant_of(operand)
    type = integer_constant(constant.value).type if constant else operand.type
    assert isinstance(type, Ordinal)
    return type


def to_real(operand: Expression, type: Real) -> Expression:
    if operand.type == type:
        return operand
    converted = operation("float", type, operand)
    if isinstance(operand, Constant) and converted.constant:
        return replace(converted.constant, spelling=operand.spelling)
    return converted


def same_layout(a: Type, b: Type) -> bool:
    """May a variable of one type be taken for a variable of the other?"""
    if isinstance(a, Array) and isinstance(b, Array):
        bounds = (a.index.low, a.index.high) == (b.index.low, b.index.high)
        alike = isinstance(a, String) == isinstance(b, String)
        return bounds and alike and same_layout(a.element, b.element)
    if isinstance(a, Ordinal) and isinstance(b, Ordinal):
        return a.kind == b.kind and a.stored == b.stored
    return a == b or UNKNOWN in (a, b)


def join(type: String, *parts: Expression) -> Join:
    """As in Free Pascal, one ansistring or long array makes the whole an ansistring."""
    for given in (part.type for part in parts):
        if given == types.ANSISTRING or (
            types.is_char_array(given) and given.length > types.LONGEST_STRING
        ):
            type = types.ANSISTRING
    if isinstance(first := parts[0], Join) and not first.format:
        parts = *first.parts, *parts[1:]
    return Join(parts, type)


def convert(value: Expression, type: Type) -> Expression:
    """`value`, made fit to be stored in a variable of `type`."""
    given = value.type
    if isinstance(type, Real) and is_number(given):
        return to_real(value, type)
    if isinstance(type, String) and types.is_text(given):
        if (text := text_of(value)) is not None:
            return Constant(text, LITERAL)
        return value if isinstance(given, String) else join(types.SHORTSTRING, value)
    if isinstance(type, Ordinal) and isinstance(given, Ordinal):
        if type.kind == given.kind:
            return value
    elif same_layout(type, given):
        return value
    hint = "; use trunc or round" if is_integer(type) and is_number(given) else ""
    raise Mismatch(f"expected {describe(type)}, found {describe(given)}{hint}")


def unary(op: str, operand: Expression) -> Expression:
    type = operand.type
    if type is UNKNOWN or (op == "+" and is_number(type)):
        return operand
    if op == "-" and is_number(type):
        negated = operation("neg", INT64 if is_integer(type) else type, operand)
        if isinstance(operand, Constant) and negated.constant:
            return negated.constant  # -1 is a number, not an operation
        return negated
    if op == "not" and (is_integer(type) or is_boolean(type)):
        return arithmetic("not", type, operand)
    raise Mismatch(f"'{op}' cannot be applied to {describe(type)}")


def binary(op: str, left: Expression, right: Expression) -> Expression:
    a, b = left.type, right.type
    if UNKNOWN in (a, b):
        return INVALID
    if op in ("div", "mod") and is_number(a) and is_zero(right):
        raise Mismatch("division by zero")
    if is_integer(a) and is_integer(b) and op != "/":
        return arithmetic(op, _integer_result(op, left, right), left, right)
    if is_number(a) and is_number(b) and op in ("+", "-", "*", "/", *COMPARISONS):
        reals = [type for type in (a, b) if isinstance(type, Real)]
        common = max(reals, key=lambda type: type.size, default=REAL)
        result = BOOLEAN if op in COMPARISONS else common
        return operation(op, result, to_real(left, common), to_real(right, common))
    if isinstance(a, Ordinal) and isinstance(b, Ordinal) and a.kind == b.kind:
        logical = is_boolean(a) and op in ("and", "or", "xor")
        if logical or op in COMPARISONS:
            return operation(op, BOOLEAN, left, right)
    first, second = text_of(left), text_of(right)
    if first is not None and second is not None:
        if op == "+":
            return Constant(first + second, LITERAL)
        if op in COMPARISONS:
            return Constant(int(COMPARISONS[op](first, second)), BOOLEAN)
    hint = ""
    if op in ("and", "or") or (op in COMPARISONS and is_boolean(a)):
        hint = "; put each comparison in parentheses"
    raise Mismatch(f"'{op}' cannot be applied to {describe(a)} and {describe(b)}{hint}")


def is_zero(operand: Expression) -> bool:
    constant = constant_of(operand)
    return constant is not None and is_number(constant.type) and constant.value == 0


def text_of(operand: Expression) -> bytes | None:
    constant = constant_of(operand)
    if constant is None or describe(constant.type) not in ("char", "string"):
        return None
    return bytes(constant.value if constant.type is LITERAL else [constant.value])


def _integer_result(op: str, left: Expression, right: Expression) -> Ordinal:
    a, b = integer_type(left), integer_type(right)
    if op in COMPARISONS:
        return BOOLEAN
    if op in ("shl", "shr") and a.size < 8:
        return INTEGER if a.signed else CARDINAL
    if op == "and" or (op in ("or", "xor") and a.signed == b.signed):
        low = min(a.stored[0], b.stored[0])
        return types.smallest_integer(low, max(a.stored[-1], b.stored[-1]))
    return INT64
