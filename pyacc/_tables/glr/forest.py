"""Reading the forest that a graph of stacks leaves: see graph.py. Nothing recurses.

Generated parsers hold a copy of all that follows the imports.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from pyacc._tables.glr.graph import _YYEdge, _YYRule


def _yy_ways(readings: list[Any]) -> Iterator[tuple[_YYRule, list[_YYEdge]]]:
    """Each rule and its children, the last to be found first, as in Bison."""
    pending = [(rule, path, ()) for rule, path in readings]
    while pending:
        rule, path, before = pending.pop()
        children: Any = [*before]
        while type(path) is tuple:
            child, path = path
            children.append(child)
        if path:
            pending += [(rule, rest, children) for rest in path]
        else:
            yield rule, children


def _yy_winners(
    edge: _YYEdge, ranks: dict[int, int], merges: dict[int, Any]
) -> tuple[list[Any], bool]:
    """The ways that %dprec leaves, and whether that settles it; if not, two of them.

    Several are settled if all have one %merge.
    """
    readings = edge.readings
    levels = [ranks.get(rule.number, 0) for rule, _ in readings]
    if best := max(levels):
        if 0 in levels:
            pair = [readings[levels.index(0)]], [readings[levels.index(best)]]
            return [next(_yy_ways(each)) for each in pair], False
        readings = [readings[n] for n, level in enumerate(levels) if level == best]
    ways = _yy_ways(readings)
    found = [next(ways)]
    merge = merges.get(found[0][0].number)
    for way in ways:
        if merge is None or merges.get(way[0].number) != merge:
            return [found[0], way], False
        found.append(way)
    return found, True


def _yy_first_children(path: Any) -> list[_YYEdge]:
    children = []
    while path:
        if type(path) is tuple:
            children.append(path[0])
        path = path[1] if type(path) is tuple else path[0]
    return children


def _yy_count(root: _YYEdge) -> int | float:
    """How many trees a phrase has; infinity if it contains one that derives itself."""
    counts: dict[int, int] = {}  # by the id of a list; 0 while it is being counted
    pending: list[Any] = [(root.readings, None)]
    while pending:
        paths, factors = pending.pop()
        if factors is not None:
            total = 0
            for lists in factors:
                product = 1
                for each in lists:
                    product *= counts[id(each)]
                total += product
            counts[id(paths)] = total
        elif id(paths) not in counts:
            counts[id(paths)] = 0
            factors = [*map(_yy_factors, paths)]
            pending.append((paths, factors))
            pending += [(each, None) for lists in factors for each in lists]
        elif not counts[id(paths)]:
            return float("inf")
    return counts[id(root.readings)]


def _yy_factors(path: Any) -> list[Any]:
    """The lists of alternatives along a path, or along a reading."""
    lists = []
    while type(path) is tuple:
        head, path = path
        if type(head) is _YYEdge and head.readings:
            lists.append(head.readings)
    return [*lists, path] if path else lists


def _yy_on_cycle(
    root: _YYEdge, ways: Callable[[Any], Any], is_open: dict[_YYEdge, bool]
) -> _YYEdge | None:
    """A phrase that contains itself. `is_open` remembers what has been searched."""
    pending = [(root, False)]
    while pending:
        edge, is_done = pending.pop()
        if is_done:
            is_open[edge] = False
        elif edge not in is_open:
            is_open[edge] = True
            pending.append((edge, True))
            for _, children in ways(edge) if edge.readings else ():
                pending += [(child, False) for child in children]
        elif is_open[edge]:
            return edge
    return None
