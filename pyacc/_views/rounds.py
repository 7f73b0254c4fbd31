"""FIRST and FOLLOW as they grow by hand: each round reads the sets of the one before.

The generator gets the same sets in one pass; this is only their working.
"""

from collections.abc import Callable, Iterable, Sequence

from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.sets_k import String, Strings

MAX_WORK = 5_000_000  # strings that are joined

Round = list[Strings]  # by symbol


class Rounds:
    """The last round of each list changes nothing."""

    def __init__(self, grammar: Grammar, k: int) -> None:
        self._grammar, self._k, self._work = grammar, k, 0
        empty: Round = [frozenset()] * len(grammar.symbols)
        terminals = [frozenset({(terminal,)}) for terminal in grammar.terminals]
        self.first = self._grown([*terminals, *empty[len(terminals) :]], self._first)[
            1:
        ]
        for start in grammar.starts:
            empty[start.symbol] = frozenset({(END,)})
        self.follow = self._grown(empty, self._follow)

    def _grown(
        self, sets: Round, found: Callable[[Round], Iterable[tuple[int, set[String]]]]
    ) -> list[Round]:
        rounds = [sets]
        while len(rounds) < 2 or rounds[-1] != rounds[-2]:
            new = list(rounds[-1])
            for symbol, strings in found(rounds[-1]):
                new[symbol] |= strings
            rounds.append(new)
        return rounds

    def _first(self, sets: Round) -> Iterable[tuple[int, set[String]]]:
        for rule in self._grammar.rules[len(self._grammar.starts) :]:
            yield rule.lhs, self._joined([sets[symbol] for symbol in rule.rhs])

    def _follow(self, sets: Round) -> Iterable[tuple[int, set[String]]]:
        grammar, first = self._grammar, self.first[-1]
        for rule in grammar.rules[len(grammar.starts) :]:
            parts = [*(first[symbol] for symbol in rule.rhs), sets[rule.lhs]]
            for at, symbol in enumerate(rule.rhs, 1):
                if not grammar.is_terminal(symbol):
                    yield symbol, self._joined(parts[at:])

    def _joined(self, parts: Sequence[Strings]) -> set[String]:
        """A string of k terminals is known, even while a later part is still empty."""
        whole: set[String] = set()
        short: set[String] = {()}
        for tails in parts:
            self._work += len(short) * len(tails) + 1
            if self._work > MAX_WORK:
                name = self._grammar.source.name
                fail(name, "the working is too long to show", "leave --steps out")
            longer = {(head + tail)[: self._k] for head in short for tail in tails}
            short = {string for string in longer if len(string) < self._k}
            whole |= longer - short
            if not short:
                break
        return whole | short
