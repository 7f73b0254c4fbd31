"""Reverse Polish notation: operands first, then their operation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pascalc.model.datatypes import NOTHING, Type
from pascalc.model.symbols import Constant, Routine, Variable


@dataclass(frozen=True)
class Address:
    """A variable as a place to store into. It is printed like the variable's value."""

    variable: Variable

    def __str__(self) -> str:
        return str(self.variable)


@dataclass(frozen=True)
class Position:
    """The operand of the `!` or `!F` that follows it. Positions count from 1."""

    number: int

    def __str__(self) -> str:
        return str(self.number)


@dataclass(frozen=True)
class Operator:
    op: str
    operands: tuple[Type, ...] = ()
    type: Type = NOTHING

    def __str__(self) -> str:
        return self.op


@dataclass(frozen=True)
class Call:
    routine: Routine

    def __str__(self) -> str:
        return f"{self.routine}()"


Symbol = Constant | Variable | Address | Position | Operator | Call


@dataclass(frozen=True)
class Item:
    symbol: Symbol
    line: int


# The code of each routine; that of the program comes last.
Program = dict[Routine, Sequence[Item]]


def heading(routine: Routine, routines: int) -> Iterator[str]:
    """What a listing puts above the code of a routine, unless there is only one."""
    if routines > 1:
        kind = "function" if routine.result else "procedure"
        kind = f"standard {kind}" if routine.is_standard else kind
        yield f"{kind} {routine.path}:" if routine.parent else "program:"


def listing(program: Program) -> Iterator[str]:
    for routine, items in program.items():
        yield from heading(routine, len(program))
        yield " ".join(str(item.symbol) for item in items)
