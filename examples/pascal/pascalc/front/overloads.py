"""Standard functions whose meaning depends on the number or the types of their arguments."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce

from pascalc.front import functions, strings
from pascalc.front.operators import (
    Mismatch,
    convert,
    integer_constant,
    integer_type,
    to_real,
)
from pascalc.front.scope import Scope
from pascalc.front.typed import INVALID, Element, Expression
from pascalc.model import datatypes as types
from pascalc.model.datatypes import (
    ANSISTRING,
    CHAR,
    EXTENDED,
    INTEGER,
    REAL,
    SHORTSTRING,
    SINGLE,
    UNKNOWN,
    is_char,
    is_integer,
    is_text,
)

# The least and the most arguments of each; any other standard function takes one.
COUNTS = {
    "concat": (1, 255),
    "copy": (2, 3),
    "pos": (2, 3),
    "random": (0, 1),
    "min": (2, 2),
    "max": (2, 2),
}


def function(scope: Scope, name: str, values: Sequence[Expression]) -> Expression:
    if any(value.type is UNKNOWN for value in values):
        return INVALID
    match name, values:
        case "concat", _:
            parts = [convert(value, SHORTSTRING) for value in values]
            return reduce(partial(strings.binary, scope, "+"), parts)
        case "copy", [s, start]:
            return _like(scope, "_copy", s, start, integer_constant(INTEGER.high))
        case "copy", _:
            return _like(scope, "_copy", *values)
        case "pos", [part, s, *offset]:
            return scope.call("_pos", part, s, *offset or [integer_constant(1)])
        case "upcase", [s] if is_text(s.type) and not is_char(s.type):
            return _like(scope, "_upcase", s)
        case "lowercase", [c] if is_char(c.type):
            return Element(scope.call("_lowercase", c), integer_constant(1), CHAR)
        case "lowercase", [s]:
            return _like(scope, "_lowercase", s)
        case "random", []:
            return scope.call("_random_real")
        case "random", [n]:
            is_wide = is_integer(n.type) and not INTEGER.holds(integer_type(n))
            return scope.call("_random_int64" if is_wide else "_random", n)
        case "min" | "max", [a, b]:
            return _extreme(scope, name, a, b)
    return functions.function(name, *values)


def _like(scope: Scope, name: str, s: Expression, *more: Expression) -> Expression:
    """A call whose result is an ansistring if `s` is one."""
    call = scope.call(name, s, *more)
    is_ansi = s.type == ANSISTRING or (s.type is types.LITERAL and scope.string.is_ansi)
    return replace(call, type=ANSISTRING) if is_ansi else call


def _extreme(scope: Scope, name: str, a: Expression, b: Expression) -> Expression:
    if is_integer(a.type) and is_integer(b.type):
        found = scope.call(f"_{name}", a, b)
        is_narrow = all(INTEGER.holds(integer_type(x)) for x in (a, b))
        return functions.cast(INTEGER, found) if is_narrow else found
    if not (types.is_number(a.type) and types.is_number(b.type)):
        raise Mismatch(f"'{name}' needs two numbers")
    # Of its overloads, Free Pascal takes that for singles more often than one would think.
    given = {a.type, b.type}
    if EXTENDED in given and not any(map(is_integer, given)):
        return scope.call(f"_{name}_real", a, b)
    type = REAL if given == {REAL} else SINGLE
    return to_real(scope.call(f"_{name}_real", a, b), type)
