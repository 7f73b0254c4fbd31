"""The cheapest repairs of a syntax error: CPCT+.

Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers", ECOOP
2020. An insertion or a deletion costs 1. Their configurations are trials here. The
search is breadth first by cost, merges equal trials, and succeeds after three shifts
or at the end of input. Ties go to the repair after which the input parses furthest.

It departs from the paper in being bounded by steps, not by the clock, and in stopping
at a horizon where more input must not be read.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from pyacc._repair.completion import _yy_completion
from pyacc._repair.stacks import _yy_members, _YYStack, _YYStacks, _YYTable


def _yy_routes(ends: list[_YYTrial], most: int) -> dict[_YYTrial, list[Any]]:
    """The lightest ways to each trial, as (weight, way), where a way is linked edits."""
    trials, known = [*ends], {*ends}
    for trial in trials:
        for parent, *_ in trial.ways:
            if parent not in known:
                known.add(parent)
                trials.append(parent)
    most = max(1, min(most, 100_000 // len(trials)))
    routes: dict[_YYTrial, list[Any]] = {}
    for trial in sorted(trials, key=lambda trial: (trial.cost, trial.position)):
        found: list[Any] = [
            (total + weight, (way, verb, terminal))
            for parent, verb, terminal, weight in trial.ways
            for total, way in routes[parent]
        ]
        routes[trial] = sorted(found, key=lambda route: route[0])[:most] or [(0, ())]
    return routes


def _yy_edits(way: Any) -> list[tuple[str, int]]:
    """Without the shifts that follow the last change."""
    edits: list[tuple[str, int]] = []
    while way:
        way, verb, terminal = way
        if edits or verb != "shift":
            edits.append((verb, terminal))
    return edits[::-1]


class _YYTrial:
    """`run` counts the shifts since the last change; it is -1 just after a deletion."""

    __slots__ = "cost", "position", "run", "stack", "ways"

    def __init__(self, stack: _YYStack, position: int, run: int, cost: int) -> None:
        self.stack, self.position, self.run, self.cost = stack, position, run, cost
        self.ways: list[tuple[_YYTrial, str, int, int]] = []


class _YYMender:
    """Serves one parse. `weights` break the last ties, and say what can be inserted.

    Searches draw on a store of steps, and each error puts a little back. So hard errors
    get long searches, but junk takes time in proportion to its length.
    """

    SHIFTS = 3
    RANKED = 250  # tokens
    MOST_REPAIRS = 100
    STORE = 1_200_000  # steps
    LONGEST_SEARCH = 700_000
    REFILL = 3_000
    BLIND_CHANGES = 2  # where only the offending token is in sight
    JOINING_LINES = 500  # the weight of deleting a newline

    def __init__(
        self,
        table: _YYTable,
        kernel: Callable[[int], Any],
        weights: dict[int, int],
        newline: int,
    ) -> None:
        self.stacks, self.kernel = _YYStacks(table), kernel
        self.weights, self.newline = weights, newline
        self.insertable = sum(1 << terminal for terminal in weights)
        self.store = self.STORE
        self.limit = 0
        self.is_doubled = False
        self.deleting: tuple[Any, int] = None, 0  # blindly: on what stack, how often
        self.trials: dict[tuple[_YYStack, int, int], _YYTrial] = {}

    def mend(
        self, entry: Any, peek: Callable[[int], int | None], is_doubled: bool
    ) -> list[list[tuple[str, int]]]:
        """The best repair comes first; there is none if the search gives up.

        `entry` is the parser's stack. `peek(n)` is the terminal n places after the
        offending one, or None beyond the horizon. `is_doubled` says that the token
        before it is just like it.
        """
        first, self.is_doubled = peek(0) or 0, is_doubled
        if first in (0, self.newline) or peek(1) is not None:
            return self.cheapest(entry, peek, -1)
        repairs = [] if is_doubled else self.cheapest(entry, peek, self.BLIND_CHANGES)
        count = self.deleting[1] if self.deleting[0] is entry else 0
        if repairs or count >= self.BLIND_CHANGES:
            return repairs
        self.deleting = entry, count + 1
        return [[("delete", first)]]

    def cheapest(
        self, entry: Any, peek: Callable[[int], int | None], most: int
    ) -> list[list[tuple[str, int]]]:
        stacks, stack = self.stacks, self.stacks.copy_of(entry)
        start, store = stacks.steps, min(self.store + self.REFILL, self.STORE)
        self.limit = start + min(store, self.LONGEST_SEARCH) + 10 * stacks.depth
        rest: list[int] = []
        if peek(0) == 0:
            limit = self.limit + 500 * stacks.depth  # the input ends only once
            rest = _yy_completion(stacks, stack, self.kernel, self.weights, limit)
        if rest:  # the search can add only others of the same cost
            self.limit = stacks.steps + 10 * self.REFILL
        try:
            ends = self.search(stack, peek, most)
        finally:
            self.trials = {}
        self.limit = max(self.limit, stacks.steps + self.REFILL)
        distances = self.distances(ends, peek)
        self.store = max(0, store - (stacks.steps - start))
        if not ends:
            return [[("insert", terminal) for terminal in rest]] if rest else []
        routes = _yy_routes(ends, self.MOST_REPAIRS)
        ranked = [(-distances[end], *route) for end in ends for route in routes[end]]
        ranked.sort(key=lambda route: route[:2])
        return [_yy_edits(way) for *_, way in ranked[: self.MOST_REPAIRS]]

    def search(
        self, stack: _YYStack, peek: Callable[[int], int | None], most: int
    ) -> list[_YYTrial]:
        """The trials that succeed at the lowest cost, if that is not above `most`."""
        stacks = self.stacks
        level = [_YYTrial(stack, 0, 0, 0)]
        self.trials = {(stack, 0, 0): level[0]}
        while level:
            ends = []
            for trial in level:  # a shift is free, so this list grows
                terminal = None if trial.run == self.SHIFTS else peek(trial.position)
                if terminal is None:
                    ends += [trial] * (trial.run > 0)
                    continue
                moved = stacks.move(trial.stack, terminal)
                if not isinstance(moved, int):
                    run = max(trial.run, 0) + 1 if terminal else self.SHIFTS
                    key = moved, trial.position + 1, run
                    self.reach(level, key, trial.cost, (trial, "shift", terminal, 0))
                if stacks.steps > self.limit:
                    return []
            if ends or level[0].cost == most:
                return ends
            level = self.dearer(level, peek)
        return []

    def dearer(
        self, level: list[_YYTrial], peek: Callable[[int], int | None]
    ) -> list[_YYTrial]:
        """All that one more change leads to."""
        stacks, weights = self.stacks, self.weights
        found: list[_YYTrial] = []
        for trial in level:
            position, cost = trial.position, trial.cost + 1
            terminal = peek(position)
            if terminal is None:
                continue
            if stacks.steps > self.limit:
                return []
            if terminal:
                weight = self.JOINING_LINES if terminal == self.newline else 2
                is_doubled = position == 0 and self.is_doubled
                way = trial, "delete", terminal, 0 if is_doubled else weight
                self.reach(found, (trial.stack, position + 1, -1), cost, way)
            if trial.run < 0:
                continue  # to insert and then delete comes to the same
            for terminals, base in stacks.exits(trial.stack, self.insertable):
                for inserted in _yy_members(terminals):
                    way = trial, "insert", inserted, weights[inserted]
                    self.reach(found, (base.shift(inserted), position, 0), cost, way)
        return found

    def reach(self, level: list[_YYTrial], key: Any, cost: int, way: Any) -> None:
        self.stacks.steps += 2
        trial = self.trials.get(key)
        if trial is None:
            trial = self.trials[key] = _YYTrial(key[0], key[1], key[2], cost)
            level.append(trial)
        if trial.cost == cost:
            trial.ways.append(way)

    def distances(
        self, ends: list[_YYTrial], peek: Callable[[int], int | None]
    ) -> dict[_YYTrial, int]:
        """How far the input parses after each. They go abreast until one is left."""
        found = dict.fromkeys(ends, sys.maxsize)
        waiting = sorted(ends, key=lambda end: -end.position)
        running: dict[_YYStack, list[_YYTrial]] = {}
        position = waiting[-1].position if waiting else 0
        while self.stacks.steps <= self.limit:
            while waiting and waiting[-1].position == position:
                running.setdefault(waiting[-1].stack, []).append(waiting.pop())
            if not waiting and (len(running) < 2 or position >= self.RANKED):
                break
            terminal = peek(position) if peek(position - 1) else None
            if terminal is None:
                break
            moved: dict[_YYStack, list[_YYTrial]] = {}
            for stack, trials in running.items():
                outcome = self.stacks.move(stack, terminal)
                if isinstance(outcome, int):
                    found.update(dict.fromkeys(trials, position))
                elif moved.setdefault(outcome, trials) is not trials:
                    moved[outcome] += trials
            running, position = moved, position + 1
        return found
