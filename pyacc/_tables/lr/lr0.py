"""The LR(0) automaton (Knuth, 1965), which every LR method starts from.

States are numbered as textbooks find them: breadth first, and from each state in the
order in which the symbols appear after the dots, kernel items before the closure's.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from pyacc._grammar.model import Grammar
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.lr.model import Items, State


def number_items(grammar: Grammar) -> Items:
    first: list[int] = []
    rules: list[int] = []
    next_symbols: list[int] = []
    for number, rule in enumerate(grammar.rules):
        first.append(len(rules))
        rules += [number] * (len(rule.rhs) + 1)
        next_symbols += (*rule.rhs, -1)
    return Items(tuple(first), tuple(rules), tuple(next_symbols))


class Closer:
    """Says which items the closure of a kernel adds."""

    def __init__(self, grammar: Grammar, items: Items) -> None:
        self._grammar = grammar
        self._items = items
        self._begins_with = [
            self.awaited(items.first[rule] for rule in rules)
            for rules in grammar.rules_of
        ]

    def awaited(self, items: Iterable[int]) -> frozenset[int]:
        """The nonterminals that stand after a dot."""
        next_symbol, first = self._items.next_symbol, self._grammar.terminal_count
        return frozenset([s for item in items if (s := next_symbol[item]) >= first])

    def added(self, awaited: frozenset[int]) -> list[int]:
        reached = set(awaited)
        frontier = reached
        while frontier:
            frontier = set().union(*[self._begins_with[s] for s in frontier]) - reached
            reached |= frontier
        first, rules_of = self._items.first, self._grammar.rules_of
        return sorted([first[rule] for symbol in reached for rule in rules_of[symbol]])

    def closure(self, kernel: tuple[int, ...]) -> list[int]:
        return [*kernel, *self.added(self.awaited(kernel))]


def start_kernel(grammar: Grammar, items: Items) -> tuple[int, ...]:
    return tuple(items.first[rule] for rule in grammar.rules_of[grammar.accept])


@dataclass(slots=True)
class _Shared:
    """What all the states that await the same nonterminals have in common."""

    moves: dict[int, list[int]]
    empty_rules: list[int]
    # A symbol's target is found when a state first has no kernel item on it.
    untried: list[int]
    targets: dict[int, int] = field(default_factory=dict)


def _moves(items: Items, some: Iterable[int]) -> tuple[dict[int, list[int]], list[int]]:
    """The items after each symbol, and the rules that are complete."""
    moves: dict[int, list[int]] = {}
    complete = []
    for item in some:
        symbol = items.next_symbol[item]
        if symbol < 0:
            complete.append(items.rule[item])
        elif symbol in moves:
            moves[symbol].append(item + 1)
        else:
            moves[symbol] = [item + 1]
    return moves, complete


def lr0_states(grammar: Grammar, items: Items, limit: SizeLimit) -> list[State]:
    closer = Closer(grammar, items)
    kernels = [start_kernel(grammar, items)]
    numbers = {kernels[0]: 0}
    closures: dict[frozenset[int], _Shared] = {}

    def state_of(moved: list[int]) -> int:
        kernel = tuple(moved)
        number = numbers.setdefault(kernel, len(kernels))
        if number == len(kernels):
            kernels.append(kernel)
        return number

    states = []
    for kernel in kernels:
        awaited = closer.awaited(kernel)
        shared = closures.get(awaited)
        if shared is None:
            moves, empty_rules = _moves(items, closer.added(awaited))
            shared = closures[awaited] = _Shared(moves, empty_rules, list(moves))
        moves, complete = _moves(items, kernel)
        own = {
            symbol: state_of(sorted(moved + shared.moves.get(symbol, [])))
            for symbol, moved in moves.items()
        }
        for symbol in shared.untried:
            if symbol not in own:
                shared.targets[symbol] = state_of(shared.moves[symbol])
        shared.untried = [symbol for symbol in shared.untried if symbol in own]
        transitions = shared.targets | own
        reductions = tuple(sorted(complete + shared.empty_rules))
        states.append(State(kernel, transitions, reductions))
        limit.check(len(kernels), len(kernel) + len(transitions))
    return states
