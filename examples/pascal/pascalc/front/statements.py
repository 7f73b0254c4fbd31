"""Checks statements: from the syntax tree to the typed tree."""

from collections.abc import Sequence
from itertools import pairwise

from pascalc.front import expressions, syntax, typed
from pascalc.front.expressions import expect, place
from pascalc.front.operators import Mismatch, describe
from pascalc.front.procedures import procedure
from pascalc.front.scope import PROCEDURES, Scope
from pascalc.front.typed import INVALID, Statements
from pascalc.model.datatypes import BOOLEAN, UNKNOWN, Ordinal
from pascalc.model.symbols import Routine, Standard, Variable


def statements(scope: Scope, nodes: Sequence[syntax.Statement]) -> Statements:
    checked: list[typed.Statement] = []
    for node in filter(None, nodes):
        try:
            checked += _statement(scope, node, node.at.line)
        except Mismatch as mismatch:
            scope.log.error(node.at, str(mismatch))
    return checked


def _statement(scope: Scope, node: syntax.Statement, line: int) -> Statements:
    match node:
        case syntax.Compound(_, body):
            return statements(scope, body)
        case syntax.Assign(_, left, right):
            target = place(scope, left)
            return [typed.Assign(line, target, expect(scope, right, target.type))]
        case syntax.Call():
            return _call(scope, node, line)
        case syntax.If(_, condition, then, otherwise):
            test = expect(scope, condition, BOOLEAN)
            branches = statements(scope, [then]), statements(scope, [otherwise])
            return [typed.If(line, test, *branches)]
        case syntax.While(_, condition, repeated):
            test = expect(scope, condition, BOOLEAN)
            return [typed.While(line, test, _loop_body(scope, [repeated]))]
        case syntax.Repeat(_, body, until):
            checked = _loop_body(scope, body)
            test = expect(scope, until, BOOLEAN)
            return [typed.Repeat(line, checked, test, until.at.line)]
        case syntax.For():
            return _for(scope, node, line)
        case syntax.Case():
            return [_case(scope, node, line)]
    return []


def _call(scope: Scope, node: syntax.Call, line: int) -> Statements:
    symbol = scope.find(node.name)
    if isinstance(symbol, Routine):
        return [typed.Perform(line, expressions.call(scope, symbol, node.arguments))]
    if isinstance(symbol, Standard) and symbol.name in PROCEDURES:
        return procedure(scope, symbol.name, node.arguments, line)
    if symbol is not INVALID:
        raise Mismatch(f"'{node.name.text}' is not a procedure")
    expressions.check_only(scope, node.arguments)
    return []


def _loop_body(
    scope: Scope, body: Sequence[syntax.Statement], control: Variable | None = None
) -> Statements:
    scope.loops.append(control)
    checked = statements(scope, body)
    scope.loops.pop()
    return checked


def _for(scope: Scope, node: syntax.For, line: int) -> Statements:
    variable = place(scope, node.variable)
    type = variable.type
    if not isinstance(type, Ordinal) and type is not UNKNOWN:
        scope.log.error(
            node.variable.at, f"a for loop cannot count in {describe(type)}"
        )
        type = UNKNOWN
    first, last = expect(scope, node.first, type), expect(scope, node.last, type)
    if not isinstance(variable, Variable):
        _loop_body(scope, [node.body])
        return []
    body = _loop_body(scope, [node.body], variable)
    return [typed.For(line, variable, first, last, node.direction == "to", body)]


def _case(scope: Scope, node: syntax.Case, line: int) -> typed.Case:
    selector = expressions.ordinal(scope, node.selector)
    arms, taken = [], []
    for arm in node.arms:
        choices = []
        for label in arm.labels:
            bounds = expressions.choice(scope, label, selector.type)
            low, high = (expressions.constant(scope, label, bound) for bound in bounds)
            choices.append((low, high))
            if isinstance(low.type, Ordinal) and isinstance(high.type, Ordinal):
                taken.append((low, high, label.at))
                if low.value > high.value:
                    scope.log.error(label.at, f"the range {low}..{high} is empty")
        arms.append((choices, statements(scope, [arm.body])))
    taken.sort(key=lambda entry: entry[0].value)
    for (_, high, _), (low, _, at) in pairwise(taken):
        if low.value <= high.value:
            scope.log.error(at, f"the case label {low} occurs twice")
    return typed.Case(line, selector, arms, statements(scope, node.otherwise))
