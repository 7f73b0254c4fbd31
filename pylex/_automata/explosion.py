"""Finds the rule to blame for a DFA that grows too large."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from lexyacc._text.diagnostics import Log, Note
from pylex._automata.model import Nfa
from pylex._automata.subsets import Subset, TooManyStates
from pylex._spec.model import Rule

_SAMPLE_SIZE = 500_000  # NFA states, in the subsets found last
_ACCOMPLICES_SHOWN = 3


def blame(failure: TooManyStates, nfa: Nfa, rules: Sequence[Rule], log: Log) -> None:
    """The culprit is the rule whose own states appear in the most combinations."""
    variety = _variety(failure.subsets, sorted(nfa.accepts))
    if not variety:  # it failed before the first state: blame the largest rule
        ends = pairwise([-1, *sorted(nfa.accepts)])
        variety = {rule: last - before for rule, (before, last) in enumerate(ends)}
    ranked = sorted(variety, key=lambda rule: (-variety[rule], rule))
    worst = ranked[0]
    accomplices = [rule for rule in ranked[1:] if variety[rule] * 2 >= variety[worst]]
    notes = [
        Note("this rule adds about as much", rules[rule].span)
        for rule in accomplices[:_ACCOMPLICES_SHOWN]
    ]
    refuse(failure, rules[worst], log, *notes)


def refuse(failure: TooManyStates, rule: Rule, log: Log, *notes: Note) -> None:
    if len(failure.subsets) > failure.limit:
        outcome = f"grow past {failure.limit:,} states"
    else:
        outcome = f"too large: it has the bulk of {failure.limit:,} ordinary states"
    log.error(
        rule.span,
        f"this rule makes the DFA {outcome}",
        *notes,
        "states multiply when a count follows a loop over the same characters, as in "
        ".*a.{20}: match something simpler, and check the rest in the action",
        "--max-states raises the limit",
    )


def _variety(subsets: list[Subset], last_states: list[int]) -> dict[int, int]:
    seen = defaultdict(set)
    budget = _SAMPLE_SIZE
    for subset in reversed(subsets):
        for rule, states in groupby(subset, lambda s: bisect_left(last_states, s)):
            seen[rule].add(tuple(states))
        budget -= len(subset)
        if budget < 0:
            break
    return {rule: len(combinations) for rule, combinations in seen.items()}
