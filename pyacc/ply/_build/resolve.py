"""Each state's actions, with conflicts settled as PLY settles them.

It differs from yacc. A rule or token with no precedence counts as right-associative
at level 0, so a rule that has one beats a token that has none. The items of a state
have their say one after another, so an item can undo an earlier nonassoc. Of two
reductions, the one on the lower line wins, whatever its file.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lexyacc._base.bitset import members
from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import END, Precedence
from pyacc._grammar.sets import compute_sets, nullable_symbols
from pyacc._tables.lr.lalr import Moves, lalr_lookaheads, split_moves
from pyacc._tables.lr.model import State
from pyacc._tables.lr.resolve import Outcome, compare, rule_precedence
from pyacc.ply._build.automaton import Automaton
from pyacc.ply._tables import LALRError

Move = int | None  # SHIFT, minus the rule to reduce, 0 to accept, None for an error
SHIFT = 1


class Clash(NamedTuple):
    """A conflict that PLY counts."""

    state: int
    terminal: int
    winner: int | None  # a rule, or None for the shift
    loser: int


class Actions:
    def __init__(self, automaton: Automaton, method: str, lines: Sequence[int]) -> None:
        self.automaton = automaton
        self._lines = lines
        grammar, states = automaton.grammar, automaton.states[:-1]
        moves = split_moves(grammar, automaton.states)
        if method == "SLR":
            follow = compute_sets(grammar).follow
            self.lookaheads = [
                tuple(follow[grammar.rules[rule].lhs] for rule in state.reductions)
                for state in states
            ]
        else:
            wanted = [bool(state.reductions) for state in states] + [False]
            extra = _extra_includes(automaton, moves)
            found = lalr_lookaheads(grammar, automaton.states, moves, wanted, extra)
            self.lookaheads = found[:-1]
        self.clashes: list[Clash] = []
        self.shifts = moves.shifts[:-1]  # before conflicts are settled
        # By state: the terminals of each move but SHIFT.
        self.moves = [self._row(number) for number in range(len(states))]

    def _row(self, state: int) -> dict[Move, int]:
        rules = self.automaton.states[state].reductions
        sets = dict(zip(rules, self.lookaheads[state], strict=True))
        taken, contested = self.shifts[state], 0
        for terminals in sets.values():
            contested |= taken & terminals
            taken |= terminals
        row: dict[Move, int] = {-rule: on & ~contested for rule, on in sets.items()}
        if state == self.automaton.accepting:
            row[0] = 1 << END & ~contested
        for terminal, move in self._settle(state, sets, contested).items():
            row[move] = row.get(move, 0) | 1 << terminal
        return {move: on for move, on in row.items() if on and move != SHIFT}

    def _settle(
        self, state: int, sets: dict[int, int], contested: int
    ) -> dict[int, Move]:
        items = self.automaton.items
        chosen: dict[int, Move] = {}
        for item in self.automaton.items_of(state) if contested else ():
            symbol = items.next_symbol[item]
            if symbol < 0:
                rule = items.rule[item]
                offers = [(each, -rule) for each in members(sets[rule] & contested)]
            elif contested >> symbol & 1:
                offers = [(symbol, 0 if symbol == END else SHIFT)]
            else:
                continue
            for terminal, move in offers:
                held = chosen.get(terminal)
                chosen[terminal] = self._better(state, terminal, held, move)
        return chosen

    def _better(self, state: int, terminal: int, held: Move, new: int) -> Move:
        if held is None or held == new or new == 0:
            return new
        if held == 0:
            raise LALRError(f"Unknown conflict in state {state}")
        if SHIFT not in (held, new):
            winner, loser = sorted((-held, -new), key=self._lines.__getitem__)
            self.clashes.append(Clash(state, terminal, winner, loser))
            return -winner
        grammar, rule = self.automaton.grammar, -min(held, new)
        ranked = rule_precedence(grammar, rule)
        if not ranked:
            self.clashes.append(Clash(state, terminal, None, rule))
        outcome = _outcome(ranked, grammar.symbols[terminal].precedence)
        return {"shift": SHIFT, "reduce": -rule, "error": None}[outcome]


def _outcome(rule: Precedence | None, terminal: Precedence | None) -> Outcome:
    return compare(rule, terminal) or ("reduce" if rule else "shift")


def _extra_includes(automaton: Automaton, moves: Moves) -> Iterator[tuple[int, int]]:
    """PLY's lookaheads are a little wider than LALR's.

    Where a state has a goto on A, what follows that goto may also follow the end of
    each rule for A that is under way in the state, and not only of those that begin there.
    """
    grammar, items, states = automaton.grammar, automaton.items, automaton.states
    nullable = nullable_symbols(grammar)
    yield from _read_in_a_circle(states, moves, nullable)
    for origin, gotos in enumerate(moves.gotos):
        for item in states[origin].kernel:
            rule = grammar.rules[items.rule[item]]
            if rule.lhs not in gotos:
                continue
            state, rest = origin, rule.rhs[items.dot(item) :]
            for read, symbol in enumerate(rest, 1):
                if symbol in moves.gotos[state] and nullable.issuperset(rest[read:]):
                    yield moves.gotos[state][symbol], gotos[rule.lhs]
                state = states[state].transitions[symbol]


def _read_in_a_circle(
    states: Sequence[State], moves: Moves, nullable: frozenset[int]
) -> Iterator[tuple[int, int]]:
    """Gotos on empty symbols that lead round to each other share what follows them."""
    empty = [[symbol for symbol in gotos if symbol in nullable] for gotos in moves.gotos]
    onward = [
        [state.transitions[symbol] for symbol in symbols]
        for state, symbols in zip(states, empty, strict=True)
    ]
    reached = propagate(onward, [1 << number for number in range(len(states))])
    first: dict[int, int] = {}
    for origin, gotos in enumerate(moves.gotos):
        for symbol, target in zip(empty[origin], onward[origin], strict=True):
            if reached[target] >> origin & 1:
                other = first.setdefault(reached[origin], gotos[symbol])
                yield from ((gotos[symbol], other), (other, gotos[symbol]))
