"""The generator's LR table, as the search wants it."""

from collections.abc import Callable, Iterable
from functools import cache

from pyacc._grammar.model import END, Grammar
from pyacc._repair.stacks import _YYTable
from pyacc._tables.lr.model import LRTable

MAX_WORD = 100  # a grammar's shortest sentence can be exponentially long

Word = tuple[int, ...]
# A dot, a left side, and the shortest terminals that finish it; [-1] if none do.
Item = tuple[int, int, list[int]]


def search_table(table: LRTable) -> _YYTable:
    grammar = table.grammar

    def rule(number: int | None) -> tuple[int, int] | None:
        if number is None or number < len(grammar.starts):
            return None
        return grammar.rules[number].lhs, len(grammar.rules[number].rhs)

    return _YYTable(
        table.rows.__getitem__,
        lambda state, symbol: table.states[state].transitions[symbol],
        rule,
        grammar.declarations.fallbacks.get,
        lambda entry: entry[0],
    )


def kernels(table: LRTable, weights: dict[int, int]) -> Callable[[int], list[Item]]:
    """By state. Of the items that share a dot and a left side, the shortest is kept."""
    words = _Words(table.grammar, weights)

    @cache
    def kernel(state: int) -> list[Item]:
        endings: dict[tuple[int, int], list[Word | None]] = {}
        for item in table.states[state].kernel:
            rule = table.grammar.rules[table.items.rule[item]]
            dot = table.items.dot(item)
            endings.setdefault((dot, rule.lhs), []).append(words.of(rule.rhs[dot:]))
        best = {
            key: min((w for w in found if w is not None), key=words.size, default=(-1,))
            for key, found in endings.items()
        }
        return [(dot, lhs, [*word]) for (dot, lhs), word in best.items()]

    return kernel


class _Words:
    """The shortest string of each symbol, and among those the lightest."""

    def __init__(self, grammar: Grammar, weights: dict[int, int]) -> None:
        self._weights = {END: 0, **weights}
        self._best: dict[int, Word] = {t: (t,) for t in self._weights}
        users: dict[int, list[int]] = {}
        for number, rule in enumerate(grammar.rules):
            for symbol in set(rule.rhs):
                users.setdefault(symbol, []).append(number)
        pending = dict.fromkeys(range(len(grammar.rules)))
        while pending:
            rule = grammar.rules[pending.popitem()[0]]
            word, known = self.of(rule.rhs), self._best.get(rule.lhs)
            if word is not None and (
                known is None or self.size(word) < self.size(known)
            ):
                self._best[rule.lhs] = word
                pending.update(dict.fromkeys(users.get(rule.lhs, ())))

    def size(self, word: Word) -> tuple[int, int]:
        return len(word), sum(map(self._weights.__getitem__, word))

    def of(self, symbols: Iterable[int]) -> Word | None:
        word: Word = ()
        for symbol in symbols:
            if symbol not in self._best or len(word) > MAX_WORD:
                return None
            word += self._best[symbol]
        return word if len(word) <= MAX_WORD else None
