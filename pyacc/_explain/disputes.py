"""A table's conflicts as pairs of actions, grouped by their cause."""

from collections.abc import Iterable

from pyacc._explain.model import Dispute
from pyacc._tables.lr.model import LRTable


def disputes_of(table: LRTable) -> list[Dispute]:
    """The shift against the first rule, and the first rule against each other."""
    found = []
    for conflict in table.conflicts:
        first, *others = conflict.rules
        where = conflict.state, conflict.terminal
        if conflict.shifts:
            found.append(Dispute(*where, None, first))
        found += [Dispute(*where, first, other) for other in others]
    return found


def surviving(disputes: Iterable[Dispute], old: LRTable, new: LRTable) -> set[Dispute]:
    """Those that are still there in another table for the same grammar."""
    actions: dict[object, list[set[int | None]]] = {}
    for conflict in new.conflicts:
        key = new.states[conflict.state].kernel, conflict.terminal
        shift = [None] if conflict.shifts else []
        actions.setdefault(key, []).append({*conflict.rules, *shift})
    return {
        dispute
        for dispute in disputes
        for both in actions.get(
            (old.states[dispute.state].kernel, dispute.terminal), ()
        )
        if {dispute.winner, dispute.loser} <= both
    }
