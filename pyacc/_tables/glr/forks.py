"""The cells of an LR table where a GLR parser leaves its single stack.

These are the conflicts, and the reductions by which one stack could go round for ever:
the graph of stacks notices that it has been there before.
"""

from collections.abc import Sequence
from dataclasses import replace

from lexyacc._base.bitset import bitset
from lexyacc._base.record import record
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import ERROR, Grammar
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.lr.circles import derives_alone, empty_moves
from pyacc._tables.lr.model import LRTable, Row


@record(slots=True)
class Fork:
    """Sets are bit sets, in which Grammar.terminal_count is any unknown token."""

    terminals: int
    shifts: int
    reductions: tuple[tuple[int, int], ...]  # (rule, terminals), by rule


def find_forks(table: LRTable) -> dict[int, Fork]:
    """By state."""
    reductions = _circling_reductions(table)
    shifts: dict[int, int] = {}
    for conflict in table.conflicts:
        state, bit = conflict.state, 1 << conflict.terminal
        if conflict.terminal != ERROR and not table.rows[state].errors & bit:
            shifts[state] = shifts.get(state, 0) | bit * conflict.shifts
            rules = reductions.setdefault(state, {})
            rules.update({rule: rules.get(rule, 0) | bit for rule in conflict.rules})
    forks = {}
    for state, rules in sorted(reductions.items()):
        terminals = 0
        for each in rules.values():
            terminals |= each
        forks[state] = Fork(terminals, shifts.get(state, 0), (*sorted(rules.items()),))
    return forks


def without_forks(table: LRTable, forks: dict[int, Fork]) -> LRTable:
    """The table for one stack, whose driver stops at a fork as it does at an error."""
    rows = list(table.rows)
    for state, fork in forks.items():
        row, others = rows[state], ~fork.terminals
        rows[state] = Row(
            row.shifts & others,
            tuple((rule, on & others) for rule, on in row.reductions if on & others),
            row.errors | fork.terminals,
            row.default,
            reads_ahead=True,
        )
    return replace(table, rows=tuple(rows))


def cyclic_symbols(grammar: Grammar) -> set[int]:
    """Those that derive themselves."""
    return _on_cycles(derives_alone(grammar, nullable_symbols(grammar)))


def _on_cycles(edges: Sequence[list[int]]) -> set[int]:
    reached = propagate(edges, [bitset(targets) for targets in edges])
    return {node for node, nodes in enumerate(reached) if nodes >> node & 1}


def _circling_reductions(table: LRTable) -> dict[int, dict[int, int]]:
    grammar = table.grammar
    cyclic = cyclic_symbols(grammar)
    circling = _on_cycles(empty_moves(table, nullable_symbols(grammar)))
    any_token = (2 << grammar.terminal_count) - 1 - (1 << ERROR)
    found: dict[int, dict[int, int]] = {}
    for state, row in enumerate(table.rows if cyclic or circling else ()):
        rules = dict(row.reductions)
        if row.default is not None:
            rules.pop(row.default, None)
            rules[row.default] = ~(row.shifts | row.errors | sum(rules.values()))
        for number, terminals in rules.items():
            rule = grammar.rules[number]
            if rule.lhs in cyclic or (state in circling and not rule.rhs):
                found.setdefault(state, {})[number] = terminals & any_token
    return found
