"""Patterns run both ways: for the longest match, as lex does, or as `re` does.

`re` backtracks, but its result is that of a DFA whose states are ordered lists of NFA
states, cut off after the first that has matched (Cox, "Regular Expression Matching: the
Virtual Machine Approach", 2009). So the two can be compared state by state.
"""

from collections.abc import Iterable, Iterator, Sequence

from pyacc._convert.ply.patterns import sets, tree
from pyacc._convert.ply.patterns.reading import UntranslatableError
from pyacc._convert.ply.patterns.tree import Chars, Node

MAX_NFA_STATES = 100_000
MAX_EXPLORED = 20_000  # pairs of states, in one comparison

State = tuple[int, ...]


class Automaton:
    """NFA states below `count` are the ends of the patterns with these numbers."""

    def __init__(self, patterns: Sequence[Node], *, as_re: bool) -> None:
        self._as_re = as_re
        self._count = len(patterns)
        self._reads = [0] * len(patterns)
        self._onward: list[list[int]] = [[] for _ in patterns]
        self._exits: dict[int, int] = {}  # of each loop
        self._steps: dict[tuple[State, str], State] = {}
        self._readers: dict[str, set[int]] = {}
        self.start = self._closed([self._add(p, n) for n, p in enumerate(patterns)])

    @property
    def sets(self) -> list[int]:
        return [chars for chars in self._reads if chars]

    def _new(self, onward: list[int], reads: int = 0) -> int:
        if len(self._reads) > MAX_NFA_STATES:
            raise UntranslatableError("so many repetitions")
        self._reads.append(reads)
        self._onward.append(onward)
        return len(self._reads) - 1

    def _add(self, node: Node, then: int) -> int:
        match node:
            case Chars(members):
                return self._new([then] if members else [], members)
            case tree.Caseless(body):
                return self._add(body, then)
            case tree.Choice(options):
                return self._new([self._add(option, then) for option in options])
            case tree.Sequence(parts):
                for part in reversed(parts):
                    then = self._add(part, then)
                return then
        assert isinstance(node, tree.Repeat)
        state = then
        for _ in range(1 if node.most is None else node.most - node.least):
            fork = self._new([])
            ways = [self._add(node.body, fork if node.most is None else state), then]
            self._onward[fork] += ways[::-1] if node.lazy else ways
            self._exits |= {fork: then} if node.most is None else {}
            state = fork
        for _ in range(node.least):
            state = self._add(node.body, state)
        return state

    def _closed(self, states: list[int]) -> State:
        found, seen, pending = [], set(), states[::-1]
        while pending:
            if (state := pending.pop()) in seen:
                # After a round that reads nothing, `re` leaves the loop.
                pending += [self._exits[state]] if state in self._exits else []
                continue
            seen.add(state)
            if state >= self._count and not self._reads[state]:
                pending += self._onward[state][::-1]
                continue
            found.append(state)
            if state < self._count and self._as_re:
                break
        return tuple(found if self._as_re else sorted(found))

    def step(self, state: State, character: str) -> State:
        if (state, character) not in self._steps:
            if character not in self._readers:
                bit = 1 << ord(character)
                reading = {n for n, chars in enumerate(self._reads) if chars & bit}
                self._readers[character] = reading
            readers = self._readers[character]
            moved = [self._onward[each][0] for each in state if each in readers]
            self._steps[state, character] = self._closed(moved)
        return self._steps[state, character]

    def matched(self, state: State) -> list[int]:
        return [each for each in state if each < self._count]

    def matches(self, text: str) -> list[tuple[int, int]]:
        """The length and pattern of each match at the start of `text`, the best first."""
        state = self.start
        found = [(0, number) for number in self.matched(state)]
        for length, character in enumerate(text, 1):
            state = self.step(state, character)
            found[:0] = [(length, number) for number in self.matched(state)]
        return found


def alphabet(automata: Iterable[Automaton]) -> dict[str, int]:
    """The classes of characters that the automata tell apart, each by an example."""
    classes = sets.partition(chars for each in automata for chars in each.sets)
    return {sets.example(chars): chars for chars in classes}


def explore(*automata: Automaton) -> Iterator[tuple[str, tuple[State, ...]]]:
    """A shortest text for each way that the automata can stand, in order of length."""
    letters = alphabet(automata)
    queue = [("", tuple(each.start for each in automata))]
    seen = {queue[0][1]}
    for text, states in queue:
        yield text, states
        for letter in letters:
            pairs = zip(automata, states, strict=True)
            moved = tuple([each.step(state, letter) for each, state in pairs])
            if any(moved) and moved not in seen:
                seen.add(moved)
                queue.append((text + letter, moved))
        if len(queue) > MAX_EXPLORED:
            raise UntranslatableError("patterns too intricate to compare")


def means_the_same(original: Node, translation: Node) -> bool:
    """Is the longest match of `translation` always what `re` finds for `original`?"""
    theirs = Automaton([original], as_re=True)
    ours = Automaton([translation], as_re=False)
    return all(
        theirs.matched(their) == ours.matched(our)
        for _, (their, our) in explore(theirs, ours)
    )
