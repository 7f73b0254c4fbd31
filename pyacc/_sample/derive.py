"""One random derivation. It goes from right to left, so each lookahead is known."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from pyacc._grammar.model import END
from pyacc._sample.moves import TOKEN_COST, Move, Moves

# A number from 0 up to, but without, the one given. Lower ones give simpler sentences.
Pick = Callable[[int], int]
# From the start symbol down: a rule, and the position in it where the path goes on.
Path = Sequence[tuple[int, int]]


class Derivation(NamedTuple):
    terminals: list[int]
    rules: set[int]


def derive(
    moves: Moves,
    start: int,
    size: int,
    pick: Pick,
    path: Path = (),
    wanted: Collection[int] = (),
) -> Derivation | None:
    """It has up to about `size` tokens more than it must. None at a dead end.

    It takes the rules of `path`, and prefers `wanted` ones elsewhere.
    """
    grammar = moves.grammar
    terminals = [END]
    rules: set[int] = set()
    # A symbol, its state, its share of the budget, and its place on the path or -1.
    pending = [(grammar.starts[start].symbol, moves.first_state(start), 0, 0)]
    spare = size * TOKEN_COST  # what the symbols so far have not used
    # Precedence can bar each way out of a recursion. No other derivation is this long.
    beside = sum(moves.costs[s] for rule, _ in path for s in grammar.rules[rule].rhs)
    for _ in range(2 * (moves.costs[pending[0][0]] + spare + beside) + 100):
        if not pending:
            return Derivation([t for t in reversed(terminals) if t != END], rules)
        symbol, state, share, depth = pending.pop()
        spare += share
        if grammar.is_terminal(symbol):
            if symbol == END and terminals[-1] != END:
                return None
            terminals.append(symbol)
            continue
        ways = [m for m in moves.of(state, symbol) if m.lookaheads >> terminals[-1] & 1]
        onward = -1
        if 0 <= depth < len(path):
            rule, onward = path[depth]
            ways = [move for move in ways if move.rule == rule]
        if not ways:
            return None
        move = _choose(moves, ways, spare, pick, wanted)
        spare -= move.cost - ways[0].cost
        rules.add(move.rule)
        rhs = grammar.rules[move.rule].rhs
        shares = _shares([moves.variety.get(each, 0) for each in rhs], spare, pick)
        spare -= sum(shares)
        for position, each in enumerate(rhs):
            on_path = depth + 1 if position == onward else -1
            pending.append((each, move.states[position], shares[position], on_path))
    return None


def _shares(varieties: list[int], spare: int, pick: Pick) -> list[int]:
    """A block gets more than a list of names. What one leaves goes to its left."""
    if spare < TOKEN_COST or sum(map(bool, varieties)) < 2:
        return [0] * len(varieties)
    claims = [variety and variety * (1 + pick(4)) for variety in varieties]
    return [spare * claim // sum(claims) for claim in claims]


def _choose(
    moves: Moves, ways: list[Move], spare: int, pick: Pick, wanted: Collection[int]
) -> Move:
    if len(ways) == 1 or spare <= 0:
        return ways[0]
    ways = [move for move in ways if move.cost - ways[0].cost <= spare]
    if len(ways) == 1:
        return ways[0]
    weights = []
    for move in ways:
        rhs = moves.grammar.rules[move.rule].rhs
        weight = 1 if moves.variety.keys().isdisjoint(rhs) else 1 + spare // TOKEN_COST
        # Or the first of many levels of operators would use up the budget.
        is_next_level = len(rhs) == 1 and move is ways[0] and rhs[0] in moves.variety
        weights.append(
            weight * (3 if is_next_level else 1) * (8 if move.rule in wanted else 1)
        )
    point = pick(sum(weights))
    for move, weight in zip(ways, weights, strict=True):
        if (point := point - weight) < 0:
            return move
    return ways[-1]
