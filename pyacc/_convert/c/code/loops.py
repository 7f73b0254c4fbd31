"""Loops and switches."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, flow, places
from pyacc._convert.c.code.body import Body, Loop
from pyacc._convert.c.code.expressions import operate
from pyacc._convert.c.model import values
from pyacc._convert.c.model.arithmetic import calculate
from pyacc._convert.c.model.program import Variable
from pyacc._convert.c.model.types import INT, Int, Refusal, common
from pyacc._convert.c.model.values import ATOM, Value, negation, truth
from pyacc._convert.c.reading.syntax import Node, walk

_MAX_REPEATED = 5000  # nodes of the syntax tree, in one function or action

Emit = Callable[[Body, Node, Collection[Node]], None]


def emit_loop(body: Body, node: Node, emit: Emit) -> None:
    body.scopes.append({})
    first = getattr(node, "init", None)
    if not _counting_loop(body, node, emit):
        if isinstance(first, c_ast.DeclList):
            for declaration in first.decls:
                emit(body, declaration, ())
        elif first:
            body.discard(first)
        _while_loop(body, node, emit)
    body.scopes.pop()


def _while_loop(body: Body, node: Node, emit: Emit) -> None:
    def test() -> Value:
        return truth(body.value(node.cond)) if node.cond else values.boolean("True")

    def leave_unless(condition: Value) -> None:
        if condition.text == "False":
            body.emit("break")
        elif condition.text != "True":
            body.emit_block(f"if {negation(condition).text}:", ["break"])

    def end_of_round() -> None:
        if isinstance(node, c_ast.DoWhile):
            leave_unless(test())
        elif getattr(node, "next", None):
            body.discard(node.next)

    head = "True"
    body.loops.append(Loop(end_of_round))
    with body.apart() as lines:
        if not isinstance(node, c_ast.DoWhile):
            condition = test()
            if lines:
                leave_unless(condition)
            else:
                head = condition.text
        emit(body, node.stmt, ())
        if not flow.leaves(node.stmt):
            end_of_round()
    body.loops.pop()
    body.emit_block(f"while {head}:", lines)


def _counting_loop(body: Body, node: Node, emit: Emit) -> bool:
    """`for i in range()`, if nothing changes i or its limit, or reads i afterwards."""
    shape = _shape(node) if isinstance(node, c_ast.For) else None
    key = "loop", body.key(node)
    if shape is None or body.facts.has(key, "is irregular"):
        return False
    name, start = shape
    if isinstance(node.init, c_ast.DeclList):
        bare = c_ast.Decl(name, [], [], [], [], node.init.decls[0].type, None, None)
        bare.coord = node.init.decls[0].coord
        emit(body, bare, ())
    variable = body.meaning(name)
    if not isinstance(variable, Variable):
        return False
    place = places.variable_place(body.facts, variable)
    with body.apart() as lines, body.watching() as bounds:
        limit = body.value(node.cond.right)
        with body.watching() as starting:
            first = body.value(start)
    if (
        lines
        or bounds.ever("writes")
        or starting.calls
        or not place.variable
        or body.facts.has(variable.key, "read outside its loops")
        or not _is_plain_range(variable, first, limit)
    ):
        body.facts.add(key, "is irregular")
        return False
    first = values.to_int(first, INT)
    access.note_range(body.facts, first, variable.key)
    body.facts.add(variable.key, "given")
    body.loops.append(Loop(counter=variable.key))
    with body.apart() as lines, body.watching() as inside:
        body.known[variable.key] = variable.type
        emit(body, node.stmt, ())
    body.loops.pop()
    if (
        inside.may("writes", variable.key)
        or inside.changes(bounds, "reads")
        or bounds.may("reads", variable.key)
    ):
        body.facts.add(key, "is irregular")
    body.effects.writes.add(variable.key)
    body.known[variable.key] = variable.type  # if it is read, the next pass will know
    body.assigned_globals |= {variable.name} if variable.is_global else set()
    limit = values.number(limit)
    if node.cond.op == "<=":
        limit = values.unwrapped(calculate(limit, "+", values.integer(1)))
    if re.fullmatch(r"[0-9]+ \+ 1", limit.text):
        limit = values.integer(limit.low)
    ends = [first.text] * (first.text != "0") + [limit.text]
    body.emit_block(f"for {variable.name} in range({', '.join(ends)}):", lines)
    return True


def _is_plain_range(variable: Variable, first: Value, limit: Value) -> bool:
    kind = variable.type
    if not all(isinstance(each, Int) for each in (kind, first.type, limit.type)):
        return False
    assert isinstance(kind, Int)
    compared = common(kind, limit.type)
    is_signed = kind.signed and isinstance(compared, Int) and compared.signed
    return kind.bits >= 32 and first.type == INT and (is_signed or first.low >= 0)


def _shape(node: Node) -> tuple[str, Node] | None:
    """The name and the start in `for (i = start; i < limit; i++)`."""
    init, cond, step = node.init, node.cond, node.next
    if isinstance(init, c_ast.DeclList) and len(init.decls) == 1:
        name, start = init.decls[0].name, init.decls[0].init
    elif isinstance(init, c_ast.Assignment) and init.op == "=":
        name, start = getattr(init.lvalue, "name", None), init.rvalue
    else:
        return None
    is_counting = (
        isinstance(name, str)
        and start is not None
        and getattr(cond, "op", "") in ("<", "<=")
        and getattr(step, "op", "") in ("++", "p++")
        and all(
            isinstance(n, c_ast.ID) and n.name == name for n in (cond.left, step.expr)
        )
    )
    return (name, start) if is_counting else None


def emit_switch(body: Body, node: Node, emit: Emit) -> None:
    """An if for each case, which repeats the statements that it falls into."""
    cases = flow.items_of(node.stmt)
    if not all(isinstance(case, c_ast.Case | c_ast.Default) for case in cases):
        raise Refusal("a switch with code before its first case is not converted")
    subject = body.value(node.cond)
    if subject.form != "char":
        subject = values.number(subject)
    if any(isinstance(inner, c_ast.FuncCall) for inner in walk(node.cond)):
        name = body.temporary("subject", subject.text)
        subject = replace(subject, text=name, binding=ATOM, operator="")
    branches = _branches(cases)
    body.repeated += sum(_size(statements) for _, statements in branches)
    body.repeated -= sum(_size(case.stmts or []) for case in cases)
    if body.repeated > _MAX_REPEATED:
        raise Refusal("too many cases fall into each other here")
    idle = [b for _, statements in branches for b in flow.last_breaks(statements)]
    is_looping = any(b not in idle for _, each in branches for b in flow.breaks(each))
    body.loops.append(Loop(kind="looping switch" if is_looping else "switch"))
    body.scopes.append({})
    with body.apart() as whole:
        for index, (labels, statements) in enumerate(branches):
            with body.apart() as lines:
                for statement in statements:
                    emit(body, statement, idle)
            if labels:
                test = _is_one_of(body, subject, labels)
                body.emit_block(f"{'elif' if index else 'if'} {test}:", lines)
            elif index:
                body.emit_block("else:", lines)
            else:
                body.emit(*lines)
    body.scopes.pop()
    body.loops.pop()
    if is_looping:
        body.emit_block(
            "while True:  # a switch, which break leaves", [*whole, "break"]
        )
    else:
        body.emit(*whole)


def _size(statements: list[Node]) -> int:
    return sum(1 for statement in statements for _ in walk(statement))


def _branches(cases: list[Node]) -> list[tuple[list[Node], list[Node]]]:
    """Each with its labels; the default has none, and comes last."""
    branches, labels = [], []
    for index, case in enumerate(cases):
        labels.append(getattr(case, "expr", None))
        if case.stmts or index == len(cases) - 1:
            statements: list[Node] = []
            for later in cases[index:]:
                statements += flow.reached(later.stmts or [])
                if statements and flow.leaves(statements[-1]):
                    break
            branches.append(([] if None in labels else labels, statements))
            labels = []
    return sorted(branches, key=lambda branch: not branch[0])


def _is_one_of(body: Body, subject: Value, labels: list[Node]) -> str:
    tests = [operate(body, subject, "==", body.value(label)) for label in labels]
    sides = [test.operands for test in tests]
    if len(tests) == 1 or len({left.text for left, _ in sides}) > 1:
        return " or ".join(test.text for test in tests)
    return f"{sides[0][0].at(values.BIT_OR)} in ({', '.join(right.text for _, right in sides)})"
