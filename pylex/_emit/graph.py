"""A DFA seen as a graph, with one edge for all the classes that lead to one state."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from lexyacc._bitset import members
from pylex._automata.model import DEAD, Dfa

# A state's successors, each with the bit set of the classes that lead there.
Edges = Sequence[Mapping[int, int]]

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

    def __init__(self, dfa: Dfa) -> None:
        self.classes = dfa.classes
        self.edges = edges_of(dfa)

    @cached_property
    def ascii(self) -> list[str]:
        """The ASCII characters of each class."""
        return [
            "".join(chr(p) for low, high in c for p in range(low, min(high + 1, 128)))
            for c in self.classes
        ]

    def exact(self, root: int, most: int) -> dict[int, list[str] | None]:
        letters = [
            (
                "".join(chr(p) for low, high in c for p in range(low, high + 1))
                if sum(high - low + 1 for low, high in c) <= most
                else None
            )
            for c in self.classes
        ]
        return self._texts(root, letters, most)

    def shapes(self, root: int, most: int) -> dict[int, list[str] | None]:
        """ASCII texts only, with one character to stand for each class."""
        return self._texts(root, [letters[-1:] for letters in self.ascii], most)

    def _texts(
        self, root: int, letters: Sequence[str | None], most: int
    ) -> dict[int, list[str] | None]:
        """None stands for more than `most`."""
        states = sorted(reachable(self.edges, [root]))
        found: dict[int, list[str] | None] = {state: [] for state in states}
        found[root] = [""]
        ordered = self._before_any_cycle(states)
        for state in ordered:
            for target, mask in self.edges[state].items():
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
