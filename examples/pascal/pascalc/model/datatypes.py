"""Pascal's types, with the sizes that Free Pascal gives them on x86-64."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Literal, TypeGuard


@dataclass(frozen=True)
class Ordinal:
    """Integers, characters and Booleans. All their values are held as integers."""

    kind: Literal["integer", "char", "boolean"]
    low: int
    high: int
    size: int  # in bytes
    name: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.name or f"{self.spell(self.low)}..{self.spell(self.high)}"

    @property
    def signed(self) -> bool:
        return self.low < 0 or self.size == 8

    @cached_property
    def stored(self) -> range:
        """What a variable can hold: as in Free Pascal, subranges are not checked."""
        count = 1 << 8 * self.size
        return range(-count // 2, count // 2) if self.signed else range(count)

    def wrap(self, value: int) -> int:
        """What is left of `value` once it is stored."""
        start, stop = self.stored.start, self.stored.stop
        return (value - start) % (stop - start) + start

    def holds(self, other: "Ordinal") -> bool:
        return other.stored[0] in self.stored and other.stored[-1] in self.stored

    def spell(self, value: int) -> str:
        if self.kind == "boolean":
            return "true" if value else "false"
        return spell_text(bytes([value])) if self.kind == "char" else str(value)


@dataclass(frozen=True)
class Real:
    name: str
    size: int
    precision: int  # bits of the significand
    max_exponent: int
    digits: int  # `write` prints this many by default,
    exponent_digits: int  # and this many after the E

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Array:
    """`array[a, b] of t` is `array[a] of array[b] of t`."""

    index: Ordinal
    element: "Type"

    def __str__(self) -> str:
        return f"array[{self.index}] of {self.element}"

    @property
    def length(self) -> int:
        return self.index.high - self.index.low + 1

    @cached_property
    def size(self) -> int:
        return self.length * self.element.size


@dataclass(frozen=True)
class String(Array):
    """`string[n]` is an `array[0..n] of char` whose element 0 is its length."""

    # Free Pascal lets an ansistring grow without end, so here it must never be cut.
    is_ansi: bool = False

    def __str__(self) -> str:
        if self.capacity < LONGEST_STRING:
            return f"string[{self.capacity}]"
        return "ansistring" if self.is_ansi else "string"

    @property
    def capacity(self) -> int:
        return self.index.high

    @property
    def limit(self) -> int:
        """Where text is cut. An ansistring that gets this far is a run-time error."""
        return self.capacity + self.is_ansi


class Record:
    """Its fields lie one after another. Two records are never the same type."""

    def __init__(self, name: str, fields: Sequence[tuple[str, "Type"]]) -> None:
        self.name, self.fields = name, fields
        self.numbers = {name.lower(): n for n, (name, _) in enumerate(fields)}
        # Where each field begins, and then where the last one ends.
        self.byte_offsets = [0, *accumulate(type.size for _, type in fields)]
        self.cell_offsets = [0, *accumulate(cells(type) for _, type in fields)]
        self.size: int = self.byte_offsets[-1]

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Special:
    """A type that no variable has."""

    name: str
    size: int = 0

    def __str__(self) -> str:
        return self.name


Structured = Array | Record  # such a value is handed about by its address
Type = Ordinal | Real | Structured | Special

SHORTINT = Ordinal("integer", -(2**7), 2**7 - 1, 1, "shortint")
BYTE = Ordinal("integer", 0, 2**8 - 1, 1, "byte")
SMALLINT = Ordinal("integer", -(2**15), 2**15 - 1, 2, "smallint")
WORD = Ordinal("integer", 0, 2**16 - 1, 2, "word")
INTEGER = Ordinal("integer", -(2**31), 2**31 - 1, 4, "integer")
CARDINAL = Ordinal("integer", 0, 2**32 - 1, 4, "cardinal")
INT64 = Ordinal("integer", -(2**63), 2**63 - 1, 8, "int64")
INTEGERS = (SHORTINT, BYTE, SMALLINT, WORD, INTEGER, CARDINAL, INT64)
CHAR = Ordinal("char", 0, 255, 1, "char")
BOOLEAN = Ordinal("boolean", 0, 1, 1, "boolean")

SINGLE = Real("single", 4, 24, 127, 10, 2)
REAL = Real("real", 8, 53, 1023, 17, 3)
EXTENDED = Real("extended", 16, 64, 16383, 21, 4)

LONGEST_STRING = 255
SHORTSTRING = String(BYTE, CHAR)
ANSISTRING = String(BYTE, CHAR, is_ansi=True)

LITERAL = Special("string")  # of a string constant
NOTHING = Special("nothing")  # of operations without a result
UNKNOWN = Special("unknown")  # of what is already reported; it fits everywhere


def is_integer(type: Type) -> TypeGuard[Ordinal]:
    return isinstance(type, Ordinal) and type.kind == "integer"


def is_boolean(type: Type) -> TypeGuard[Ordinal]:
    return isinstance(type, Ordinal) and type.kind == "boolean"


def is_char(type: Type) -> TypeGuard[Ordinal]:
    return isinstance(type, Ordinal) and type.kind == "char"


def is_char_array(type: Type) -> TypeGuard[Array]:
    is_plain = not isinstance(type, String)
    return is_plain and isinstance(type, Array) and is_char(type.element)


def is_text(type: Type) -> bool:
    """It can stand where a string is wanted."""
    element = type.element if isinstance(type, Array) else type
    return type is LITERAL or is_char(element)


def is_number(type: Type) -> bool:
    return isinstance(type, Real) or is_integer(type)


def smallest_integer(low: int, high: int) -> Ordinal:
    return next(type for type in INTEGERS if type.low <= low and high <= type.high)


def subrange(host: Ordinal, low: int, high: int) -> Ordinal:
    return Ordinal(host.kind, low, high, smallest_integer(low, high).size)


def cells(type: Type) -> int:
    """How many scalars a value of this type consists of."""
    if isinstance(type, Record):
        return type.cell_offsets[-1] or 1
    return type.length * cells(type.element) if isinstance(type, Array) else 1


def dimensions(type: Type) -> int:
    return 1 + dimensions(type.element) if isinstance(type, Array) else 0


def spell_text(text: bytes) -> str:
    """A string as a Pascal literal."""
    spelled, quoted = "", False
    for character in text.decode("utf-8", "surrogateescape"):
        if character.isprintable() != quoted:
            spelled, quoted = spelled + "'", not quoted
        if quoted:
            spelled += character.replace("'", "''")
        else:
            codes = character.encode("utf-8", "surrogateescape")
            spelled += "".join(f"#{code}" for code in codes)
    return spelled + "'" * quoted or "''"
