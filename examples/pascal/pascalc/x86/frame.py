"""Where a routine's variables are, and the code that enters and leaves it.

    [rbp + 16]  the arguments, first to last, in the caller's frame
    [rbp +  8]  the return address
    [rbp]       the caller's rbp
    [rbp -  8]  the static link: rbp of the routine in which this one is declared
                its variables; results without a register; saved registers
    [rsp]       the arguments of the calls that it makes

The variables of the program itself are not in a frame: they have labels.
"""

from collections.abc import Iterator

from pascalc.forms import triads
from pascalc.model.datatypes import EXTENDED, Structured, Type
from pascalc.model.symbols import Routine, Variable
from pascalc.x86.registers import KEPT_BY_CALLS, allocate

_SLOT = 16  # bytes for a result without a register
_MOST_SINGLE_STORES = 8  # beyond which a frame is cleared by `rep stosq`


def routine_label(routine: Routine) -> str:
    """Prefixes keep a name such as `rax` or `exit` from meaning something else."""
    if routine.is_standard:
        return f"unit_{routine.name}"
    return f"proc_{routine.path}" if routine.parent else "program"


def variable_label(variable: Variable) -> str:
    return f"var_{variable.name.replace('$', '')}"


def argument_size(type: Type, by_reference: bool) -> int:
    return 16 if type is EXTENDED and not by_reference else 8


def _round_up(size: int, unit: int) -> int:
    return -(-size // unit) * unit


class Frame:
    def __init__(self, routine: Routine, code: triads.Code) -> None:
        self.routine = routine
        self.offsets: dict[Variable, int] = {}
        # For each structured argument that is passed by value, where its address is.
        self._copied: dict[Variable, int] = {}
        offset = 16
        for argument in routine.arguments:
            is_copied = (
                isinstance(argument.type, Structured) and not argument.by_reference
            )
            (self._copied if is_copied else self.offsets)[argument] = offset
            offset += argument_size(argument.type, argument.by_reference)
        self._used = 8
        for variable in triads.variables(routine, code) if routine.parent else []:
            if variable not in self.offsets:
                self.offsets[variable] = self._take(variable.type.size)
        self._variables_end = self._used
        homes = allocate(code)
        slots = {
            home: self._take(_SLOT)
            for home in dict.fromkeys(homes.values())
            if isinstance(home, int)
        }
        # Each result's register, or its place in the frame.
        self.homes = {
            r: h if isinstance(h, str) else f"[rbp{slots[h]}]" for r, h in homes.items()
        }
        self._saved = {r: self._take(8) for r in KEPT_BY_CALLS if r in homes.values()}
        callees = [o for t in code for o in t.operands if isinstance(o, Routine)]
        passed = [
            sum(argument_size(a.type, a.by_reference) for a in c.arguments)
            for c in callees
        ]
        self._size = _round_up(self._used + max([16, *passed]), 16)

    def _take(self, size: int) -> int:
        self._used += _round_up(size, 8)
        return -self._used

    def enter(self) -> Iterator[str]:
        yield from ("push rbp", "mov rbp, rsp", f"sub rsp, {self._size}")
        yield from ("cmp rsp, [rip+stack_limit]", "jl fault_stack")
        if self.routine.level > 1:
            yield "mov [rbp-8], rax"
        for register, offset in self._saved.items():
            yield f"mov [rbp{offset}], {register}"
        words = self._variables_end // 8 - 1
        if words > _MOST_SINGLE_STORES:
            yield f"lea rdi, [rbp-{self._variables_end}]"
            yield from (f"mov ecx, {words}", "xor eax, eax", "rep stosq")
        else:
            yield from (f"mov qword ptr [rbp-{16 + 8 * n}], 0" for n in range(words))
        for array, offset in self._copied.items():
            yield f"mov rsi, [rbp+{offset}]"
            yield f"lea rdi, [rbp{self.offsets[array]}]"
            yield from (f"mov ecx, {array.type.size}", "rep movsb")

    def leave(self) -> Iterator[str]:
        for register, offset in self._saved.items():
            yield f"mov {register}, [rbp{offset}]"
        yield from ("leave", "ret")
