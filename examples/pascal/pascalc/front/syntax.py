"""The syntax tree, which the actions of pascal.y build. Names mean nothing yet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction

from pascalc.model.source import Location


@dataclass(frozen=True, eq=False)
class Node:
    at: Location

    def parts(self) -> Iterator[tuple[str, object]]:
        """Each field but `at`, with its name; a list gives each of its items."""
        for field in fields(self)[1:]:
            value = getattr(self, field.name)
            for part in value if isinstance(value, list) else [value]:
                yield field.name, part


@dataclass(frozen=True, eq=False)
class Broken(Node):
    """Stands for text whose error is already reported."""


@dataclass(frozen=True, eq=False)
class Unsupported(Broken):
    """Good Pascal, but not in this subset."""

    feature: str


# Expressions


@dataclass(frozen=True, eq=False)
class Name(Node):
    text: str

    @property
    def key(self) -> str:
        return self.text.lower()


@dataclass(frozen=True, eq=False)
class Literal(Node):
    value: int | float | Fraction | bytes


@dataclass(frozen=True, eq=False)
class Index(Node):
    array: Expression
    index: Expression


@dataclass(frozen=True, eq=False)
class Field(Node):
    record: Expression
    name: Name


@dataclass(frozen=True, eq=False)
class Call(Node):
    name: Name
    arguments: Sequence[Expression]


@dataclass(frozen=True, eq=False)
class Formatted(Node):
    """`x:8:2`, which only `write` accepts."""

    value: Expression
    width: Expression
    decimals: Expression | None = None


@dataclass(frozen=True, eq=False)
class Unary(Node):
    op: str
    operand: Expression


@dataclass(frozen=True, eq=False)
class Binary(Node):
    op: str
    left: Expression
    right: Expression


@dataclass(frozen=True, eq=False)
class Range(Node):
    low: Expression
    high: Expression


@dataclass(frozen=True, eq=False)
class SetOf(Node):
    """`[1, 3..5]`, which only `in` accepts."""

    choices: Sequence[Expression | Range]


@dataclass(frozen=True, eq=False)
class In(Node):
    value: Expression
    set: Expression


Expression = (
    Name
    | Literal
    | Index
    | Field
    | Call
    | Formatted
    | Unary
    | Binary
    | SetOf
    | In
    | Broken
)

# Statements


@dataclass(frozen=True, eq=False)
class Assign(Node):
    target: Expression
    value: Expression


@dataclass(frozen=True, eq=False)
class Compound(Node):
    statements: Sequence[Statement]


@dataclass(frozen=True, eq=False)
class If(Node):
    condition: Expression
    then: Statement
    otherwise: Statement


@dataclass(frozen=True, eq=False)
class While(Node):
    condition: Expression
    body: Statement


@dataclass(frozen=True, eq=False)
class Repeat(Node):
    body: Sequence[Statement]
    until: Expression


@dataclass(frozen=True, eq=False)
class For(Node):
    variable: Name
    first: Expression
    direction: str
    last: Expression
    body: Statement


@dataclass(frozen=True, eq=False)
class Arm(Node):
    labels: Sequence[Expression | Range]
    body: Statement


@dataclass(frozen=True, eq=False)
class Case(Node):
    selector: Expression
    arms: Sequence[Arm]
    otherwise: Sequence[Statement]


@dataclass(frozen=True, eq=False)
class With(Node):
    records: Sequence[Expression]
    body: Statement


Statement = (
    Assign | Call | Compound | If | While | Repeat | For | Case | With | Broken | None
)

# Declarations


@dataclass(frozen=True, eq=False)
class ArrayOf(Node):
    index: TypeExpression
    element: TypeExpression


@dataclass(frozen=True, eq=False)
class RecordOf(Node):
    groups: Sequence[Var | Broken]


# Of expressions only a name is a type, but the grammar cannot tell `n` from `n - 1..n`.
TypeExpression = Expression | Range | ArrayOf | RecordOf


@dataclass(frozen=True, eq=False)
class Values(Node):
    """The first value of an array, `(1, 2, 3)`, or of a record, `(x: 1; y: 2)`."""

    items: Sequence[Expression | Values | FieldValue]


@dataclass(frozen=True, eq=False)
class FieldValue(Node):
    name: Name
    value: Expression | Values


@dataclass(frozen=True, eq=False)
class Const(Node):
    name: Name
    value: Expression


@dataclass(frozen=True, eq=False)
class TypeDef(Node):
    name: Name
    type: TypeExpression


@dataclass(frozen=True, eq=False)
class Var(Node):
    names: Sequence[Name]
    type: TypeExpression
    value: Expression | Values | None = None
    static: bool = False  # a typed constant is a variable that outlives calls


@dataclass(frozen=True, eq=False)
class Parameters(Node):
    mode: str  # "var", "const" or ""
    names: Sequence[Name]
    type: TypeExpression


@dataclass(frozen=True, eq=False)
class Heading(Node):
    name: Name
    parameters: Sequence[Parameters | Broken]
    result: TypeExpression | None


@dataclass(frozen=True, eq=False)
class Routine(Node):
    heading: Heading
    block: Block | None  # None if it is declared forward


Declaration = Const | TypeDef | Var | Routine | Broken


@dataclass(frozen=True, eq=False)
class Block(Node):
    declarations: Sequence[Declaration]
    body: Compound


@dataclass(frozen=True, eq=False)
class Program(Node):
    name: Name | None
    units: Sequence[Name]
    block: Block


def walk(root: Node) -> Iterator[tuple[int, str, Node]]:
    """Every node in source order, with its depth and the field that holds it."""
    pending = [(0, "", root)]
    while pending:
        depth, _, current = entry = pending.pop()
        yield entry
        children = [
            (depth + 1, n, p) for n, p in current.parts() if isinstance(p, Node)
        ]
        pending += reversed(children)
