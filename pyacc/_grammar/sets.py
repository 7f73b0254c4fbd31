"""Nullable symbols, FIRST and FOLLOW, as bit sets of terminals."""

from collections.abc import Iterable

from lexyacc._base.record import record
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar


def deriving(grammar: Grammar, given: Iterable[int]) -> frozenset[int]:
    """The `given` symbols, and those that derive some string made only of them."""
    missing = [len(rule.rhs) for rule in grammar.rules]
    uses: list[list[int]] = [[] for _ in grammar.symbols]
    for number, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            uses[symbol].append(number)
    found = {*given, *(rule.lhs for rule in grammar.rules if not rule.rhs)}
    pending = list(found)
    while pending:
        for number in uses[pending.pop()]:
            missing[number] -= 1
            lhs = grammar.rules[number].lhs
            if not missing[number] and lhs not in found:
                found.add(lhs)
                pending.append(lhs)
    return frozenset(found)


def nullable_symbols(grammar: Grammar) -> frozenset[int]:
    return deriving(grammar, ())


@record
class Sets:
    nullable: frozenset[int]
    first: tuple[int, ...]  # by symbol; a terminal's is itself
    follow: tuple[int, ...]

    def first_of(self, symbols: Iterable[int], after: int = 0) -> int:
        """FIRST of a string of symbols that is followed by one of the set `after`."""
        first = 0
        for symbol in symbols:
            first |= self.first[symbol]
            if symbol not in self.nullable:
                return first
        return first | after

    def all_nullable(self, symbols: Iterable[int]) -> bool:
        return self.nullable.issuperset(symbols)


def compute_sets(grammar: Grammar) -> Sets:
    nullable = nullable_symbols(grammar)
    first = _first(grammar, nullable)
    return Sets(nullable, tuple(first), tuple(_follow(grammar, nullable, first)))


def _first(grammar: Grammar, nullable: frozenset[int]) -> list[int]:
    begins_with: list[list[int]] = [[] for _ in grammar.symbols]
    for rule in grammar.rules:
        for symbol in rule.rhs:
            begins_with[rule.lhs].append(symbol)
            if symbol not in nullable:
                break
    own = [1 << terminal for terminal in grammar.terminals]
    return propagate(begins_with, own + [0] * len(grammar.nonterminals))


def _follow(grammar: Grammar, nullable: frozenset[int], first: list[int]) -> list[int]:
    seen_after = [0] * len(grammar.symbols)
    ends: list[list[int]] = [[] for _ in grammar.symbols]
    for rule in grammar.rules:
        rest, at_end = 0, True
        for symbol in reversed(rule.rhs):
            seen_after[symbol] |= rest
            if at_end:
                ends[symbol].append(rule.lhs)
            if symbol not in nullable:
                rest, at_end = 0, False
            rest |= first[symbol]
    return propagate(ends, seen_after)
