"""Phase 3 of IELR(1) (Denny and Malloy, 2010): split LALR states where it matters.

Two sets of lookaheads share a state unless some annotation gives them different
winners. The result depends on the order of work, which is Bison's, to get its counts.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from pyacc._grammar.model import Grammar
from pyacc._tables.lr.ielr_annotations import Annotation, Annotator, Winner, winner
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.lr.model import Items, State


@dataclass(slots=True)
class _Isocore:
    """One of the states that an LR(0) state, its core, is split into."""

    core: int
    transitions: dict[int, int]
    lookaheads: list[int]  # only those that the core's annotations ask about
    next_isocore: int  # the isocores of a core form a ring
    reached: bool = False
    winners: list[Winner] | None = None


def ielr_states(
    grammar: Grammar, items: Items, cores: list[State], limit: SizeLimit
) -> list[State]:
    """The LALR states keep their numbers, and the new ones follow."""
    splitter = _Splitter(grammar, items, cores, limit)
    splitter.split()
    return [
        State(cores[each.core].kernel, each.transitions, cores[each.core].reductions)
        for each in splitter.states
    ]


def _relevant(core: State, annotations: list[Annotation]) -> list[int]:
    terminals = [0] * len(core.kernel)
    for contest, sources in annotations:
        for position in frozenset[int]().union(*filter(None, sources)):
            terminals[position] |= 1 << contest.terminal
    return terminals


class _Splitter:
    def __init__(
        self, grammar: Grammar, items: Items, cores: list[State], limit: SizeLimit
    ) -> None:
        annotator = Annotator(grammar, items, cores)
        self._grammar = grammar
        self._cores = cores
        self._limit = limit
        self._flows = annotator.flows
        self._annotations = [list(each) for each in annotator.annotate(limit)]
        self._relevant = list(map(_relevant, cores, self._annotations))
        self.states = [
            _Isocore(n, dict(sorted(c.transitions.items())), [0] * len(c.kernel), n)
            for n, c in enumerate(cores)
        ]
        self._agenda = [0]
        seen = {0}
        for number in self._agenda:
            targets = self.states[number].transitions.values()
            self._agenda += [target for target in targets if target not in seen]
            seen.update(targets)

    def split(self) -> None:
        for number in self._agenda:
            work = [self._propagate(self.states[number], again=False)]
            while work:
                if grown := next(work[-1], None):
                    work.append(self._propagate(grown, again=True))
                else:
                    work.pop()

    def _propagate(self, state: _Isocore, again: bool) -> Iterator[_Isocore]:
        """Hand lookaheads to the successors, yielding each that must pass them on."""
        for symbol in state.transitions:
            target = self.states[state.transitions[symbol]]
            if again and not target.reached:
                return
            if self._annotations[target.core]:
                lookaheads = self._arriving(state, target.core)
                number = self._place(state.transitions[symbol], lookaheads)
                state.transitions[symbol] = number
                target = self.states[number]
                merged = list(map(int.__or__, target.lookaheads, lookaheads))
                if merged != target.lookaheads:
                    target.lookaheads, target.winners = merged, None
                    if target.reached:
                        yield target
            target.reached = True

    def _arriving(self, state: _Isocore, core: int) -> list[int]:
        flow = self._flows.of(self._cores[state.core].kernel)
        pairs = zip(self._cores[core].kernel, self._relevant[core], strict=True)
        return [mask & flow[item - 1].given(state.lookaheads) for item, mask in pairs]

    def _place(self, first: int, lookaheads: list[int]) -> int:
        """An isocore of `first` that can take these lookaheads, a new one if need be."""
        core = self.states[first].core
        if lookaheads == self.states[first].lookaheads:
            return first
        winners = self._winners(core, lookaheads)
        number = first
        while not self._is_compatible(self.states[number], winners):
            if self.states[number].next_isocore == first:
                self.states[number].next_isocore = len(self.states)
                self._agenda.append(len(self.states))
                transitions = dict(self.states[first].transitions)
                self.states.append(_Isocore(core, transitions, lookaheads, first, True))
                self._limit.check(len(self.states), len(transitions) + len(winners))
            number = self.states[number].next_isocore
        return number

    def _is_compatible(self, state: _Isocore, winners: list[Winner]) -> bool:
        if not state.reached:
            return True
        if state.winners is None:
            state.winners = self._winners(state.core, state.lookaheads)
        return all(
            old == new or old is None or new is None
            for old, new in zip(state.winners, winners, strict=True)
        )

    def _winners(self, core: int, lookaheads: list[int]) -> list[Winner]:
        winners = []
        for contest, all_sources in self._annotations[core]:
            bit = 1 << contest.terminal
            rules = [
                rule
                for rule, sources in zip(contest.rules, all_sources, strict=True)
                if sources is None or any(lookaheads[i] & bit for i in sources)
            ]
            winners.append(winner(self._grammar, contest, rules))
        return winners
