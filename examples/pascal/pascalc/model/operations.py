"""What each operation computes.

The checker, the optimiser and both interpreters all ask here, so they cannot disagree.
An integer result wraps around to the type of its operation. For arithmetic that is
`int64`: like Free Pascal's, our integers are cut to 32 bits only when they are stored.
"""

import math
import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from pascalc.model import reals
from pascalc.model.datatypes import EXTENDED, INT64, REAL, Ordinal, Real, Type
from pascalc.model.faults import Fault, RunError

# An int, a float, a Fraction or bytes. The checker has made sure which, so the code
# that computes with values does not ask again.
Value = Any
Function = Callable[..., Value]

COMPARISONS: dict[str, Function] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPPOSITE = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


def _div(a: int, b: int) -> int:
    """Pascal rounds towards zero; Python's // rounds down."""
    if not b:
        raise RunError(Fault.DIVISION)
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _mod(a: int, b: int) -> int:
    if not b:
        raise RunError(Fault.DIVISION)
    return a % b if (a < 0) == (b < 0) else -(-a % b)


def _divide(a: Value, b: Value) -> Value:
    if not b:
        raise RunError(Fault.REAL_DIVISION if a else Fault.INVALID)
    return a / b


def _whole(value: int) -> int:
    if value not in INT64.stored:
        raise RunError(Fault.INVALID)
    return value


_ARITHMETIC: dict[str, Function] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "neg": operator.neg,
    "abs": abs,
    "sqr": lambda a: a * a,
}
_ON_ORDINALS: dict[str, Function] = _ARITHMETIC | {
    "div": _div,
    "mod": _mod,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "not": operator.invert,
    "odd": lambda a: a & 1,
    "ord": int,
    "chr": int,
    "cast": int,
    "succ": lambda a: a + 1,
    "pred": lambda a: a - 1,
    "upcase": lambda a: a - 32 if 97 <= a <= 122 else a,
    "trunc": lambda a: _whole(math.trunc(a)),
    "round": lambda a: _whole(round(a)),  # both languages round a tie to even
}
# Exact results for a / b and c / d, which are rounded afterwards.
_ON_RATIOS: dict[str, Callable[[int, int, int, int], tuple[int, int]]] = {
    "+": lambda a, b, c, d: (a * d + c * b, b * d),
    "-": lambda a, b, c, d: (a * d - c * b, b * d),
    "*": lambda a, b, c, d: (a * c, b * d),
    "/": lambda a, b, c, d: (a * d, b * c),
    "sqr": lambda a, b, c, d: (a * c, b * d),
}
OPERATIONS = {*COMPARISONS, *_ON_ORDINALS, *reals.FUNCTIONS}
OPERATIONS |= {"shl", "shr", "sqrt", "float"}


@cache
def meaning(op: str, type: Type) -> Function:
    """The function that computes `op` with a result of `type`. It may raise RunError."""
    if op in COMPARISONS:
        return COMPARISONS[op]
    if isinstance(type, Real):
        return _on_reals(op, type)
    assert isinstance(type, Ordinal)
    if op == "not" and type.kind == "boolean":
        return operator.not_
    bits = 8 * type.size
    if op == "shl":
        return lambda a, b: type.wrap(a << b % bits)
    if op == "shr":
        return lambda a, b: type.wrap(a % 2**bits >> b % bits)
    function, low, high = _ON_ORDINALS[op], type.stored[0], type.stored[-1]

    def wrapped(a: Value, b: Value = None) -> Value:
        result = function(a) if b is None else function(a, b)
        return result if low <= result <= high else type.wrap(result)

    return wrapped


def _on_reals(op: str, type: Real) -> Function:
    if op in reals.FUNCTIONS:
        return reals.FUNCTIONS[op]
    if op == "sqrt":
        return lambda a: reals.square_root(a, type)
    if op == "float" and type is not REAL:
        return lambda a: reals.nearest(a, type)
    function: Function = float if op == "float" else _ARITHMETIC[op]

    def in_double(a: Value, b: Value = None) -> Value:
        try:
            result = function(a) if b is None else function(a, b)
        except OverflowError:
            result = math.inf
        if math.isinf(result):
            raise RunError(Fault.OVERFLOW)
        return result

    def in_extended(a: Value, b: Value = None) -> Value:
        b = a if b is None else b  # for sqr
        if a and b:
            top, bottom = _ON_RATIOS[op](*a.as_integer_ratio(), *b.as_integer_ratio())
            return reals.nearest_ratio(top, bottom, type) if top else 0.0
        if op in ("+", "-") and (a or b):
            return a or (b if op == "+" else -b)
        # The result is a zero, and only its sign is in question.
        signs = [x and (1.0 if x > 0 else -1.0) for x in (a, b)]
        return _ARITHMETIC["*" if op == "sqr" else op](*signs)

    if op in ("neg", "abs"):
        return function
    if type is REAL:
        return in_double
    if type is EXTENDED:
        return in_extended
    return lambda *operands: reals.nearest(function(*operands), type)


def may_fail(op: str, type: Type, first: Type, second: Value | None) -> bool:
    """Could this stop the program? `second` is the second operand if that is constant."""
    if op in ("div", "mod"):
        return not second
    if op == "float":
        return isinstance(first, Real) and first.size > type.size
    if isinstance(type, Real):
        return op in OPERATIONS and op not in ("neg", "abs", "int", "arctan")
    return op in ("trunc", "round")
