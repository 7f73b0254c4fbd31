"""Writes statements in RPN: `if`, `case` and the loops become jumps."""

from pascalc.forms import rpn
from pascalc.forms.rpn_expressions import ExpressionWriter, Label
from pascalc.front import typed
from pascalc.front.operators import operation
from pascalc.front.typed import Expression, Operation, Statements
from pascalc.model.datatypes import BOOLEAN, INT64, Ordinal, Structured
from pascalc.model.symbols import Constant, Routine, Variable


def to_rpn(program: typed.Program) -> rpn.Program:
    return {routine: _Writer(routine).body(body) for routine, body in program.items()}


class _Writer(ExpressionWriter):
    def __init__(self, routine: Routine) -> None:
        super().__init__(routine)
        self.ways_out = {"exit": Label()}

    def body(self, statements: Statements) -> list[rpn.Item]:
        self.statements(statements)
        self.place(self.ways_out["exit"])
        return self.items

    def statements(self, statements: Statements) -> None:
        line = self.line
        for statement in statements:
            self.line = statement.line
            self.statement(statement)
        self.line = line

    def statement(self, node: typed.Statement) -> None:
        match node:
            case typed.Assign(_, Variable() as s, typed.Join((first, part))) if (
                first is s
            ):
                self.append(s, part)  # s := s + part
            case typed.Assign(_, target, value):
                if self.order.value_first(target, value):
                    value = self.hold(value, target.type)
                self.assign(target, value)
            case typed.Increase(_, target, op, amount):
                if self.order.any_effects([target, amount]):
                    amount = self.pin(amount, target.type)
                if self.order.facts(target).calls:
                    target = self.pin(target)
                self.assign(target, Operation(op, (target, amount), INT64))
            case typed.Perform(_, call) if isinstance(call.type, Structured):
                self.call(call, self.temporary(call.type))
            case typed.Perform(_, call) if call.routine.result:
                self.hold(call)  # the result is dropped
            case typed.Perform(_, call):
                self.call(call)
            case typed.Command():
                self.command(node)
            case typed.Leave(_, how):
                self.jump(self.ways_out[how])
            case typed.If(_, condition, then, otherwise):
                self.choose([(condition, then)], otherwise)
            case typed.Case(_, selector, arms, otherwise):
                selector = self.steady(selector)
                tested = [(self.membership(selector, c), body) for c, body in arms]
                self.choose(tested, otherwise)
            case typed.While(_, condition, body):
                top, end = self.place(Label()), Label()
                self.jump_unless(condition, end)
                self.loop_body(body, end)
                self.jump(top)
                self.place(end)
            case typed.Repeat(_, body, until, until_line):
                top, end = self.place(Label()), Label()
                self.loop_body(body, end)
                self.line = until_line
                self.jump_unless(until, top)
                self.place(end)
            case typed.For():
                self.for_loop(node)

    def command(self, node: typed.Command) -> None:
        operands = list(node.operands)
        if node.op == "R":
            self.address(operands[0])
        else:
            facts = [self.order.facts(operand) for operand in operands]
            if any(later.effects for later in facts[1:]):
                operands = [
                    self.hold(o) if f.costly else o
                    for o, f in zip(operands, facts, strict=True)
                ]
            for operand in operands:
                self.value(operand)
        self.operator(node.op, operands)

    def choose(
        self, arms: list[tuple[Expression, Statements]], otherwise: Statements
    ) -> None:
        end = Label()
        for number, (condition, body) in enumerate(arms, 1):
            following = Label()
            self.jump_unless(condition, following)
            self.statements(body)
            if otherwise or number < len(arms):
                self.jump(end)
            self.place(following)
        self.statements(otherwise)
        self.place(end)

    def loop_body(self, body: Statements, end: Label) -> None:
        outer = self.ways_out
        self.ways_out = outer | {"break": end, "continue": Label()}
        self.statements(body)
        self.place(self.ways_out["continue"])
        self.ways_out = outer

    def for_loop(self, node: typed.For) -> None:
        """The test comes before the step, so the variable never passes its bound."""
        variable, end = node.variable, Label()
        enters, goes_on, step = ("<=", "<", "+") if node.upwards else (">=", ">", "-")
        first = node.first
        if (
            not isinstance(first, Variable)
            or first.type != variable.type
            or self.order.facts(node.last).effects
        ):
            first = self.bound(first, variable)
        last = self.bound(node.last, variable)
        entry = operation(enters, BOOLEAN, first, last)
        if not (entry.constant and entry.constant.value):
            self.jump_unless(entry, end)
        self.assign(variable, first)
        top = self.place(Label())
        self.loop_body(node.body, end)
        self.jump_unless(Operation(goes_on, (variable, last), BOOLEAN), end)
        self.assign(variable, Operation(step, (variable, Constant(1, INT64)), INT64))
        self.jump(top)
        self.place(end)

    def bound(self, node: Expression, variable: Variable) -> Expression:
        """It is evaluated once, and cut to the type of the loop's variable."""
        type = variable.type
        assert isinstance(type, Ordinal)
        held = self.hold(node, type)
        if isinstance(held, Constant):
            return Constant(type.wrap(held.value), type)
        return held
