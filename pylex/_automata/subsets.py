"""From an NFA to a DFA over classes of characters.

The subset construction of Rabin and Scott, "Finite automata and their decision
problems" (1959).
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable

from lexyacc._base.record import record
from pylex._automata.alphabet import distinct, partition
from pylex._automata.model import DEAD, Dfa, Nfa
from pylex._spec.model import CharSet

MAX_STATES = 50_000
# Few states can still be too much, if each is huge. Work is counted in NFA states
# visited and table cells filled, and this much is allowed for each state allowed.
_WORK_PER_STATE = 400

Subset = tuple[int, ...]


@record
class Subsets:
    """A DFA in which each state accepts every rule that matches, best first."""

    dfa: Dfa
    members: tuple[Subset, ...]  # the NFA's states behind each of its own


class TooManyStates(Exception):
    def __init__(self, subsets: list[Subset], limit: int) -> None:
        super().__init__(f"the DFA outgrows the limit of {limit:,} states")
        self.subsets = subsets
        self.limit = limit


def determinise(
    nfa: Nfa,
    *,
    classes: tuple[CharSet, ...] | None = None,
    as_in_books: bool = False,
    max_states: int | None = None,
    progress: Callable[[str], None] = lambda status: None,
) -> Subsets:
    """States are numbered as they are found; the empty subset is DEAD.

    A subset holds only the states that read a character or accept, unless
    `as_in_books` asks for whole closures.
    """
    limit = MAX_STATES if max_states is None else max_states
    if classes is None:
        sets = distinct(chars for moves in nfa.moves for chars, _ in moves)
        if len(sets) > max(limit, MAX_STATES):  # the classes alone would fill memory
            raise TooManyStates([], limit)
        classes = partition(sets)
    construction = _Construction(nfa, classes, as_in_books, limit)
    starts = tuple(construction.state_of(start) for start in nfa.starts)
    rows = []
    for subset in construction.subsets:  # which grows meanwhile
        rows.append(construction.row(subset))
        if len(rows) % 4096 == 0:
            progress(f"{len(rows):,} states")
    accepts = tuple(
        tuple(sorted({nfa.accepts[state] for state in subset if state in nfa.accepts}))
        for subset in construction.subsets
    )
    return Subsets(
        Dfa(classes, tuple(rows), accepts, starts), tuple(construction.subsets)
    )


class _Construction:
    def __init__(
        self, nfa: Nfa, classes: tuple[CharSet, ...], whole: bool, limit: int
    ) -> None:
        self.empty_moves = nfa.empty_moves
        self.class_count = len(classes)
        self.limit = limit
        self.work_left = _WORK_PER_STATE * max(limit, MAX_STATES)
        self.subsets: list[Subset] = []
        self.by_subset: dict[Subset, int] = {}
        self.by_kernel: dict[Subset, int] = {}
        self.kept = [
            whole or bool(moves) or state in nfa.accepts
            for state, moves in enumerate(nfa.moves)
        ]
        # A label is a set of characters on a move, known by its number.
        self.label_classes: list[list[int]] = []
        self.moves = self._labelled_moves(nfa, classes)
        self.layouts: dict[Subset, tuple[list[Subset], list[int]]] = {}

    def _labelled_moves(
        self, nfa: Nfa, classes: tuple[CharSet, ...]
    ) -> list[tuple[tuple[int, int], ...]]:
        firsts = [chars[0][0] for chars in classes]
        by_identity = {id(chars): chars for moves in nfa.moves for chars, _ in moves}
        by_value: dict[CharSet, int] = {}
        labels = {
            key: by_value.setdefault(chars, len(by_value))
            for key, chars in by_identity.items()
        }
        for chars in by_value:
            inside: list[int] = []
            for low, high in chars:
                inside += range(bisect_left(firsts, low), bisect_left(firsts, high + 1))
            self._spend(len(inside))
            self.label_classes.append(inside)
        return [
            tuple([(labels[id(chars)], target) for chars, target in moves])
            for moves in nfa.moves
        ]

    def _spend(self, work: int) -> None:
        self.work_left -= work
        if self.work_left < 0 or len(self.subsets) > self.limit:
            raise TooManyStates(self.subsets, self.limit)

    def state_of(self, kernel: Subset) -> int:
        state = self.by_kernel.get(kernel)
        if state is None:
            reached = closure(self.empty_moves, kernel)
            subset = tuple(sorted(filter(self.kept.__getitem__, reached)))
            state = self.by_subset.setdefault(subset, len(self.subsets))
            if state == len(self.subsets):
                self.subsets.append(subset)
            self.by_kernel[kernel] = state
            self._spend(len(reached))
        return state

    def row(self, subset: Subset) -> tuple[int, ...]:
        targets = defaultdict(list)
        for state in subset:
            for label, target in self.moves[state]:
                targets[label].append(target)
        groups, group_of_class = self._layout(tuple(sorted(targets)))
        reached = []
        work = len(subset) + self.class_count
        for labels in groups:
            kernel: list[int] = []
            for label in labels:
                kernel += targets[label]
            work += len(kernel)
            reached.append(self.state_of(tuple(kernel)) if kernel else DEAD)
        self._spend(work)
        return tuple(map(reached.__getitem__, group_of_class))

    def _layout(self, labels: Subset) -> tuple[list[Subset], list[int]]:
        """Classes that lie in the same labels lead to the same state: group them."""
        if labels not in self.layouts:
            holders: list[list[int]] = [[] for _ in range(self.class_count)]
            for label in labels:
                self._spend(len(self.label_classes[label]))
                for number in self.label_classes[label]:
                    holders[number].append(label)
            groups: dict[Subset, int] = {}
            numbers = [groups.setdefault(tuple(key), len(groups)) for key in holders]
            self.layouts[labels] = list(groups), numbers
        return self.layouts[labels]


def closure(successors: tuple[tuple[int, ...], ...], states: Iterable[int]) -> set[int]:
    """The states, and all that can be reached from them."""
    reached = set(states)
    pending = list(reached)
    for state in pending:
        for target in successors[state]:
            if target not in reached:
                reached.add(target)
                pending.append(target)
    return reached
