"""Expressions. What assigns becomes a statement of its own, before the one at hand."""

from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, calls, classic, places, pointers
from pyacc._convert.c.code.body import Body, has_code
from pyacc._convert.c.code.constants import constant
from pyacc._convert.c.code.declarations import initial, type_of
from pyacc._convert.c.code.order import operands, require_independent
from pyacc._convert.c.model import values
from pyacc._convert.c.model.arithmetic import COMPARISONS, between, calculate, signed
from pyacc._convert.c.model.types import (
    CHAR,
    INT,
    LONG,
    SIZE,
    VOID,
    Array,
    Int,
    Pointer,
    Real,
    Refusal,
    Struct,
    Type,
    common,
    size_of,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, Value, negation, truth
from pyacc._convert.c.reading.literals import unquote
from pyacc._convert.c.reading.syntax import Node

_STEPS = ("++", "--", "p++", "p--")


def translate(body: Body, node: Node, is_wanted: bool) -> Value:
    try:
        if is_wanted:
            return _translate(body, node, True)
        with body.watching() as effects:
            value = _translate(body, node, False)
        is_call = isinstance(node, c_ast.FuncCall)
        if value.text and (value.acts or (effects.calls and not is_call)):
            body.emit(value.text)
        return NOTHING
    except Refusal as refusal:
        refusal.node = refusal.node or node
        raise


def _translate(body: Body, node: Node, is_wanted: bool) -> Value:
    match node:
        case c_ast.ID() if node.name in calls.STATEMENT_WORDS and not is_wanted:
            calls.statement_word(body, node.name)
            return NOTHING
        case c_ast.Constant():
            return constant(body, node)
        case c_ast.FuncCall():
            return calls.translate_call(body, node, is_wanted)
        case c_ast.Assignment():
            return _assignment(body, node, is_wanted)
        case c_ast.ExprList():
            for part in node.exprs[:-1]:
                body.discard(part)
            return translate(body, node.exprs[-1], is_wanted)
        case c_ast.Cast():
            kind = type_of(body, node.to_type)
            if kind == VOID or not is_wanted:
                return translate(body, node.expr, False)
            return pointers.convert(body, body.value(node.expr), kind)
        case c_ast.CompoundLiteral() if isinstance(
            kind := type_of(body, node.type), Struct
        ):
            return Value(initial(body, kind, node.init, None), kind, "object")
        case c_ast.TernaryOp():
            return _choice(body, node, is_wanted)
        case c_ast.BinaryOp() if node.op in ("&&", "||"):
            return _logic(body, node, is_wanted)
        case c_ast.BinaryOp():
            left, right = operands(body, [node.left, node.right])
            return operate(body, left, node.op, right)
        case c_ast.UnaryOp() if node.op in _STEPS:
            return _step(body, node, is_wanted)
        case _ if places.is_place(node):
            return access.load(body, places.place(body, node))
        case c_ast.UnaryOp():
            return _unary(body, node)
    raise Refusal("this kind of expression is not converted")


def operate(body: Body, left: Value, operator: str, right: Value) -> Value:
    is_number = [isinstance(side.type, Int | Real) for side in (left, right)]
    if all(is_number):
        special = classic.compare_conditions(body, left, operator, right)
        return special or calculate(left, operator, right)
    if operator == "+" and is_number[0]:
        left, right, is_number = right, left, is_number[::-1]
    if operator in "+-" and is_number[1] and isinstance(left.type, Pointer | Array):
        offset = values.number(right)
        if operator == "-":
            offset = signed("-", values.widened(offset, LONG))
            pointers.need(body.facts, left.type, "list")
        return pointers.moved(body, left, offset)
    if operator in (*COMPARISONS, "-"):
        return pointers.relate(body, left, operator, right)
    raise Refusal(f"{operator} does not take a pointer")


def _unary(body: Body, node: Node) -> Value:
    if node.op == "&":
        return access.address(body, node.expr)
    if node.op == "sizeof":
        return values.integer(size_of(_type_of_operand(body, node.expr)), SIZE)
    if node.op == "!":
        return negation(body.value(node.expr))
    if node.op in "+-~":
        return signed(node.op, body.value(node.expr))
    raise Refusal(f"{node.op} is not converted")


def _type_of_operand(body: Body, node: Node) -> Type:
    if isinstance(node, c_ast.Typename):
        return type_of(body, node)
    with body.apart():
        found = places.place(body, node)
    if getattr(node, "type", None) == "string":
        return Array(CHAR, len(unquote(node.value, body.program.lab.encoding)) + 1)
    return found.type


def _assignment(body: Body, node: Node, is_wanted: bool) -> Value:
    with body.watching() as computing:
        value = body.value(node.rvalue)
    with body.watching() as finding:
        target = places.place(body, node.lvalue, twice=is_wanted or node.op != "=")
        old = access.load(body, target) if node.op != "=" else None
    require_independent(finding, computing)
    is_sequenced = computing.calls or isinstance(node.rvalue, c_ast.Assignment)
    if target.variable and computing.may("writes", target.key) and not is_sequenced:
        raise Refusal("this changes a variable twice, which C leaves undefined")
    access.store(
        body, target, operate(body, old, node.op[:-1], value) if old else value
    )
    return access.load(body, target) if is_wanted else NOTHING


def _step(body: Body, node: Node, is_wanted: bool) -> Value:
    target = places.place(body, node.expr, twice=True)
    old = access.load(body, target)
    new = operate(body, old, node.op[-1], values.integer(1))
    if not is_wanted or node.op in ("++", "--"):
        access.store(body, target, new)
        return access.load(body, target) if is_wanted else NOTHING
    if body.later is not None and target.variable:
        body.effects.writes.add(target.key)
        body.later.append(lambda: access.store(body, target, new))
        return old
    old = replace(old, text=body.temporary("old", old.text))
    access.store(body, target, new)
    return old


def _logic(body: Body, node: Node, is_wanted: bool) -> Value:
    is_and = node.op == "&&"
    left = truth(body.value(node.left))
    with body.apart() as lines, body.watching() as effects:
        right = translate(body, node.right, is_wanted)
        right = truth(right) if is_wanted else right
    if not is_wanted:
        body.emit_block(f"if {(left if is_and else negation(left)).text}:", lines)
        return NOTHING
    form: values.Form = "bool" if left.form == right.form == "bool" else "test"
    if lines:
        name = body.temporary("test", left.text)
        body.emit_block(
            f"if {'' if is_and else 'not '}{name}:", [*lines, f"{name} = {right.text}"]
        )
        return Value(name, INT, form, ATOM, 0, 1)
    if is_and and not effects.ever("writes") and (chained := between(left, right)):
        return chained
    binding = values.AND if is_and else values.OR
    text = f"{left.at(binding)} {'and' if is_and else 'or'} {right.at(binding)}"
    return Value(text, INT, form, binding, 0, 1)


def _choice(body: Body, node: Node, is_wanted: bool) -> Value:
    test = truth(body.value(node.cond))
    sides, blocks = [], []
    for part in node.iftrue, node.iffalse:
        with body.apart() as lines:
            sides.append(translate(body, part, is_wanted))
        blocks.append(lines)
    result = NOTHING
    if is_wanted:
        yes, no = sides = _in_common(body, node, sides)
        low, high = min(yes.low, no.low), max(yes.high, no.high)
        text = f"{yes.at(values.OR)} if {test.at(values.OR)} else {no.text}"
        typed = no if yes.form == "null" else yes
        result = Value(text, typed.type, typed.form, values.CHOICE, low, high)
        if not any(blocks):
            return result
        result = replace(result, text=body.local_name("choice"), binding=ATOM)
        for lines, side in zip(blocks, sides, strict=True):
            lines.append(f"{result.text} = {side.text}")
    body.emit_block(f"if {test.text}:", blocks[0])
    if has_code(blocks[1]):
        body.emit_block("else:", blocks[1])
    return result


def _in_common(body: Body, node: Node, sides: list[Value]) -> list[Value]:
    if all(side.form == "char" and not side.operator for side in sides):
        return [replace(side, type=INT) for side in sides]
    kind: Type
    if all(isinstance(side.type, Int | Real) for side in sides):
        kind = common(sides[0].type, sides[1].type)
    else:
        kind = next((s.type for s in sides if not pointers.is_null(s)), sides[0].type)
        if isinstance(kind, Pointer | Array):
            kind = Pointer(kind.target, ("choice", body.key(node)))
    sides = [pointers.convert(body, side, kind) for side in sides]
    if any(side.form == "fresh" for side in sides):
        raise Refusal("this allocation has no type")
    return sides
