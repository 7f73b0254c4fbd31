"""Collects the instructions of one routine, and knows how to reach each operand."""

from pascalc.forms.triads import Operand, Result, Triad
from pascalc.model.datatypes import EXTENDED, REAL, Ordinal, Type
from pascalc.model.symbols import Constant, Variable
from pascalc.x86.data import Data
from pascalc.x86.frame import Frame, variable_label

POINTERS = {
    1: "byte ptr",
    2: "word ptr",
    4: "dword ptr",
    8: "qword ptr",
    16: "tbyte ptr",
}
_PARTS = {
    **{f"r{r}x": {1: f"{r}l", 2: f"{r}x", 4: f"e{r}x"} for r in "abcd"},
    **{f"r{r}": {1: f"{r}l", 2: r, 4: f"e{r}"} for r in ("si", "di")},
    **{f"r{n}": {1: f"r{n}b", 2: f"r{n}w", 4: f"r{n}d"} for n in range(8, 16)},
}


def part(register: str, size: int) -> str:
    """The low `size` bytes of a register."""
    return _PARTS[register].get(size, register)


def fits_immediate(value: int) -> bool:
    return -(2**31) <= value < 2**31


def sse(instruction: str, type: Type) -> str:
    """`add` is `addsd` for a double and `addss` for a single."""
    return instruction + ("sd" if type is REAL else "ss")


class Writer:
    def __init__(self, number: int, frames: list[Frame], data: Data) -> None:
        """`frames` are those of the routines around this one, by level, and its own."""
        self.number, self.frames, self.data = number, frames, data
        self.routine, self.homes = frames[-1].routine, frames[-1].homes
        self.lines: list[str] = []
        self.faults: dict[str, tuple[str, int]] = {}  # label: what to jump on to, line
        self._noted_line = 0

    def emit(self, *instructions: str) -> None:
        for instruction in instructions:
            name, _, operands = instruction.partition(" ")
            self.lines.append(f"        {name:7} {operands}".rstrip())

    def label(self, name: str) -> None:
        self.lines.append(f"{name}:")
        self.forget_line()

    def note_line(self, line: int) -> None:
        """For errors that the processor or the run-time library finds."""
        if line not in (0, self._noted_line):  # a standard routine has no lines
            self.emit(f"mov dword ptr [rip+current_line], {line}")
        self._noted_line = line

    def forget_line(self) -> None:
        self._noted_line = 0

    def fault(self, kind: str, line: int) -> str:
        """A label to jump to if a check fails."""
        label = f".L{self.number}_{kind}_{line}"
        self.faults[label] = f"fault_{kind}", line
        return label

    # Places

    def frame_of(self, level: int, scratch: str) -> str:
        """Follows static links; returns the register that points to that level's frame."""
        register = "rbp"
        for _ in range(self.routine.level - level):
            self.emit(f"mov {scratch}, [{register}-8]")
            register = scratch
        return register

    def place(self, operand: Operand, scratch: str) -> str:
        """The memory operand of a variable, or of the address that a triad computed."""
        if not isinstance(operand, Variable):
            return f"[{self.register(operand, scratch)}]"
        if operand.level == 0:
            return f"[rip+{variable_label(operand)}]"
        offset = self.frames[operand.level].offsets[operand]
        place = f"[{self.frame_of(operand.level, scratch)}{offset:+}]"
        if operand.by_reference:
            self.emit(f"mov {scratch}, {place}")
            return f"[{scratch}]"
        return place

    # Integers and addresses: a register always holds all 64 bits of its value.

    def load(self, register: str, operand: Operand) -> None:
        if isinstance(operand, Constant):
            self.emit(f"mov {register}, {int(operand.value)}")
        elif isinstance(operand, Variable):
            self.fetch(register, self.place(operand, register), operand.type)
        elif self.homes[operand] != register:
            self.emit(f"mov {register}, {self.homes[operand]}")

    def fetch(self, register: str, place: str, type: Type) -> None:
        self.extend(register, f"{POINTERS[type.size]} {place}", type)

    def extend(self, register: str, source: str, type: Type) -> None:
        assert isinstance(type, Ordinal)
        if type.size == 8:
            self.emit(f"mov {register}, {source}")
        elif type.signed:
            self.emit(f"{'movsxd' if type.size == 4 else 'movsx'} {register}, {source}")
        else:
            move = "mov" if type.size == 4 else "movzx"
            self.emit(f"{move} {part(register, 4)}, {source}")

    def register(self, operand: Operand, scratch: str) -> str:
        """A register that holds the operand: its own, or else `scratch`."""
        home = self.homes.get(operand, "")
        if home in _PARTS:
            return home
        self.load(scratch, operand)
        return scratch

    def source(self, operand: Operand, scratch: str) -> str:
        """As `register`, but a small constant is left as it is."""
        if isinstance(operand, Constant) and fits_immediate(operand.value):
            return str(int(operand.value))
        return self.register(operand, scratch)

    def destination(self, triad: Triad, scratch: str = "rax") -> str:
        """The register in which to compute a result. `finish` must follow."""
        home = self.homes[triad.result]
        return scratch if home.startswith("[") else home

    def finish(self, triad: Triad, register: str) -> None:
        home = self.homes[triad.result]
        if home == register:
            return
        if not register.startswith("xmm"):
            self.emit(f"mov {home}, {register}")
        elif home.startswith("xmm"):
            self.emit(f"movaps {home}, {register}")
        else:
            self.emit(f"{sse('mov', triad.type)} {home}, {register}")

    # Reals

    def real_source(self, operand: Operand) -> str:
        """The register or the memory that holds a real."""
        if isinstance(operand, Constant):
            place = self.data.address(operand)
        elif isinstance(operand, Result):
            place = self.homes[operand]
        else:
            place = self.place(operand, "rax")
        if place.startswith("xmm"):
            return place
        return f"{POINTERS[operand.type.size]} {place}"

    def load_real(self, register: str, operand: Operand) -> None:
        source = self.real_source(operand)
        if not source.startswith("xmm"):
            self.emit(f"{sse('mov', operand.type)} {register}, {source}")
        elif source != register:
            self.emit(f"movaps {register}, {source}")

    def push_x87(self, operand: Operand) -> None:
        """Any number. The x87 loads only from memory, so some go through the red zone."""
        if isinstance(operand.type, Ordinal):
            self.emit(
                f"mov [rsp-8], {self.register(operand, 'rax')}",
                "fild qword ptr [rsp-8]",
            )
            return
        source = self.real_source(operand)
        if source.startswith("xmm"):
            self.emit(f"{sse('mov', operand.type)} [rsp-8], {source}")
            source = f"{POINTERS[operand.type.size]} [rsp-8]"
        self.emit(f"fld {source}")

    def pop_x87(self, triad: Triad) -> None:
        home, pointer = self.homes[triad.result], POINTERS[triad.type.size]
        if home.startswith("["):
            self.emit(f"fstp {pointer} {home}")
        else:
            self.emit(
                f"fstp {pointer} [rsp-8]", f"{sse('mov', triad.type)} {home}, [rsp-8]"
            )
        if triad.type is not EXTENDED:
            self.emit("fwait")  # rounding may overflow, which is reported only now

    def store(self, target: str, type: Type, value: Operand) -> None:
        """Stores a scalar at `target`, which must not depend on rax."""
        size = type.size
        if type is EXTENDED:
            self.push_x87(value)
            self.emit(f"fstp tbyte ptr {target}")
        elif not isinstance(type, Ordinal):
            register = self.homes.get(value, "")
            if not register.startswith("xmm"):
                self.load_real(register := "xmm0", value)
            self.emit(f"{sse('mov', type)} {target}, {register}")
        elif isinstance(value, Constant) and fits_immediate(type.wrap(value.value)):
            self.emit(f"mov {POINTERS[size]} {target}, {type.wrap(value.value)}")
        else:
            self.emit(f"mov {target}, {part(self.register(value, 'rax'), size)}")
