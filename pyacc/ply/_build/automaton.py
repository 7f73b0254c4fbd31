"""PLY's LR(0) states: ours, split by the order of their items.

Its parser.out shows that a state is a list, not a set: the same items, reached in
another order, are another state. That shows in a parse, as the halves have their own
lookaheads, and the order decides some conflicts. The numbers are PLY's too.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from pyacc._grammar.model import END, Grammar
from pyacc._tables.lr.limit import SizeLimit
from pyacc._tables.lr.lr0 import number_items
from pyacc._tables.lr.model import State


@dataclass(slots=True)
class _Closure:
    """What the states share that await the same nonterminals in the same order."""

    items: list[int]
    moves: dict[int, list[int]]
    empty_rules: list[int]
    untried: list[int]  # symbols whose target is not known yet, in numbering order
    targets: dict[int, int] = field(default_factory=dict)


class Automaton:
    """The last state, after `$end`, is not PLY's, which accepts a step earlier."""

    def __init__(self, grammar: Grammar, limit: SizeLimit) -> None:
        self.grammar = grammar
        self.items = items = number_items(grammar)
        self.states: list[State] = []
        self.kernels: list[tuple[int, ...]] = [(0,)]
        self._numbers = {self.kernels[0]: 0}
        self._closures: dict[tuple[int, ...], _Closure] = {}
        self._firsts = [[items.first[r] for r in rules] for rules in grammar.rules_of]
        self._begins_with = [self._awaited(firsts) for firsts in self._firsts]
        for kernel in self.kernels:
            self.states.append(self._state(kernel))
            size = len(kernel) + len(self.states[-1].transitions)
            limit.check(len(self.kernels), size)
        self.accepting = self.states[0].transitions[grammar.starts[0].symbol]
        last = self.states[self.accepting]
        onward = {**last.transitions, END: len(self.states)}
        self.states[self.accepting] = State(last.kernel, onward, last.reductions)
        self.states.append(State((2,), {}, (0,)))

    def items_of(self, state: int) -> list[int]:
        kernel = self.kernels[state]
        return [*kernel, *self._closure(kernel).items]

    def _awaited(self, items: Iterable[int]) -> tuple[int, ...]:
        following, first = self.items.next_symbol, self.grammar.terminal_count
        return tuple({s: 0 for item in items if (s := following[item]) >= first})

    def _mentioned(self, items: Iterable[int], among: Iterable[int]) -> Iterator[int]:
        """The symbols `among`, in the order in which the items' rules first name them."""
        left, rules, rule_of = set(among), self.grammar.rules, self.items.rule
        for item in items:
            if not left:
                return
            for symbol in rules[rule_of[item]].rhs:
                if symbol in left:
                    left.remove(symbol)
                    yield symbol

    def _moves(self, items: Iterable[int]) -> tuple[dict[int, list[int]], list[int]]:
        moves: dict[int, list[int]] = {}
        complete = []
        following = self.items.next_symbol
        for item in items:
            symbol = following[item]
            if symbol in moves:
                moves[symbol].append(item + 1)
            elif symbol < 0:
                complete.append(self.items.rule[item])
            elif symbol != END:
                moves[symbol] = [item + 1]
        return moves, complete

    def _closure(self, kernel: tuple[int, ...]) -> _Closure:
        awaited = self._awaited(kernel)
        if awaited not in self._closures:
            order, seen, items = list(awaited), set(awaited), []
            for symbol in order:
                items += self._firsts[symbol]
                new = [each for each in self._begins_with[symbol] if each not in seen]
                order += new
                seen.update(new)
            moves, empty_rules = self._moves(items)
            self._closures[awaited] = _Closure(items, moves, empty_rules, list(moves))
        return self._closures[awaited]

    def _state(self, kernel: tuple[int, ...]) -> State:
        closure, numbers = self._closure(kernel), self._numbers
        moves, complete = self._moves(kernel)
        onward = {s: (*moved, *closure.moves.get(s, ())) for s, moved in moves.items()}
        tried = {s: tuple(closure.moves[s]) for s in closure.untried if s not in moves}
        closure.untried = [symbol for symbol in closure.untried if symbol in moves]
        new = {s: k for s, k in (onward | tried).items() if k not in numbers}
        for symbol in self._mentioned([*kernel, *closure.items], new) if new else ():
            numbers[new[symbol]] = len(self.kernels)
            self.kernels.append(new[symbol])
        closure.targets.update({s: numbers[target] for s, target in tried.items()})
        own = {symbol: numbers[target] for symbol, target in onward.items()}
        reductions = tuple(sorted(complete + closure.empty_rules))
        return State(tuple(sorted(kernel)), closure.targets | own, reductions)
