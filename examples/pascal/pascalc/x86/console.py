"""Instructions for input, output and strings, most of which are calls into runtime.s."""

from pascalc.forms.triads import Operand, Triad
from pascalc.model.datatypes import (
    LONGEST_STRING,
    Array,
    Ordinal,
    Real,
    String,
    is_char_array,
)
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
    if width:
        out.load("rsi", width[0])
    else:
        out.emit(f"mov esi, {NO_WIDTH}")
    _spell(out, value, triad.op == "W::")


def append(out: Writer, triad: Triad) -> None:
    """It is a `write` whose text the run-time library diverts into a string."""
    target, value = triad.operands
    assert isinstance(target.type, String)
    if target.type.is_ansi:
        out.note_line(triad.line)
    out.emit(f"lea rax, {out.place(target, 'rax')}", "mov [rip+diversion], rax")
    out.emit(f"mov dword ptr [rip+diversion_limit], {target.type.limit}")
    out.emit(f"mov esi, {'[rsp+8]' if triad.op == 'append::' else NO_WIDTH}")
    _spell(out, value, triad.op == "append::")


def _spell(out: Writer, value: Operand, has_decimals: bool) -> None:
    """The width is in esi."""
    type = value.type
    if isinstance(type, Real):
        out.push_x87(value)
        out.emit(f"mov edi, {'[rsp]' if has_decimals else -1}")
        out.emit(f"mov edx, {type.digits}", f"mov ecx, {type.exponent_digits}")
        out.emit("call write_real")
    elif isinstance(type, Ordinal):
        out.load("rdi", value)
        out.emit(f"call write_{type.kind}")
    else:
        load_text(out, value)
        ends_at_nul = is_char_array(type) and type.index.low == 0
        out.emit(f"call write_{'up_to_nul' if ends_at_nul else 'text'}")


def load_text(out: Writer, value: Operand) -> None:
    """Points rdi to the characters, and puts their number in edx."""
    type = value.type
    if isinstance(value, Constant):
        out.emit(f"lea rdi, {out.data.address(value)}", f"mov edx, {len(value.value)}")
        return
    assert isinstance(type, Array)
    out.emit(f"lea rdi, {out.place(value, 'rdi')}")
    if not isinstance(type, String):
        out.emit(f"mov edx, {type.length}")
        return
    out.emit("movzx edx, byte ptr [rdi]", "inc rdi")
    if type.capacity < LONGEST_STRING:  # the program may have put anything in s[0]
        out.emit(f"mov eax, {type.capacity}", "cmp edx, eax", "cmova edx, eax")
