"""The smallest DFA that accepts the same rules after the same texts.

Hopcroft, "An n log n algorithm for minimizing states in a finite automaton" (1971).
A block splits the others on all classes at once: states stay together only if the
same classes lead them into it. There is no dead state, so every first block must
serve as a splitter (Valmari and Lehtinen, 2008).
"""

from collections import defaultdict

from pylex._automata.model import DEAD, Dfa
from pylex._automata.subsets import closure


def minimise(dfa: Dfa) -> Dfa:
    """States are numbered breadth first from the starts."""
    block_of = equivalence(dfa)
    numbers: dict[int, int] = {}
    representatives: list[int] = []

    def number(state: int) -> int:
        if block_of[state] not in numbers:
            numbers[block_of[state]] = len(representatives)
            representatives.append(state)
        return numbers[block_of[state]]

    starts = tuple(map(number, dfa.starts))
    rows = []
    for state in representatives:  # which grows meanwhile
        renamed = {
            target: DEAD if DEAD in (target, block_of[target]) else number(target)
            for target in dict.fromkeys(dfa.moves[state])
        }
        rows.append(tuple(map(renamed.__getitem__, dfa.moves[state])))
    accepts = tuple(dfa.accepts[state] for state in representatives)
    return Dfa(dfa.classes, tuple(rows), accepts, starts)


def equivalence(dfa: Dfa) -> list[int]:
    """Each state's block, or DEAD if no match can be reached from it."""
    arrivals = _arrivals(dfa)
    finals = (state for state, rules in enumerate(dfa.accepts) if rules)
    by_rules = defaultdict(set)
    for state in closure(tuple(map(tuple, arrivals)), finals):
        by_rules[dfa.accepts[state]].add(state)
    blocks = list(by_rules.values())
    block_of = [DEAD] * len(dfa.moves)
    for number, block in enumerate(blocks):
        for state in block:
            block_of[state] = number
    splitters = set(range(len(blocks)))
    while splitters:
        entering: dict[int, int] = defaultdict(int)
        for state in blocks[splitters.pop()]:
            for origin, classes in arrivals[state].items():
                entering[origin] |= classes
        touched: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for origin, classes in entering.items():
            touched[block_of[origin]][classes].add(origin)
        for number, parts in touched.items():
            for part in _split(blocks, number, list(parts.values())):
                splitters.add(len(blocks))
                for state in part:
                    block_of[state] = len(blocks)
                blocks.append(part)
    return block_of


def _split(
    blocks: list[set[int]], number: int, parts: list[set[int]]
) -> list[set[int]]:
    """The largest part keeps the block's number; the others are returned."""
    rest = blocks[number]
    for part in parts:
        rest -= part
    parts = sorted([*parts, rest] if rest else parts, key=len)
    blocks[number] = parts.pop()
    return parts


def _arrivals(dfa: Dfa) -> list[dict[int, int]]:
    """For each state, those that move to it, and on which classes, as a bit set."""
    arrivals: list[dict[int, int]] = [{} for _ in dfa.moves]
    bits = [1 << number for number in range(len(dfa.classes))]
    for origin, row in enumerate(dfa.moves):
        classes: dict[int, int] = defaultdict(int)
        for bit, target in zip(bits, row, strict=True):
            if target != DEAD:
                classes[target] |= bit
        for target, mask in classes.items():
            arrivals[target][origin] = mask
    return arrivals
