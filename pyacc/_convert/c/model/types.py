"""C's types, with the sizes that gcc gives them on 64-bit Linux."""

from dataclasses import dataclass, field
from typing import TypeAlias

from lexyacc._base.record import record
from pyacc._convert.c.model.facts import Key


class Refusal(Exception):
    """Code that has no faithful translation. With no reason, it was given before."""

    def __init__(self, reason: str = "", advice: str = "") -> None:
        self.reason, self.advice = reason, advice
        self.node: object = None  # the innermost that was being translated


@record
class Int:
    bits: int
    signed: bool = True

    @property
    def least(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def most(self) -> int:
        return (1 << self.bits - self.signed) - 1


@record
class Real:
    bits: int


@record
class Opaque:
    name: str


@record
class Pointer:
    target: "Type"
    cell: Key = field(default=None, compare=False)  # facts about it are kept under this


@record
class Array:
    target: "Type"
    length: int | None
    cell: Key = field(default=None, compare=False)
    spelt: str = field(default="", compare=False)  # the length, in Python


@dataclass(unsafe_hash=True)
class Struct:
    name: str  # of its class
    fields: dict[str, "Type"] = field(default_factory=dict, repr=False, compare=False)


@dataclass(eq=False)
class Union:
    """That of %union; no other is converted."""

    fields: dict[str, "Type"] = field(default_factory=dict, repr=False)


Type: TypeAlias = Int | Real | Opaque | Pointer | Array | Struct | Union

BOOL, CHAR, INT, LONG, SIZE = Int(1, False), Int(8), Int(32), Int(64), Int(64, False)
FLOAT, DOUBLE = Real(32), Real(64)
VOID, FILE, BUFFER = Opaque("void"), Opaque("FILE"), Opaque("YY_BUFFER_STATE")

_INT_NAMES = {1: "bool", 8: "char", 16: "short", 32: "int", 64: "long"}


def name_of(kind: Type) -> str:
    match kind:
        case Int(bits, signed):
            return "unsigned " * (not signed and bits > 1) + _INT_NAMES[bits]
        case Real(bits):
            return "float" if bits == 32 else "double"
        case Pointer(target):
            return f"{name_of(target)} *"
        case Array(target, length):
            return f"{name_of(target)}[{length or ''}]"
        case Struct(name):
            return f"struct {name}"
    return kind.name if isinstance(kind, Opaque) else "YYSTYPE"


def is_string(kind: Type) -> bool:
    return isinstance(kind, Pointer | Array) and kind.target == CHAR


def size_of(kind: Type) -> int:
    match kind:
        case Int(bits) | Real(bits):
            return max(1, bits // 8)
        case Pointer():
            return 8
        case Array(target, int(length)):
            return length * size_of(target)
        case Struct(fields=fields) if fields:
            size = 0
            for member in fields.values():
                size += -size % _alignment(member) + size_of(member)
            return size + -size % _alignment(kind)
    raise Refusal(f"the size of {name_of(kind)} is not known")


def _alignment(kind: Type) -> int:
    if isinstance(kind, Struct):
        return max(map(_alignment, kind.fields.values()), default=1)
    return _alignment(kind.target) if isinstance(kind, Array) else size_of(kind)


def common(left: Type, right: Type) -> Int | Real:
    """C's usual arithmetic conversions."""
    if not isinstance(left, Int | Real) or not isinstance(right, Int | Real):
        raise Refusal(
            f"arithmetic on {name_of(left)} and {name_of(right)} is not converted"
        )
    if isinstance(left, Int) and isinstance(right, Int):
        return max(INT, left, right, key=lambda kind: (kind.bits, not kind.signed))
    return DOUBLE if DOUBLE in (left, right) else FLOAT
