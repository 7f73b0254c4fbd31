"""Symbols, rules and sets as a textbook prints them."""

from collections.abc import Iterable
from functools import cached_property

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from lexyacc._text.spelling import join_words
from pyacc._emit.terminals import shown_name
from pyacc._grammar.model import END, ERROR, Grammar

EMPTY = "ε"
ARROW = "->"


@record
class Notation:
    grammar: Grammar

    @cached_property
    def names(self) -> tuple[str, ...]:
        """By symbol. The end marker is $, and the added start symbol is S'."""
        grammar = self.grammar
        names = [symbol.name for symbol in grammar.symbols]
        start = names[grammar.starts[0].symbol] + "'"
        while start in names:
            start += "'"
        names[END], names[grammar.accept] = "$", start
        if names.count("error") > 1:  # in book notation that can be a plain word
            names[ERROR] = "%error"
        return tuple(names)

    @cached_property
    def terminals(self) -> tuple[int, ...]:
        """Those that a table has columns for, with the end marker last."""
        grammar = self.grammar
        used = {symbol for rule in grammar.rules for symbol in rule.rhs}
        return tuple(self.in_order(t for t in grammar.terminals if t in used))

    @property
    def nonterminals(self) -> range:
        return self.grammar.nonterminals[1:]

    @property
    def rules(self) -> range:
        """The numbers of the rules that the user wrote."""
        return range(len(self.grammar.starts), len(self.grammar.rules))

    def in_order(self, terminals: Iterable[int]) -> list[int]:
        return sorted(terminals, key=lambda t: (t == END, t == ERROR, t))

    def string(self, symbols: Iterable[int]) -> str:
        return " ".join(self.names[symbol] for symbol in symbols) or EMPTY

    def set_names(self, terminals: int) -> list[str]:
        return [self.names[terminal] for terminal in self.in_order(members(terminals))]

    def rule(self, number: int, dot: int | None = None) -> str:
        """`E -> E + T`, with a • before the symbol at `dot`."""
        rule = self.grammar.rules[number]
        rhs = rule.rhs[:-1] if rule.lhs == self.grammar.accept else rule.rhs
        words = [self.names[symbol] for symbol in rhs]
        if dot is not None:
            words.insert(dot, "•")
        return f"{self.names[rule.lhs]} {ARROW} {' '.join(words) or EMPTY}"

    def number(self, rule: int) -> int:
        """As `show grammar` has it: from 1, and counting useless rules too."""
        as_read = self.grammar.rules[rule].number_as_read or rule
        return as_read - len(self.grammar.starts) + 1

    def numbered(self, rule: int) -> str:
        return f"{self.number(rule)}: {self.rule(rule)}"

    def in_message(self, terminal: int) -> str:
        return shown_name(self.grammar, terminal)

    def unexpected(self, found: str, expected: Iterable[int]) -> str:
        words = [self.in_message(t) for t in self.in_order(expected) if t != ERROR]
        choice = f", expected {join_words(words, 'or')}" if words else ""
        return f"unexpected {found}{choice}"
