"""Item sets with their LR(1) lookaheads.

Lookaheads inside a state depend on those of its kernel alone. A `Flow` is that
dependence, worked out once for an LR(0) state and true of every state split from it.
"""

from collections.abc import Sequence
from functools import cached_property

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import compute_sets
from pyacc._tables.lr.lr0 import Closer
from pyacc._tables.lr.model import Items, LRTable


@record(slots=True)
class Inflow:
    """Lookaheads: these terminals always, and all those of some kernel items."""

    always: int
    kernel_items: tuple[int, ...]  # positions in the kernel

    def given(self, kernel_lookaheads: Sequence[int]) -> int:
        terminals = self.always
        for position in self.kernel_items:
            terminals |= kernel_lookaheads[position]
        return terminals


Flow = dict[int, Inflow]  # for each item of a state, the kernel first


class Flows:
    def __init__(self, grammar: Grammar, items: Items) -> None:
        self._grammar = grammar
        self._items = items
        self._closer = Closer(grammar, items)
        self._known: dict[tuple[int, ...], Flow] = {}
        sets = compute_sets(grammar)
        # By item: FIRST of what lies after the dot, and whether that can be empty.
        self.first = [0] * len(items.rule)
        self.nullable = [True] * len(items.rule)
        for item in reversed(range(len(items.rule))):
            symbol = items.next_symbol[item]
            if symbol >= 0:
                vanishes = symbol in sets.nullable
                later = self.first[item + 1] if vanishes else 0
                self.first[item] = sets.first[symbol] | later
                self.nullable[item] = vanishes and self.nullable[item + 1]

    def of(self, kernel: tuple[int, ...]) -> Flow:
        if kernel not in self._known:
            self._known[kernel] = self._flow(kernel)
        return self._known[kernel]

    def _flow(self, kernel: tuple[int, ...]) -> Flow:
        """Each kernel item's lookaheads travel as one made-up terminal."""
        items, rules = self._items, self._grammar.rules
        real = self._grammar.terminal_count
        added = self._closer.added(self._closer.awaited(kernel))
        owners = [rules[items.rule[item]].lhs for item in added]
        node = {symbol: i for i, symbol in enumerate(dict.fromkeys(owners))}
        follows = [0] * len(node)
        inherits: list[list[int]] = [[] for _ in node]
        for position, item in enumerate(kernel):
            if (awaited := node.get(items.next_symbol[item])) is not None:
                own = self.nullable[item + 1] << (real + position)
                follows[awaited] |= self.first[item + 1] | own
        for item, owner in zip(added, owners, strict=True):
            if (awaited := node.get(items.next_symbol[item])) is not None:
                follows[awaited] |= self.first[item + 1]
                if self.nullable[item + 1]:
                    inherits[awaited].append(node[owner])
        inflows = [
            Inflow(bits & ((1 << real) - 1), tuple(members(bits >> real)))
            for bits in propagate(inherits, follows)
        ]
        flow = {item: Inflow(0, (position,)) for position, item in enumerate(kernel)}
        flow.update(zip(added, [inflows[node[o]] for o in owners], strict=True))
        return flow


class ItemSets:
    """The items of a table's states, for showing them."""

    def __init__(self, table: LRTable) -> None:
        self._table = table
        self._closer = Closer(table.grammar, table.items)

    def closure(self, state: int) -> list[int]:
        """The kernel, then the items that it brings in, in the order of the rules."""
        return self._closer.closure(self._table.states[state].kernel)

    def lookaheads(self, state: int) -> dict[int, int]:
        """The closure, each item with the terminals that can follow its rule here.

        An $accept item has none, as $end is part of its rule.
        """
        flow = self.flows.of(self._table.states[state].kernel)
        kernel = self.kernel_lookaheads[state]
        return {item: inflow.given(kernel) for item, inflow in flow.items()}

    @cached_property
    def flows(self) -> Flows:
        return Flows(self._table.grammar, self._table.items)

    @cached_property
    def kernel_lookaheads(self) -> list[list[int]]:
        states = self._table.states
        found = [[0] * len(state.kernel) for state in states]
        pending = dict.fromkeys(reversed(range(len(states))))
        while pending:
            number, _ = pending.popitem()
            flow = self.flows.of(states[number].kernel)
            for target in states[number].transitions.values():
                for position, item in enumerate(states[target].kernel):
                    terminals = flow[item - 1].given(found[number])
                    if terminals & ~found[target][position]:
                        found[target][position] |= terminals
                        pending[target] = None
        return found
