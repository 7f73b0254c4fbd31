"""A graph-structured stack, whose edges are the nodes of a shared forest.

This is Tomita's algorithm (1985) with two changes. A reduction pops one symbol at a
time, and reductions that meet go on as one, so that the work is cubic however long the
rules are (as in Scott, Johnstone and Economopoulos, "BRNGLR", 2007). And one that
passes a vertex of the current level waits there for edges that come later, which makes
empty rules and hidden left recursion right with no change to the table.

A node of the forest is an edge, not a symbol and a span: precedence can allow a phrase
after one state and forbid it after another.

Generated parsers hold a copy of all that follows the imports.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any


def _yy_reduce_all(
    tops: list[_YYVertex], terminal: int, test: Callable[..., Any] | None = None
) -> tuple[list[tuple[_YYVertex, _YYMoves]], Iterable[_YYVertex]]:
    """Make every reduction; gives those that can then shift, and the new vertices.

    The order is Bison's, as far as it has one: %merge sees readings in that order.
    """
    level = tops[0].level
    shifts: list[tuple[_YYVertex, _YYMoves]] = []
    split_off: list[tuple[_YYVertex, _YYMoves]] = []
    made: dict[int, _YYVertex] = {}
    waiting: dict[_YYVertex, list[Any]] = {}
    tails: dict[Any, list[Any]] = {}
    work: list[Any] = []
    for top in tops:
        work.append((None, 0, top, None, shifts))
        while work:
            rule, left, vertex, path, lane = work.pop()
            while left and not vertex.others and vertex.level < level:
                left, vertex, path = (
                    left - 1,
                    vertex.below or vertex.unfold(),
                    (vertex, path),
                )
            if left:
                if not rule.is_predicate:  # which must see each path by itself
                    tail = tails.setdefault((vertex, rule, left), [])
                    tail.append(path)
                    if len(tail) > 1:
                        continue
                    path = tail
                if vertex.level == level:
                    waiting.setdefault(vertex, []).append((rule, left - 1, path))
                for edge in vertex.edges[::-1]:
                    work.append((rule, left - 1, edge.below, (edge, path), lane))
                continue
            edge = vertex
            if rule:
                if rule.is_predicate:
                    if test and not test(rule, vertex, path):
                        continue
                    if not rule.length:
                        vertex, path = _yy_apart(vertex, path), None
                below, state = vertex, vertex.state[rule.lhs]
                vertex = made.get(state.number)
                if vertex is None:
                    vertex = edge = _YYVertex(state, below, level, [(rule, path)])
                    made[state.number] = vertex
                elif edge := vertex.edge_to(below):
                    edge.readings.append((rule, path))
                    continue
                else:
                    edge = vertex.add(below, [(rule, path)])
                    for rule, left, path in waiting.get(vertex, ()):
                        work.append((rule, left, below, (edge, path), lane))
            target, rules = vertex.state[terminal]
            if target is not None:
                if edge is vertex:
                    lane.append((vertex, target))
                lane = split_off
            for rule in rules:
                if not rule.pops:
                    work += [(rule, 0, vertex, None, lane)] * (edge is vertex)
                elif edge.others or not edge.below:
                    for each in edge.edges[::-1]:
                        work.append(
                            (rule, rule.pops - 1, each.below, (each, None), lane)
                        )
                else:
                    work.append((rule, rule.pops - 1, edge.below, (edge, None), lane))
                lane = split_off
    return shifts + split_off, made.values()


def _yy_apart(vertex: _YYVertex, path: Any) -> _YYVertex:
    """A copy of a path that has passed a predicate, as others to its top may not."""
    while path:
        edge, path = path
        vertex = _YYVertex(edge.state, vertex, edge.level, edge.readings, edge.item)
    return vertex


def _yy_shift_all(shifts: list[Any], item: Any) -> list[_YYVertex]:
    level = shifts[0][0].level + 1
    tops: dict[int, _YYVertex] = {}
    for below, state in shifts:
        if state.number in tops:
            tops[state.number].add(below, None)
        else:
            tops[state.number] = _YYVertex(state, below, level, None, item)
    return [*tops.values()]


def _yy_viable(tops: list[_YYVertex], terminals: list[int]) -> int:
    """The bit set of those that some stack would shift. No predicate is asked."""
    found = 0
    while terminals:
        first, others = terminals[0], []
        made = _yy_reduce_all(tops, first)[1]
        states = [vertex.state for vertex in (*tops, *made)]
        for terminal in terminals:
            if any(state[terminal][1] != state[first][1] for state in states):
                others.append(terminal)
            elif any(state[terminal][0] is not None for state in states):
                found |= 1 << terminal
        terminals = others
    return found


def _yy_is_forked(top: _YYVertex) -> bool:
    """Whether more than one stack has this top. No vertex is walked over twice."""
    passed, vertex = [], top
    while vertex.is_forked is None and not vertex.others:
        passed.append(vertex)
        vertex = vertex.below
    is_forked = vertex.is_forked is not False
    for vertex in passed:
        vertex.is_forked = is_forked
    return is_forked


def _yy_survivor(vertices: list[_YYVertex], terminal: int, foot: Any) -> _YYVertex:
    """Where to recover when none takes a terminal: the `error` that loses least.

    The search does not go below a vertex of the class `foot`.
    """
    error, found = 1, {}
    pending = [v for v in vertices if v.state[terminal] == (None, ())] or [*vertices]
    while pending:
        if (vertex := pending.pop()) not in found:
            is_foot = isinstance(vertex, foot)
            found[vertex] = vertex.state[error][0] is not None, is_foot
            pending += [] if is_foot else [edge.below for edge in vertex.edges]
    return max(found, key=lambda v: (found[v][0], any(found[v]), v.level))


def _yy_in_turn(shifts: bool, rules: list[_YYRule]) -> tuple[_YYRule, ...]:
    """A cell's reductions, for the work list: what yacc would do is taken last."""
    return (*rules[::-1],) if shifts else (*rules[:1], *rules[:0:-1])


class _YYRule:
    __slots__ = "is_predicate", "length", "lhs", "number", "pops", "reach", "reducer"

    def __init__(
        self, number: int, lhs: int, length: int, reach: int = 0, reducer: Any = None
    ) -> None:
        self.number, self.lhs, self.reach, self.reducer = number, lhs, reach, reducer
        self.length = length
        self.pops = length  # a predicate among symbols pops those that it looks at
        self.is_predicate = False


class _YYMoves(dict[int, "Any"]):
    """A state. A nonterminal gives a state; a terminal, (state or None, rules)."""

    def __init__(self, number: int, symbol: int) -> None:
        self.number = number
        self.symbol = symbol  # by which it is entered

    def look_up(self, symbol: int) -> Any:
        raise NotImplementedError

    def __missing__(self, symbol: int) -> Any:
        return self.setdefault(symbol, self.look_up(symbol))


class _YYVertex:
    """A state on top of some stacks. As most have one edge, it is also its first edge.

    An edge is a symbol on a stack: a leaf with its item, or a phrase with its readings.
    A reading is (rule, path), and a path is None, (edge, path), or a list of paths.
    First edges, first readings and first paths make no cycle.
    """

    __slots__ = "below", "is_forked", "item", "level", "others", "readings", "state"

    def __init__(
        self, state: Any, below: Any, level: int, readings: Any, item: Any = None
    ) -> None:
        self.state = state
        self.below = below
        self.level = level  # how many tokens lie before it
        self.readings = readings
        self.item = item
        self.others: Any = None  # the other edges, by the vertex below
        self.is_forked: bool | None = None

    def unfold(self) -> Any:
        """Find `below`, for a vertex that was made without; None at the bottom."""

    @property
    def edges(self) -> list[_YYEdge]:
        if self.others:
            return [self, *self.others.values()]
        return [self] if self.below or self.unfold() else []

    def edge_to(self, below: _YYVertex) -> Any:
        return self if below is self.below else self.others and self.others.get(below)

    def add(self, below: _YYVertex, readings: Any) -> _YYEdge:
        edge = _YYEdge(self.state, below, self.level, readings, self.item)
        self.others = self.others or {}
        self.others[below] = edge
        return edge


_YYEdge = _YYVertex
