"""Memory, calls and the main loop, for both interpreters.

Memory is one list with a cell for each scalar, and an address is an index into it.
Before a program runs, each instruction is turned into a small function, a *step*, so
that nothing is decoded twice. Calls use a list, not Python's stack.
"""

import operator
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat

from pascalc.model.datatypes import Array, Ordinal, Real, Record, String, Type, cells
from pascalc.model.faults import Fault, RunError
from pascalc.model.operations import Function, Value, meaning
from pascalc.model.symbols import Routine, Variable
from pascalc.run import text
from pascalc.run.console import Console

MAX_CALLS = 1_000_000  # that are under way at one time
MAX_STACK_CELLS = 2**25

# Does one instruction and returns the index of the next, or None for "the one after".
Step = Callable[[], int | None]
Getter = Callable[[], Value]
Trace = Callable[[str], None]


class Halt(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


@dataclass
class Frame:
    """How many cells a routine has, and where its steps begin."""

    size: int = 0
    entry: int = 0

    def allocate(self, size: int) -> int:
        self.size += size
        return self.size - size


class Machine:
    def __init__(
        self, console: Console, variables: dict[Routine, list[Variable]]
    ) -> None:
        self.console = console
        self.frames = {routine: Frame() for routine in variables}
        self.offsets: dict[Variable, int] = {}
        for routine, own in variables.items():
            for variable in own:
                size = 1 if variable.by_reference else cells(variable.type)
                self.offsets[variable] = self.frames[routine].allocate(size)
        self.memory: list[Value] = []
        # The newest frame of each level: what following static links would find.
        self.display = [0] * (1 + max(routine.level for routine in variables))
        self.calls: list[tuple[int, int]] = []  # where to return, and the frame hidden
        self.steps: list[Step] = []
        self.lines: list[int] = []
        self.memory_limit = 0

    def add_step(self, step: Step, line: int) -> None:
        self.steps.append(step)
        self.lines.append(line)

    def run(self) -> int:
        """Runs the program, whose steps were added last. Returns its exit status."""
        *_, frame = self.frames.values()
        self.memory += [0] * frame.size
        self.memory_limit = frame.size + MAX_STACK_CELLS
        steps, index = self.steps, frame.entry
        try:
            while True:
                jump = steps[index]()
                index = index + 1 if jump is None else jump
        except Halt as halt:
            return halt.status % 256
        except RunError as error:
            # A standard routine has no lines, so its caller's is named.
            callers = (self.lines[back - 1] for back, _ in reversed(self.calls))
            if error.fault.has_line:
                error.line = self.lines[index] or next(filter(None, callers), 0)
            raise
        finally:
            self.console.flush()

    def address_of(self, variable: Variable) -> Getter:
        memory, display = self.memory, self.display
        level, offset = variable.level, self.offsets[variable]
        if level == 0:
            return constant(offset)
        if variable.by_reference:
            return lambda: memory[display[level] + offset]
        return lambda: display[level] + offset

    def value_of(self, variable: Variable) -> Getter:
        memory, display = self.memory, self.display
        level, offset = variable.level, self.offsets[variable]
        if variable.by_reference:
            return lambda: memory[memory[display[level] + offset]]
        return self.cell(level, offset)

    def cell(self, level: int, offset: int) -> Getter:
        memory, display = self.memory, self.display
        if level == 0:  # the program's frame is at address 0
            return partial(operator.getitem, memory, offset)
        return lambda: memory[display[level] + offset]

    def storer(self, type: Type) -> Callable[[int, Value], None]:
        """What `:=` does. A structured value is given by its address."""
        memory, size = self.memory, cells(type)
        if isinstance(type, Real):
            return memory.__setitem__

        def copy(target: int, source: int) -> None:
            memory[target : target + size] = memory[source : source + size]

        if not isinstance(type, Ordinal):
            return copy
        low, high, wrap = type.stored[0], type.stored[-1], type.wrap

        def store(target: int, value: int) -> None:
            memory[target] = value if low <= value <= high else wrap(value)

        return store

    def function(self, op: str, operands: Sequence[Type], type: Type) -> Function:
        """Any operation but a jump or a call. It gets a place as an address."""
        console, memory = self.console, self.memory
        first = operands[0] if operands else type
        match op:
            case ":=" if isinstance(first, String):
                return partial(text.assign, memory, first, operands[1])
            case "append" | "append::" if isinstance(first, String):
                return partial(text.append, memory, first, operands[1])
            case "[]" if isinstance(first, Record):
                offsets = first.cell_offsets
                return lambda address, number: address + offsets[number]
            case ":=":
                return self.storer(operands[0])
            case "[]":
                assert isinstance(operands[0], Array)
                return _indexer(operands[0])
            case "flat":
                return int
            case "val":
                return self.memory.__getitem__
            case "R":
                return lambda to: self.memory.__setitem__(to, console.read(operands[0]))
            case "W" | "W:" | "W::":
                return lambda *values: console.write(
                    text.spelled(memory, first, *values)
                )
            case "WL":
                return lambda: console.write(b"\n")
            case "RL":
                return console.skip_line
            case "eof" | "eoln":
                return console.eof if op == "eof" else console.eoln
            case "key":
                return console.key
            case "terminal":
                return lambda: int(console.is_terminal)
            case "sleep":
                return console.sleep
            case "clock":
                return time.time_ns
            case "refuse":
                return _refuse
            case "halt":
                return _halt
        return meaning(op, type)

    def call_step(self, routine: Routine, stack: list[Value], back: int) -> Step:
        """Takes the arguments from `stack`, and will return to the step `back`."""
        memory, display, calls = self.memory, self.display, self.calls
        frame, level = self.frames[routine], routine.level
        stores = [
            (
                self.offsets[a],
                memory.__setitem__ if a.by_reference else self.storer(a.type),
            )
            for a in reversed(routine.arguments)
        ]

        def call() -> int:
            base = len(memory)
            if len(calls) == MAX_CALLS or base + frame.size > self.memory_limit:
                raise RunError(Fault.STACK)
            memory.extend([0] * frame.size)
            for offset, store in stores:
                store(base + offset, stack.pop())
            calls.append((back, display[level]))
            display[level] = base
            return frame.entry

        return call

    def return_step(self, routine: Routine, stack: list[Value]) -> Step:
        """Leaves the result, if there is one, on `stack`."""
        if routine.parent is None:
            return lambda: _halt(0)
        memory, display, calls = self.memory, self.display, self.calls
        level, result = routine.level, routine.result
        get = self.value_of(result) if result and not result.by_reference else None

        def leave() -> int:
            if get:
                stack.append(get())
            del memory[display[level] :]
            back, display[level] = calls.pop()
            return back

        return leave


def constant(value: Value) -> Getter:
    return repeat(value).__next__  # costs less than `lambda: value`


def _halt(status: int) -> int:
    raise Halt(status)


def _refuse() -> None:
    raise RunError(Fault.CONVERSION)


def _indexer(array: Array) -> Function:
    low, high, size = array.index.low, array.index.high, cells(array.element)

    def element(address: int, index: int) -> int:
        if not low <= index <= high:
            raise RunError(Fault.INDEX)
        return address + (index - low) * size

    return element
