"""The fast path: for each start condition, where tokens end and whose they are."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeVar

from lexyacc._base.record import record
from pylex._automata.model import Machine
from pylex._emit.fast.boundaries import Roles, alike_states, find_boundaries
from pylex._emit.fast.graph import Spelling
from pylex._emit.fast.longest import ACCEPTING, FAULTY, HARD, OPEN
from pylex._emit.fast.sorting import Fork, Outcome, Sorting, sort_texts

SKIP = Outcome("_yy_skip")
_Entry = TypeVar("_Entry", Outcome, Fork)

# Matches to the end of the text, which leaves every token to the table walk.
_ALWAYS_WALK = "(.*)"
_CHARACTERS_A_LINE = 16  # an escape may take four columns


@record
class Plan:
    conditions: tuple[str, ...]
    starts: tuple[int, int]  # within a line, and at its start
    pattern: str
    pairs: Mapping[str, tuple[str, object]]
    by_first: Mapping[str, Outcome]  # a key lists characters, as in the next and last
    by_alphabet: Mapping[str, Fork]
    by_shape: Mapping[str, Outcome]
    otherwise: Mapping[str, Outcome]
    is_partial: bool


def make_plans(
    machine: Machine,
    spelling: Spelling,
    outcomes: Sequence[Outcome],
    walked: Collection[int],
    *,
    fast: bool,
) -> list[Plan]:
    """`outcomes` has one a rule and one for unmatched text; `walked` rules are slow."""
    dfa = machine.dfa
    kinds = tuple(_kind(rules, outcomes, walked) for rules in dfa.accepts)
    by_state = [
        outcomes[rules[0]] if kind == ACCEPTING else None
        for rules, kind in zip(dfa.accepts, kinds, strict=True)
    ]
    options = machine.spec.options
    skipping = {s for s, o in enumerate(by_state) if o is SKIP and not options.indent}
    fast = fast and not options.debug
    roles = Roles(
        skipping,
        kinds,
        alike_states(dfa, kinds) if fast else (),
        copies_runs=options.default and not options.indent,
        is_filter=not outcomes[-1].is_error,
    )
    plans = []
    for starts, conditions in _conditions_by_starts(machine).items():
        sorting, pattern, is_partial = Sorting(), _ALWAYS_WALK, False
        if fast:
            sorting = sort_texts(dfa, spelling, starts[0], by_state, outcomes[-1])
            found = find_boundaries(dfa, spelling.edges, starts, roles)
            pattern, is_partial = found.pattern, found.is_partial
        plans.append(
            Plan(
                tuple(conditions),
                starts,
                pattern,
                dict(sorted(sorting.pairs.items())),
                _grouped(sorting.by_first),
                _grouped(sorting.by_alphabet),
                dict(sorted(sorting.by_shape.items())),
                _grouped(sorting.otherwise),
                is_partial,
            )
        )
    return plans


def _kind(
    rules: Sequence[int], outcomes: Sequence[Outcome], walked: Collection[int]
) -> tuple[int, ...]:
    """Errors are walked, so that a string need not be told from an unclosed one."""
    if not rules:
        return OPEN
    if rules[0] in walked:
        return HARD
    return FAULTY if outcomes[rules[0]].is_error else ACCEPTING


def _conditions_by_starts(machine: Machine) -> dict[tuple[int, int], list[str]]:
    groups: dict[tuple[int, int], list[str]] = {}
    starts = machine.dfa.starts
    for number, condition in enumerate(machine.spec.conditions):
        key = starts[2 * number], starts[2 * number + 1]
        groups.setdefault(key, []).append(condition.name)
    return groups


def _grouped(by_character: Mapping[str, _Entry]) -> dict[str, _Entry]:
    groups: dict[tuple[_Entry, bool], str] = {}
    for character, outcome in sorted(by_character.items()):
        key = outcome, character.isprintable()
        groups[key] = groups.get(key, "") + character
    return {
        characters[start : start + size]: outcome
        for (outcome, is_printable), characters in groups.items()
        for size in [_CHARACTERS_A_LINE * (4 if is_printable else 1)]
        for start in range(0, len(characters), size)
    }
