"""The shortest strings that symbols derive, by Knuth's (1977) form of Dijkstra's search."""

from collections.abc import Iterable
from heapq import heappop, heappush

from pyacc._grammar.model import ERROR, Grammar
from pyacc._grammar.sets import compute_sets

# A symbol that takes more steps to spell out is shown as it is.
MAX_SPELLING = 2_000
# Nobody can type `error`, so an example has it only as a last resort.
_ERROR_LENGTH = 50


class Shortest:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self.sets = compute_sets(grammar)
        self.length = [1] * len(grammar.symbols)
        self.length[ERROR] = _ERROR_LENGTH
        self._rule: dict[int, int] = {}
        self._steps = [1] * len(grammar.symbols)
        self._uses: list[list[tuple[int, int]]] = [[] for _ in grammar.symbols]
        for number, rule in enumerate(grammar.rules):
            for position, symbol in enumerate(rule.rhs):
                self._uses[symbol].append((number, position))
        self._openings: dict[int, dict[int, tuple[int, int]]] = {}
        self._measure()

    def _measure(self) -> None:
        grammar = self._grammar
        missing = [sum(s >= grammar.accept for s in rule.rhs) for rule in grammar.rules]
        ready: list[tuple[int, int]] = []
        for number, rule in enumerate(grammar.rules):
            if not missing[number]:
                heappush(ready, (self.total(rule.rhs), number))
        while ready:
            length, number = heappop(ready)
            rule = grammar.rules[number]
            if rule.lhs in self._rule:
                continue
            self._rule[rule.lhs], self.length[rule.lhs] = number, length
            self._steps[rule.lhs] += sum(self._steps[symbol] for symbol in rule.rhs)
            for user, _ in self._uses[rule.lhs]:
                missing[user] -= 1
                if not missing[user]:
                    heappush(ready, (self.total(grammar.rules[user].rhs), user))

    def total(self, symbols: Iterable[int]) -> int:
        return sum(map(self.length.__getitem__, symbols))

    def spell(self, symbols: Iterable[int]) -> tuple[int, ...]:
        """Each nonterminal replaced by a shortest string of terminals."""
        spelled = []
        pending = list(symbols)[::-1]
        while pending:
            symbol = pending.pop()
            if symbol not in self._rule:
                spelled.append(symbol)
            elif self.length[symbol] and self._steps[symbol] <= MAX_SPELLING:
                pending += reversed(self._grammar.rules[self._rule[symbol]].rhs)
            elif self.length[symbol]:
                spelled.append(symbol)
        return tuple(spelled)

    def openings(self, first: int) -> dict[int, tuple[int, int]]:
        """Each symbol that can begin with `first`: by which rule best, and from where."""
        if first not in self._openings:
            self._openings[first] = self._find_openings(first)
        return self._openings[first]

    def _find_openings(self, first: int) -> dict[int, tuple[int, int]]:
        found: dict[int, tuple[int, int]] = {}
        ready = [(0, first, 0, 0)]
        while ready:
            length, symbol, number, position = heappop(ready)
            if symbol in found:
                continue
            found[symbol] = number, position
            for number, position in self._uses[symbol]:
                rule = self._grammar.rules[number]
                if self.sets.all_nullable(rule.rhs[:position]):
                    longer = length + self.total(rule.rhs[position + 1 :])
                    heappush(ready, (longer, rule.lhs, number, position))
        return found
