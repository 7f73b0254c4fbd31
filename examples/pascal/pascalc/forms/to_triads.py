"""From RPN to triads: run the RPN with a stack of operands instead of values."""

from collections import defaultdict
from collections.abc import Sequence

from pascalc.forms import rpn, triads
from pascalc.forms.triads import Operand, Triad
from pascalc.model.datatypes import NOTHING, Structured, Type
from pascalc.model.symbols import Role, Routine, Variable


def to_triads(program: rpn.Program) -> triads.Program:
    return {
        routine: _Translator().translate(items) for routine, items in program.items()
    }


def _labels(
    items: Sequence[rpn.Item],
) -> tuple[dict[int, list[Triad]], dict[int, Triad]]:
    """The labels that stand at each position, and the label of the jump at each.

    Each jump back has a label of its own, an outer loop's before an inner one's. So
    what the optimiser puts just before that label runs only as the loop is entered.
    """
    labels_at: dict[int, list[Triad]] = defaultdict(list)
    label_of, forward = {}, set[Triad]()
    for position, item in enumerate(items, 1):
        if isinstance(item.symbol, rpn.Position):
            there = labels_at[item.symbol.number]
            label = Triad("label", (), NOTHING, item.line)
            if item.symbol.number <= position:
                there.insert(len(forward.intersection(there)), label)
            elif there:
                label = there[0]
            else:
                there.append(label)
                forward.add(label)
            label_of[position] = label
    return labels_at, label_of


class _Translator:
    def __init__(self) -> None:
        self.code: list[Triad] = []
        self.stack: list[Operand | rpn.Address] = []
        self.settled = 0  # no variable waits below this height of the stack
        self.line = 0

    def translate(self, items: Sequence[rpn.Item]) -> triads.Code:
        labels_at, label_of = _labels(items)
        for position, item in enumerate(items, 1):
            self.code += labels_at[position]
            self.line, symbol = item.line, item.symbol
            if isinstance(symbol, rpn.Position):
                self.stack.append(label_of[position].result)
            elif isinstance(symbol, rpn.Operator):
                self.operator(symbol)
            elif isinstance(symbol, rpn.Call):
                self.call(symbol.routine)
            else:
                self.stack.append(symbol)
        return self.code + labels_at[len(items) + 1]

    def emit(
        self, op: str, operands: Sequence[Operand], type: Type = NOTHING
    ) -> Operand:
        self.code.append(Triad(op, tuple(operands), type, self.line))
        return self.code[-1].result

    def pop(self, count: int) -> list[Operand]:
        popped = [self.stack.pop() for _ in range(count)][::-1]
        self.settled = min(self.settled, len(self.stack))
        return [o.variable if isinstance(o, rpn.Address) else o for o in popped]

    def read_waiting_variables(self) -> None:
        """RPN reads a variable at once, but a triad only when it runs."""
        for n, operand in enumerate(self.stack[self.settled :], self.settled):
            if isinstance(operand, Variable) and operand.role is not Role.TEMPORARY:
                self.stack[n] = self.emit("val", [operand], operand.type)
        self.settled = len(self.stack)

    def operator(self, symbol: rpn.Operator) -> None:
        if symbol.op in ("!", "!F"):
            operands = self.pop(1 if symbol.op == "!" else 2)
            self.read_waiting_variables()
        else:
            operands = self.pop(len(symbol.operands))
        while len(operands) > 2:
            self.emit("param", [operands.pop()])  # a triad has room for only two
        result = self.emit(symbol.op, operands, symbol.type)
        if symbol.type is not NOTHING:
            self.stack.append(result)

    def call(self, routine: Routine) -> None:
        operands = self.pop(len(routine.arguments))
        if routine.has_effects:
            self.read_waiting_variables()
        for formal, operand in zip(routine.arguments, operands, strict=True):
            is_place = formal.by_reference or isinstance(formal.type, Structured)
            self.emit("ref" if is_place else "param", [operand])
        result = self.emit("call", [routine], routine.type)
        if routine.type is not NOTHING:
            self.stack.append(result)
