"""A generated parser's graph of stacks, on an LRTable, and its stacks as words."""

from collections.abc import Sequence
from typing import Any

from pyacc._tables.glr.forks import find_forks
from pyacc._tables.glr.graph import _yy_in_turn, _YYEdge, _YYMoves, _YYRule, _YYVertex
from pyacc._tables.lr.model import LRTable
from pyacc._views.trace.recorder import SHOWN_STACK

_SHOWN_BRANCHES = 3


class States(dict[int, _YYMoves]):
    """With `watched`, each reduction is shown to the test, as a predicate's is."""

    def __init__(self, table: LRTable, watched: bool) -> None:
        self.table, self.forks = table, find_forks(table)
        self.rules = [
            _YYRule(number, rule.lhs, len(rule.rhs))
            for number, rule in enumerate(table.grammar.rules)
        ]
        for rule in self.rules:
            rule.is_predicate = watched

    def __missing__(self, number: int) -> _YYMoves:
        return self.setdefault(number, _State(self, number))


class _State(_YYMoves):
    def __init__(self, states: States, number: int) -> None:
        item, items = states.table.states[number].kernel[0], states.table.items
        super().__init__(number, items.next_symbol[item - 1] if number else 0)
        self._states = states

    def look_up(self, symbol: int) -> Any:
        states, table = self._states, self._states.table
        row, targets = table.rows[self.number], table.states[self.number].transitions
        if symbol > table.grammar.terminal_count:
            return states[targets[symbol]]
        bit, fork = 1 << symbol, states.forks.get(self.number)
        reductions = (fork if fork and fork.terminals & bit else row).reductions
        rules = [rule for rule, terminals in reductions if terminals & bit]
        if not (rules or (row.shifts | row.errors) & bit or row.default is None):
            rules = [row.default]
        target = states[targets[symbol]] if row.shifts & bit else None
        return target, _yy_in_turn(target is not None, [states.rules[n] for n in rules])


class Bottom(_YYVertex):
    __slots__ = ()

    def __init__(self, state: _YYMoves) -> None:
        super().__init__(state, None, 0, None)


def stack_words(
    names: Sequence[str], vertex: _YYVertex, above: Sequence[_YYEdge] = ()
) -> list[str]:
    """As in an LR trace. Where stacks have merged, the part that differs is in braces."""
    edges = [*above[::-1]]
    while vertex.below and not vertex.others and len(edges) < SHOWN_STACK:
        edges.append(vertex)
        vertex = vertex.below
    branches = [_branch(edge) for edge in vertex.edges[:_SHOWN_BRANCHES]]
    if len(branches) < 2:
        return ["0", *_words(names, edges[::-1])]
    shared = sum(len({*same}) == 1 for same in zip(*branches, strict=False))
    is_whole = not any(branch[0].below.below for branch in branches)
    words = ["0" if is_whole else "…", *_words(names, branches[0][:shared])]
    for count, branch in enumerate(branches):
        words += ["|" if count else "{", *_words(names, branch[shared:])[:-1]]
    words += ["|", "…"] * (len(vertex.edges) > _SHOWN_BRANCHES)
    return [*words, "}", str(vertex.state.number), *_words(names, edges[::-1])]


def _branch(edge: _YYEdge) -> list[_YYEdge]:
    edges = [edge]
    while edges[-1].below.below and len(edges) < SHOWN_STACK:
        edges.append(edges[-1].below)
    return edges[::-1]


def _words(names: Sequence[str], edges: Sequence[_YYEdge]) -> list[str]:
    return [w for e in edges for w in (names[e.state.symbol], str(e.state.number))]
