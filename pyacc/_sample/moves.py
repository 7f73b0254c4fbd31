"""The ways to derive a nonterminal that the parser would follow, state by state.

Precedence takes sentences and trees away from a grammar. So a derivation is made in
the LR automaton: a rule is open only if each of its tokens is shifted, and only before
the lookaheads on which it is reduced.
"""

from collections.abc import Collection
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.model import LRTable

# A rule costs 1, so that even a cycle of empty rules runs out of budget.
TOKEN_COST = 64


class Move(NamedTuple):
    rule: int
    states: tuple[int, ...]  # the one before each symbol
    lookaheads: int
    cost: int  # of its cheapest derivation


class Moves:
    """Without a table there is one state, where all is allowed."""

    def __init__(
        self,
        grammar: Grammar,
        table: LRTable | None,
        usable: Collection[int],
        forks: bool,
    ) -> None:
        """Only `usable` terminals are derived. A GLR parser `forks` at each conflict."""
        self.grammar = grammar
        self.table = table
        self.costs = _costs(grammar, usable)
        self.variety = _variety(grammar, self.costs.keys())
        self._known: dict[tuple[int, int], list[Move]] = {}
        self._forks: dict[tuple[int, int], int] = {}
        for conflict in table.conflicts if table and forks else ():
            for key in ((conflict.state, rule) for rule in conflict.rules):
                self._forks[key] = self._forks.get(key, 0) | 1 << conflict.terminal

    def first_state(self, start: int) -> int:
        selector = self.grammar.starts[start].selector
        if self.table is None or selector is None:
            return 0
        return self.table.states[0].transitions[selector]

    def of(self, state: int, symbol: int) -> list[Move]:
        """The cheapest first."""
        if (state, symbol) not in self._known:
            moves = (self._move(state, rule) for rule in self.grammar.rules_of[symbol])
            by_cost = sorted(filter(None, moves), key=lambda move: move.cost)
            self._known[state, symbol] = by_cost
        return self._known[state, symbol]

    def _move(self, state: int, rule: int) -> Move | None:
        rhs, table = self.grammar.rules[rule].rhs, self.table
        if not all(symbol in self.costs for symbol in rhs):
            return None
        cost = 1 + sum(self.costs[symbol] for symbol in rhs)
        if table is None:
            return Move(rule, (0,) * len(rhs), -1, cost)
        states = []
        for symbol in rhs:
            is_terminal = self.grammar.is_terminal(symbol)
            if is_terminal and not table.rows[state].shifts >> symbol & 1:
                return None
            states.append(state)
            state = table.states[state].transitions.get(symbol, -1)
            if state < 0:
                return None
        row = table.rows[state]
        lookaheads = self._forks.get((state, rule), 0)
        taken = row.shifts | row.errors
        for reduced, terminals in row.reductions:
            taken |= terminals
            lookaheads |= terminals * (reduced == rule)
        if row.default == rule:
            lookaheads |= ~taken
        return Move(rule, tuple(states), lookaheads, cost) if lookaheads else None


def _costs(grammar: Grammar, usable: Collection[int]) -> dict[int, int]:
    """Of each symbol that derives usable tokens, by Knuth's form of Dijkstra's search."""
    uses: dict[int, list[int]] = {}
    for number, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            uses.setdefault(symbol, []).append(number)
    missing = [len(rule.rhs) for rule in grammar.rules]
    queue = [(TOKEN_COST, terminal) for terminal in usable]
    queue += [(1, rule.lhs) for rule in grammar.rules if not rule.rhs]
    heapify(queue)
    costs: dict[int, int] = {}
    while queue:
        cost, symbol = heappop(queue)
        if symbol in costs:
            continue
        costs[symbol] = cost
        for number in uses.get(symbol, ()):
            missing[number] -= 1
            if not missing[number]:
                rule = grammar.rules[number]
                heappush(queue, (1 + sum(costs[s] for s in rule.rhs), rule.lhs))
    return costs


def _variety(grammar: Grammar, productive: Collection[int]) -> dict[int, int]:
    """For each nonterminal that leads to recursion, how many symbols it leads to."""
    inner: list[list[int]] = [[] for _ in grammar.symbols]
    below = [0] * len(inner)
    for rule in grammar.rules:
        if all(symbol in productive for symbol in rule.rhs):
            inner[rule.lhs] += rule.rhs
            for symbol in rule.rhs:
                below[rule.lhs] |= 1 << symbol
    below = propagate(inner, below)
    recursive = sum(bits & 1 << symbol for symbol, bits in enumerate(below))
    return {s: bits.bit_count() for s, bits in enumerate(below) if bits & recursive}
