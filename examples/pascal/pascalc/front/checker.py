"""Checks a whole program: its declarations here, the rest in the neighbouring files."""

import re
from collections import Counter
from dataclasses import dataclass, field

from pascalc.front import expressions, operators, syntax, typed
from pascalc.front.scope import Scope, Statics
from pascalc.front.statements import statements
from pascalc.front.typed import INVALID
from pascalc.model import datatypes as types
from pascalc.model.datatypes import UNKNOWN, Array, Ordinal, Type
from pascalc.model.source import Log
from pascalc.model.symbols import Constant, Role, Routine, TypeName, Variable

MAX_DIMENSIONS = 64
MAX_NESTING = 100  # of routines
MAX_CELLS = 2**26  # scalars in the variables of one routine


def check(tree: syntax.Program, log: Log) -> typed.Program:
    main = Routine(tree.name.text if tree.name else "program")
    checker, statics = _Checker(), Statics(main)
    checker.block(Scope(main, log, statics), tree.block)
    checker.bodies[main] = [*statics.values, *checker.bodies[main]]
    _spread_effects(list(checker.bodies))
    return checker.bodies


def _spread_effects(routines: list[Routine]) -> None:
    """A routine that calls one with effects has effects too."""
    changed = True
    while changed:
        changed = False
        for routine in routines:
            if not routine.has_effects and any(c.has_effects for c in routine.callees):
                routine.has_effects = changed = True


@dataclass
class _Checker:
    bodies: typed.Program = field(default_factory=dict)
    forward: dict[Routine, syntax.Name] = field(default_factory=dict)
    cells: Counter[Routine] = field(default_factory=Counter)

    def block(self, scope: Scope, block: syntax.Block) -> None:
        first_values: list[typed.Statement] = []
        for node in block.declarations:
            match node:
                case syntax.Const(_, name, value):
                    scope.declare(name, _constant(scope, value))
                case syntax.TypeDef(_, name, type):
                    scope.declare(name, TypeName(_type(scope, type)))
                case syntax.Var(static=True):
                    scope.statics.values.extend(self.variables(scope, node))
                case syntax.Var():
                    first_values += self.variables(scope, node)
                case syntax.Routine():
                    self.routine(scope, node)
                case syntax.Broken():
                    _excuse_names(scope, node)
        for routine, name in self.forward.items():
            if routine.parent is scope.routine:
                scope.log.error(
                    name.at, f"'{routine}' is declared forward but has no body"
                )
        self.bodies[scope.routine] = [*first_values, *statements(scope, [block.body])]

    def variables(self, scope: Scope, node: syntax.Var) -> typed.Statements:
        """Declares the variables, and returns what gives them their first values."""
        type = _type(scope, node.type)
        owner = scope.statics.owner if node.static else scope.routine
        for name in node.names:
            variable = Variable(name.text, type, owner.level)
            scope.declare(name, variable)
            if owner is not scope.routine:
                path = f"{scope.routine.path}.{name.text}"
                owner.names[path] = path, variable
        self.cells[owner] += types.cells(type) * len(node.names)
        if self.cells[owner] > MAX_CELLS:
            limit = f"more than {MAX_CELLS:,} elements"
            scope.log.error(node.at, f"the variables of '{owner}' have {limit}")
            del self.cells[owner]
        if node.value is None:
            return []
        if len(node.names) > 1:
            scope.log.error(node.at, "only one variable at a time can be given a value")
        return _first_value(scope, variable, node.value)

    def routine(self, scope: Scope, node: syntax.Routine) -> None:
        name = node.heading.name
        routine = _heading(scope, node.heading)
        if routine.level > MAX_NESTING:
            scope.log.error(
                name.at, f"routines are nested more than {MAX_NESTING} deep"
            )
            scope.excused.add(name.key)
            return
        _, earlier = scope.routine.names.get(name.key, ("", None))
        if node.block and isinstance(earlier, Routine) and earlier in self.forward:
            del self.forward[earlier]
            routine = _after_forward(scope, name, routine, earlier)
        elif name.text:  # else the name was a syntax error
            scope.declare(name, routine)
        if node.block:
            self.block(scope.enter(routine), node.block)
        elif name.text:
            self.forward[routine] = name


def _after_forward(
    scope: Scope, name: syntax.Name, routine: Routine, earlier: Routine
) -> Routine:
    """Which of the two headings the body belongs to. The second may be left bare."""
    first, second = _signature(earlier), _signature(routine)
    if second in (first, []) or second == [(name.key, UNKNOWN, False)]:
        return earlier
    if all(type is not UNKNOWN for _, type, _ in first + second):
        problem = "differs from its forward declaration"
        scope.log.error(name.at, f"the heading of '{name.text}' {problem}")
    scope.routine.names[name.key] = name.text, routine
    return routine


def _signature(routine: Routine) -> list[tuple[str, Type, bool]]:
    variables = filter(None, [*routine.parameters, routine.result])
    return [(v.name.lower(), v.type, v.by_reference) for v in variables]


def _heading(outer: Scope, node: syntax.Heading) -> Routine:
    routine = Routine(node.name.text, outer.routine)
    scope = outer.enter(routine)
    if node.result:
        type = _type(outer, node.result)
        is_array = isinstance(type, Array)
        routine.result = Variable(
            routine.name, type, routine.level, Role.RESULT, is_array
        )
        routine.names["result"] = "result", routine.result
    for group in node.parameters:
        if isinstance(group, syntax.Broken):
            _excuse_names(scope, group)
            routine.parameters.append(Variable("", UNKNOWN, routine.level))
            continue
        type = _type(outer, group.type)
        read_only = group.mode == "const"
        by_reference = group.mode == "var" or (read_only and isinstance(type, Array))
        for name in group.names:
            parameter = Variable(
                name.text, type, routine.level, Role.PARAMETER, by_reference, read_only
            )
            scope.declare(name, parameter)
            routine.parameters.append(parameter)
    return routine


def _excuse_names(scope: Scope, node: syntax.Broken) -> None:
    """One syntax error should not be followed by a "not declared" for each name in it."""
    text = scope.log.source.text[node.at.start : node.at.end]
    scope.excused.update(re.findall(r"\w+", text.lower()))


def _constant(scope: Scope, node: syntax.Expression) -> Constant:
    value = expressions.constant(scope, node, expressions.expression(scope, node))
    if types.is_integer(value.type):
        return operators.integer_constant(value.value)
    return value


def _type(scope: Scope, node: syntax.TypeExpression) -> Type:
    match node:
        case syntax.Name():
            symbol = scope.find(node)
            if isinstance(symbol, TypeName):
                return symbol.type
            if symbol is not INVALID:
                scope.log.error(node.at, f"'{node.text}' is not a type")
        case syntax.Range():
            return _subrange(scope, node)
        case syntax.ArrayOf():
            index, element = _type(scope, node.index), _type(scope, node.element)
            return _array(scope, node, index, element)
        case syntax.Broken():
            _excuse_names(scope, node)
        case syntax.Index(_, syntax.Name() as name) if scope.find(name) is INVALID:
            pass  # string[20], which `find` has explained
        case _:
            scope.log.error(node.at, "expected a type")
    return UNKNOWN


def _array(scope: Scope, node: syntax.ArrayOf, index: Type, element: Type) -> Type:
    if UNKNOWN in (index, element):
        return UNKNOWN
    if not isinstance(index, Ordinal):
        scope.log.error(node.index.at, f"an array cannot be indexed by {index}")
    elif types.dimensions(element) == MAX_DIMENSIONS:
        scope.log.error(node.at, f"the array has more than {MAX_DIMENSIONS} dimensions")
    elif types.cells(array := Array(index, element)) > MAX_CELLS:
        scope.log.error(node.at, f"the array has more than {MAX_CELLS:,} elements")
    else:
        return array
    return UNKNOWN


def _subrange(scope: Scope, node: syntax.Range) -> Type:
    low = expressions.constant(scope, node.low, expressions.ordinal(scope, node.low))
    _, last = expressions.choice(scope, node.high, low.type)
    high = expressions.constant(scope, node.high, last)
    if not isinstance(low.type, Ordinal) or high is INVALID:
        return UNKNOWN
    if low.value > high.value:
        scope.log.error(node.at, f"the range {low}..{high} is empty")
        return UNKNOWN
    return types.subrange(low.type, low.value, high.value)


def _first_value(
    scope: Scope, target: typed.Expression, node: syntax.Expression | syntax.Values
) -> typed.Statements:
    type = target.type
    if types.is_text(type) and not isinstance(node, syntax.Values):
        expressions.constant(scope, node, expressions.expression(scope, node))
        string = expressions.expect(scope, node, type)
        return [typed.Assign(node.at.line, target, string)]
    if isinstance(type, Array):
        items = node.items if isinstance(node, syntax.Values) else [node]
        if len(items) != type.length:
            scope.log.error(
                node.at, f"expected {type.length} values, found {len(items)}"
            )
        assignments: list[typed.Statement] = []
        for index, item in enumerate(items, type.index.low):
            element = typed.Element(target, Constant(index, type.index), type.element)
            assignments += _first_value(scope, element, item)
        return assignments
    if not isinstance(node, syntax.Values):
        value = expressions.constant(scope, node, expressions.expect(scope, node, type))
        return [typed.Assign(node.at.line, target, value)]
    if type is not UNKNOWN:
        scope.log.error(node.at, f"expected {operators.describe(type)}, found a list")
    return []
