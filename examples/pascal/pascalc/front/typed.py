"""The typed tree, which the checker builds.

Each name has become its symbol, each expression has a type, and each conversion is an
operation of its own. Later phases need to check nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pascalc.model.datatypes import BOOLEAN, UNKNOWN, Ordinal, String, Type
from pascalc.model.symbols import Constant, Routine, Variable


@dataclass(frozen=True, eq=False)
class Element:
    """Of an array or a string. A record's fields are its elements, by their numbers."""

    array: Expression
    index: Expression
    type: Type


@dataclass(frozen=True, eq=False)
class Operation:
    op: str
    operands: tuple[Expression, ...]
    type: Type
    constant: Constant | None = None  # its value, if the compiler can know it


@dataclass(frozen=True, eq=False)
class Call:
    routine: Routine
    arguments: tuple[Expression, ...]
    type: Type


@dataclass(frozen=True, eq=False)
class Member:
    value: Expression
    choices: Choices
    type: Ordinal = BOOLEAN


@dataclass(frozen=True, eq=False)
class Join:
    """A new string that holds its parts as `write` would spell them."""

    parts: tuple[Expression, ...]
    type: String
    format: tuple[Expression, ...] = ()  # for `str`: the width and the decimals


Expression = Constant | Variable | Element | Operation | Call | Member | Join
Choices = Sequence[tuple[Expression, Expression]]  # from, to
INVALID = Constant(0, UNKNOWN)


def constant_of(expression: Expression) -> Constant | None:
    if isinstance(expression, Operation):
        return expression.constant
    return expression if isinstance(expression, Constant) else None


def operands_of(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Element(array, index):
            return array, index
        case Operation(operands=operands) | Call(arguments=operands):
            return operands
        case Join(parts, _, format):
            return parts + format
        case Member(value, choices):
            return value, *[bound for choice in choices for bound in choice]
    return ()


@dataclass(frozen=True, eq=False)
class Statement:
    line: int


Statements = Sequence[Statement]


@dataclass(frozen=True, eq=False)
class Assign(Statement):
    target: Expression
    value: Expression


@dataclass(frozen=True, eq=False)
class Increase(Statement):
    """`inc` and `dec`, which work out the place of their variable only once."""

    target: Expression
    op: str
    amount: Expression


@dataclass(frozen=True, eq=False)
class Perform(Statement):
    call: Call


@dataclass(frozen=True, eq=False)
class Command(Statement):
    """One step of input or output, or `halt`; `op` is as in RPN."""

    op: str
    operands: tuple[Expression, ...] = ()


@dataclass(frozen=True, eq=False)
class Leave(Statement):
    how: str  # "break", "continue" or "exit"


@dataclass(frozen=True, eq=False)
class If(Statement):
    condition: Expression
    then: Statements
    otherwise: Statements


@dataclass(frozen=True, eq=False)
class While(Statement):
    condition: Expression
    body: Statements


@dataclass(frozen=True, eq=False)
class Repeat(Statement):
    body: Statements
    until: Expression
    until_line: int


@dataclass(frozen=True, eq=False)
class For(Statement):
    variable: Variable
    first: Expression
    last: Expression
    upwards: bool
    body: Statements


@dataclass(frozen=True, eq=False)
class Case(Statement):
    selector: Expression
    arms: Sequence[tuple[Choices, Statements]]
    otherwise: Statements


# The body of each routine; that of the program comes last.
Program = dict[Routine, Statements]
