"""The standard procedures that change a string, each rewritten as assignments."""

from pascalc.front import syntax
from pascalc.front.expressions import (
    Arguments,
    count_arguments,
    expect,
    expression,
    place,
)
from pascalc.front.holding import held, steady
from pascalc.front.operators import Mismatch, convert, describe, integer_constant
from pascalc.front.scope import Scope
from pascalc.front.typed import Assign, Element, Expression, Join, Statement, Statements
from pascalc.model.datatypes import (
    ANSISTRING,
    BOOLEAN,
    CHAR,
    INT64,
    INTEGER,
    SHORTSTRING,
    UNKNOWN,
    Ordinal,
    Real,
    String,
    is_char,
    is_integer,
)
from pascalc.model.symbols import Constant

# How many arguments each takes, and which of them is the string that it changes.
_SHAPES = {"delete": (3, 0), "insert": (3, 1), "setlength": (2, 0), "str": (2, 1)}


def string_procedure(
    scope: Scope, name: str, arguments: Arguments, line: int
) -> Statements:
    if name == "val":
        return _val(scope, arguments, line)
    count, changed = _SHAPES[name]
    count_arguments(name, arguments, count, count)
    steps: list[Statement] = []
    s = steady(scope, place(scope, arguments[changed]), line, steps)
    if not isinstance(s.type, String):
        if s.type is not UNKNOWN:
            found = describe(s.type)
            scope.log.error(arguments[changed].at, f"expected string, found {found}")
        return []
    numbers = [expect(scope, node, INT64) for node in arguments[changed + 1 :]]
    whole = ANSISTRING if s.type.is_ansi else SHORTSTRING
    if name == "setlength":
        length = scope.call("_fitting", *numbers, integer_constant(s.type.limit))
        return [*steps, Assign(line, Element(s, integer_constant(0), CHAR), length)]
    value: Expression
    if name == "delete":
        value = scope.call("_without", s, *numbers)
    elif name == "insert":
        at = held(scope, numbers[0], line, steps)
        new = held(scope, expect(scope, arguments[0], whole), line, steps)
        value = Join(
            (scope.call("_before", s, at), new, scope.call("_from", s, at)), whole
        )
    else:
        value = _spelled(scope, arguments[0], whole)
    return [*steps, Assign(line, s, value)]


def formatted(scope: Scope, node: syntax.Expression) -> tuple[Expression, ...]:
    """Of `x:8:2`, the value and as many of the other two as there are."""
    if not isinstance(node, syntax.Formatted):
        return (expression(scope, node),)
    value, width = expression(scope, node.value), expect(scope, node.width, INTEGER)
    if node.decimals is None:
        return value, width
    if not isinstance(value.type, Real) and value.type is not UNKNOWN:
        found = describe(value.type)
        scope.log.error(node.decimals.at, f"only a real has decimals, not {found}")
    return value, width, expect(scope, node.decimals, INTEGER)


def _spelled(scope: Scope, node: syntax.Expression, type: String) -> Join:
    value, *format = formatted(scope, node)
    is_scalar = isinstance(value.type, Ordinal | Real) and not is_char(value.type)
    if not is_scalar and value.type is not UNKNOWN:
        raise Mismatch(f"'str' cannot be applied to {describe(value.type)}")
    if len(format) == 1:
        format.append(integer_constant(-1))  # no decimals
    return Join((value,), type, tuple(format))


def _val(scope: Scope, arguments: Arguments, line: int) -> Statements:
    count_arguments("val", arguments, 2, 3)
    text, number = expect(scope, arguments[0], SHORTSTRING), place(scope, arguments[1])
    type, wrong_at = number.type, scope.hidden("code", INTEGER)
    if is_integer(type):
        signed = Constant(int(type.signed), BOOLEAN)
        value = scope.call("_val_integer", text, signed, wrong_at)
    elif isinstance(type, Real) or type is UNKNOWN:
        value = scope.call("_val_real", text, wrong_at)
    else:
        raise Mismatch(f"'val' cannot be applied to {describe(type)}")
    steps = [Assign(line, number, convert(value, type))]
    for code in [place(scope, node) for node in arguments[2:]]:
        if not is_integer(code.type) and code.type is not UNKNOWN:
            found = describe(code.type)
            scope.log.error(arguments[2].at, f"expected integer, found {found}")
        steps.append(Assign(line, code, wrong_at))
    return steps
