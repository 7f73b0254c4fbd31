"""Instructions for operations on integers, characters, Booleans and addresses."""

from pascalc.forms.triads import Triad
from pascalc.model.datatypes import INT64, Array, Record, is_boolean
from pascalc.model.symbols import Constant, Variable
from pascalc.x86.writer import Writer, fits_immediate, part

_BINARY = {"+": "add", "-": "sub", "*": "imul", "and": "and", "or": "or", "xor": "xor"}
_UNARY = {
    "neg": ["neg {r}"],
    "not": ["not {r}"],
    "abs": ["mov rcx, {r}", "neg rcx", "cmovns {r}, rcx"],
    "sqr": ["imul {r}, {r}"],
    "odd": ["and {r}, 1"],
    "succ": ["inc {r}"],
    "pred": ["dec {r}"],
    "upcase": [
        "lea rcx, [{r}-97]",
        "lea rdx, [{r}-32]",
        "cmp rcx, 26",
        "cmovb {r}, rdx",
    ],
    "ord": [],
    "chr": [],
    "cast": [],
}


def operation(out: Writer, triad: Triad) -> None:
    op, size = triad.op, triad.type.size
    if op in ("div", "mod"):
        _divide(out, triad)
        return
    register = out.destination(triad)
    second = out.source(triad.operands[1], "rcx") if triad.operands[1:] else ""
    out.load(register, triad.operands[0])
    if op in _BINARY:
        out.emit(f"{_BINARY[op]} {register}, {second}")
    elif op in ("shl", "shr"):
        if second[0] == "r" and second != "rcx":
            out.emit(f"mov rcx, {second}")
        count = "cl" if second[0] == "r" else int(second) % (8 * size)
        out.emit(f"{op} {part(register, size)}, {count}")
    elif op == "not" and is_boolean(triad.type):
        out.emit(f"xor {register}, 1")
    else:
        out.emit(*(instruction.format(r=register) for instruction in _UNARY[op]))
    if size < 8 and op not in _BINARY and not is_boolean(triad.type):
        out.extend(register, part(register, size), triad.type)
    out.finish(triad, register)


def _divide(out: Writer, triad: Triad) -> None:
    dividend, divisor = triad.operands
    out.load("rax", dividend)
    known = divisor.value if isinstance(divisor, Constant) else 0
    is_power_of_two = known > 0 and known.bit_count() == 1
    if triad.op == "div" and is_power_of_two and fits_immediate(known):
        # A shift rounds down, so a negative number is first raised by divisor - 1.
        out.emit("cqo", f"and rdx, {known - 1}", "add rax, rdx")
        out.emit(f"sar rax, {known.bit_length() - 1}")
        out.finish(triad, "rax")
        return
    out.load("rcx", divisor)
    if not known:
        out.emit("test rcx, rcx", f"jz {out.fault('division', triad.line)}")
    if known in (0, -1) and dividend.type.size == 8:
        out.emit("call divide")  # idiv alone would trap on low(int64) div -1
    else:
        out.emit("cqo", "idiv rcx")
    out.finish(triad, "rax" if triad.op == "div" else "rdx")


def element(out: Writer, triad: Triad) -> None:
    """One unsigned comparison checks both bounds."""
    array, index = triad.operands
    assert isinstance(array.type, Array | Record)
    if isinstance(array.type, Record):
        assert isinstance(index, Constant)
        offset = str(array.type.byte_offsets[index.value])
    elif isinstance(index, Constant) and not triad.may_fail:
        offset = str((index.value - array.type.index.low) * triad.type.size)
    else:
        low, size = array.type.index.low, triad.type.size
        out.load("rcx", index)
        if low:
            out.emit(f"sub rcx, {out.source(Constant(low, INT64), 'rdx')}")
        out.emit(
            f"cmp rcx, {array.type.length}", f"jae {out.fault('index', triad.line)}"
        )
        if size not in (1, 2, 4, 8):
            out.emit(f"imul rcx, {size}")
        offset = f"rcx*{size}" if size in (2, 4, 8) else "rcx"
    base = out.place(array, "rax")
    if isinstance(array, Variable) and array.level == 0 and "rcx" in offset:
        out.emit(f"lea rax, {base}")  # rip cannot be combined with an index
        base = "[rax]"
    register = out.destination(triad)
    out.emit(f"lea {register}, {base[:-1]}+{offset}]")
    out.finish(triad, register)
