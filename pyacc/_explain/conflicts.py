"""All that there is to say about an LR table."""

from lexyacc._diagnostics import Log
from pyacc._tables.lr_model import LRTable


def report_conflicts(table: LRTable, log: Log) -> None:
    grammar = table.grammar
    for conflict in table.conflicts:
        kind = "shift/reduce" if conflict.shifts else "reduce/reduce"
        log.warning(
            grammar.rules[conflict.rules[0]].span,
            f"{kind} conflict on {grammar.name(conflict.terminal)}",
            category="conflicts-sr" if conflict.shifts else "conflicts-rr",
        )
