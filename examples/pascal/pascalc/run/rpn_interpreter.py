"""Runs RPN: an operand is pushed, and an operation replaces its operands by its result."""

from functools import partial

from pascalc.forms import rpn
from pascalc.model.datatypes import NOTHING, Record, Type
from pascalc.model.operations import Function, Value
from pascalc.model.symbols import Constant, Role, Routine, Variable
from pascalc.run.console import Console
from pascalc.run.machine import Machine, Step, Trace


def run_rpn(program: rpn.Program, console: Console, trace: Trace | None = None) -> int:
    machine = Machine(
        console, {r: r.variables + _temporaries(program, r) for r in program}
    )
    stack: list[Value] = []
    shown: list[str] = []  # the stack as a trace spells it
    for routine, items in program.items():
        entry = machine.frames[routine].entry = len(machine.steps)
        for position, item in enumerate(items, 1):
            step = _step(machine, stack, item.symbol, entry)
            if trace:
                where = f"{routine.path:>10} {position:3}"
                step = _traced(step, item.symbol, where, stack, shown, trace)
            machine.add_step(step, item.line)
        step = machine.return_step(routine, stack)
        if trace and routine.parent:
            where = f"{routine.path:>10} {len(items) + 1:3}"
            symbol = rpn.Operator("return", (), routine.type)
            step = _traced(step, symbol, where, stack, shown, trace)
        machine.add_step(step, 0)
    return machine.run()


def _temporaries(program: rpn.Program, routine: Routine) -> list[Variable]:
    stored = [
        i.symbol.variable for i in program[routine] if isinstance(i.symbol, rpn.Address)
    ]
    return [v for v in dict.fromkeys(stored) if v.role is Role.TEMPORARY]


def _step(machine: Machine, stack: list[Value], symbol: rpn.Symbol, entry: int) -> Step:
    push, pop = stack.append, stack.pop
    match symbol:
        case Constant(value) | rpn.Position(value):
            return partial(push, value)
        case Variable():
            get = machine.value_of(symbol)
            return lambda: push(get())
        case rpn.Address(variable):
            get = machine.address_of(variable)
            return lambda: push(get())
        case rpn.Call(routine):
            return machine.call_step(routine, stack, len(machine.steps) + 1)
        case rpn.Operator("!"):
            return lambda: entry - 1 + int(pop())
        case rpn.Operator("!F"):

            def jump_if_false() -> int | None:
                position: int = pop()
                return None if pop() else entry - 1 + position

            return jump_if_false
    function = machine.function(symbol.op, symbol.operands, symbol.type)
    return _apply(function, stack, len(symbol.operands), symbol.type)


def _apply(function: Function, stack: list[Value], count: int, type: Type) -> Step:
    pop = stack.pop

    def unary() -> None:
        stack[-1] = function(stack[-1])

    def binary() -> None:
        right = pop()
        stack[-1] = function(stack[-1], right)

    def store() -> None:
        function(pop(-2), pop())

    def other() -> None:
        result = function(*[pop(n) for n in range(-count, 0)])
        if type is not NOTHING:
            stack.append(result)

    if type is NOTHING:
        return store if count == 2 else other
    return {1: unary, 2: binary}.get(count, other)


def _traced(
    step: Step,
    symbol: rpn.Symbol,
    where: str,
    stack: list[Value],
    shown: list[str],
    trace: Trace,
) -> Step:
    """A place is shown by its name, as `@x` or `@a[2]`, rather than by its address."""

    def traced() -> int | None:
        operands = shown[-2:]
        jump = step()
        del shown[len(stack) :]
        match symbol:
            case rpn.Address():
                shown.append(f"@{symbol}")
            case rpn.Position() | Constant():
                shown.append(str(symbol))
            case rpn.Operator("[]", (Record(), _)):
                shown[-1] = "".join(operands)
            case rpn.Operator("[]"):
                shown[-1] = "{}[{}]".format(*operands)
            case Variable(type=type) | rpn.Operator(type=type) if type is not NOTHING:
                shown[len(stack) - 1 :] = [str(Constant(stack[-1], type))]
        trace(f"{where}  {symbol!s:8} | {' '.join(shown)}".rstrip())
        return jump

    return traced
