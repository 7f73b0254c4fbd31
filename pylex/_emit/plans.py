"""The fast path: for each start condition, where tokens end and whose they are."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from pylex._automata.model import Machine
from pylex._emit.boundaries import Roles, alike_states, find_boundaries
from pylex._emit.graph import Spelling
from pylex._emit.sorting import Outcome, Sorting, sort_texts

SKIP = Outcome("_yy_skip")

# Matches to the end of the text, which leaves every token to the table walk.
_ALWAYS_WALK = "(.*)"
_CHARACTERS_A_LINE = 16  # an escape may take four columns


@dataclass(frozen=True)
class Plan:
    conditions: tuple[str, ...]
    starts: tuple[int, int]  # within a line, and at its start
    pattern: str
    pairs: Mapping[str, tuple[str, object]]
    by_first: Mapping[str, Outcome]  # a key lists characters, as in `otherwise`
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
    best = {state: rules[0] for state, rules in enumerate(dfa.accepts) if rules}
    hard = {state for state, rule in best.items() if rule in walked}
    by_state = [
        outcomes[best[state]] if state in best and state not in hard else None
        for state in range(len(dfa.accepts))
    ]
    options = machine.spec.options
    skipping = {s for s, o in enumerate(by_state) if o is SKIP and not options.indent}
    fast = fast and not options.debug
    alike = alike_states(dfa, hard) if fast else ()
    roles = Roles(
        skipping, hard, alike, copies_runs=options.default and not options.indent
    )
    plans = []
    for starts, conditions in _conditions_by_starts(machine).items():
        sorting, pattern, is_partial = Sorting(), _ALWAYS_WALK, False
        if fast:
            sorting = sort_texts(dfa, spelling, starts[0], by_state, outcomes[-1])
            found = find_boundaries(
                dfa, spelling.edges, starts, roles, sorting.hard_alone
            )
            pattern, is_partial = found.pattern, found.is_partial
        plans.append(
            Plan(
                tuple(conditions),
                starts,
                pattern,
                dict(sorted(sorting.pairs.items())),
                _grouped(sorting.by_first),
                dict(sorted(sorting.by_shape.items())),
                _grouped(sorting.otherwise),
                is_partial,
            )
        )
    return plans


def _conditions_by_starts(machine: Machine) -> dict[tuple[int, int], list[str]]:
    groups: dict[tuple[int, int], list[str]] = {}
    starts = machine.dfa.starts
    for number, condition in enumerate(machine.spec.conditions):
        key = starts[2 * number], starts[2 * number + 1]
        groups.setdefault(key, []).append(condition.name)
    return groups


def _grouped(by_character: Mapping[str, Outcome]) -> dict[str, Outcome]:
    groups: dict[tuple[Outcome, bool], str] = {}
    for character, outcome in sorted(by_character.items()):
        key = outcome, character.isprintable()
        groups[key] = groups.get(key, "") + character
    return {
        characters[start : start + size]: outcome
        for (outcome, is_printable), characters in groups.items()
        for size in [_CHARACTERS_A_LINE * (4 if is_printable else 1)]
        for start in range(0, len(characters), size)
    }
