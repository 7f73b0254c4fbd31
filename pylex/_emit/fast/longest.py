"""Derives from a DFA a pattern with which `re` finds its longest match in linear time.

This is state elimination (McNaughton and Yamada, 1960) from the start outwards: a state
is its loops, then one of its ways out, then itself if it accepts. Branches begin with
different characters, so `re` never has a choice to make, and loops are possessive.

The pattern says "I cannot tell" by matching up to the end of the text. It does so if
the text ends while the DFA is still running, on reaching a HARD state, where the longest
match ends in a FAULTY one, and where the pattern would grow too large. The table walk
decides those tokens.
"""

from collections.abc import Iterator

from lexyacc._base.bitset import bitset
from pylex._automata.model import Dfa
from pylex._emit.fast.graph import backward, edges_of, reachable
from pylex._emit.fast.terms import (
    AT_END,
    EMPTY,
    THE_REST,
    Either,
    Star,
    Term,
    either,
    or_else,
)

# What `accepts` holds for a state of the DFA given.
OPEN, ACCEPTING, HARD, FAULTY = (), (0,), (1,), (2,)

# `re` recurses as it reads a pattern. A lesser depth is tried if one is too large.
_DEPTHS = (32, 12, 6, 3)
_MAX_FACTORS = 800  # in one branch
_MAX_STEPS = 1_000  # in one try
_MAX_TOTAL_STEPS = 30_000


class _TooDeep(Exception):
    pass


class _TooLarge(Exception):
    pass


class Deriver:
    def __init__(self, dfa: Dfa) -> None:
        self._kinds = dfa.accepts
        self._edges = edges_of(dfa)
        self._backward = backward(self._edges)
        self._known: dict[tuple[int, int], Term] = {}
        self._steps = self._last_step = self._max_depth = 0
        self.gave_up = False

    def branches(self, start: int) -> list[Term]:
        """One for each way to begin a match; the start itself must be on no cycle."""
        edges = self._edges[start].items()
        return [(mask, *self._branch(target)) for target, mask in edges]

    def _branch(self, state: int) -> Term:
        for depth in _DEPTHS:
            self._known.clear()
            self._max_depth = depth
            self._last_step = min(self._steps + _MAX_STEPS, _MAX_TOTAL_STEPS)
            try:
                return self._longest(state, (1 << len(self._edges)) - 1, 0)
            except _TooLarge:
                self.gave_up = True
        return THE_REST

    def _longest(self, state: int, allowed: int, depth: int) -> Term:
        if self._kinds[state] == HARD:
            return THE_REST
        allowed = bitset(reachable(self._edges, [state], allowed))
        if (state, allowed) not in self._known:
            try:
                term = self._checked(self._derive(state, allowed, depth))
            except _TooDeep:
                term = THE_REST
                self.gave_up = True
            self._known[state, allowed] = term
        return self._known[state, allowed]

    def _derive(self, state: int, allowed: int, depth: int) -> Term:
        others = allowed & ~(1 << state)
        kind = self._kinds[state]
        if kind == FAULTY and not self._can_succeed(state, allowed):
            return THE_REST
        # A turn of the loop that passes a match may have to be given back, if no
        # way out leads to a longer one. Each turn is then tried once more.
        gives_back = kind == OPEN and self._cycle_accepts(state, allowed)
        loop = self._loop(state, others, depth, gives_back)
        exits = [
            (mask, *self._longest(target, others, depth + 1))
            for target, mask in self._edges[state].items()
            if others >> target & 1
            and (kind != FAULTY or self._can_succeed(target, others))
        ]
        if kind == FAULTY:
            return loop + or_else(exits, THE_REST)
        return loop + either([*exits, AT_END if kind == OPEN else EMPTY])

    def _can_succeed(self, state: int, allowed: int) -> bool:
        ahead = reachable(self._edges, [state], allowed)
        return any(self._kinds[other] == ACCEPTING for other in ahead)

    def _cycle_accepts(self, state: int, allowed: int) -> bool:
        """All of `allowed` can be reached from the state."""
        cycle = reachable(self._backward, [state], allowed)
        return any(self._kinds[other] in (ACCEPTING, FAULTY) for other in cycle)

    def _loop(self, state: int, others: int, depth: int, gives_back: bool) -> Term:
        self._steps += 1
        if self._steps > self._last_step:
            raise _TooLarge
        if depth > self._max_depth:
            raise _TooDeep
        own = self._edges[state].get(state)
        run: Term = (Star((own,)),) if own else EMPTY
        detours = list(self._paths(state, state, others, depth))
        if not detours:
            return run
        # Unrolled, since `re` is far quicker at repeating a set than a group.
        return (*run, Star(self._checked(either(detours) + run), gives_back))

    def _paths(self, state: int, goal: int, others: int, depth: int) -> Iterator[Term]:
        """The ways from a state to its first arrival at the goal, but its own loops."""
        others &= bitset(reachable(self._backward, [goal], others))
        for target, mask in self._edges[state].items():
            if target == goal != state:
                yield (mask,)
            elif others >> target & 1:
                rest = others & ~(1 << target)
                loop = self._loop(target, rest, depth + 1, False)
                onward = either(self._paths(target, goal, rest, depth + 1))
                yield self._checked((mask, *loop, *onward))

    def _checked(self, term: Term) -> Term:
        level, size = [term], 0
        for _ in range(2 * _DEPTHS[0]):
            factors = [factor for inner in level for factor in inner]
            size += len(factors)
            if size > _MAX_FACTORS:
                break
            level = [f.body for f in factors if isinstance(f, Star)]
            level += [o for f in factors if isinstance(f, Either) for o in f.options]
            if not level:
                return term
        raise _TooLarge
