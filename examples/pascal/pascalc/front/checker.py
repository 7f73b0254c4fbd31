"""Checks a whole program: its declarations here, the rest in the neighbouring files."""

import re
from collections import Counter
from dataclasses import replace

from pascalc.front import expressions, operators, syntax, typed, units
from pascalc.front.denoters import MAX_CELLS, excuse_names, first_value, type_of
from pascalc.front.scope import Scope, Statics
from pascalc.front.statements import statements
from pascalc.model import datatypes as types
from pascalc.model.datatypes import LITERAL, UNKNOWN, String, Structured, Type
from pascalc.model.source import Log
from pascalc.model.symbols import Constant, Role, Routine, Symbol, TypeName, Variable

MAX_NESTING = 100  # of routines

# After these directives, `string` means `ansistring`.
_LONG_STRINGS = re.compile(
    r"\{\$(mode +delphi|longstrings +on|([a-z][-+], *)*h\+)", re.IGNORECASE
)


def check(tree: syntax.Program, log: Log) -> typed.Program:
    main = Routine(tree.name.text if tree.name else "program")
    checker = _Checker(main, units.used(tree.units))
    scope = Scope(main, log, checker.statics)
    if _LONG_STRINGS.search(log.source.text):
        scope.string = types.ANSISTRING
    checker.block(scope, tree.block)
    checker.bodies[main] = [*checker.statics.values, *checker.bodies[main]]
    for routine in checker.bodies:
        if routine.is_standard:
            routine.parent = main  # no sooner, or it would see the program's names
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


class _Checker:
    def __init__(self, main: Routine, uses: list[str]) -> None:
        self.bodies: typed.Program = {}
        self.forward: dict[Routine, syntax.Name] = {}
        self.cells = Counter[Routine]()
        self.statics = Statics(main, uses, self.from_unit)
        self.units = Routine("unit", is_standard=True)  # holds what they declare

    def from_unit(self, unit: str, key: str) -> Symbol:
        if key not in self.units.names:
            node = units.declarations(unit)[key]
            if isinstance(node, syntax.Var):
                node = replace(node, static=True)
            scope = Scope(self.units, Log(units.source(unit)), self.statics)
            self.declaration(scope, node)
            assert not scope.log.messages, scope.log.format()
        return self.units.names[key][1]

    def declaration(self, scope: Scope, node: syntax.Declaration) -> typed.Statements:
        """Returns what must be done as the routine begins."""
        match node:
            case syntax.Const(_, name, value):
                scope.declare(name, _constant(scope, value))
            case syntax.TypeDef(_, name, type):
                scope.declare(name, TypeName(type_of(scope, type, name.text)))
            case syntax.Var(static=True):
                scope.statics.values.extend(self.variables(scope, node))
            case syntax.Var():
                return self.variables(scope, node)
            case syntax.Routine():
                self.routine(scope, node)
            case syntax.Broken():
                excuse_names(scope, node)
        return []

    def block(self, scope: Scope, block: syntax.Block) -> None:
        first_values: list[typed.Statement] = []
        result = scope.routine.result
        if result and isinstance(result.type, String):  # its place may be a used one
            empty = Constant(b"", LITERAL)
            first_values.append(typed.Assign(block.body.at.line, result, empty))
        for node in block.declarations:
            first_values += self.declaration(scope, node)
        for routine, name in self.forward.items():
            if routine.parent is scope.routine:
                scope.log.error(
                    name.at, f"'{routine}' is declared forward but has no body"
                )
        self.bodies[scope.routine] = [*first_values, *statements(scope, [block.body])]

    def variables(self, scope: Scope, node: syntax.Var) -> typed.Statements:
        """Declares the variables, and returns what gives them their first values."""
        type = type_of(scope, node.type)
        owner = scope.statics.owner if node.static else scope.routine
        for name in node.names:
            variable = Variable(name.text, type, owner.level)
            scope.declare(name, variable)
            if owner is not scope.routine:
                path = variable.name = f"{scope.routine.path}.{name.text}"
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
        return first_value(scope, variable, node.value)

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
    routine = Routine(
        node.name.text, outer.routine, is_standard=outer.routine.is_standard
    )
    scope = outer.enter(routine)
    if node.result:
        type = type_of(outer, node.result)
        by_address = isinstance(type, Structured)
        routine.result = Variable(
            routine.name, type, routine.level, Role.RESULT, by_address
        )
        routine.names["result"] = "result", routine.result
    for group in node.parameters:
        if isinstance(group, syntax.Broken):
            excuse_names(scope, group)
            routine.parameters.append(Variable("", UNKNOWN, routine.level))
            continue
        type = type_of(outer, group.type)
        read_only = group.mode == "const"
        if read_only and isinstance(type, String) and not type.is_ansi:
            type = types.SHORTSTRING  # Free Pascal does not cut what it is given
        by_reference = group.mode == "var" or (
            read_only and isinstance(type, Structured)
        )
        for name in group.names:
            parameter = Variable(
                name.text, type, routine.level, Role.PARAMETER, by_reference, read_only
            )
            scope.declare(name, parameter)
            routine.parameters.append(parameter)
    return routine


def _constant(scope: Scope, node: syntax.Expression) -> Constant:
    value = expressions.constant(scope, node, expressions.expression(scope, node))
    if types.is_integer(value.type):
        return operators.integer_constant(value.value)
    return value
