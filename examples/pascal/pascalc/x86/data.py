"""The constants and variables of the assembly file."""

import math
import struct
from collections.abc import Iterable, Iterator

from pascalc.model.datatypes import EXTENDED, REAL, Real
from pascalc.model.source import printable
from pascalc.model.symbols import Constant, Variable
from pascalc.x86.frame import variable_label

_BARE = set(range(32, 127)) - set(b'"\\')


def quote(text: bytes) -> str:
    """As a string of the assembler's, in which nothing but letters and the like is bare."""
    spelled = "".join(chr(c) if c in _BARE else f"\\{c:03o}" for c in text)
    return f'"{spelled}"'


def comment(text: str) -> str:
    """The assembler ends a comment only at the end of its line; `printable` has none."""
    return f"# {printable(text)}"


class Data:
    def __init__(self) -> None:
        self._constants: dict[str, tuple[str, Constant]] = {}

    def address(self, constant: Constant) -> str:
        """Where a real or a string is."""
        entry = f".LC{len(self._constants)}", constant
        label, _ = self._constants.setdefault(_definition(constant), entry)
        return f"[rip+{label}]"

    def sections(self, variables: Iterable[Variable]) -> Iterator[str]:
        yield "        .section .rodata"
        for definition, (label, constant) in self._constants.items():
            remark = f"  {comment(str(constant))}" * isinstance(constant.type, Real)
            yield f"{label + ':':7} {definition}{remark}"
        for variable in variables:
            yield f"        .lcomm {variable_label(variable)}, {variable.type.size}"


def _definition(constant: Constant) -> str:
    value, type = constant.value, constant.type
    if not isinstance(type, Real):
        return f".ascii {quote(value)}"
    if type is EXTENDED:
        significand, exponent = _extended_bits(constant)
        return f".quad {significand:#x}, {exponent:#x}"
    packed = struct.pack("<d" if type is REAL else "<f", value)
    return f".quad {int.from_bytes(packed, 'little'):#x}"


def _extended_bits(constant: Constant) -> tuple[int, int]:
    value = constant.value
    if not value:
        return 0, 0x8000 * (math.copysign(1, value) < 0)
    top, bottom = abs(value).as_integer_ratio()  # bottom is a power of two
    exponent = max(top.bit_length() - bottom.bit_length(), -16382)
    significand = (top << max(63 - exponent, 0)) // (bottom << max(exponent - 63, 0))
    biased = exponent + 16383 if significand >> 63 else 0
    return significand, biased | 0x8000 * (value < 0)
