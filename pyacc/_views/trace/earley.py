"""Parsing by any grammar: Earley, "An efficient context-free parsing algorithm" (1970).

This is the search of a pushdown automaton, with the runs that reach the same point
merged, so that left recursion, cycles and ε-rules cannot make it endless.

An item is a dotted rule with the position where it began. For each we keep the first
two ways in which it was reached. First ways refer only to what was found earlier, so
they make a finite tree; and if the input has a second tree, some node of that first
one has a second way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import deriving
from pyacc._tables.lr.lr0 import number_items
from pyacc._views.trace.model import InputToken, Tree
from pyacc._views.trace.recorder import MAX_STEPS, refuse_long_trace

MAX_ITEMS = 3_000_000
MAX_MOVES = 20_000_000

# A symbol, and the stretch of the input that it derives.
_Node = tuple[int, int, int]


@record
class Search:
    trees: tuple[Tree, ...]  # none, one, or two of several
    reached: int  # the length of the longest beginning of a sentence
    expected: tuple[int, ...]  # what could come there
    # Without a tree: the rules begun when that point is reached, from the start symbol
    # down, each with the children that it has finished.
    unfinished: tuple[Tree, ...]


@dataclass
class _Column:
    """An entry is origin * (number of dotted rules) + dotted rule."""

    # For each entry, where the symbol before its dot began.
    ways: dict[int, int] = field(default_factory=dict)
    second_ways: dict[int, int] = field(default_factory=dict)
    waiting: dict[int, list[int]] = field(default_factory=dict)  # by next symbol
    # For a nonterminal and its origin, the entries that finish it.
    finished: dict[tuple[int, int], int] = field(default_factory=dict)
    second_finished: dict[tuple[int, int], int] = field(default_factory=dict)


def search(grammar: Grammar, tokens: Sequence[InputToken]) -> Search:
    chart = _Chart(grammar, tokens)
    reached = len(chart.columns) - 1
    if reached < len(tokens):
        waiting = chart.columns[-1].waiting
        expected = tuple(filter(grammar.is_terminal, waiting))
        return Search((), reached, expected, chart.unfinished())
    root = (grammar.accept, 0, reached)
    trees = [chart.tree(root, second=False), chart.tree(root, second=True)]
    return Search(tuple(t.children[-2] for t in trees if t), reached, (), ())


class _Chart:
    def __init__(self, grammar: Grammar, tokens: Sequence[InputToken]) -> None:
        self._grammar = grammar
        self._tokens = tokens
        self._items = number_items(grammar)
        self._stride = len(self._items.rule)
        generating = deriving(grammar, grammar.terminals)
        self._predicted = [
            [
                self._items.first[number]
                for number in numbers
                if generating.issuperset(grammar.rules[number].rhs)
            ]
            for numbers in grammar.rules_of
        ]
        self._moves = self._size = self._nodes = 0
        self._wants_second = False
        self.columns = [_Column(dict.fromkeys(self._predicted[grammar.accept], 0))]
        for position, token in enumerate(tokens):
            self._close(position)
            waiting = self.columns[-1].waiting
            fallback = grammar.declarations.fallbacks.get(token.symbol, token.symbol)
            if not (readers := waiting.get(token.symbol) or waiting.get(fallback)):
                return
            self.columns.append(_Column({entry + 1: position for entry in readers}))
        self._close(len(tokens))

    def _close(self, position: int) -> None:
        column, items = self.columns[position], self._items
        ways, pending = column.ways, list(column.ways)

        def advance(entries: Sequence[int], split: int) -> None:
            self._moves += len(entries)
            for entry in entries:
                if entry + 1 not in ways:
                    ways[entry + 1] = split
                    pending.append(entry + 1)
                elif entry + 1 not in column.second_ways:
                    column.second_ways[entry + 1] = split

        for entry in pending:
            origin, item = divmod(entry, self._stride)
            symbol = items.next_symbol[item]
            if symbol < 0:
                lhs = self._grammar.rules[items.rule[item]].lhs
                if column.finished.setdefault((lhs, origin), entry) == entry:
                    advance(self.columns[origin].waiting.get(lhs, ()), origin)
                else:
                    column.second_finished.setdefault((lhs, origin), entry)
                continue
            if symbol not in column.waiting:
                new = [position * self._stride + i for i in self._predicted[symbol]]
                ways.update(dict.fromkeys(new, position))
                pending += new
            column.waiting.setdefault(symbol, []).append(entry)
            if (symbol, position) in column.finished:
                advance((entry,), position)
        self._size += len(pending)
        if self._size > MAX_ITEMS or self._moves > MAX_MOVES:
            fail(
                self._grammar.source.name,
                f"the search was given up after {position:,} tokens",
                "its work can grow as the cube of the input's length; "
                "trace a shorter input, or choose another --method",
            )

    def tree(self, root: _Node, *, second: bool) -> Tree | None:
        """With `second`, take the second way at the first node that has one."""
        self._wants_second, self._nodes = second, 0
        tree = self._build(root)
        return None if self._wants_second else tree

    def _build(self, root: _Node) -> Tree:
        path: list[tuple[int, Iterator[_Node], list[Tree]]] = [(0, iter([root]), [])]
        while True:
            rule, rest, children = path[-1]
            node = next(rest, None)
            if node is None:
                path.pop()
                if not path:
                    return children[0]
                lhs = self._grammar.rules[rule].lhs
                path[-1][2].append(Tree(lhs, rule, tuple(children)))
            elif self._grammar.is_terminal(node[0]):
                children.append(Tree(node[0], token=self._tokens[node[1]]))
            else:
                entry = self._finisher(node)
                rule = self._items.rule[entry % self._stride]
                path.append((rule, iter(self._children(entry, node[2])), []))

    def _finisher(self, node: _Node) -> int:
        self._nodes += 1
        if self._nodes > MAX_STEPS:
            refuse_long_trace(self._grammar)
        symbol, start, end = node
        column = self.columns[end]
        if self._wants_second and (symbol, start) in column.second_finished:
            self._wants_second = False
            return column.second_finished[symbol, start]
        return column.finished[symbol, start]

    def _children(self, entry: int, end: int) -> list[_Node]:
        """The symbols before an entry's dot."""
        children = []
        for _ in range(self._items.dot(entry % self._stride)):
            column = self.columns[end]
            start = column.ways[entry]
            if self._wants_second and entry in column.second_ways:
                self._wants_second = False
                start = column.second_ways[entry]
            entry -= 1
            children.append((self._items.next_symbol[entry % self._stride], start, end))
            end = start
        return children[::-1]

    def unfinished(self) -> tuple[Tree, ...]:
        """Climb from an entry that read the last token, by those that predicted it."""
        end = len(self.columns) - 1
        chain = []
        entry = next(iter(self.columns[end].ways), None)
        while entry is not None:
            origin, item = divmod(entry, self._stride)
            rule = self._items.rule[item]
            lhs = self._grammar.rules[rule].lhs
            if lhs == self._grammar.accept:
                break
            children = tuple(map(self._build, self._children(entry, end)))
            chain.append(Tree(lhs, rule, children))
            entry, end = self.columns[origin].waiting[lhs][0], origin
        return tuple(reversed(chain))
