"""Sort the crowded cells of an LL(1) table into faults and dangling elses.

Say that `t` can both begin and follow a nonterminal N that may be empty. If `t` follows
only as the start of the same phrase in an outer N, then whatever the outer one could
read the inner one can read instead: taking `t` at once loses no sentence.
"""

from collections.abc import Iterator
from functools import cached_property

from lexyacc._base.bitset import members
from pyacc._tables.declared import verdict
from pyacc._tables.ll.model import Conflict, LLTable
from pyacc._tables.ll.operators import Operators, waiting_rule
from pyacc._tables.ll.rewrite import Draft


def find_conflicts(
    table: LLTable, draft: Draft, operators: Operators
) -> tuple[tuple[Conflict, ...], list[int]]:
    """The conflicts, and by symbol the terminals whose cells precedence settles."""
    judge = _Judge(table, draft, operators)
    conflicts: list[Conflict] = []
    for row in table.cells:
        pairs: dict[tuple[int, int], int] = {}
        for terminal, (first, *others) in row.items():
            for other in others:
                pairs[first, other] = pairs.get((first, other), 0) | 1 << terminal
        for pair, terminals in sorted(pairs.items()):
            conflicts += filter(lambda c: c.terminals, judge.sort(pair, terminals))
    return tuple(conflicts), judge.settled


class _Judge:
    def __init__(self, table: LLTable, draft: Draft, operators: Operators) -> None:
        self.table = table
        self.grammar = table.rewritten
        self.sets = table.sets
        self.draft = draft
        self.operators = operators
        self.settled = [0] * len(table.cells)

    def sort(self, pair: tuple[int, int], terminals: int) -> Iterator[Conflict]:
        first, second = (self.grammar.rules[number].rhs for number in pair)
        shared = terminals & self.sets.first_of(first) & self.sets.first_of(second)
        yield Conflict("first", pair, shared)
        terminals &= ~shared
        if self.sets.all_nullable(first) and self.sets.all_nullable(second):
            yield Conflict("empty", pair, terminals)
        elif terminals:
            witness, real = self._witness(pair[0], terminals)
            if real:
                yield Conflict("follow", pair, real, witness)
            else:
                yield from self._dangling(pair, terminals)

    def _dangling(self, pair: tuple[int, int], terminals: int) -> Iterator[Conflict]:
        empty = self.table.productions[pair[1]]
        overruled = 0
        rule = waiting_rule(self.draft, self.sets, empty.body)
        if rule is None:
            loop = self.operators.originals.get(empty.lhs, empty.lhs)
            overruled = terminals & self.operators.overruled.get(loop, 0)
            undecided = terminals & self.operators.undecided.get(loop, -1) & ~overruled
        else:
            undecided = 0
            for terminal in members(terminals):
                outcome = verdict(self.table.grammar, rule, terminal)
                if outcome is None:
                    undecided |= 1 << terminal
                elif outcome != "shift":
                    overruled |= 1 << terminal
        self.settled[empty.lhs] |= terminals & ~undecided & ~overruled
        yield Conflict("dangling", pair, undecided)
        yield Conflict("overruled", pair, overruled)

    @cached_property
    def _uses(self) -> list[list[tuple[int, int]]]:
        """By symbol: each production that has it, and the position after it."""
        uses: list[list[tuple[int, int]]] = [[] for _ in self.grammar.symbols]
        for number, rule in enumerate(self.grammar.rules):
            for position, symbol in enumerate(rule.rhs, 1):
                uses[symbol].append((number, position))
        return uses

    def _witness(self, production: int, terminals: int) -> tuple[int | None, int]:
        """A production where some of `terminals` follow for another cause than nesting."""
        phrase = self._phrase(production)
        ends = [self.grammar.rules[production].lhs]
        seen = set(ends)
        cleared: set[int] = set()
        for end in ends:
            for number, position in self._uses[end]:
                rule = self.grammar.rules[number]
                rest = rule.rhs[position:]
                if real := self._begins_otherwise(rest, phrase, terminals, cleared):
                    return number, real
                if rule.lhs not in seen and self.sets.all_nullable(rest):
                    seen.add(rule.lhs)
                    ends.append(rule.lhs)
        return None, 0

    def _begins_otherwise(
        self,
        symbols: tuple[int, ...],
        phrase: tuple[int, ...],
        terminals: int,
        cleared: set[int],
    ) -> int:
        """Which `terminals` begin `symbols`, but not by way of an optional `phrase`."""
        found = 0
        pending = [symbols]
        while pending:
            for symbol in pending.pop():
                if self.grammar.is_terminal(symbol):
                    found |= terminals & 1 << symbol
                elif self.sets.first[symbol] & terminals and symbol not in cleared:
                    cleared.add(symbol)
                    optional = symbol in self.sets.nullable
                    pending += [
                        self.grammar.rules[number].rhs
                        for number in self.grammar.rules_of[symbol]
                        if not optional or self._phrase(number) != phrase
                    ]
                if symbol not in self.sets.nullable:
                    break
        return found

    def _phrase(self, production: int) -> tuple[int, ...]:
        originals = self.operators.originals
        return tuple(originals.get(s, s) for s in self.grammar.rules[production].rhs)
