"""How to tell which rule a token's text belongs to, without walking the DFA over it.

From the cheapest way to the dearest: the text is a key to its ready-made pair; its first
character settles the action; it is one of two by whether the text keeps to an alphabet,
as integers do and reals do not; its shape, the text with each character replaced by one
that stands for its class, is a key to the action. What is left is walked once a shape.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from lexyacc._base.bitset import bitset, members
from lexyacc._base.record import record
from pylex._automata.model import DEAD, Dfa
from pylex._emit.actions.results import Constant
from pylex._emit.fast.graph import Spelling, Texts, reachable

_MAX_SPELLINGS = 8  # of the texts that end in one state, after the first character
_MAX_FIRST_CHARACTERS = 32
_MAX_SHAPES = 64
_MAX_ALPHABET = 24
_MAX_FORKED_STATES = 5_000  # looking for an alphabet visits them all
_MAX_STATES_VISITED = 300_000


@record
class Outcome:
    """What happens on a match. `entry` is its Python text in a table of actions."""

    entry: str
    constant: Constant | None = None
    is_error: bool = False

    def __repr__(self) -> str:
        return self.entry


# Some characters; the outcome of a text that has no others; that of any other text.
Fork = tuple[str, Outcome, Outcome]


@dataclass
class Sorting:
    pairs: dict[str, tuple[str, object]] = field(default_factory=dict)
    by_first: dict[str, Outcome] = field(default_factory=dict)
    by_alphabet: dict[str, Fork] = field(default_factory=dict)
    by_shape: dict[str, Outcome] = field(default_factory=dict)
    # For a text with this first character whose shape is not listed.
    otherwise: dict[str, Outcome] = field(default_factory=dict)


def sort_texts(
    dfa: Dfa,
    spelling: Spelling,
    start: int,
    outcomes: Sequence[Outcome | None],
    unmatched: Outcome,
) -> Sorting:
    """`outcomes` has one a state: None where the fast path never ends."""
    sorting = Sorting()
    for number, target in enumerate(dfa.moves[start]):
        if target == DEAD:
            sorting.by_first |= dict.fromkeys(spelling.ascii[number], unmatched)
    visited = 0
    for first, mask in spelling.edges[start].items():
        numbers = [number for number in members(mask) if spelling.ascii[number]]
        if numbers and visited < _MAX_STATES_VISITED:
            is_copied = not dfa.accepts[first] and not unmatched.is_error
            alone = unmatched if is_copied else outcomes[first]
            group = _Group(spelling, first, numbers, outcomes, alone)
            group.add_to(sorting)
            visited += len(group.exact)
    return sorting


class _Group:
    """The tokens whose first character leads to one state."""

    def __init__(
        self,
        spelling: Spelling,
        first: int,
        numbers: Sequence[int],
        outcomes: Sequence[Outcome | None],
        alone: Outcome | None,
    ) -> None:
        self._spelling = spelling
        self._first = first
        self._numbers = numbers
        self._outcomes = outcomes
        self._alone = alone
        self._letters = "".join(spelling.ascii[number] for number in numbers)
        self.exact = spelling.exact(first, _MAX_SPELLINGS)

    def add_to(self, sorting: Sorting) -> None:
        matches = list(self._matches(self.exact))
        # An identifier that begins like a keyword is found as all others are.
        common = {outcome for outcome, rests in matches if rests is None}
        are_few = len(self._letters) <= _MAX_FIRST_CHARACTERS
        unlisted = set()
        for outcome, rests in matches:
            if outcome.constant and outcome not in common and rests and are_few:
                texts = (letter + rest for letter in self._letters for rest in rests)
                sorting.pairs |= {text: outcome.constant.pair(text) for text in texts}
            else:
                unlisted.add(outcome)
        if len(unlisted) == 1:
            sorting.by_first |= dict.fromkeys(self._letters, unlisted.pop())
        elif fork := self._fork(unlisted):
            sorting.by_alphabet |= dict.fromkeys(self._letters, fork)
        elif unlisted:
            self._add_shapes(sorting)

    def _fork(self, outcomes: Collection[Outcome]) -> Fork | None:
        """Not for constants, whose pairs are learnt, nor where a lone first is copied."""
        if len(outcomes) != 2 or any(outcome.constant for outcome in outcomes):
            return None
        if self._alone != self._outcomes[self._first]:
            return None
        edges, classes = self._spelling.edges, self._spelling.classes
        if len(edges) > _MAX_FORKED_STATES:
            return None
        for inside, outside in permutations(sorted(outcomes, key=repr)):
            ends = [state for state in self.exact if self._outcomes[state] == inside]
            towards = self._spelling.towards(ends).edges
            used = bitset(self._numbers)
            for state in reachable(towards, [self._first]):
                used |= sum(towards[state].values())
            alphabet = "".join(self._spelling.ascii[n] for n in members(used))
            is_ascii = all(classes[n][-1][1] < 128 for n in members(used))
            narrowed = [{t: m for t, m in row.items() if m & used} for row in edges]
            met = {self._outcomes[s] for s in reachable(narrowed, [self._first])}
            if is_ascii and len(alphabet) <= _MAX_ALPHABET and outside not in met:
                return "".join(sorted(alphabet)), inside, outside
        return None

    def _add_shapes(self, sorting: Sorting) -> None:
        matches = list(self._matches(self._spelling.shapes(self._first, _MAX_SHAPES)))
        usual = {outcome for outcome, rests in matches if rests is None}
        if len(usual) != 1:
            return
        sorting.otherwise |= dict.fromkeys(self._letters, *usual)
        letters = [self._spelling.ascii[number][-1] for number in self._numbers]
        for outcome, rests in matches:
            for shape in (letter + rest for letter in letters for rest in rests or ()):
                # The texts of one shape end in one state: all have a pair, or none.
                if outcome not in usual and shape not in sorting.pairs:
                    sorting.by_shape[shape] = outcome

    def _matches(self, texts: Texts) -> Iterator[tuple[Outcome, list[str] | None]]:
        """Each outcome, with what may follow the first character to bring it about."""
        if self._alone and not self._outcomes[self._first]:
            yield self._alone, [""]
        for state, rests in texts.items():
            if outcome := self._outcomes[state]:
                yield outcome, rests
