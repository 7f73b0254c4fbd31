"""Checks expressions: from the syntax tree to the typed tree."""

from collections.abc import Sequence

from pascalc.front import (
    functions,
    operators,
    overloads,
    records,
    strings,
    syntax,
    typed,
)
from pascalc.front.operators import Mismatch, describe
from pascalc.front.scope import PROCEDURES, Scope
from pascalc.front.typed import INVALID, Expression, constant_of
from pascalc.model import datatypes as types
from pascalc.model import reals
from pascalc.model.datatypes import NOTHING, UNKNOWN, Array, Ordinal, Type
from pascalc.model.symbols import Constant, Role, Routine, Standard, TypeName, Variable

Arguments = Sequence[syntax.Expression]


def expression(scope: Scope, node: syntax.Expression) -> Expression:
    try:
        return _expression(scope, node)
    except Mismatch as mismatch:
        scope.log.error(node.at, str(mismatch))
        return INVALID


def expect(scope: Scope, node: syntax.Expression, type: Type) -> Expression:
    """An expression that is to be stored in a variable of `type`."""
    try:
        value = strings.for_storing(scope, expression(scope, node), type, node.at)
        value = operators.convert(value, type)
    except Mismatch as mismatch:
        scope.log.error(node.at, str(mismatch))
        return INVALID
    known = constant_of(value)
    if not known or known is INVALID or not isinstance(type, Ordinal):
        return value
    if not type.low <= known.value <= type.high:
        scope.log.warning(node.at, f"{known} is out of the range of {type}")
    return value


def ordinal(scope: Scope, node: syntax.Node, value: Expression) -> Expression:
    """`value`, which `node` gave, if it is an ordinal."""
    if isinstance(value.type, Ordinal) or value.type is UNKNOWN:
        return value
    found = describe(value.type)
    scope.log.error(node.at, f"expected integer, char or boolean, found {found}")
    return INVALID


def constant(scope: Scope, node: syntax.Node, value: Expression) -> Constant:
    """The value of `node`, which has been checked and gave `value`."""
    known = constant_of(value)
    if known is None:
        scope.log.error(node.at, "expected a constant")
    return known or INVALID


def place(scope: Scope, node: syntax.Expression) -> Expression:
    """A variable, or a part of one, that is about to be changed."""
    if isinstance(node, syntax.Name):
        symbol = scope.find(node)
        if isinstance(symbol, Routine) and symbol not in scope.outwards():
            problem = f"the result of '{symbol}' can be set only inside it"
            scope.log.error(
                node.at, problem if symbol.result else "expected a variable"
            )
            return INVALID
    root = target = expression(scope, node)
    while isinstance(root, typed.Element):
        root = root.array
    if not isinstance(root, Variable):
        if root.type is not UNKNOWN:
            scope.log.error(node.at, "expected a variable")
        return INVALID
    if root in scope.loops:
        scope.log.error(node.at, f"'{root}' cannot be changed inside its for loop")
    if root.read_only:
        what = f"'{root}' is a const parameter" if root.level else "this is a constant"
        scope.log.error(node.at, f"{what} and cannot be changed")
    is_callers = root.by_reference and root.role is not Role.RESULT
    scope.routine.has_effects |= is_callers or root.level != scope.routine.level
    return target


def choice(
    scope: Scope, node: syntax.Expression | syntax.Range, type: Type
) -> tuple[Expression, Expression]:
    """One label of a case, or one member of a set, as a range."""
    host = types.INT64 if types.is_integer(type) else type
    if isinstance(node, syntax.Range):
        return expect(scope, node.low, host), expect(scope, node.high, host)
    value = expect(scope, node, host)
    return value, value


def count_arguments(name: str, arguments: Arguments, least: int, most: int) -> None:
    if not least <= len(arguments) <= most:
        between = "or" if least + 1 == most else "to"
        wanted = f"{least} {between} {most}" if least < most else str(most)
        noun = "argument" if wanted == "1" else "arguments"
        raise Mismatch(f"'{name}' takes {wanted} {noun}, not {len(arguments)}")


def without_file(scope: Scope, arguments: Arguments, file: str) -> Arguments:
    """`write(output, x)` is `write(x)`."""
    first = arguments[0] if arguments else None
    if isinstance(first, syntax.Name) and scope.find(first) == Standard(file):
        return arguments[1:]
    return arguments


def call(scope: Scope, routine: Routine, arguments: Arguments) -> typed.Call:
    scope.routine.callees.add(routine)
    parameters = routine.parameters
    checked = [
        _argument(scope, a, p) for a, p in zip(arguments, parameters, strict=False)
    ]
    for extra in arguments[len(parameters) :]:
        expression(scope, extra)
    if all(parameter.type is not UNKNOWN for parameter in parameters):
        count_arguments(routine.name, arguments, len(parameters), len(parameters))
    type = routine.result.type if routine.result else NOTHING
    return typed.Call(routine, tuple(checked), type)


def _argument(scope: Scope, node: syntax.Expression, formal: Variable) -> Expression:
    if not formal.by_reference or formal.read_only:
        return expect(scope, node, formal.type)
    actual = place(scope, node)
    if not operators.same_layout(formal.type, actual.type):
        wanted = f"the var parameter '{formal}' needs a variable of type {formal.type}"
        scope.log.error(node.at, f"{wanted}, not {actual.type}")
    return actual


def _expression(scope: Scope, node: syntax.Expression) -> Expression:
    match node:
        case syntax.Literal():
            return _literal(node, scope.log.source.text[node.at.start : node.at.end])
        case syntax.Name():
            return _name(scope, node)
        case syntax.Call(_, name, arguments):
            return _function(scope, name, arguments)
        case syntax.Index():
            return _element(scope, node)
        case syntax.Field(_, record, name):
            return records.select(expression(scope, record), name.text)
        case syntax.Unary(_, op, operand):
            return operators.unary(op, expression(scope, operand))
        case syntax.Binary(_, op, left, right):
            a, b = expression(scope, left), expression(scope, right)
            if op == "/" and operators.is_zero(b):  # only div and mod make it an error
                scope.log.warning(node.at, "division by zero")
            return strings.binary(scope, op, a, b)
        case syntax.In(_, left, syntax.SetOf(_, members)):
            value = ordinal(scope, left, expression(scope, left))
            return typed.Member(value, [choice(scope, m, value.type) for m in members])
        case syntax.In(_, _, right) if expression(scope, right).type is not UNKNOWN:
            raise Mismatch("'in' needs a list in brackets, such as [1, 3..5]")
        case syntax.SetOf():
            scope.log.unsupported(node.at, "set variables")
        case syntax.Formatted():
            raise Mismatch("only write, writeln and str take a width")
    return INVALID


def _literal(node: syntax.Literal, spelling: str) -> Constant:
    value = node.value
    if isinstance(value, int):
        return operators.integer_constant(value)
    if isinstance(value, bytes):
        if len(value) == 1:
            return Constant(value[0], types.CHAR)
        return Constant(value, types.LITERAL)
    exact = value < 2**127 and reals.nearest(value, types.SINGLE) == value
    if exact and not spelling.endswith("."):
        return Constant(float(value), types.SINGLE, spelling)
    return Constant(value, types.EXTENDED, spelling)


def _name(scope: Scope, name: syntax.Name) -> Expression:
    match symbol := scope.find(name):
        case Constant() | typed.Element():
            return symbol
        case Variable():
            return scope.use(symbol)
        case Routine(result=Variable() as result) if symbol in scope.outwards():
            return scope.use(result)  # only f() calls f from within f
        case TypeName():
            raise Mismatch(f"'{name.text}' is a type, not a value")
    return _function(scope, name, [])


def _function(scope: Scope, name: syntax.Name, arguments: Arguments) -> Expression:
    match symbol := scope.find(name):
        case Routine(result=Variable()):
            return call(scope, symbol, arguments)
        case Standard() if symbol.name not in (*PROCEDURES, "input", "output"):
            return _standard(scope, symbol.name, arguments)
        case TypeName() if name.key == "int" and symbol.type is types.INTEGER:
            return _standard(scope, "int", arguments)
        case TypeName(type):
            count_arguments(name.text, arguments, 1, 1)
            return functions.cast(type, expression(scope, arguments[0]))
        case Constant() if symbol is INVALID:
            check_only(scope, arguments)
            return INVALID
        case Routine() | Standard():
            raise Mismatch(f"'{name.text}' has no value")
    raise Mismatch(f"'{name.text}' is not a function")


def check_only(scope: Scope, arguments: Arguments) -> None:
    """The arguments of an unknown routine may have errors of their own."""
    for argument in arguments:
        if isinstance(argument, syntax.Name):
            scope.find(argument)
        elif not isinstance(argument, syntax.Formatted):
            expression(scope, argument)


def _standard(scope: Scope, name: str, arguments: Arguments) -> Expression:
    if name in ("eof", "eoln"):
        count_arguments(name, without_file(scope, arguments, "input"), 0, 0)
        scope.routine.has_effects = True
        return typed.Operation(name, (), types.BOOLEAN)
    if name.startswith("_"):  # a primitive
        scope.routine.has_effects = True
        operands = tuple(expression(scope, argument) for argument in arguments)
        return typed.Operation(name[1:], operands, types.INT64)
    count_arguments(name, arguments, *overloads.COUNTS.get(name, (1, 1)))
    if name in ("low", "high") and isinstance(arguments[0], syntax.Name):
        symbol = scope.find(arguments[0])
        if isinstance(symbol, TypeName):
            return functions.bound(name, symbol.type)
    return overloads.function(scope, name, [expression(scope, a) for a in arguments])


def _element(scope: Scope, node: syntax.Index) -> Expression:
    array = strings.for_indexing(scope, expression(scope, node.array), node.at)
    if isinstance(array.type, Array):
        index = expect(scope, node.index, array.type.index)
        return typed.Element(array, index, array.type.element)
    expression(scope, node.index)
    if array.type is UNKNOWN:
        return INVALID
    raise Mismatch(
        f"only an array or a string can be indexed, not {describe(array.type)}"
    )
