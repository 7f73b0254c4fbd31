"""Finding where a parser would reduce for ever without reading.

It takes a symbol that derives itself, or left recursion hidden behind empty symbols,
and a conflict that was settled in favour of going round. Default reductions count: they
can make a loop of what would have been a syntax error.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from pyacc._explain.model import Budget
from pyacc._explain.runs import Arrival, Runs, any_token, reductions_on
from pyacc._grammar.model import ERROR, Grammar
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.lr.circles import derives_alone, empty_moves
from pyacc._tables.lr.model import LRTable

MAX_LOOP_STEPS = 2_000_000


@record
class Loop:
    rules: tuple[int, ...]  # reduced in this order, again and again
    grows: bool  # each round leaves more on the stack
    # An input that starts it, and the token after; None if none was found.
    word: tuple[int, ...] | None
    terminal: int  # Grammar.terminal_count for a token that the grammar does not have


_Round = tuple[tuple[int, ...], bool]  # a Loop's rules, and whether it grows


def find_loops(table: LRTable) -> list[Loop]:
    if not (table.conflicts or table.resolutions):
        return []
    budget = Budget(MAX_LOOP_STEPS)
    entries: dict[frozenset[int], dict[tuple[int, int], int]] = {}
    rounds: dict[frozenset[int], _Round] = {}
    for below, state in _suspects(table):
        for terminals, (rules, grows) in _rounds(table, below, state, budget):
            rounds.setdefault(frozenset(rules), (rules, grows))
            ways_in = entries.setdefault(frozenset(rules), {})
            ways_in[below, state] = ways_in.get((below, state), 0) | terminals
    if not entries:
        return []
    runs, loops = Runs(table), []
    for key, ways_in in entries.items():
        if arrival := runs.first(partial(_entering, ways_in)):
            terminal = members(_entering(ways_in, arrival))[0]
            loops.append(Loop(*rounds[key], arrival.word, terminal))
        elif not runs.is_complete or _clears_lookahead(table.grammar):
            loops.append(Loop(*rounds[key], None, members(max(ways_in.values()))[0]))
    return loops


def _clears_lookahead(grammar: Grammar) -> bool:
    """Then the token can change between two reductions, which `Runs` does not follow."""
    steps = (
        s for rule in grammar.rules if rule.semantics for s in rule.semantics.steps
    )
    return any(step.code and "yyclearin" in step.code.text for step in steps)


def _entering(ways_in: dict[tuple[int, int], int], arrival: Arrival) -> int:
    return ways_in.get((arrival.below, arrival.state), 0) & arrival.terminals


def _suspects(table: LRTable) -> Iterator[tuple[int, int]]:
    """Gotos among which every loop has one."""
    nullable = nullable_symbols(table.grammar)
    cyclic = _near_cycles(derives_alone(table.grammar, nullable))
    circling = _near_cycles(empty_moves(table, nullable))
    for number, state in enumerate(table.states):
        symbols = cyclic | nullable if number in circling else cyclic
        for symbol in sorted(symbols.intersection(state.transitions)):
            yield number, state.transitions[symbol]


def _near_cycles(edges: Sequence[list[int]]) -> set[int]:
    """The nodes that a cycle leads to: all but those that can be put in order."""
    incoming = [0] * len(edges)
    for targets in edges:
        for target in targets:
            incoming[target] += 1
    ordered = [node for node, count in enumerate(incoming) if not count]
    for node in ordered:
        for target in edges[node]:
            incoming[target] -= 1
            if not incoming[target]:
                ordered.append(target)
    return {node for node, count in enumerate(incoming) if count}


def _rounds(
    table: LRTable, below: int, state: int, budget: Budget
) -> Iterator[tuple[int, _Round]]:
    """Reduce from a goto, never popping `below`, until that goto is taken again."""
    start = (below, state)
    pending: list[tuple[tuple[int, ...], int, tuple[int, ...]]]
    pending = [(start, any_token(table) & ~(1 << ERROR), ())]
    seen = set()
    while pending:
        stack, terminals, reduced = pending.pop()
        if not budget.spend(10 + (len(stack) + len(reduced)) // 10):
            return
        for number, on in reductions_on(table, stack[-1], terminals):
            rule = table.grammar.rules[number]
            if len(rule.rhs) >= len(stack):
                continue
            kept = stack[: len(stack) - len(rule.rhs)]
            after = (*kept, table.states[kept[-1]].transitions[rule.lhs])
            if after[-2:] == start:
                yield on, ((*reduced, number), len(after) > 2)
            # Any other repetition is a loop that is found from its own goto.
            elif (after, on) not in seen and kept.count(after[-1]) < 3:
                seen.add((after, on))
                pending.append((after, on, (*reduced, number)))
