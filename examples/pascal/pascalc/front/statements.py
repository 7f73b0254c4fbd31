"""Checks statements: from the syntax tree to the typed tree."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise

from pascalc.front import expressions, operators, strings, syntax, typed
from pascalc.front.expressions import expect, place
from pascalc.front.holding import steady
from pascalc.front.operators import Mismatch, describe
from pascalc.front.procedures import procedure
from pascalc.front.scope import PROCEDURES, Scope
from pascalc.front.typed import INVALID, Statements
from pascalc.model.datatypes import (
    ANSISTRING,
    BOOLEAN,
    SHORTSTRING,
    UNKNOWN,
    Ordinal,
    Record,
    is_char,
    is_text,
)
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
            value = expect(scope, right, target.type)
            if isinstance(value, typed.Join) and target.type != ANSISTRING:
                value = replace(value, type=SHORTSTRING)  # it will be cut in any case
            return [typed.Assign(line, target, value)]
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
            return _case(scope, node, line)
        case syntax.With():
            return _with(scope, node, line)
    return []


def _call(scope: Scope, node: syntax.Call, line: int) -> Statements:
    symbol = scope.find(node.name)
    if isinstance(symbol, Routine):
        return [typed.Perform(line, expressions.call(scope, symbol, node.arguments))]
    if isinstance(symbol, Standard) and (
        symbol.name in PROCEDURES or symbol.name[0] == "_"
    ):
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
        if variable is not INVALID:
            scope.log.error(node.variable.at, "a for loop cannot count in a field")
        _loop_body(scope, [node.body])
        return []
    body = _loop_body(scope, [node.body], variable)
    return [typed.For(line, variable, first, last, node.direction == "to", body)]


def _with(scope: Scope, node: syntax.With, line: int) -> Statements:
    """Within the body, `age` is simply `r.age`."""
    steps: list[typed.Statement] = []
    outside = len(scope.opened)
    for item in node.records:
        record = expressions.expression(scope, item)
        if not isinstance(record.type, Record):
            if record.type is not UNKNOWN:
                found = describe(record.type)
                scope.log.error(item.at, f"'with' needs a record, not {found}")
            break  # in the body, every field would be an unknown name
        scope.opened.append(steady(scope, record, line, steps))
    else:
        steps += statements(scope, [node.body])
    del scope.opened[outside:]
    return steps


def _case_of_strings(
    scope: Scope, node: syntax.Case, selector: typed.Expression, line: int
) -> Statements:
    """It is a chain of `if`s."""
    steps: list[typed.Statement] = []
    s = steady(scope, selector, line, steps)

    def compare(op: str, label: syntax.Expression) -> typed.Expression:
        text = expressions.constant(scope, label, expect(scope, label, SHORTSTRING))
        return strings.binary(scope, op, s, text)

    def test(label: syntax.Expression | syntax.Range) -> typed.Expression:
        if not isinstance(label, syntax.Range):
            return compare("=", label)
        return operators.binary(
            "and", compare(">=", label.low), compare("<=", label.high)
        )

    either = partial(operators.binary, "or")
    arms = [
        (reduce(either, map(test, arm.labels)), statements(scope, [arm.body]))
        for arm in node.arms
    ]
    chain = statements(scope, node.otherwise)
    for condition, body in reversed(arms):
        chain = [typed.If(line, condition, body, chain)]
    return [*steps, *chain]


def _case(scope: Scope, node: syntax.Case, line: int) -> Statements:
    selector = expressions.expression(scope, node.selector)
    if is_text(selector.type) and not is_char(selector.type):
        return _case_of_strings(scope, node, selector, line)
    selector = expressions.ordinal(scope, node.selector, selector)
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
    return [typed.Case(line, selector, arms, statements(scope, node.otherwise))]
