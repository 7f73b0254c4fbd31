"""Lazy loops and inner look-ahead, said without them.

The spellings that a person would choose are tried first, and each is checked. Failing
those, the pattern is read off its DFA by removing one state after another.
"""

from collections.abc import Iterator
from dataclasses import replace

from pyacc._convert.ply.patterns import tree
from pyacc._convert.ply.patterns.automaton import (
    Automaton,
    alphabet,
    explore,
    means_the_same,
)
from pyacc._convert.ply.patterns.looking import LookingAutomaton
from pyacc._convert.ply.patterns.reading import UntranslatableError
from pyacc._convert.ply.patterns.tree import (
    EMPTY,
    Chars,
    Choice,
    Node,
    Repeat,
    choice,
    sequence,
)

MAX_STATES = 40
MAX_NODES = 600

_Edges = dict[tuple[int, int], Node]
_BEFORE, _AFTER = -1, -2


def without_laziness(node: Node) -> Node:
    if not tree.is_lazy(node):
        return node
    guess = _guess(node)
    if Chars(0) not in tree.walk(guess) and means_the_same(node, guess):
        return guess
    return _from_dfa(Automaton([node], as_re=True))


def _guess(node: Node) -> Node:
    match node:
        case Choice(options):
            return choice(map(_guess, options))
        case tree.Caseless(body, written):
            return tree.Caseless(_guess(body), _guess(written))
        case Repeat(body):
            return replace(node, body=_guess(body), lazy=False)
        case tree.Sequence(parts):
            return sequence(_stopping_short(parts))
    return node


def _stopping_short(parts: tuple[Node, ...]) -> Iterator[Node]:
    for at, part in enumerate(parts):
        rest = parts[at + 1 :]
        stop = tree.as_set(rest[0]) if rest else None
        if not (isinstance(part, Repeat) and part.lazy and stop):
            yield _guess(part)
            continue
        inside, then = tree.as_set(part.body), rest[1:] and tree.as_set(rest[1])
        if inside and then and len(rest) == 2 and not part.least and not stop & then:
            # The loop of a C comment: ([^*]|"*"+[^*/])*"*"+"/"
            stops = Repeat(rest[0], 1, None)
            onward = sequence([stops, Chars(inside & ~stop & ~then)])
            yield Repeat(choice([Chars(inside & ~stop), onward]), 0, None)
            yield from (stops, rest[1])
            return
        body = Chars(inside & ~stop) if inside else not_starting_with(part.body, stop)
        yield replace(part, body=_guess(body), lazy=False)


def not_starting_with(node: Node, chars: int) -> Node:
    """A guess: it is right where the first character comes from a set of its own."""
    match node:
        case Chars(members) if members & chars and members & ~chars:
            return Chars(members & ~chars)
        case Choice(options):
            kept = [o for o in options if (tree.as_set(o) or -1) & ~chars] or options
            return choice(not_starting_with(option, chars) for option in kept)
        case tree.Sequence((first, *rest)):
            return sequence([not_starting_with(first, chars), *rest])
        case Repeat(Chars(members) as body, 1, None, False) if members & chars:
            return sequence([not_starting_with(body, chars), Repeat(body, 0, None)])
    return node


def without_look_ahead(node: Node) -> Node:
    return _from_dfa(LookingAutomaton(node)) if tree.looks_ahead(node) else node


def _from_dfa(automaton: Automaton) -> Node:
    edges = _minimal_edges(automaton)
    left = sorted({state for pair in edges for state in pair if state >= 0})
    if len(left) > MAX_STATES:
        raise UntranslatableError("a lazy loop or look-ahead this long")
    while left:
        state = min(reversed(left), key=lambda each: _cost(edges, each))
        left.remove(state)
        _remove(edges, state)
        if sum(map(_size, edges.values())) > MAX_NODES:
            raise UntranslatableError("a lazy loop or look-ahead this intricate")
    if (_BEFORE, _AFTER) not in edges:
        raise UntranslatableError("a pattern that never matches")
    return edges[_BEFORE, _AFTER]


def _minimal_edges(automaton: Automaton) -> _Edges:
    """Moore's refinement. The state with no way to a match gets no edges."""
    letters = alphabet([automaton])
    states = [*(state for _, (state,) in explore(automaton)), ()]
    blocks = {state: len(automaton.matched(state)) for state in states}
    while True:
        numbers: dict[tuple[int, ...], int] = {}
        finer = {
            state: numbers.setdefault(
                (blocks[state], *(blocks[automaton.step(state, c)] for c in letters)),
                len(numbers),
            )
            for state in states
        }
        if len(numbers) == len(set(blocks.values())):
            break
        blocks = finer
    moves: dict[tuple[int, int], int] = {}
    edges: _Edges = {(_BEFORE, finer[automaton.start]): EMPTY}
    for state in states:
        if automaton.matched(state):
            edges[finer[state], _AFTER] = EMPTY
        for letter, chars in letters.items():
            pair = finer[state], finer[automaton.step(state, letter)]
            if pair[1] != finer[()]:
                moves[pair] = moves.get(pair, 0) | chars
    return edges | {pair: Chars(chars) for pair, chars in moves.items()}


def _size(node: Node) -> int:
    return sum(1 for _ in tree.walk(node))


def _cost(edges: _Edges, state: int) -> int:
    """How much the patterns grow if the state is removed (Delgado and Morais, 2004)."""
    inward = [_size(n) for (a, b), n in edges.items() if b == state != a]
    outward = [_size(n) for (a, b), n in edges.items() if a == state != b]
    loop = _size(edges[state, state]) if (state, state) in edges else 0
    return (
        sum(inward) * (len(outward) - 1)
        + sum(outward) * (len(inward) - 1)
        + loop * (len(inward) * len(outward) - 1)
    )


def _remove(edges: _Edges, state: int) -> None:
    loop = edges.pop((state, state), None)
    middle = [Repeat(loop, 0, None)] if loop else []
    inward = [(a, edges.pop((a, b))) for a, b in list(edges) if b == state]
    outward = [(b, edges.pop((a, b))) for a, b in list(edges) if a == state]
    for origin, first in inward:
        for target, last in outward:
            way = sequence([first, *middle, last])
            old = edges.get((origin, target))
            edges[origin, target] = choice([old, way]) if old else way
