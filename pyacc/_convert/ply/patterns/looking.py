"""`re`'s automaton for a pattern with look-ahead inside it, as in `((?!-->).)*-->`.

Each thread carries the look-aheads that it has passed and that are still undecided. One
that is undecided where the match ends would need text beyond it, which a DFA has not got.
"""

from pyacc._convert.ply.patterns import tree
from pyacc._convert.ply.patterns.automaton import Automaton, State
from pyacc._convert.ply.patterns.reading import UntranslatableError
from pyacc._convert.ply.patterns.tree import Node

# For each undecided look-ahead, the NFA state that asks it and how far it has come.
_Pending = frozenset[tuple[int, State]]
_Thread = tuple[int, _Pending]


class LookingAutomaton(Automaton):
    """Its states are lists of threads, each known by a number; 0 is the match."""

    def __init__(self, pattern: Node) -> None:
        self._asks: dict[int, tuple[Automaton, bool]] = {}
        self._threads: list[_Thread] = [(0, frozenset())]
        self._numbers = {self._threads[0]: 0}
        super().__init__([pattern], as_re=True)

    @property
    def sets(self) -> list[int]:
        inner = (chars for ahead, _ in self._asks.values() for chars in ahead.sets)
        return [*super().sets, *inner]

    def _add(self, node: Node, then: int) -> int:
        if not isinstance(node, tree.Ahead):
            return super()._add(node, then)
        if any(isinstance(each, tree.Ahead) for each in tree.walk(node.body)):
            raise UntranslatableError("a look-ahead within a look-ahead")
        state = self._new([then])
        self._asks[state] = Automaton([node.body], as_re=False), node.is_wanted
        return state

    def _closed(self, states: list[int]) -> State:
        return self._spread([(state, frozenset()) for state in states])

    def _spread(self, threads: list[_Thread]) -> State:
        found, seen, left = [], set(), threads[::-1]
        while left:
            state, pending = thread = left.pop()
            if thread in seen:
                continue
            seen.add(thread)
            if state and not self._reads[state]:
                asked = (
                    {(state, self._asks[state][0].start)} if state in self._asks else ()
                )
                if (still := self._undecided(pending.union(asked))) is not None:
                    left += [(onward, still) for onward in self._onward[state][::-1]]
                continue
            if not state and pending:
                raise UntranslatableError("a look-ahead that may see past the match")
            found.append(self._numbers.setdefault(thread, len(self._threads)))
            self._threads += [thread] * (found[-1] == len(self._threads))
            if not state:
                break
        return tuple(found)

    def _undecided(self, pending: _Pending) -> _Pending | None:
        """None if one of them has failed."""
        left = set()
        for asker, at in pending:
            ahead, is_wanted = self._asks[asker]
            if at and not ahead.matched(at):
                left.add((asker, at))
            elif bool(at) != is_wanted:
                return None
        return frozenset(left)

    def step(self, state: State, character: str) -> State:
        moved = []
        for own, pending in map(self._threads.__getitem__, state):
            if self._reads[own] & 1 << ord(character):
                stepped = (
                    (n, self._asks[n][0].step(at, character)) for n, at in pending
                )
                if (still := self._undecided(frozenset(stepped))) is not None:
                    moved.append((self._onward[own][0], still))
        return self._spread(moved)
