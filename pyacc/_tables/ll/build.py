"""The LL(1) table of Lewis and Stearns (1968), from FIRST and FOLLOW."""

from collections import deque
from dataclasses import replace

from lexyacc._base.bitset import bitset, members
from lexyacc._text.diagnostics import Log
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import Sets, compute_sets
from pyacc._tables.ll.conflicts import find_conflicts
from pyacc._tables.ll.messages import report_ll
from pyacc._tables.ll.model import Cycle, LLTable
from pyacc._tables.ll.operators import Limits, apply_precedence
from pyacc._tables.ll.rewrite import rewrite_grammar


def build_ll(
    grammar: Grammar, log: Log, *, rewrite: bool = False, method: str = "ll1"
) -> LLTable:
    """A grammar that is not LL(1) gets its errors in `log`, and a table all the same."""
    table = _analyse(grammar, method, rewrite)
    rewritten = table if rewrite or table.in_class else _analyse(grammar, method, True)
    report_ll(table, rewritten, log)
    return table


def _analyse(grammar: Grammar, method: str, rewrite: bool) -> LLTable:
    draft = rewrite_grammar(grammar, everything=rewrite)
    operators = apply_precedence(draft)
    rewritten, productions = draft.finish()
    sets = compute_sets(rewritten)
    limits = [operators.limits.get(s, Limits()) for s in range(len(draft.symbols))]
    table = LLTable(
        grammar,
        method,
        rewritten,
        productions,
        tuple(draft.owners),
        frozenset(draft.fragments),
        sets,
        tuple(_row(rewritten, sets, *pair) for pair in enumerate(limits)),
        tuple(limit.errors for limit in limits),
        _cycles(rewritten, sets),
        (),
    )
    conflicts, settled = find_conflicts(table, draft, operators)
    cells = tuple(
        {t: cell[:1] if done >> t & 1 else cell for t, cell in row.items()}
        for row, done in zip(table.cells, settled, strict=True)
    )
    return replace(table, conflicts=conflicts, cells=cells)


def _row(
    grammar: Grammar, sets: Sets, symbol: int, limits: Limits
) -> dict[int, tuple[int, ...]]:
    """Productions that read the terminal come first, which binds an else to its if."""
    cells: dict[int, list[int]] = {}
    sides = [(n, grammar.rules[n].rhs) for n in grammar.rules_of[symbol]]
    for number, rhs in sides:
        for terminal in members(sets.first_of(rhs) & ~limits.stops & ~limits.errors):
            cells.setdefault(terminal, []).append(number)
    for number, rhs in sides:
        if sets.all_nullable(rhs):
            for terminal in members(sets.follow[symbol] & ~limits.errors):
                if number not in cells.setdefault(terminal, []):
                    cells[terminal].append(number)
    return {terminal: tuple(cells[terminal]) for terminal in sorted(cells)}


def _cycles(grammar: Grammar, sets: Sets) -> tuple[Cycle, ...]:
    """A shortest cycle through each left-recursive nonterminal that is on none yet."""
    corners: list[dict[int, int]] = [{} for _ in grammar.symbols]  # symbol to rule
    for number, rule in enumerate(grammar.rules):
        for symbol in rule.rhs:
            if not grammar.is_terminal(symbol):
                corners[rule.lhs].setdefault(symbol, number)
            if symbol not in sets.nullable:
                break
    reached = propagate(corners, [bitset(corner) for corner in corners])
    cycles = []
    covered: set[int] = set()
    for symbol in grammar.nonterminals:
        if reached[symbol] >> symbol & 1 and symbol not in covered:
            rules = _shortest_cycle(corners, symbol)
            covered.update(grammar.rules[number].lhs for number in rules)
            cycles.append(Cycle(rules))
    return tuple(cycles)


def _shortest_cycle(corners: list[dict[int, int]], start: int) -> tuple[int, ...]:
    parents: dict[int, int] = {}
    queue = deque([start])
    while start not in parents:
        symbol = queue.popleft()
        for corner in corners[symbol]:
            if corner not in parents:
                parents[corner] = symbol
                queue.append(corner)
    rules: list[int] = []
    symbol = start
    while not rules or symbol != start:
        rules.append(corners[parents[symbol]][symbol])
        symbol = parents[symbol]
    return tuple(reversed(rules))
