"""For each rule, the shortest ways down to it from the start symbol."""

from collections import deque
from typing import NamedTuple

from pyacc._grammar.model import END
from pyacc._grammar.sets import compute_sets
from pyacc._sample.derive import Path
from pyacc._sample.moves import Moves

_FOR_EACH_RULE = 4  # one may be barred by what the search does not see


class _Place(NamedTuple):
    state: int
    symbol: int
    lookaheads: int
    above: "tuple[_Place, int, int] | None"  # with the rule and the position there


def find_paths(moves: Moves, start: int) -> dict[int, list[Path]]:
    """A rule that the parser can never reduce has none."""
    grammar = moves.grammar
    sets = compute_sets(grammar)
    found: dict[int, list[Path]] = {}
    seen: dict[tuple[int, int], int] = {}
    symbol = grammar.starts[start].symbol
    pending = deque([_Place(moves.first_state(start), symbol, 1 << END, None)])
    while pending:
        place = pending.popleft()
        for move in moves.of(place.state, place.symbol):
            following = place.lookaheads & move.lookaheads
            if not following:
                continue
            if len(paths := found.setdefault(move.rule, [])) < _FOR_EACH_RULE:
                paths.append(_path(place, move.rule))
            rhs = grammar.rules[move.rule].rhs
            for position in reversed(range(len(rhs))):
                key = state, symbol = move.states[position], rhs[position]
                new = (
                    0 if grammar.is_terminal(symbol) else following & ~seen.get(key, 0)
                )
                if new:
                    seen[key] = seen.get(key, 0) | new
                    above = place, move.rule, position
                    pending.append(_Place(state, symbol, new, above))
                following = sets.first_of([symbol], following)
    return found


def _path(place: _Place, rule: int) -> Path:
    steps = [(rule, -1)]
    while place.above:
        place, rule, position = place.above
        steps.append((rule, position))
    return steps[::-1]
