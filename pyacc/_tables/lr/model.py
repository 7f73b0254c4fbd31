"""An LR automaton and its table, whichever of the LR methods built them."""

from collections.abc import Mapping, Sequence
from typing import Literal

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar


@record
class Items:
    """An item is a number; moving its dot one symbol on adds 1."""

    first: tuple[int, ...]  # by rule: the item whose dot is at the start
    rule: tuple[int, ...]  # by item
    next_symbol: tuple[int, ...]  # by item; -1 when the dot is at the end

    def dot(self, item: int) -> int:
        return item - self.first[self.rule[item]]


@record(slots=True)
class State:
    kernel: tuple[int, ...]
    transitions: Mapping[int, int]  # symbol to state, before conflicts are resolved
    reductions: tuple[int, ...]  # rules, in rising order


def predecessors(states: Sequence[State]) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in states]
    for number, state in enumerate(states):
        for target in state.transitions.values():
            found[target].append(number)
    return found


@record(slots=True)
class Row:
    """What a state does once conflicts are resolved. The sets are disjoint bit sets."""

    shifts: int  # the targets, and the gotos, are in State.transitions
    reductions: tuple[tuple[int, int], ...]  # (rule, terminals)
    errors: int  # made errors by %nonassoc
    default: int | None  # the rule to reduce on any other terminal, chosen as by Bison
    reads_ahead: bool  # False where Bison takes `default` without a lookahead


@record(slots=True)
class Conflict:
    """One that precedence leaves open: a shift wins, or else the first rule."""

    state: int
    terminal: int
    shifts: bool
    rules: tuple[int, ...]


@record(slots=True)
class Resolution:
    """A shift/reduce conflict that precedence settled."""

    state: int
    terminal: int
    rule: int
    outcome: Literal["shift", "reduce", "error"]


@record(eq=False)
class LRTable:
    """State 0 is the first. Shifting $end by an $accept rule leads to the last ones."""

    grammar: Grammar
    method: str
    items: Items
    states: tuple[State, ...]
    # Before resolution, parallel to State.reductions; empty where none were needed.
    lookaheads: tuple[tuple[int, ...], ...]
    rows: tuple[Row, ...]
    conflicts: tuple[Conflict, ...]
    resolutions: tuple[Resolution, ...]
    shift_reduce: int
    reduce_reduce: int
