"""A DFA seen as a graph, with one edge for all the classes that lead to one state."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from lexyacc._base.bitset import members
from pylex._automata.model import DEAD, Dfa
from pylex._spec.model import CharSet

# A state's successors, each with the bit set of the classes that lead there.
Edges = Sequence[Mapping[int, int]]

# What leads to each state; None for more texts than were asked for.
Texts = Mapping[int, list[str] | None]

_LONGEST_LISTED = 60


def edges_of(dfa: Dfa) -> Edges:
    edges = []
    for row in dfa.moves:
        masks: dict[int, int] = {}
        for number, target in enumerate(row):
            if target != DEAD:
                masks[target] = masks.get(target, 0) | 1 << number
        edges.append(masks)
    return edges


def backward(edges: Edges) -> Edges:
    turned: list[dict[int, int]] = [{} for _ in edges]
    for state, masks in enumerate(edges):
        for target, mask in masks.items():
            turned[target][state] = mask
    return turned


def reachable(edges: Edges, roots: Iterable[int], within: int = -1) -> set[int]:
    """The roots and what they lead to through the bit set of states `within`."""
    seen = set(roots)
    pending = list(seen)
    while pending:
        for target in edges[pending.pop()]:
            if target not in seen and (within < 0 or within >> target & 1):
                seen.add(target)
                pending.append(target)
    return seen


class Spelling:
    """Lists the texts that lead to each state, where they are few."""

    def __init__(self, classes: Sequence[CharSet], edges: Edges) -> None:
        self.classes = classes
        self.edges = edges
        self._known: dict[tuple[str, int, int], Texts] = {}

    @cached_property
    def ascii(self) -> list[str]:
        """The ASCII characters of each class."""
        return [
            "".join(chr(p) for low, high in c for p in range(low, min(high + 1, 128)))
            for c in self.classes
        ]

    def towards(self, ends: Iterable[int]) -> "Spelling":
        """Without the states that lead to none of these."""
        kept = reachable(backward(self.edges), ends)
        edges = [{t: m for t, m in masks.items() if t in kept} for masks in self.edges]
        return Spelling(self.classes, edges)

    def exact(self, root: int, most: int) -> Texts:
        key = "exact", root, most
        if key not in self._known:
            letters = [_letters(ranges, most) for ranges in self.classes]
            self._known[key] = self._texts(root, letters, most)
        return self._known[key]

    def shapes(self, root: int, most: int) -> Texts:
        """ASCII texts only, with one character to stand for each class."""
        key = "shapes", root, most
        if key not in self._known:
            self._known[key] = self._texts(root, [a[-1:] for a in self.ascii], most)
        return self._known[key]

    def _texts(self, root: int, letters: Sequence[str | None], most: int) -> Texts:
        states = sorted(reachable(self.edges, [root]))
        found: dict[int, list[str] | None] = {state: [] for state in states}
        found[root] = [""]
        ordered = self._before_any_cycle(states)
        for state in ordered:
            for target, mask in self.edges[state].items():
                if found[target] is None:
                    continue
                steps = [letters[number] for number in members(mask)]
                found[target] = _extended(found[target], found[state], steps, most)
        return found | dict.fromkeys(set(states).difference(ordered))

    def _before_any_cycle(self, states: Sequence[int]) -> list[int]:
        sorter = TopologicalSorter[int](dict.fromkeys(states, ()))
        for state in states:
            for target in self.edges[state]:
                sorter.add(target, state)
        with suppress(CycleError):
            sorter.prepare()
        ordered: list[int] = []
        while ready := sorter.get_ready():
            ordered += ready
            sorter.done(*ready)
        return ordered


def _letters(ranges: CharSet, most: int) -> str | None:
    if sum(high - low + 1 for low, high in ranges) > most:
        return None
    return "".join(chr(p) for low, high in ranges for p in range(low, high + 1))


def _extended(
    known: list[str] | None,
    prefixes: list[str] | None,
    steps: Sequence[str | None],
    most: int,
) -> list[str] | None:
    if known is None or prefixes is None or None in steps:
        return None
    letters = "".join(filter(None, steps))
    if len(known) + len(prefixes) * len(letters) > most:
        return None
    if any(len(prefix) >= _LONGEST_LISTED for prefix in prefixes):
        return None
    return known + [prefix + letter for prefix in prefixes for letter in letters]
