"""An LR parser that runs no action, and whose stacks are shared.

Equal stacks are one object, so a search merges them by identity, and each remembers
what a terminal does to it.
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
        self.targets: dict[int, _YYLine] = {}
        others = ~(row.shifts | row.errors)
        for number, terminals in *row.reductions, (row.default, -1):
            if number != row.default or terminals == -1:
                if rule := table.rule(number):
                    self.reductions.append((terminals & others, *rule))
                others &= ~terminals
        self.at_once = None if row.reads_ahead else table.rule(row.default)

    def target(self, symbol: int) -> _YYLine:
        if symbol not in self.targets:
            state = self.table.target(self.state, symbol)
            self.targets[symbol] = self.table.line(state)
        return self.targets[symbol]


class _YYStack:
    __slots__ = "above", "below", "line", "moves"

    def __init__(self, line: _YYLine, below: Any) -> None:
        self.line, self.below = line, below
        self.above: dict[_YYLine, _YYStack] = {}
        self.moves: dict[int, _YYStack | int] = {}

    def push(self, symbol: int) -> _YYStack:
        line = self.line.targets.get(symbol) or self.line.target(symbol)
        stack = self.above.get(line)
        if stack is None:
            stack = self.above[line] = _YYStack(line, self)
        return stack

    def shift(self, terminal: int) -> _YYStack:
        """Reductions that need no lookahead follow, so that more stacks are equal."""
        stack = self.push(terminal)
        for _ in range(20):
            if stack.line.at_once is None:
                break
            lhs, length = stack.line.at_once
            for _ in range(length):
                stack = stack.below
            stack = stack.push(lhs)
        return stack


class _YYStacks:
    """Counts its steps. What it learns of a deep stack serves for later errors too."""

    def __init__(self, table: _YYTable) -> None:
        self.table = table
        self.steps = self.depth = self.expiry = 0
        self.copies: dict[int, tuple[_YYStack, int, Any]] = {}
        self.known: dict[tuple[_YYStack, int], list[tuple[int, _YYStack]]] = {}

    def copy_of(self, entry: Any) -> _YYStack:
        """Of nested tuples, the last item of each being the rest, or None."""
        if self.steps >= self.expiry:
            self.copies, self.known = {}, {}
        is_fresh, path = not self.copies, []
        while entry[-1] and id(entry) not in self.copies:
            path.append(entry)
            entry = entry[-1]
        nothing: Any = None, 0, None
        stack: _YYStack
        stack, depth, _ = self.copies.get(id(entry), nothing)
        for entry in reversed(path):
            line = self.table.line(self.table.state_of(entry))
            above = _YYStack(line, stack)
            stack = stack.above.setdefault(line, above) if stack else above
            depth += 1
            self.copies[id(entry)] = stack, depth, entry
        if is_fresh:
            self.expiry = self.steps + 50 * depth  # by then, a new copy is paid for
        self.steps += len(path)
        self.depth = depth
        return stack

    def move(self, stack: _YYStack, terminal: int) -> _YYStack | int:
        """The stack once the terminal is shifted, or else the state that refuses it."""
        start, path = stack, []
        while (outcome := stack.moves.get(terminal)) is None:
            path.append(stack)
            if stack.line.shifts >> terminal & 1:
                outcome = stack.shift(terminal)
                break
            for terminals, lhs, length in stack.line.reductions:
                if terminals >> terminal & 1:
                    for _ in range(length):
                        stack = stack.below
                    stack = stack.push(lhs)
                    break
            else:
                outcome = stack.line.state
                break
        self.steps += len(path) + 1
        for stack in path:
            stack.moves[terminal] = outcome
        if type(outcome) is int and (fallback := self.table.fallback(terminal)):
            other = self.move(start, fallback)
            return outcome if type(other) is int else other
        return outcome

    def exits(self, stack: _YYStack, terminals: int) -> list[tuple[int, _YYStack]]:
        """Those of the terminals that can be shifted, by the stack that they go on."""
        found, seen, pending = [], [], [(stack, terminals)]
        while pending:
            stack, terminals = task = pending.pop()
            if self.known and task in self.known:
                found += self.known[task]
                continue
            seen.append(task)
            if terminals & stack.line.shifts:
                found.append((terminals & stack.line.shifts, stack))
            for lookaheads, lhs, length in stack.line.reductions:
                if terminals & lookaheads:
                    base = stack
                    for _ in range(length):
                        base = base.below
                    pending.append((base.push(lhs), terminals & lookaheads))
        self.steps += len(seen)
        if len(seen) > 200:
            for task in seen:
                self.known[task] = [(t & task[1], s) for t, s in found if t & task[1]]
        return found
