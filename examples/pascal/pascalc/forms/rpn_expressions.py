"""Writes expressions in RPN."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce

from pascalc.forms import rpn
from pascalc.forms.order import Order
from pascalc.front import typed
from pascalc.front.typed import Element, Expression, Join, Operation
from pascalc.model.datatypes import (
    BOOLEAN,
    LITERAL,
    NOTHING,
    String,
    Structured,
    Type,
    is_boolean,
)
from pascalc.model.symbols import Constant, Role, Routine, Variable


@dataclass
class Label:
    """A place to jump to. Jumps made before it is placed are patched then."""

    position: int = 0
    waiting: list[int] = field(default_factory=list)


class ExpressionWriter:
    def __init__(self, routine: Routine) -> None:
        self.routine = routine
        self.items: list[rpn.Item] = []
        self.line = 0
        self.order = Order()
        self._temporaries = 0

    def emit(self, symbol: rpn.Symbol) -> None:
        line = 0 if self.routine.is_standard else self.line  # errors name the caller's
        self.items.append(rpn.Item(symbol, line))

    def operator(
        self, op: str, operands: Sequence[Expression], type: Type = NOTHING
    ) -> None:
        self.emit(rpn.Operator(op, tuple(operand.type for operand in operands), type))

    def jump(self, label: Label, op: str = "!") -> None:
        label.waiting.append(len(self.items))
        self.emit(rpn.Position(label.position))
        self.emit(rpn.Operator(op))

    def place(self, label: Label) -> Label:
        label.position = len(self.items) + 1
        for index in label.waiting:
            line = self.items[index].line
            self.items[index] = rpn.Item(rpn.Position(label.position), line)
        return label

    def temporary(self, type: Type) -> Variable:
        self._temporaries += 1
        name = f"${self._temporaries}"
        return Variable(name, type, self.routine.level, Role.TEMPORARY)

    def assign(self, target: Expression, value: Expression) -> None:
        self.address(target)
        self.value(value, target.type)
        self.operator(":=", (target, value))

    def append(self, target: Variable, *operands: Expression) -> None:
        self.address(target)
        for operand in operands:
            self.value(operand)
        self.operator("append::" if operands[1:] else "append", (target, *operands))

    def join(self, node: Join) -> Variable:
        """Builds the string in a temporary."""
        parts, result = list(node.parts), self.temporary(node.type)
        for n in self.order.parts(parts):
            parts[n] = self.pin(parts[n])
        is_string = isinstance(parts[0].type, String)
        self.assign(result, parts.pop(0) if is_string else Constant(b"", LITERAL))
        for part in parts:
            self.append(result, part, *node.format)
        return result

    def hold(self, node: Expression, type: Type | None = None) -> Expression:
        """Evaluates `node` now, and returns what stands for its value from here on."""
        if known := typed.constant_of(node):
            return known
        held = self.temporary(type or node.type)
        self.assign(held, node)
        return held

    def pin(self, node: Expression, type: Type | None = None) -> Expression:
        """Like `hold`, but a variable or an element is only located, not yet read."""
        if isinstance(node, Element):
            return Element(self.pin(node.array), self.hold(node.index), node.type)
        return node if isinstance(node, Variable) else self.hold(node, type)

    def address(self, node: Expression) -> None:
        if isinstance(node, Element):
            self.address(node.array)
            self.value(node.index)
            self.operator("[]", (node.array, node.index), node.type)
        elif isinstance(node, typed.Call):
            result = self.temporary(node.type)
            self.call(node, result)
            self.address(result)
        elif isinstance(node, Join):
            self.address(self.join(node))
        else:
            assert isinstance(node, Variable)
            self.emit(rpn.Address(node))

    def value(self, node: Expression, stored_as: Type | None = None) -> None:
        """Leaves the value on the stack; of a structured one, its address."""
        match node:
            case _ if isinstance(node.type, Structured):
                self.address(node)
            case Constant() | Variable():
                self.emit(node)
            case Element():
                self.address(node)
                self.operator("val", [node], node.type)
            case typed.Call():
                self.call(node)
            case typed.Member(value, choices):
                self.value(self.membership(self.steady(value), choices))
            case Operation() if self._short_circuits(node):
                result, end = self.temporary(BOOLEAN), Label()
                self.assign(result, node.operands[0])
                self.jump_unless(result if node.op == "and" else _not(result), end)
                self.assign(result, node.operands[1])
                self.place(end)
                self.emit(result)
            case Operation():
                self._operation(node, stored_as)

    def _operation(self, node: Operation, stored_as: Type | None) -> None:
        operands = node.operands
        narrowed = node.type.size == 8 and self.order.is_narrowed(node, stored_as)
        stored_as = stored_as if narrowed else None
        if len(operands) == 2:
            left, right = operands
            if self.order.right_first(node):
                operands = left, self.hold(right, stored_as)
            elif self.order.reads_left_last(node, narrowed):
                operands = self.pin(left), self.hold(right, stored_as)
        for operand in operands:
            self.value(operand, stored_as)
        self.operator(node.op, operands, node.type)

    def _short_circuits(self, node: Operation) -> bool:
        """Jumps are needed only if evaluating the right operand could be noticed."""
        logical = node.op in ("and", "or") and is_boolean(node.type)
        return logical and self.order.facts(node.operands[1]).may_fail

    def jump_unless(self, condition: Expression, label: Label) -> None:
        if not isinstance(condition, Operation) or not self._short_circuits(condition):
            self.value(condition)
            self.jump(label, "!F")
            return
        left, right = condition.operands
        holds = Label()
        if condition.op == "and":
            self.jump_unless(left, label)
        else:
            self.jump_unless(_not(left), holds)
        self.jump_unless(right, label)
        self.place(holds)

    def steady(self, node: Expression) -> Expression:
        """What is cheap to evaluate again and again in place of `node`."""
        return node if isinstance(node, Variable) else self.hold(node)

    def membership(self, value: Expression, choices: typed.Choices) -> Expression:
        if not choices:
            return Constant(0, BOOLEAN)
        tests = [_between(value, low, high) for low, high in choices]
        return reduce(lambda a, b: _logical("or", a, b), tests)

    def call(self, node: typed.Call, *result: Variable) -> None:
        formals = node.routine.arguments
        passed = [*node.arguments, *result]
        is_place = [f.by_reference or isinstance(f.type, Structured) for f in formals]
        types = [NOTHING if f.by_reference else f.type for f in node.routine.parameters]
        for n in self.order.arguments(node.arguments, types):
            passed[n] = (
                self.pin(passed[n]) if is_place[n] else self.hold(passed[n], types[n])
            )
        for argument, formal in zip(passed, formals, strict=True):
            if (
                isinstance(formal.type, String)
                and argument.type.size != formal.type.size
            ):
                copy = self.temporary(formal.type)  # of a literal, or of another size
                self.assign(copy, argument)
                self.address(copy)
            elif formal.by_reference:
                self.address(argument)
            else:
                self.value(argument, formal.type)
        self.emit(rpn.Call(node.routine))


def _logical(op: str, *operands: Expression) -> Operation:
    return Operation(op, operands, BOOLEAN)


def _between(value: Expression, low: Expression, high: Expression) -> Operation:
    if low == high:
        return _logical("=", value, low)
    return _logical("and", _logical(">=", value, low), _logical("<=", value, high))


def _not(operand: Expression) -> Operation:
    return _logical("not", operand)
