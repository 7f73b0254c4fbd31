"""Turns triads into an assembly file, which needs nothing but the C library."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from pascalc.forms import triads
from pascalc.forms.triads import Triad
from pascalc.model.datatypes import (
    EXTENDED,
    INT64,
    NOTHING,
    Ordinal,
    Real,
    String,
    Structured,
)
from pascalc.model.faults import Fault
from pascalc.model.operations import COMPARISONS, OPPOSITE
from pascalc.model.source import Source, to_bytes
from pascalc.model.symbols import Routine, Variable
from pascalc.x86 import console, integers, reals
from pascalc.x86.data import Data, comment, quote
from pascalc.x86.frame import Frame, argument_size, routine_label
from pascalc.x86.writer import Writer, sse

_SIGNED = {"=": "e", "<>": "ne", "<": "l", "<=": "le", ">": "g", ">=": "ge"}
_UNSIGNED = {"=": "e", "<>": "ne", "<": "b", "<=": "be", ">": "a", ">=": "ae"}
_LIBRARY = {
    "WL": "write_line",
    "RL": "read_line",
    "eof": "at_end",
    "eoln": "at_line_end",
    "key": "read_key",
    "terminal": "is_terminal",
    "sleep": "sleep_for",
    "clock": "read_clock",
    "refuse": "fault_conversion",
}
_RUNTIME = [Path(__file__).with_name(name) for name in ("runtime.s", "terminal.s")]
_LONGEST_COMMENT = 100


def assembly(program: triads.Program, source: Source) -> Iterator[str]:
    frames = {routine: Frame(routine, code) for routine, code in program.items()}
    data = Data()
    yield comment(f"Compiled from {source.name}")
    yield "        .intel_syntax noprefix"
    yield "        .text"
    for number, (routine, code) in enumerate(program.items(), 1):
        around = [frames[routine]]
        while parent := around[0].routine.parent:
            around.insert(0, frames[parent])
        yield ""
        yield from _Generator(Writer(number, around, data), source, code).lines()
    yield ""
    *_, main = program
    yield from data.sections(triads.variables(main, program[main]))
    yield f"source_name: .asciz {quote(to_bytes(source.name))}"
    yield ""
    for path in _RUNTIME:
        yield from path.read_text(encoding="utf-8").splitlines()
        yield ""
    for fault in Fault:
        name, has_line = f"fault_{fault.name.lower()}", int(fault.has_line)
        yield f'        fault   {name}, {fault.status}, {has_line}, "{fault.message}"'


class _Generator:
    def __init__(self, out: Writer, source: Source, code: triads.Code) -> None:
        self.out, self.source, self.code = out, source, code
        self.uses = Counter(operand for triad in code for operand in triad.inputs)
        labels = [triad.id for triad in code if triad.op == "label"]
        self.labels: dict[int | None, str] = {
            id: f".L{out.number}_{n}" for n, id in enumerate(labels, 1)
        }
        self.passed = 0  # bytes of arguments that are in place for the next call

    def lines(self) -> list[str]:
        out, frame = self.out, self.out.frames[-1]
        out.label(routine_label(out.routine))
        out.emit(*frame.enter())
        self.body()
        if out.routine.type is not NOTHING:
            self.load_result()
        out.emit(*frame.leave())
        for label, (handler, line) in out.faults.items():
            out.label(label)
            out.note_line(line)
            out.emit(f"jmp {handler}")
        return out.lines

    def body(self) -> None:
        line, done = 0, None
        for triad, following in zip_longest(self.code, self.code[1:]):
            if triad.line != line and triad.op != "label":
                line = triad.line
                text = self.source.line(line).strip()[:_LONGEST_COMMENT]
                self.out.lines.append(comment(f"{line}: {text}"))
            if triad.op in COMPARISONS and self.only_decides(triad, following):
                condition = self.compare(triad, OPPOSITE[triad.op])
                self.out.emit(f"j{condition} {self.labels[following.target]}")
                done = following
            elif triad is not done:
                self.triad(triad)

    def only_decides(self, test: Triad, jump: Triad | None) -> bool:
        """Then the jump can use the flags, and no Boolean need be made of them."""
        decides = jump and jump.op == "!F" and jump.operands[0] == test.result
        return bool(decides) and self.uses[test.result] == 1

    def compare(self, triad: Triad, relation: str) -> str:
        """Sets the flags, and returns the condition code that stands for `relation`."""
        out, (a, b) = self.out, triad.operands
        if isinstance(a.type, Real):
            reals.compare(out, triad)
            return _UNSIGNED[relation]
        out.emit(f"cmp {out.register(a, 'rax')}, {out.source(b, 'rcx')}")
        return _SIGNED[relation]

    def triad(self, triad: Triad) -> None:
        out, operands = self.out, triad.operands
        match triad.op:
            case "label":
                out.label(self.labels[triad.id])
            case "!":
                out.emit(f"jmp {self.labels[triad.target]}")
            case "!F":
                register = out.register(operands[0], "rax")
                out.emit(
                    f"test {register}, {register}", f"jz {self.labels[triad.target]}"
                )
            case ":=":
                self.assign(triad)
            case "val":
                self.fetch(triad)
            case "[]":
                integers.element(out, triad)
            case "flat":
                out.emit(f"lea rax, {out.place(operands[0], 'rax')}")
                out.finish(triad, "rax")
            case "param" | "ref":
                self.pass_argument(triad)
            case "call":
                self.call(triad)
            case "R":
                console.read(out, triad)
            case "W" | "W:" | "W::" | "append" | "append::":
                (console.write if triad.op[0] == "W" else console.append)(out, triad)
                self.passed = 0
            case "halt":
                out.load("rdi", operands[0])
                out.emit("jmp halt")
            case op if op in _LIBRARY:
                if operands:
                    out.load("rdi", operands[0])
                out.emit(f"call {_LIBRARY[op]}")
                if triad.type is not NOTHING:
                    out.finish(triad, "rax")
            case op if op in COMPARISONS:
                out.emit(f"set{self.compare(triad, op)} al", "movzx eax, al")
                out.finish(triad, "rax")
            case op if op in ("trunc", "round") or isinstance(triad.type, Real):
                if triad.may_fail:
                    out.note_line(triad.line)
                is_real = isinstance(triad.type, Real)
                (reals.operation if is_real else reals.to_integer)(out, triad)
            case _:
                integers.operation(out, triad)

    def assign(self, triad: Triad) -> None:
        out, (target, value) = self.out, triad.operands
        if isinstance(target.type, String):
            console.load_text(out, value)
            out.emit("mov rsi, rdi")
            out.emit(f"lea rdi, {out.place(target, 'rdi')}")
            out.emit(f"mov ecx, {target.type.capacity}", "call assign_string")
        elif isinstance(target.type, Structured):
            out.emit(f"lea rsi, {out.place(value, 'rsi')}")
            out.emit(f"lea rdi, {out.place(target, 'rdi')}")
            out.emit(f"mov ecx, {target.type.size}", "rep movsb")
        else:
            out.store(out.place(target, "rcx"), target.type, value)

    def fetch(self, triad: Triad) -> None:
        out, (source,) = self.out, triad.operands
        place = out.place(source, "rax")
        if source.type is EXTENDED:
            out.emit(f"fld tbyte ptr {place}")
            out.pop_x87(triad)
        elif isinstance(source.type, Real):
            register = out.destination(triad, "xmm0")
            out.emit(f"{sse('mov', source.type)} {register}, {place}")
            out.finish(triad, register)
        else:
            register = out.destination(triad)
            out.fetch(register, place, source.type)
            out.finish(triad, register)

    def pass_argument(self, triad: Triad) -> None:
        out, (argument,) = self.out, triad.operands
        slot, type = f"[rsp+{self.passed}]", argument.type
        if triad.op == "ref":
            out.emit(f"lea rax, {out.place(argument, 'rax')}", f"mov {slot}, rax")
        else:
            out.store(slot, INT64 if isinstance(type, Ordinal) else type, argument)
        self.passed += argument_size(type, triad.op == "ref")

    def call(self, triad: Triad) -> None:
        out, (callee,) = self.out, triad.operands
        assert isinstance(callee, Routine)
        if callee.level > 1 and out.frame_of(callee.level - 1, "rax") == "rbp":
            out.emit("mov rax, rbp")  # the static link
        if callee.is_standard:
            out.note_line(triad.line)
        out.emit(f"call {routine_label(callee)}")
        out.forget_line()
        self.passed = 0
        if triad.type is EXTENDED:
            out.pop_x87(triad)
        elif triad.type is not NOTHING:
            out.finish(triad, "xmm0" if isinstance(triad.type, Real) else "rax")

    def load_result(self) -> None:
        result = self.out.routine.result
        assert isinstance(result, Variable)
        if result.type is EXTENDED:
            self.out.push_x87(result)
        elif isinstance(result.type, Real):
            self.out.load_real("xmm0", result)
        else:
            self.out.load("rax", result)
