"""What is learnt of a lab as a whole, such as that some code writes through a pointer.

A fact is an edge of one graph, and a question is whether a path exists. The lab is
translated again and again, each time on what was learnt before, until nothing is new.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Set
from typing import TypeAlias

Key: TypeAlias = Hashable


class Facts:
    def __init__(self) -> None:
        self._new: set[tuple[Key, Key]] = set()
        self._forward: dict[Key, set[Key]] = defaultdict(set)
        self._backward: dict[Key, set[Key]] = defaultdict(set)
        self._reached: dict[tuple[Key, bool], set[Key]] = {}

    def add(self, subject: Key, fact: Key) -> None:
        """All that holds of `fact` holds of `subject` too."""
        if fact not in self._forward[subject]:
            self._new.add((subject, fact))

    def has(self, subject: Key, fact: Key) -> bool:
        return subject in self._search(fact, self._backward)

    def about(self, subject: Key) -> Set[Key]:
        return self._search(subject, self._forward)

    def learn(self) -> bool:
        """Let the new facts count, and say if there were any."""
        new, self._new, self._reached = self._new, set(), {}
        for subject, fact in new:
            self._forward[subject].add(fact)
            self._backward[fact].add(subject)
        return bool(new)

    def _search(self, start: Key, edges: Mapping[Key, set[Key]]) -> set[Key]:
        question = start, edges is self._forward
        if question not in self._reached:
            found = self._reached[question] = set()
            pending = [start]
            while pending:
                fresh = edges[pending.pop()] - found
                found |= fresh
                pending += fresh
        return self._reached[question]
