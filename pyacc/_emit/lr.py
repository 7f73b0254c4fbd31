"""Packs an LR table into strings that a generated parser decodes a state at a time.

Each symbol has a usual target, so a state lists only the targets that differ; a target
tells its own symbol. Sets of terminals and lists of targets are stored once each.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers
from pyacc._tables.lr.model import LRTable, Row

# Rules up to this long get a branch of their own in the driver's loop.
_LONGEST_UNROLLED = 7


class _Pool(dict[str, int]):
    def number(self, entry: str) -> int:
        return self.setdefault(entry, len(self))


def driver(table: LRTable, reducers: Reducers) -> Driver:
    symbols = [_symbol_of(table, state.kernel[0]) for state in table.states]
    uses = Counter(chain.from_iterable(s.transitions.values() for s in table.states))
    usual = {symbols[target]: target for target, _ in reversed(uses.most_common())}
    usual_targets = set(usual.values())
    sets, lists = _Pool(), _Pool()
    terminal_count = table.grammar.terminal_count
    lines = []
    for state, row in zip(table.states, table.rows, strict=True):
        unusual = sorted(set(state.transitions.values()) - usual_targets)
        has_gotos = max(state.transitions, default=0) >= terminal_count
        lines.append(
            _numbers([has_gotos, lists.number(_numbers(unusual)), *_row(row, sets)])
        )
    return Driver(
        "pyacc/drivers/lr.py.j2",
        {
            "_YY_LR_STATES": ";".join(lines),
            "_YY_LR_SETS": ";".join(sets),
            "_YY_UNUSUAL_TARGETS": ";".join(lists),
            "_YY_USUAL_TARGETS": _numbers(
                usual.get(s, 0) for s in range(len(table.grammar.symbols))
            ),
            "_YY_STATE_SYMBOLS": _numbers(symbols),
        },
        {"shapes": _shapes(table, reducers)},
    )


def _symbol_of(table: LRTable, kernel_item: int) -> int:
    """The symbol by which a state is entered."""
    return (
        table.items.next_symbol[kernel_item - 1] if table.items.dot(kernel_item) else 0
    )


def _numbers(numbers: Iterable[int]) -> str:
    return " ".join(f"{number:d}" for number in numbers)


def _row(row: Row, sets: _Pool) -> list[int]:
    numbers = [int(row.reads_ahead), -1 if row.default is None else row.default]
    numbers += sets.number(f"{row.shifts:x}"), sets.number(f"{row.errors:x}")
    for rule, terminals in row.reductions:
        if rule != row.default:
            numbers += rule, sets.number(f"{terminals:x}")
    return numbers


def _shapes(table: LRTable, reducers: Reducers) -> list[tuple[int, int, bool]]:
    """The (length, reach, has a reducer) that the loop unrolls, the commonest first."""
    grammar = table.grammar
    counts = Counter(
        (len(rule.rhs), reducers.reach.get(number, 0), reducers.is_called(number))
        for number, rule in enumerate(grammar.rules)
        if rule.lhs != grammar.accept
    )
    return [
        (length, reach, called)
        for (length, reach, called), _ in counts.most_common()
        if length <= _LONGEST_UNROLLED and reach <= (length == 0)
    ]
