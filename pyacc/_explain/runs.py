"""What the parser can really do, once its conflicts are resolved.

A path in the automaton may be one that no input takes, as each conflict on the way is
settled one way only. This is reachability in a pushdown system, by summaries, shortest
inputs first. A `_Call` is a state on top of the stack with one of a set of lookaheads,
and its returns are the reductions that can pop it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import NamedTuple

from lexyacc._base.bitset import members
from pyacc._explain.model import Budget
from pyacc._grammar.model import END, ERROR
from pyacc._tables.lr.model import LRTable

MAX_RUN_STEPS = 200_000
_ERROR_LENGTH = 50

_Word = tuple[int, ...]


def any_token(table: LRTable) -> int:
    """All terminals, and one bit more for a token that the grammar does not have."""
    return (2 << table.grammar.terminal_count) - 1


def reductions_on(table: LRTable, state: int, terminals: int) -> list[tuple[int, int]]:
    """The rules that a state reduces on some of `terminals`, the default included."""
    row = table.rows[state]
    found = dict(row.reductions)
    if row.default is not None:
        others = sum(on for rule, on in row.reductions if rule != row.default)
        found[row.default] = ~(row.shifts | row.errors | others)
    return [
        (rule, on & terminals)
        for rule, on in found.items()
        if on & terminals and rule >= len(table.grammar.starts)
    ]


def consults(table: LRTable, word: Sequence[int], state: int, terminal: int) -> bool:
    """Does the parser, after `word`, come to `state` with `terminal` next?"""
    stack, position = [0], 0
    for _ in range(100 * len(word) + 10_000):
        if position == len(word) and stack[-1] == state:
            return True
        token = word[position] if position < len(word) else terminal
        shifts = table.rows[stack[-1]].shifts >> token & 1
        if position < len(word) and (shifts or not table.grammar.is_terminal(token)):
            position += 1
        elif reductions := reductions_on(table, stack[-1], 1 << token):
            rule = table.grammar.rules[reductions[0][0]]
            del stack[len(stack) - len(rule.rhs) :]
            token = rule.lhs
        else:
            return False
        if token not in table.states[stack[-1]].transitions:
            return False
        stack.append(table.states[stack[-1]].transitions[token])
    return False


class Arrival(NamedTuple):
    """After `word`, and before any of `terminals`, `state` is pushed on `below`."""

    below: int
    state: int
    terminals: int
    word: _Word


class _Fact(NamedTuple):
    """After `word`, a call pushes the state `what`, or is popped for the symbol `what`."""

    pops: int  # 0 for a push
    what: int
    terminals: int
    word: _Word


@dataclass(slots=True)
class _Call:
    state: int
    prefix: _Word
    known: dict[tuple[int, int], int] = field(default_factory=dict)
    returns: list[_Fact] = field(default_factory=list)
    callers: list[tuple["_Call", _Word]] = field(default_factory=list)


class Runs:
    """The search goes only as far as it is asked to, and carries on from there."""

    def __init__(self, table: LRTable) -> None:
        self._table = table
        self._budget = Budget(MAX_RUN_STEPS)
        self._calls: dict[tuple[int, int], _Call] = {}
        self._ready: list[tuple[int, int, _Call, _Fact]] = []
        self._arrivals: list[Arrival] = []
        self._any = any_token(table)
        self._call(0, self._any, ())
        self._arrivals.append(Arrival(-1, 0, self._any, ()))

    @property
    def is_complete(self) -> bool:
        return not self._ready and self._budget.steps > 0

    def first(self, is_wanted: Callable[[Arrival], object]) -> Arrival | None:
        """The wanted arrival with the shortest input."""
        if found := next(filter(is_wanted, self._arrivals), None):
            return found
        while self._ready and self._budget.spend():
            _, _, call, fact = heappop(self._ready)
            if (arrival := self._learn(call, fact)) and is_wanted(arrival):
                return arrival
        return None

    def _offer(self, call: _Call, fact: _Fact) -> None:
        if self._budget.spend(1 + len(fact.word) // 16) and (
            fact.terminals & ~call.known.get(fact[:2], 0)
        ):
            word = call.prefix + fact.word
            length = len(word) + _ERROR_LENGTH * word.count(ERROR)
            heappush(self._ready, (length, -self._budget.steps, call, fact))

    def _call(self, state: int, terminals: int, prefix: _Word) -> _Call:
        if (state, terminals) in self._calls:
            return self._calls[state, terminals]
        table = self._table
        call = self._calls[state, terminals] = _Call(state, prefix)
        # Recovery can come back to any state that shifts `error`.
        for terminal in members(table.rows[state].shifts & (terminals | 1 << ERROR)):
            target = table.states[state].transitions[terminal]
            after = 1 << END if terminal == END else self._any
            self._offer(call, _Fact(0, target, after, (terminal,)))
        for number, on in reductions_on(table, state, terminals & ~(1 << ERROR)):
            rule = table.grammar.rules[number]
            self._pop(call, _Fact(len(rule.rhs), rule.lhs, on, ()))
        return call

    def _pop(self, call: _Call, fact: _Fact) -> None:
        if not fact.pops:
            target = self._table.states[call.state].transitions[fact.what]
            fact = _Fact(0, target, fact.terminals, fact.word)
        self._offer(call, fact)

    def _return(self, caller: _Call, before: _Word, fact: _Fact) -> None:
        pops, lhs, terminals, word = fact
        self._pop(caller, _Fact(pops - 1, lhs, terminals, before + word))

    def _learn(self, call: _Call, fact: _Fact) -> Arrival | None:
        known = call.known.get(fact[:2], 0)
        if not fact.terminals & ~known:
            return None
        call.known[fact[:2]] = known | fact.terminals
        if fact.pops:
            call.returns.append(fact)
            for caller, before in call.callers:
                self._return(caller, before, fact)
            return None
        word = call.prefix + fact.word
        callee = self._call(fact.what, fact.terminals, word)
        callee.callers.append((call, fact.word))
        for popped in callee.returns:
            self._return(call, fact.word, popped)
        self._arrivals.append(Arrival(call.state, fact.what, fact.terminals, word))
        return self._arrivals[-1]
