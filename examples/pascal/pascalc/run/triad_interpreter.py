"""Runs triads. Each one that has a result has a cell for it in its routine's frame."""

from pascalc.forms import triads
from pascalc.forms.triads import TAKES_PLACE, Operand, Result, Triad
from pascalc.model.datatypes import NOTHING, Structured
from pascalc.model.operations import Function, Value
from pascalc.model.symbols import Constant, Routine, Variable
from pascalc.run.console import Console
from pascalc.run.machine import Getter, Machine, Step, Trace, constant

_NONE = constant(None)
_BY_PARAM = {"W::": 1, "append::": 2}  # operands for which the triad had no room


def run_triads(
    program: triads.Program, console: Console, trace: Trace | None = None
) -> int:
    machine = Machine(
        console, {r: triads.variables(r, code) for r, code in program.items()}
    )
    stack: list[Value] = []  # arguments on their way into a call, and its result
    for routine, code in program.items():
        _Loader(machine, stack, routine, code).load(trace)
    return machine.run()


class _Loader:
    def __init__(
        self, machine: Machine, stack: list[Value], routine: Routine, code: triads.Code
    ) -> None:
        self.machine, self.stack = machine, stack
        self.routine, self.code = routine, code
        frame = machine.frames[routine]
        index = frame.entry = len(machine.steps)
        self.cells = {t.id: frame.allocate(1) for t in code if t.type is not NOTHING}
        self.indexes = {}  # of each triad's first step; a call has two, a label none
        for triad in code:
            self.indexes[triad.id] = index
            index += 2 if triad.op == "call" else triad.op != "label"

    def load(self, trace: Trace | None) -> None:
        listed = [triad for triad in self.code if triad.op != "label"]
        texts = triads.lines(self.code)
        for triad in listed:
            steps = self.steps(triad)
            if trace:
                steps[-1] = self.traced(steps[-1], triad, next(texts), trace)
            for step in steps:
                self.machine.add_step(step, triad.line)
        self.machine.add_step(self.machine.return_step(self.routine, self.stack), 0)

    def getter(self, operand: Operand, as_place: bool = False) -> Getter:
        if isinstance(operand, Result):
            return self.machine.cell(self.routine.level, self.cells[operand.id])
        if isinstance(operand, Constant):
            return constant(operand.value)
        assert isinstance(operand, Variable)
        if as_place or isinstance(operand.type, Structured):
            return self.machine.address_of(operand)
        return self.machine.value_of(operand)

    def steps(self, triad: Triad) -> list[Step]:
        machine, stack, op = self.machine, self.stack, triad.op
        if op == "call":
            (callee,) = triad.operands
            assert isinstance(callee, Routine)
            call = machine.call_step(callee, stack, self.indexes[triad.id] + 1)
            has_result = triad.type is not NOTHING
            return [call, self.apply(triad, stack.pop if has_result else _NONE, [])]
        getters = [
            self.getter(o, n == 0 and op in TAKES_PLACE)
            for n, o in enumerate(triad.inputs)
        ]
        if triad.target is not None:
            target = self.indexes[triad.target]
            if op == "!":
                return [constant(target)]
            (condition,) = getters
            return [lambda: None if condition() else target]
        if op in ("param", "ref"):
            return [self.apply(triad, stack.append, getters)]
        function = machine.function(op, [o.type for o in triad.operands], triad.type)
        getters += [stack.pop] * _BY_PARAM.get(op, 0)
        return [self.apply(triad, function, getters)]

    def apply(self, triad: Triad, function: Function, getters: list[Getter]) -> Step:
        """Operations of one and two operands are spelled out, because that is faster."""
        memory, display = self.machine.memory, self.machine.display
        level, cell = self.routine.level, self.cells.get(triad.id, 0)
        first, second = [*getters, _NONE, _NONE][:2]

        def unary() -> None:
            memory[display[level] + cell] = function(first())

        def binary() -> None:
            memory[display[level] + cell] = function(first(), second())

        def nullary() -> None:
            memory[display[level] + cell] = function()

        def store() -> None:
            function(first(), second())

        def command() -> None:
            function(*[get() for get in getters])

        if triad.type is NOTHING:
            return store if len(getters) == 2 else command
        return (nullary, unary, binary)[len(getters)]

    def traced(self, step: Step, triad: Triad, text: str, trace: Trace) -> Step:
        """Shows what the triad gave, and the stack of arguments."""
        shown: Operand | None = None
        if triad.op == ":=":
            shown = triad.operands[1]
        elif triad.type is not NOTHING and triad.op not in ("[]", "flat"):
            shown = triad.result
        if shown and isinstance(shown.type, Structured):
            shown = None
        get = self.getter(shown) if shown else _NONE

        def traced() -> int | None:
            jump = step()
            value = f"= {Constant(get(), shown.type)}" if shown else ""
            waiting = " ".join(map(str, self.stack))
            trace(f"{self.routine.path:>10} {text:20} {value:10} | {waiting}".rstrip())
            return jump

        return traced
