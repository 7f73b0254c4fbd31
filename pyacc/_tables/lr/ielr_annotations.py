"""Phases 1 and 2 of IELR(1) (Denny and Malloy, 2010): which lookaheads matter where.

The paper's inadequacy is a `Contest`: the actions of an LALR state on one terminal. An
`Annotation` on a state that leads there says through which of its kernel items that
terminal reaches each reduction. `Flows` stands for the paper's `always_follows` and
`follow_kernel_items`, and `winner` for its dominant contribution.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyacc._grammar.model import Grammar
from pyacc._tables.lr.closure import Flows
from pyacc._tables.lr.lalr import goto_follows, lalr_lookaheads, split_moves
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.lr.model import Conflict as Contest
from pyacc._tables.lr.model import Items, State, predecessors
from pyacc._tables.lr.resolve import Settled, compare, rule_precedence

# The positions of kernel items; None if the terminal arrives whatever they hold.
Sources = frozenset[int] | None
Winner = tuple[str, int] | None


class Annotation(NamedTuple):
    contest: Contest
    sources: tuple[Sources, ...]  # for each rule of the contest


def winner(grammar: Grammar, contest: Contest, rules: Sequence[int]) -> Winner:
    """The action taken if just these rules compete; None if there is none."""
    if not contest.shifts:
        return ("reduce", rules[0]) if rules else None
    standing = []
    best = ("shift", 0)
    terminal = grammar.symbols[contest.terminal].precedence
    for rule in rules:
        precedence = rule_precedence(grammar, rule)
        outcome = compare(precedence, terminal)
        if outcome == "error":
            return ("error", 0)
        if outcome != "shift":
            standing.append(rule)
        if outcome == "reduce":
            return ("reduce", standing[0])
        if outcome is None and precedence and terminal:
            # A tie of %precedence shifts, but Bison keeps it apart from a plain shift.
            best = ("tie", standing[0])
    return best


def _is_split_stable(grammar: Grammar, annotation: Annotation) -> bool:
    """Is the winner the same however the state is split?"""
    pairs = list(zip(annotation.contest.rules, annotation.sources, strict=True))
    always = [rule for rule, sources in pairs if sources is None]
    least = winner(grammar, annotation.contest, always)
    return all(
        winner(grammar, annotation.contest, sorted([*always, rule])) == least
        for rule, sources in pairs
        if sources
    )


class Annotator:
    def __init__(self, grammar: Grammar, items: Items, states: list[State]) -> None:
        self.flows = Flows(grammar, items)
        self._grammar = grammar
        self._items = items
        self._states = states
        self._moves = split_moves(grammar, states)
        self._follows = goto_follows(grammar, states, self._moves)
        self._predecessors = predecessors(states)
        self._item_lookaheads: dict[tuple[int, int], int] = {}

    def annotate(self, limit: SizeLimit) -> list[set[Annotation]]:
        found: list[set[Annotation]] = [set() for _ in self._states]
        pending = list(self._manifestations())
        while pending:
            state, annotation = pending.pop()
            if annotation in found[state] or _is_split_stable(
                self._grammar, annotation
            ):
                continue
            found[state].add(annotation)
            limit.check(len(self._states), len(annotation.sources) * _SOURCES_WEIGHT)
            pending += [
                (earlier, self._step_back(earlier, state, annotation))
                for earlier in self._predecessors[state]
            ]
        return found

    def _manifestations(self) -> Iterator[tuple[int, Annotation]]:
        grammar, states, shifts = self._grammar, self._states, self._moves.shifts
        wanted = [len(s.reductions) + bool(shifts[n]) > 1 for n, s in enumerate(states)]
        for state, sets in enumerate(
            lalr_lookaheads(grammar, states, self._moves, wanted)
        ):
            reductions = tuple(zip(states[state].reductions, sets, strict=False))
            for contest in Settled(shifts[state], reductions).conflicts(state):
                sources = tuple(
                    self._sources(state, [self._last_item(rule)], contest.terminal)
                    for rule in contest.rules
                )
                yield state, Annotation(contest, sources)

    def _last_item(self, rule: int) -> int:
        return self._items.first[rule] + len(self._grammar.rules[rule].rhs)

    def _step_back(self, earlier: int, state: int, later: Annotation) -> Annotation:
        kernel, terminal = self._states[state].kernel, later.contest.terminal
        sources = tuple(
            each and self._sources(earlier, [kernel[i] - 1 for i in each], terminal)
            for each in later.sources
        )
        return Annotation(later.contest, sources)

    def _sources(self, state: int, items: list[int], terminal: int) -> Sources:
        kernel = self._states[state].kernel
        flow = self.flows.of(kernel)
        if any(flow[item].always >> terminal & 1 for item in items):
            return None
        return frozenset(
            position
            for item in items
            for position in flow[item].kernel_items
            if self._lookaheads(state, kernel[position]) >> terminal & 1
        )

    def _lookaheads(self, state: int, item: int) -> int:
        """The LALR lookaheads of a kernel item."""
        if (state, item) not in self._item_lookaheads:
            origins = {state}
            for _ in range(self._items.dot(item)):
                origins = {p for each in origins for p in self._predecessors[each]}
            lhs = self._grammar.rules[self._items.rule[item]].lhs
            terminals = 0
            for origin in origins if lhs != self._grammar.accept else ():
                terminals |= self._follows[self._moves.gotos[origin][lhs]]
            self._item_lookaheads[state, item] = terminals
        return self._item_lookaheads[state, item]


# A set of sources takes the memory of about this many transitions.
_SOURCES_WEIGHT = 4
