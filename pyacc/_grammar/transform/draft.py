"""A grammar while it is being rewritten."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, count
from typing import NoReturn

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import END, Declarations, Grammar, Rule, Start, Symbol

# Of a result, counting each rule's left side and the symbols on its right.
MAX_SYMBOLS = 500_000
_LONGEST_WORKING = 1000  # characters of a line

Alternative = tuple[int, ...]


@record
class Outcome:
    grammar: Grammar
    working: tuple[str, ...]  # what a student would write down on the way


def size_of(alternatives: Iterable[Alternative]) -> int:
    return sum(len(alternative) + 1 for alternative in alternatives)


def _shortened(gap: str, parts: Iterable[str]) -> str:
    kept, length = [], 0
    for part in parts:
        kept.append(part if length < _LONGEST_WORKING else "…")
        if length >= _LONGEST_WORKING:
            break
        length += len(part) + len(gap)
    return gap.join(kept)


class Draft:
    """Only rules are kept: no actions, and so no symbols for mid-rule actions."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.symbols = list(grammar.symbols)
        self.start = grammar.starts[0].symbol
        self.rules: dict[int, list[Alternative]] = {}
        self.working: list[str] = []
        self._size = 0
        self._limit = max(MAX_SYMBOLS, 2 * size_of(r.rhs for r in grammar.rules))
        self._taken = {n for s in grammar.symbols for n in (s.name, *s.types)}
        self._parents: dict[int, int] = {}
        self._suffixes: dict[str, int] = {}
        actions = {n for n, s in enumerate(self.symbols) if s.helper == "midrule"}
        for symbol in grammar.nonterminals[1:]:
            if symbol not in actions:
                sides = (grammar.rules[n].rhs for n in grammar.rules_of[symbol])
                self.set(
                    symbol, (tuple(s for s in r if s not in actions) for r in sides)
                )

    def set(self, symbol: int, alternatives: Iterable[Alternative]) -> None:
        self._size -= size_of(self.rules.get(symbol, ()))
        self.rules[symbol] = list(dict.fromkeys(alternatives))
        self._size += size_of(self.rules[symbol])

    def has_room(self, more: int = 0) -> bool:
        return self._size + more <= self._limit

    def refuse(self, symbol: int, step: str, *notes: str) -> NoReturn:
        fail(
            self.symbols[symbol].span or self.grammar.source.name,
            f"{step} would make a grammar of more than {self._limit:,} symbols",
            *notes,
        )

    def derive(self, parent: int) -> int:
        """A new nonterminal, named after its parent and listed after it."""
        root = self._parents.get(parent, parent)
        name = self.symbols[root].name
        stem, end = (name[:-1], ">") if name[0] + name[-1] == "<>" else (name, "")
        for number in count(self._suffixes.get(name, 0) + 1):
            suffix = "'" * number if number < 4 else f"_{number}"
            fresh = (stem if number < 4 else stem.rstrip("'")) + suffix + end
            if fresh not in self._taken:
                break
        self._suffixes[name] = number
        self._taken.add(fresh)
        self._parents[len(self.symbols)] = root
        self.symbols.append(Symbol(fresh, self.symbols[root].span))
        return len(self.symbols) - 1

    def name(self, symbol: int) -> str:
        return self.symbols[symbol].name

    def string(self, symbols: Iterable[int]) -> str:
        return _shortened(" ", map(self.name, symbols)) or "ε"

    def braces(self, symbols: Iterable[int]) -> str:
        return "{" + _shortened(", ", map(self.name, symbols)) + "}"

    def choices(self, alternatives: Iterable[Alternative]) -> str:
        return _shortened(" | ", map(self.string, alternatives))

    def line(self, symbol: int) -> str:
        return (
            f"{self.name(symbol)} -> {self.choices(self.rules[symbol]) or '(no rules)'}"
        )

    def finish(self) -> Outcome:
        self._drop_ruleless()
        grammar = self.grammar
        order = sorted(
            self.rules, key=lambda s: (s != self.start, self._parents.get(s, s), s)
        )
        kept = [*grammar.terminals, grammar.accept, *order]
        new = {old: number for number, old in enumerate(kept)}
        rules = [replace(grammar.rules[0], rhs=(new[self.start], END), semantics=None)]
        for lhs in order:
            span = self.symbols[lhs].span or rules[0].span
            rules += [
                Rule(new[lhs], tuple(new[symbol] for symbol in alternative), span)
                for alternative in self.rules[lhs]
            ]
        symbols = (replace(self.symbols[old], precedence=None) for old in kept)
        result = Grammar(
            grammar.source,
            tuple(symbols),
            grammar.terminal_count,
            tuple(rules),
            (Start(new[self.start]),),
            Declarations(book_notation=True),
        )
        return Outcome(result, tuple(self.working))

    def _drop_ruleless(self) -> None:
        """Written out, a nonterminal that has no rules would read as a terminal."""
        dropped = [symbol for symbol, rules in self.rules.items() if not rules]
        if not dropped:
            return
        left = {symbol: dict.fromkeys(rules) for symbol, rules in self.rules.items()}
        uses: dict[int, list[tuple[int, Alternative]]] = {}
        for lhs, alternatives in self.rules.items():
            for alternative in alternatives:
                for symbol in alternative:
                    uses.setdefault(symbol, []).append((lhs, alternative))
        for lhs, alternative in chain.from_iterable(uses.get(s, ()) for s in dropped):
            if left[lhs].pop(alternative, False) is None and not left[lhs]:
                dropped.append(lhs)
        if self.start in dropped:
            fail(
                self.symbols[self.start].span or self.grammar.source.name,
                f"the language is empty: {self.name(self.start)} derives no string "
                "of terminals, so no rule would be left",
            )
        self.working.append(
            f"without rules, and dropped with the rules that use them: "
            f"{self.braces(dropped)}"
        )
        self.rules = {symbol: list(rules) for symbol, rules in left.items() if rules}
