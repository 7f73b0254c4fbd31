"""The type rules of the standard functions, and of casts such as `integer(c)`."""

from pascalc.front.operators import (
    Mismatch,
    arithmetic,
    binary,
    convert,
    describe,
    integer_constant,
    operation,
    text_of,
    to_real,
)
from pascalc.front.typed import INVALID, Element, Expression, constant_of
from pascalc.model import datatypes as types
from pascalc.model import reals
from pascalc.model.datatypes import (
    BOOLEAN,
    CHAR,
    EXTENDED,
    INT64,
    INTEGER,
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
from pascalc.model.symbols import Constant


def function(name: str, x: Expression) -> Expression:
    """A call of the standard function `name`, whose one argument is `x`."""
    type = x.type
    if type is UNKNOWN:
        return INVALID
    if name in ("abs", "sqr") and is_integer(type):
        return arithmetic(name, INTEGER if INTEGER.holds(type) else INT64, x)
    if name in ("abs", "sqr", "sqrt") and is_number(type):
        real = type if isinstance(type, Real) and not constant_of(x) else EXTENDED
        return operation(name, real, to_real(x, real))
    if name in reals.FUNCTIONS and is_number(type):
        return operation(name, EXTENDED, to_real(x, EXTENDED))
    if name in ("trunc", "round") and is_number(type):
        return operation(
            name, INT64, x if isinstance(type, Real) else to_real(x, EXTENDED)
        )
    if name in ("odd", "chr") and is_integer(type):
        return operation(name, BOOLEAN if name == "odd" else CHAR, x)
    if name == "upcase" and describe(type) == "char":
        return operation(name, CHAR, x)
    if name == "ord" and isinstance(type, Ordinal):
        return x if is_integer(type) else operation(name, types.BYTE, x)
    if name in ("succ", "pred") and isinstance(type, Ordinal):
        return arithmetic("not" if is_boolean(type) else name, type, x)
    if name == "length" and (text := text_of(x)) is not None:
        return integer_constant(len(text))
    if name == "length" and types.is_char(type):
        return integer_constant(1)
    if isinstance(type, String) and (
        name == "length" or name == "high" and type.is_ansi
    ):
        count = Element(x, Constant(0, types.BYTE), CHAR)
        return operation("ord", INT64 if type.is_ansi else types.BYTE, count)
    if name in ("low", "high", "length"):
        return bound(name, type)
    raise Mismatch(f"'{name}' cannot be applied to {describe(type)}")


def bound(name: str, type: Type) -> Constant:
    """`low`, `high` or `length` of a type."""
    if name == "length" and isinstance(type, Array):
        return integer_constant(type.length)
    if name == "low" and type == types.ANSISTRING:
        return integer_constant(1)
    index = type.index if isinstance(type, Array) else type
    if name != "length" and isinstance(index, Ordinal):
        return Constant(index.low if name == "low" else index.high, index)
    if type is UNKNOWN:
        return INVALID
    raise Mismatch(f"'{name}' cannot be applied to {describe(type)}")


def cast(type: Type, x: Expression) -> Expression:
    if UNKNOWN in (type, x.type):
        return INVALID
    if isinstance(type, Real) and is_number(x.type):
        return to_real(x, type)
    if is_boolean(type) and isinstance(x.type, Ordinal):
        return binary("<>", operation("cast", types.BYTE, x), integer_constant(0))
    if isinstance(type, Ordinal) and isinstance(x.type, Ordinal):
        return operation("cast", type, x)
    if isinstance(type, String) and types.is_text(x.type):
        return convert(x, type)
    raise Mismatch(f"cannot cast {describe(x.type)} to {describe(type)}")
