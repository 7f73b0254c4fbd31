"""A grammar's place in the hierarchy of Chomsky (1959), by the form of its rules."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar


class Element(NamedTuple):
    name: str
    is_nonterminal: bool


@record
class Production:
    """Unlike a Rule, it may have several symbols on its left."""

    left: tuple[Element, ...]
    right: tuple[Element, ...]

    def __str__(self) -> str:
        sides = (
            " ".join(e.name for e in side) or "ε" for side in (self.left, self.right)
        )
        return " -> ".join(sides)


@record
class ChomskyType:
    number: int
    name: str
    reason: str


def productions_of(grammar: Grammar) -> list[Production]:
    def elements(*symbols: int) -> tuple[Element, ...]:
        return tuple(
            Element(grammar.name(symbol), not grammar.is_terminal(symbol))
            for symbol in symbols
            if grammar.symbols[symbol].helper != "midrule"
        )

    rules = grammar.rules[len(grammar.starts) :]
    found = (Production(elements(rule.lhs), elements(*rule.rhs)) for rule in rules)
    return [production for production in found if production.left]


def chomsky_type(productions: Sequence[Production], start: str) -> ChomskyType:
    def first(test: Callable[[Production], bool]) -> Production | None:
        return next(filter(test, productions), None)

    if wide := first(lambda p: len(p.left) > 1):
        # The start symbol may derive ε, provided that it is never derived again.
        top = Element(start, True)
        free = not first(lambda p: top in p.right)
        short = first(
            lambda p: len(p.right) < len(p.left) and not (free and p.left == (top,))
        )
        if short:
            reason = f"{short} shortens the string"
            if short is not wide:
                reason += f", and {wide} is not context-free"
            return ChomskyType(0, "unrestricted", reason)
        reason = (
            f"{wide} has several symbols on its left, and no rule shortens the string"
        )
        return ChomskyType(1, "context-sensitive", reason)
    not_right = first(lambda p: any(e.is_nonterminal for e in p.right[:-1]))
    not_left = first(lambda p: any(e.is_nonterminal for e in p.right[1:]))
    if not (not_right and not_left):
        side, end = ("left", "first") if not_right else ("right", "last")
        reason = f"a nonterminal only ever stands {end} in an alternative"
        return ChomskyType(3, f"regular, {side}-linear", reason)
    if not_left is not_right:
        reason = f"{not_left} is neither right-linear nor left-linear"
    else:
        reason = f"{not_right} is not right-linear, and {not_left} is not left-linear"
    return ChomskyType(2, "context-free", reason)
