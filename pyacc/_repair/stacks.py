"""An LR parser that runs no action, and whose stacks are shared.

A stack is a number, and equal stacks have the same one, so a search merges them for
nothing. Objects would be clearer, but the garbage collector made them three times slower.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any


def _yy_members(terminals: int) -> Iterator[int]:
    while terminals:
        lowest = terminals & -terminals
        yield lowest.bit_length() - 1
        terminals ^= lowest


class _YYTable:
    """An LR table of any make.

    `rule` gives a left side and a length, or None. `state_of` takes an entry of a stack.
    """

    def __init__(
        self,
        row: Callable[[int], Any],
        target: Callable[[int, int], int],
        rule: Callable[[Any], tuple[int, int] | None],
        fallback: Callable[[int], int | None],
        state_of: Callable[[Any], int],
    ) -> None:
        self.row, self.target, self.rule = row, target, rule
        self.fallback, self.state_of = fallback, state_of
        self.lines: dict[int, _YYLine] = {}

    def line(self, state: int) -> _YYLine:
        return self.lines.get(state) or self.lines.setdefault(
            state, _YYLine(self, state)
        )


class _YYLine:
    """What a state does. A reduction is (terminals, left side, length)."""

    def __init__(self, table: _YYTable, state: int) -> None:
        row = table.row(state)
        self.table, self.state = table, state
        self.shifts: int = row.shifts
        self.reductions: list[tuple[int, int, int]] = []
        self.rules: list[int] = []  # of the reductions
        self.targets: dict[int, _YYLine] = {}
        others = ~(row.shifts | row.errors)
        for number, terminals in *row.reductions, (row.default, -1):
            if number != row.default or terminals == -1:
                if rule := table.rule(number):
                    self.reductions.append((terminals & others, *rule))
                    self.rules.append(number)
                others &= ~terminals
        self.at_once = None if row.reads_ahead else table.rule(row.default)

    def target(self, symbol: int) -> _YYLine:
        if symbol not in self.targets:
            state = self.table.target(self.state, symbol)
            self.targets[symbol] = self.table.line(state)
        return self.targets[symbol]


class _YYStacks:
    """Counts its steps. What it learns of a deep stack serves for later errors too."""

    def __init__(self, table: _YYTable) -> None:
        self.table = table
        self.steps = self.depth = self.expiry = 0
        self.forget()

    def forget(self) -> None:
        self.lines = [self.table.line(0)]  # the top of each; stack 0 is below them all
        self.below = [0]
        self.numbers: dict[int, int] = {}  # by the stack below and the top
        self.moves: dict[int, int] = {}  # by the stack and the terminal
        self.copies: dict[int, tuple[int, int, Any]] = {}
        self.known: dict[tuple[int, int], list[tuple[int, int]]] = {}

    def on(self, below: int, line: _YYLine) -> int:
        count = len(self.below)
        stack = self.numbers.setdefault(line.state << 30 | below, count)
        if stack == count:
            self.lines.append(line)
            self.below.append(below)
        return stack

    def push(self, stack: int, symbol: int, popped: int = 0) -> int:
        while popped:
            stack, popped = self.below[stack], popped - 1
        line = self.lines[stack]
        return self.on(stack, line.targets.get(symbol) or line.target(symbol))

    def shift(self, stack: int, terminal: int) -> int:
        """Reductions that need no lookahead follow, so that more stacks are equal."""
        stack, left = self.push(stack, terminal), 20
        while (reduction := self.lines[stack].at_once) and left:
            stack, left = self.push(stack, *reduction), left - 1
        self.steps += 21 - left
        return stack

    def copy_of(self, entry: Any) -> int:
        """Of nested tuples, the last item of each being the rest, or None."""
        if self.steps >= self.expiry:
            self.forget()
        is_fresh, path = not self.copies, []
        while entry[-1] and id(entry) not in self.copies:
            path.append(entry)
            entry = entry[-1]
        stack, depth, _ = self.copies.get(id(entry), (0, 0, None))
        for entry in reversed(path):
            stack = self.on(stack, self.table.line(self.table.state_of(entry)))
            depth += 1
            self.copies[id(entry)] = stack, depth, entry
        if is_fresh:
            self.expiry = self.steps + 50 * depth  # by then, a new copy is paid for
        self.steps += len(path)
        self.depth = depth
        return stack

    def move(self, stack: int, terminal: int) -> int:
        """The stack once the terminal is shifted, or else ~ the state that refuses it."""
        start, path, moves = stack, [], self.moves
        while (outcome := moves.get(key := terminal << 30 | stack)) is None:
            path.append(key)
            line = self.lines[stack]
            if line.shifts >> terminal & 1:
                outcome = self.shift(stack, terminal)
                break
            for terminals, lhs, length in line.reductions:
                if terminals >> terminal & 1:
                    stack = self.push(stack, lhs, length)
                    break
            else:
                outcome = ~line.state
                break
        self.steps += len(path) + 1
        for key in path:
            moves[key] = outcome
        if outcome < 0 and (fallback := self.table.fallback(terminal)):
            other = self.move(start, fallback)
            return outcome if other < 0 else other
        return outcome

    def exits(self, stack: int, terminals: int) -> list[tuple[int, int]]:
        """Those of the terminals that can be shifted, by the stack that they go on."""
        found, seen, pending = [], [], [(stack, terminals)]
        while pending:
            stack, terminals = task = pending.pop()
            if self.known and task in self.known:
                found += self.known[task]
                continue
            seen.append(task)
            line = self.lines[stack]
            if terminals & line.shifts:
                found.append((terminals & line.shifts, stack))
            for lookaheads, lhs, length in line.reductions:
                if wanted := terminals & lookaheads:
                    pending.append((self.push(stack, lhs, length), wanted))
        self.steps += len(seen)
        if len(seen) > 200:
            for task in seen:
                self.known[task] = [(t & task[1], s) for t, s in found if t & task[1]]
        return found
