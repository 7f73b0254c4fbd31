"""Instructions for input and output, which are calls into runtime.s."""

from pascalc.forms.triads import Triad
from pascalc.model.datatypes import Array, Ordinal, Real
from pascalc.model.symbols import Constant
from pascalc.run.formatting import NO_WIDTH
from pascalc.x86.writer import POINTERS, Writer, part


def read(out: Writer, triad: Triad) -> None:
    (target,) = triad.operands
    type = target.type
    out.note_line(triad.line)
    out.emit(f"call read_{type.kind if isinstance(type, Ordinal) else 'real'}")
    place = out.place(target, "rcx")
    if isinstance(type, Real):
        out.emit(f"fstp {POINTERS[type.size]} {place}", "fwait")
    else:
        out.emit(f"mov {place}, {part('rax', type.size)}")


def write(out: Writer, triad: Triad) -> None:
    value, *width = triad.operands
    type = value.type
    if width:
        out.load("rsi", width[0])
    else:
        out.emit(f"mov esi, {NO_WIDTH}")
    if isinstance(type, Real):
        out.push_x87(value)
        out.emit(f"mov edi, {'[rsp]' if triad.op == 'W::' else -1}")
        out.emit(f"mov edx, {type.digits}", f"mov ecx, {type.exponent_digits}")
        out.emit("call write_real")
    elif isinstance(type, Ordinal):
        out.load("rdi", value)
        out.emit(f"call write_{type.kind}")
    elif isinstance(type, Array):
        out.emit(f"lea rdi, {out.place(value, 'rdi')}", f"mov edx, {type.length}")
        out.emit(f"call write_{'up_to_nul' if type.index.low == 0 else 'text'}")
    else:
        assert isinstance(value, Constant)
        out.emit(f"lea rdi, {out.data.address(value)}", f"mov edx, {len(value.value)}")
        out.emit("call write_text")
