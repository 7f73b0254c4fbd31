"""An attribute grammar's declarations and equations, before they are lowered."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.source import Span
from pyacc._grammar.model import Grammar, Rule

# The one synthesized attribute of a symbol that is given none: its ordinary value.
VALUE = "_yy_value"


@record
class Signature:
    """The attributes of one symbol."""

    inherited: tuple[str, ...] = ()
    synthesized: tuple[str, ...] = (VALUE,)

    @property
    def plain(self) -> bool:
        return self.synthesized == (VALUE,)

    @property
    def names(self) -> tuple[str, ...]:
        return self.inherited + self.synthesized


class Occurrence(NamedTuple):
    position: int  # 0 is the left side
    attribute: str

    def __str__(self) -> str:
        symbol = f"${self.position or '$'}"
        return symbol if self.attribute == VALUE else f"{symbol}.{self.attribute}"


@dataclass
class Equation:
    """One statement of an action. It may define no attribute, and just have an effect."""

    code: Code
    defines: dict[Occurrence, Span] = field(default_factory=dict)
    reads: dict[Occurrence, Span] = field(default_factory=dict)
    # Statements that share a variable keep their order: those that this one follows.
    after: list[int] = field(default_factory=list)
    is_followed: bool = False
    # All that it waits for, through those too.
    needs: dict[Occurrence, Span] = field(default_factory=dict)


@record
class Production:
    rule: Rule
    signatures: tuple[Signature, ...]  # by position
    equations: tuple[Equation, ...]
    # Statements that steer the parser, and so cannot wait for attributes.
    immediate: tuple[Code, ...]
    positions: dict[str, int]  # of the names that stand for $$ and $n
    shared: frozenset[str]  # variables that several statements use
    module_variables: frozenset[str]

    def symbol(self, position: int) -> int:
        return self.rule.rhs[position - 1] if position else self.rule.lhs

    def describe(self, occurrence: Occurrence, grammar: Grammar) -> str:
        """`$3.p (Frac)`"""
        return f"{occurrence} ({grammar.name(self.symbol(occurrence.position))})"
