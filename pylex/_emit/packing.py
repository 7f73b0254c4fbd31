"""Packs the automata into strings, which the run time unpacks a state at a time."""

from collections import Counter
from collections.abc import Sequence

from lexyacc._base.record import record
from pylex._automata.model import DEAD, Dfa, Machine


@record
class Packed:
    # Runs of code points, as "first:class".
    classes: str
    class_count: int
    # A state is "rules;model;class:target,...": it moves as its model does, but for those.
    states: str
    # A rule's head length, tail length, head start and reversed tail start; -1 for none.
    splits: dict[int, tuple[int, int, int, int]]


def pack(machine: Machine) -> Packed:
    states = _pack_states(machine.dfa, 0)

    def append(dfa: Dfa | None) -> int:
        if dfa is None:
            return -1
        first = len(states)
        states.extend(_pack_states(dfa, first))
        return first + dfa.starts[0]

    splits = {
        rule: (
            -1 if split.head_length is None else split.head_length,
            -1 if split.tail_length is None else split.tail_length,
            append(split.head),
            append(split.reversed_tail),
        )
        for rule, split in enumerate(machine.splits)
        if split
    }
    runs = sorted((low, n) for n, c in enumerate(machine.dfa.classes) for low, _ in c)
    classes = " ".join(f"{low}:{number}" for low, number in runs)
    return Packed(classes, len(machine.dfa.classes), " ".join(states), splits)


def _pack_states(dfa: Dfa, first: int) -> list[str]:
    # A keyword's state is nearly that of an identifier, where most of its moves lead.
    favourites = [_most_common(row) for row in dfa.moves]
    nowhere = (DEAD,) * len(dfa.classes)
    packed = []
    for state, row in enumerate(dfa.moves):
        model = favourites[state]
        has_model = model not in (DEAD, state) and favourites[model] == model
        changes = _differences(row, nowhere, first)
        shorter = _differences(row, dfa.moves[model], first) if has_model else changes
        rules = ",".join(map(str, dfa.accepts[state]))
        if len(shorter) < len(changes):
            packed.append(f"{rules};{first + model};{shorter}")
        else:
            packed.append(f"{rules};;{changes}")
    return packed


def _most_common(row: Sequence[int]) -> int:
    counts = Counter(row)
    del counts[DEAD]
    return max(counts, key=counts.__getitem__, default=DEAD)


def _differences(row: Sequence[int], model: Sequence[int], first: int) -> str:
    return ",".join(
        f"{number}:{'' if target == DEAD else first + target}"
        for number, (target, usual) in enumerate(zip(row, model, strict=True))
        if target != usual
    )
