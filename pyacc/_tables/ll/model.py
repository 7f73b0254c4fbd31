"""An LL(1) table, and the reasons why a grammar has none.

A right side is kept as a *body*: its symbols, and a marker `~n` at the point where rule
n of the user's grammar is complete. A parser that reduces rule n on meeting its marker
has the same stack of values as an LR parser. Rewriting only moves markers about, so
actions see the values that they were written for.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import Sets


@record(slots=True)
class Production:
    lhs: int
    body: tuple[int, ...]
    sources: tuple[int, ...]  # the user's rules that it stands for; none ends a loop

    @property
    def rhs(self) -> tuple[int, ...]:
        return tuple(symbol for symbol in self.body if symbol >= 0)


@record(slots=True)
class Cycle:
    """Left recursion: each production can begin with the left side of the next."""

    productions: tuple[int, ...]


@record(slots=True)
class Conflict:
    """Two productions of one nonterminal that the same terminals call for."""

    # first: both can begin with them. empty: both can be empty. follow: the second can
    # be empty, and they can come after it. dangling: the same, but only as `else` comes
    # after an inner `if`, so that choosing the first loses no sentence. overruled:
    # dangling, but precedence asks for the second.
    kind: Literal["first", "empty", "follow", "dangling", "overruled"]
    productions: tuple[int, int]
    terminals: int  # a bit set
    witness: int | None = None  # a production in which they follow the nonterminal


@record(eq=False)
class LLTable:
    grammar: Grammar  # as it was given
    method: str
    # The grammar that everything below is about: `grammar` itself unless it had to be
    # rewritten. Symbols keep their numbers, and new nonterminals come last.
    rewritten: Grammar
    productions: tuple[Production, ...]  # one for each of rewritten.rules
    owners: tuple[int, ...]  # by symbol: the symbol of `grammar` that it is a part of
    # The new nonterminals that go on with a rule that has begun: loops, and what
    # comes after a common prefix. Each of the others makes one value of its own.
    fragments: frozenset[int]
    sets: Sets
    # By symbol, from terminal to productions. A parser takes the first of several.
    cells: tuple[Mapping[int, tuple[int, ...]], ...]
    barred: tuple[int, ...]  # by symbol: the terminals that %nonassoc makes errors
    cycles: tuple[Cycle, ...]
    conflicts: tuple[Conflict, ...]

    @property
    def state_count(self) -> int:
        """The rows of the table."""
        return len(self.rewritten.nonterminals) - 1

    @property
    def in_class(self) -> bool:
        """Is `rewritten` LL(1)? With a dangling else it is not, yet it has a parser."""
        return not self.cycles and not self.conflicts

    @cached_property
    def split_symbols(self) -> frozenset[int]:
        """The user's nonterminals that rewriting made several of."""
        return frozenset(self.owners[len(self.grammar.symbols) :])

    def empty_production(self, symbol: int) -> int | None:
        """The production by which a symbol derives the empty string."""
        for number in self.rewritten.rules_of[symbol]:
            if self.sets.all_nullable(self.rewritten.rules[number].rhs):
                return number
        return None

    def choose(self, symbol: int, terminal: int) -> int | None:
        """The production to take, if any. An empty one stands in for a blank cell.

        Parsers test the terminal against what their stack really holds, which is
        sharper than FOLLOW, before they act on the choice.
        """
        if cell := self.cells[symbol].get(terminal):
            return cell[0]
        if terminal >= 0 and self.barred[symbol] >> terminal & 1:
            return None
        return self.empty_production(symbol)

    def choices(self, symbol: int) -> dict[int, int]:
        """By production, but for the empty one: the bit set of terminals that pick it."""
        empty = self.empty_production(symbol)
        choices: dict[int, int] = {}
        for terminal, (number, *_) in self.cells[symbol].items():
            if number != empty:
                choices[number] = choices.get(number, 0) | 1 << terminal
        return dict(sorted(choices.items()))

    def way_out(self, symbol: int) -> int | None:
        """The terminal by which recovery expands a symbol that it gives up on.

        An unknown one picks the empty production. None means to make up a value.
        """
        if symbol in self.sets.nullable:
            return self.rewritten.terminal_count
        return min(self.cells[symbol]) if symbol in self.fragments else None

    def only_production(self, symbol: int) -> int | None:
        """Where there is no choice, a parser goes on without reading ahead."""
        numbers = self.rewritten.rules_of[symbol]
        return numbers[0] if len(numbers) == 1 and not self.barred[symbol] else None
