"""Instructions for reals: SSE for singles and doubles, the x87 for extendeds.

Nothing here tests for errors. The processor raises a signal, which runtime.s reports.
"""

from pascalc.forms.triads import Triad
from pascalc.model.datatypes import EXTENDED, REAL, Ordinal
from pascalc.x86.writer import Writer, sse

_BINARY = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
_ON_X87 = {
    **{op: [f"f{name}p st(1), st"] for op, name in _BINARY.items()},
    "neg": ["fchs"],
    "abs": ["fabs"],
    "sqr": ["fmul st, st"],
    "sqrt": ["fsqrt"],
    "ln": ["fldln2", "fxch", "fyl2x"],
    "arctan": ["fld1", "fpatan"],
    "sin": ["call check_angle", "fsin"],
    "cos": ["call check_angle", "fcos"],
    "exp": ["call exponential"],
    "int": ["call whole_part"],
    "frac": ["fld st", "call whole_part", "fsubp st(1), st"],
    "float": [],
}


def operation(out: Writer, triad: Triad) -> None:
    """One whose result is a real."""
    op, type, first = triad.op, triad.type, triad.operands[0]
    if EXTENDED in (type, first.type):
        for operand in triad.operands:
            out.push_x87(operand)
        out.emit(*_ON_X87[op])
        out.pop_x87(triad)
        return
    register = out.destination(triad, "xmm0")
    if op == "float" and isinstance(first.type, Ordinal):
        out.emit(f"{sse('cvtsi2', type)} {register}, {out.register(first, 'rax')}")
    elif op == "float":
        convert = "cvtss2sd" if type is REAL else "cvtsd2ss"
        out.emit(f"{convert} {register}, {out.real_source(first)}")
    else:
        out.load_real(register, first)
        if op in _BINARY:
            second = out.real_source(triad.operands[1])
            out.emit(f"{sse(_BINARY[op], type)} {register}, {second}")
        elif op in ("sqr", "sqrt"):
            instruction = sse("mul" if op == "sqr" else op, type)
            out.emit(f"{instruction} {register}, {register}")
        else:  # flip or clear the sign
            change = f"{'btc' if op == 'neg' else 'btr'} rax, {8 * type.size - 1}"
            out.emit(f"movq rax, {register}", change, f"movq {register}, rax")
    out.finish(triad, register)


def to_integer(out: Writer, triad: Triad) -> None:
    """`trunc` and `round`. The processor, too, rounds a tie to even."""
    (x,), truncates = triad.operands, triad.op == "trunc"
    register = out.destination(triad)
    if x.type is EXTENDED:
        out.push_x87(x)
        out.emit(f"{'fisttp' if truncates else 'fistp'} qword ptr [rsp-8]", "fwait")
        out.emit(f"mov {register}, [rsp-8]")
    else:
        convert = sse("cvtt" if truncates else "cvt", x.type) + "2si"
        out.emit(f"{convert} {register}, {out.real_source(x)}")
    out.finish(triad, register)


def compare(out: Writer, triad: Triad) -> None:
    """Sets the flags as a comparison of unsigned integers would."""
    a, b = triad.operands
    if a.type is EXTENDED:
        out.push_x87(b)
        out.push_x87(a)
        out.emit("fcomip st, st(1)", "fstp st")
    else:
        out.load_real("xmm0", a)
        out.emit(f"{sse('comi', a.type)} xmm0, {out.real_source(b)}")
