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
    work: list[Any] = [(None, 0, top, None, shifts) for top in tops[::-1]]
    while work:
        rule, left, vertex, path, lane = work.pop()
        if rule is None:
            is_new, edges = True, [*vertex.edges.values()][::-1]
        else:
            while left and vertex.level < level and (edge := vertex.only):
                left, vertex, path = left - 1, edge.below, (edge, path)
            if left:
                if not rule.is_predicate:  # which must see each path by itself
                    tail = tails.setdefault((vertex, rule, left), [])
                    tail.append(path)
                    if len(tail) > 1:
                        continue
                    path = tail
                if vertex.level == level:
                    waiting.setdefault(vertex, []).append((rule, left - 1, path))
                for edge in reversed(vertex.edges.values()):
                    work.append((rule, left - 1, edge.below, (edge, path), lane))
                continue
            if rule.is_predicate:
                if test and not test(rule, vertex, path):
                    continue
                if not rule.length:
                    vertex, path = _yy_apart(vertex, path), None
            below, state = vertex, vertex.state[rule.lhs]
            vertex = made.get(state.number)
            if is_new := vertex is None:
                edge = _YYEdge(state, below, level, [(rule, path)])
                vertex = made[state.number] = _YYVertex(edge)
            elif below in vertex.edges:
                vertex.edges[below].readings.append((rule, path))
                continue
            else:
                edge = _YYEdge(state, below, level, [(rule, path)])
                vertex.edges[below], vertex.only = edge, None
                for rule, left, path in waiting.get(vertex, ()):
                    work.append((rule, left, below, (edge, path), lane))
            edges = [edge]
        target, rules = vertex.state[terminal]
        if target is not None:
            if is_new:
                lane.append((vertex, target))
            lane = split_off
        for rule in rules:
            if rule.pops:
                for edge in edges:
                    work.append((rule, rule.pops - 1, edge.below, (edge, None), lane))
            elif is_new:
                work.append((rule, 0, vertex, None, lane))
            lane = split_off
    return shifts + split_off, made.values()


def _yy_apart(vertex: _YYVertex, path: Any) -> _YYVertex:
    """A copy of a path that has passed a predicate, as others to its top may not."""
    while path:
        edge, path = path
        edge = _YYEdge(edge.state, vertex, edge.level, edge.readings, edge.item)
        vertex = _YYVertex(edge)
    return vertex


def _yy_shift_all(shifts: list[Any], item: Any) -> list[_YYVertex]:
    level = shifts[0][0].level + 1
    tops: dict[int, _YYVertex] = {}
    for below, state in shifts:
        edge = _YYEdge(state, below, level, None, item)
        if top := tops.get(state.number):
            top.edges[below], top.only = edge, None
        else:
            tops[state.number] = _YYVertex(edge)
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
    while vertex.is_forked is None and vertex.only:
        passed.append(vertex)
        vertex = vertex.only.below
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
            pending += () if is_foot else vertex.edges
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


class _YYEdge:
    """A symbol on a stack: a leaf with its item, or a phrase with its readings.

    A reading is (rule, path). A path is None, (edge, path), or a list of paths.
    """

    __slots__ = "below", "item", "level", "readings", "state"

    def __init__(
        self,
        state: Any,
        below: _YYVertex,
        level: int,
        readings: Any,
        item: Any = None,
    ) -> None:
        self.state = state
        self.below = below
        self.level = level  # how many tokens lie before its end
        self.readings = readings
        self.item = item


class _YYVertex:
    """A state on top of some stacks. First edges and first readings make no cycle."""

    __slots__ = "edges", "is_forked", "level", "only", "state"

    def __init__(self, edge: _YYEdge) -> None:
        self.state = edge.state
        self.level = edge.level
        self.edges = {edge.below: edge}
        self.only: _YYEdge | None = edge
        self.is_forked: bool | None = None

    @property
    def first(self) -> _YYEdge:
        return next(iter(self.edges.values()))
