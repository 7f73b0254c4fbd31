"""The fewest tokens that finish an input which ends too soon.

A search by cost cannot close more than a few open constructs. But each state's items
say what is left of them, so the answer is a shortest path down the stack.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pyacc._repair.stacks import _YYStacks


def _yy_completion(
    stacks: _YYStacks,
    start: int,
    kernel: Callable[[int], list[tuple[int, int, list[int]]]],
    weights: dict[int, int],
    limit: int,
) -> list[int]:
    """Empty if the parser would not take it, as can happen where there are conflicts."""
    from heapq import heappop, heappush

    heap: list[tuple[int, int, int, int, Any]] = [(0, 0, 0, start, ())]
    seen = set()
    while heap and stacks.steps <= limit:
        length, weight, _, stack, way = heappop(heap)
        if not stack:
            return _yy_tried(stacks, start, way)
        if stack in seen:
            continue
        seen.add(stack)
        for dot, lhs, word in kernel(stacks.lines[stack].state):
            stacks.steps += 3
            if -1 in word:  # it cannot be finished
                continue
            if 0 in word:
                word, reduced = word[: word.index(0)], 0
            else:
                reduced = stacks.push(stack, lhs, dot)
            cost = length + len(word), weight + sum(map(weights.__getitem__, word))
            heappush(heap, (*cost, stacks.steps, reduced, (way, word)))
    return []


def _yy_tried(stacks: _YYStacks, stack: int, way: Any) -> list[int]:
    terminals: list[int] = []
    while way:
        way, word = way
        terminals += reversed(word)
    terminals.reverse()
    for terminal in *terminals, 0:
        stack = stacks.move(stack, terminal)
        if stack < 0:
            return []
    return terminals
