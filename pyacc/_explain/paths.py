"""Walking an automaton backwards from a conflict, keeping track of the lookahead.

This is the lookahead-sensitive graph of Isradisaikul and Myers (PLDI 2015), searched
from the conflict outwards, so that only one terminal has to be followed.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from pyacc._explain.model import Budget
from pyacc._explain.shortest import Shortest
from pyacc._tables.lr.lr0 import Closer
from pyacc._tables.lr.model import LRTable


class Open(NamedTuple):
    """A phrase being parsed, of which so many symbols are on the stack."""

    read: int
    lhs: int


# A state, and the phrases in it that the terminal has yet to be shown to follow.
_Node = tuple[int, tuple[Open, ...]]
_ItemsBySymbol = dict[int, list[int]]


class Paths:
    def __init__(self, table: LRTable) -> None:
        self.table = table
        self.grammar = table.grammar
        self.shortest = Shortest(table.grammar)
        self._closer = Closer(table.grammar, table.items)
        self._awaiting: dict[int, tuple[_ItemsBySymbol, _ItemsBySymbol]] = {}
        self._added: dict[frozenset[int], _ItemsBySymbol] = {}
        # Shifts that precedence took away are no way in.
        self.predecessors: list[list[int]] = [[] for _ in table.states]
        self.distance: dict[int, int] = {}
        self._previous: dict[int, int] = {}
        self._measure()

    def _measure(self) -> None:
        length, accept = self.shortest.length, self.grammar.accept
        self.distance[0] = 0
        ready = [(0, 0)]
        while ready:
            distance, state = heappop(ready)
            shifts = self.table.rows[state].shifts
            for symbol, target in self.table.states[state].transitions.items():
                if symbol >= accept or shifts >> symbol & 1:
                    self.predecessors[target].append(state)
                    # All ways into a state are by one symbol, so the first is best.
                    if target not in self.distance:
                        self.distance[target] = distance + length[symbol]
                        self._previous[target] = state
                        heappush(ready, (self.distance[target], target))

    def symbol_into(self, state: int) -> int:
        return self.table.items.next_symbol[self.table.states[state].kernel[0] - 1]

    def path_to(self, state: int) -> list[int]:
        path = [state]
        while path[-1]:
            path.append(self._previous[path[-1]])
        return path[::-1]

    def open(self, item: int) -> Open:
        items = self.table.items
        return Open(items.dot(item), self.grammar.rules[items.rule[item]].lhs)

    def rest(self, item: int) -> tuple[int, ...]:
        """The symbols after the dot."""
        items = self.table.items
        return self.grammar.rules[items.rule[item]].rhs[items.dot(item) :]

    def awaiting(self, state: int, symbol: int) -> list[int]:
        """The items of a state that have `symbol` after the dot."""
        if state not in self._awaiting:
            kernel = self.table.states[state].kernel
            awaited = self._closer.awaited(kernel)
            if awaited not in self._added:
                added = self._closer.added(awaited)
                self._added[awaited] = self._by_next_symbol(added)
            self._awaiting[state] = self._by_next_symbol(kernel), self._added[awaited]
        own, shared = self._awaiting[state]
        return own.get(symbol, []) + shared.get(symbol, [])

    def _by_next_symbol(self, items: Sequence[int]) -> _ItemsBySymbol:
        found: _ItemsBySymbol = {}
        for item in items:
            found.setdefault(self.table.items.next_symbol[item], []).append(item)
        return found

    def _ways_up(
        self, state: int, lhs: int, terminal: int | None
    ) -> Iterator[tuple[int, int | None]]:
        """Each item that can hold `lhs`, and the terminal if it is still to be found."""
        sets = self.shortest.sets
        for item in self.awaiting(state, lhs):
            rest = self.rest(item + 1)
            if terminal is None or sets.first_of(rest) >> terminal & 1:
                yield item, None
            elif sets.all_nullable(rest):
                yield item, terminal

    def path_for(
        self, states: Sequence[int], phrases: list[Open], terminal: int, budget: Budget
    ) -> list[int] | None:
        """A shortest path to one of `states` on which `terminal` follows each phrase."""
        later: dict[_Node, _Node | None] = {}
        ready: list[tuple[int, int, _Node, _Node | None]] = []
        for state in states:
            start = (state, tuple(sorted(set(phrases))))
            heappush(ready, (self.distance[state], 0, start, None))
        while ready and budget.spend():
            estimate, _, node, successor = heappop(ready)
            if node in later:
                continue
            later[node] = successor
            if not node[1]:
                return self._join(node, later)
            walked = estimate - self.distance[node[0]]
            for length, earlier in self._steps_back(node, terminal):
                if earlier not in later and budget.spend():
                    estimate = walked + length + self.distance[earlier[0]]
                    heappush(ready, (estimate, budget.steps, earlier, node))
        return None

    def _steps_back(self, node: _Node, terminal: int) -> Iterator[tuple[int, _Node]]:
        state, (first, *others) = node
        if first.read:
            phrases = tuple(Open(read - 1, lhs) for read, lhs in node[1])
            length = self.shortest.length[self.symbol_into(state)]
            for earlier in self.predecessors[state]:
                yield length, (earlier, phrases)
            return
        for item, wanted in self._ways_up(state, first.lhs, terminal):
            still = others if wanted is None else [*others, self.open(item)]
            yield 0, (state, tuple(sorted(set(still))))

    def _join(self, node: _Node, later: dict[_Node, _Node | None]) -> list[int]:
        path = self.path_to(node[0])
        while successor := later[node]:
            if successor[1][0].read:
                path.append(successor[0])
            node = successor
        return path

    def holders(self, path: list[int], phrase: Open, terminal: int | None) -> list[int]:
        """The items that enclose a phrase at the end of a path, out to $accept."""
        start = (len(path) - 1 - phrase.read, phrase.lhs, terminal)
        inner: dict[object, tuple[int, object]] = {}
        ready: list[tuple[int, int, tuple[int, int, int | None], int, object]]
        ready, count = [(0, 0, start, 0, None)], 0
        while True:
            cost, _, node, item, child = heappop(ready)
            if node in inner:
                continue
            inner[node] = item, child
            position, lhs, wanted = node
            if lhs == self.grammar.accept and wanted is None:
                break
            for item, still in self._ways_up(path[position], lhs, wanted):
                read, outer = self.open(item)
                longer = cost + 1 + 10 * self.shortest.total(self.rest(item + 1))
                count += 1
                heappush(
                    ready, (longer, count, (position - read, outer, still), item, node)
                )
        found = []
        item, child = inner[node]
        while child is not None:
            found.append(item)
            item, child = inner[child]
        return found[::-1]
