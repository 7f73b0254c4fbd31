"""How to tell which rule a token's text belongs to, without walking the DFA over it.

From the cheapest way to the dearest: the text is a key to its ready-made pair; its first
character settles the action; its shape, the text with each character replaced by one
that stands for its class, is a key to the action. What is left is walked once a shape.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lexyacc._bitset import members
from pylex._automata.model import DEAD, Dfa
from pylex._emit.graph import Spelling, Texts
from pylex._emit.results import Constant

_MAX_SPELLINGS = 8  # of the texts that end in one state, after the first character
_MAX_FIRST_CHARACTERS = 32
_MAX_SHAPES = 64
_MAX_STATES_VISITED = 300_000


@dataclass(frozen=True)
class Outcome:
    """What happens on a match. `entry` is its Python text in a table of actions."""

    entry: str
    constant: Constant | None = None
    is_error: bool = False

    def __repr__(self) -> str:
        return self.entry


@dataclass
class Sorting:
    pairs: dict[str, tuple[str, object]] = field(default_factory=dict)
    by_first: dict[str, Outcome] = field(default_factory=dict)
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
        elif unlisted:
            self._add_shapes(sorting)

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
