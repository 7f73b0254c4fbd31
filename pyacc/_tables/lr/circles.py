"""The two graphs on whose cycles an LR parser can reduce without end."""

from pyacc._grammar.model import Grammar
from pyacc._tables.lr.model import LRTable


def derives_alone(grammar: Grammar, nullable: frozenset[int]) -> list[list[int]]:
    """For each symbol, those that can be all of it."""
    edges: list[list[int]] = [[] for _ in grammar.symbols]
    for rule in grammar.rules:
        solid = [symbol for symbol in rule.rhs if symbol not in nullable]
        if len(solid) < 2:
            edges[rule.lhs] += solid or rule.rhs
    return edges


def empty_moves(table: LRTable, nullable: frozenset[int]) -> list[list[int]]:
    """For each state, those that it leads to with no token."""
    return [
        [state.transitions[s] for s in nullable.intersection(state.transitions)]
        for state in table.states
    ]
