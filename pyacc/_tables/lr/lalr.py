"""LALR(1) lookaheads by DeRemer and Pennello (1982), on bit sets.

A goto is one of their nonterminal transitions (p, A). Their DR is what the state after
a goto shifts, and `reads`, `includes` and `lookback` have the paper's names.
"""

from collections.abc import Iterable, Sequence

from lexyacc._base.record import record
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.lr.model import State


@record
class Moves:
    """The transitions of each state, terminals apart from nonterminals."""

    shifts: list[int]
    gotos: list[dict[int, int]]  # from a nonterminal to the number of the goto
    goto_count: int


def split_moves(grammar: Grammar, states: Sequence[State]) -> Moves:
    terminal_count = grammar.terminal_count
    bits = [1 << terminal for terminal in grammar.terminals]
    # The big states of a real grammar shift the same few sets of keywords.
    known: dict[tuple[int, ...], tuple[int, list[int]]] = {}
    shifts, gotos, count = [], [], 0
    for state in states:
        symbols = tuple(state.transitions)
        parts = known.get(symbols)
        if parts is None:
            parts = known[symbols] = (
                sum([bits[symbol] for symbol in symbols if symbol < terminal_count]),
                [symbol for symbol in symbols if symbol >= terminal_count],
            )
        shifts.append(parts[0])
        gotos.append({symbol: count + i for i, symbol in enumerate(parts[1])})
        count += len(parts[1])
    return Moves(shifts, gotos, count)


def lalr_lookaheads(
    grammar: Grammar,
    states: Sequence[State],
    moves: Moves,
    wanted: Sequence[bool],
    also_includes: Iterable[tuple[int, int]] = (),
) -> list[tuple[int, ...]]:
    """For each wanted state, the lookaheads of each of its reductions."""
    follows = goto_follows(grammar, states, moves, also_includes)
    found = [
        dict.fromkeys(state.reductions, 0) if want else None
        for state, want in zip(states, wanted, strict=True)
    ]
    wanted_rules = {rule for sets in found if sets for rule in sets}
    to_walk = [
        [(rule, grammar.rules[rule].rhs) for rule in rules if rule in wanted_rules]
        for rules in grammar.rules_of
    ]
    transitions = [state.transitions for state in states]
    for origin, gotos in enumerate(moves.gotos):
        for nonterminal, goto in gotos.items():
            for rule, rhs in to_walk[nonterminal]:
                state = origin
                for symbol in rhs:
                    state = transitions[state][symbol]
                if lookback := found[state]:
                    lookback[rule] |= follows[goto]
    return [tuple(sets.values()) if sets else () for sets in found]


def goto_follows(
    grammar: Grammar,
    states: Sequence[State],
    moves: Moves,
    also_includes: Iterable[tuple[int, int]] = (),
) -> list[int]:
    """For each goto, the terminals that can come next.

    `also_includes` has pairs of gotos that PLY's `includes` has beyond the paper's.
    """
    nullable = nullable_symbols(grammar)
    # What a goto reads depends on its target alone, so this relation is on states.
    reads = [
        [state.transitions[symbol] for symbol in gotos if symbol in nullable]
        for state, gotos in zip(states, moves.gotos, strict=True)
    ]
    read = propagate(reads, moves.shifts)
    initial = [
        read[state.transitions[symbol]]
        for state, gotos in zip(states, moves.gotos, strict=True)
        for symbol in gotos
    ]
    includes = _includes(grammar, states, moves, nullable)
    for inner, outer in also_includes:
        includes[inner].append(outer)
    return propagate(includes, initial)


def _includes(
    grammar: Grammar, states: Sequence[State], moves: Moves, nullable: frozenset[int]
) -> list[list[int]]:
    endings: list[list[tuple[tuple[int, ...], tuple[int, ...]]]]
    endings = [[] for _ in grammar.symbols]
    for rule in grammar.rules:
        cut = len(rule.rhs)
        while cut and not grammar.is_terminal(rule.rhs[cut - 1]):
            cut -= 1
            if rule.rhs[cut] not in nullable:
                break
        if cut < len(rule.rhs):
            endings[rule.lhs].append((rule.rhs[:cut], rule.rhs[cut:]))
    transitions = [state.transitions for state in states]
    includes: list[list[int]] = [[] for _ in range(moves.goto_count)]
    for origin, gotos in enumerate(moves.gotos):
        for nonterminal, goto in gotos.items():
            for head, tail in endings[nonterminal]:
                state = origin
                for symbol in head:
                    state = transitions[state][symbol]
                for symbol in tail:
                    includes[moves.gotos[state][symbol]].append(goto)
                    state = transitions[state][symbol]
    return includes
