"""The cheapest repairs of a syntax error: CPCT+.

Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers", ECOOP
2020. An insertion or a deletion costs 1. The search is breadth first by cost, merges
equal trials, and succeeds after three shifts or at the end of input. Ties go to the
repair after which the input parses furthest.

Their configuration is a trial here: (stack, position, run). `run` counts the shifts since
the last change, and is -1 just after a deletion. The ways to a trial are a linked list of
(other ways, earlier trial, verb, terminal, weight, cost).

It departs from the paper in being bounded by steps, not by the clock, and in stopping
at a horizon where more input must not be read.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from pyacc._repair.completion import _yy_completion
from pyacc._repair.stacks import _yy_members, _YYStacks, _YYTable


def _yy_routes(ways: dict[Any, Any], ends: list[Any], most: int) -> dict[Any, Any]:
    """The lightest routes to each trial, as (weight, linked edits)."""
    known, pending = {*ends}, [*ends]
    while pending:
        way = ways[pending.pop()]
        while way:
            way, parent, *_ = way
            if parent not in known:
                known.add(parent)
                pending.append(parent)
    most = max(1, min(most, 50_000 // len(known)))
    routes: dict[Any, Any] = {}
    costs = {trial: ways[trial][-1] if ways[trial] else 0 for trial in known}
    for trial in sorted(known, key=lambda trial: (costs[trial], trial[1])):
        found: list[Any] = []
        way = ways[trial]
        while way:
            way, parent, verb, terminal, weight, _ = way
            found[:0] = ((w + weight, (e, verb, terminal)) for w, e in routes[parent])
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


class _YYMender:
    """Serves one parse. `weights` break the last ties, and say what can be inserted.

    Searches draw on a store of steps, and each error puts a little back. So hard errors
    get long searches, but junk takes time in proportion to its length.
    """

    SHIFTS = 3
    RANKED = 5_000  # tokens
    MOST_REPAIRS = 100
    STORE = 650_000  # steps
    LONGEST_SEARCH = 500_000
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
        self.ways: dict[tuple[int, int, int], Any] = {}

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
            return self.past_strangers(entry, peek)
        repairs = [] if is_doubled else self.cheapest(entry, peek, self.BLIND_CHANGES)
        count = self.deleting[1] if self.deleting[0] is entry else 0
        if repairs or count >= self.BLIND_CHANGES:
            return repairs
        self.deleting = entry, count + 1
        return [[("delete", first)]]

    def past_strangers(
        self, entry: Any, peek: Callable[[int], int | None]
    ) -> list[list[tuple[str, int]]]:
        """Tokens that no rule has must go in any case, so they need no search."""
        gone: list[tuple[str, int]] = []
        while terminal := peek(len(gone)):
            is_used = terminal in self.weights or self.stacks.table.fallback(terminal)
            if is_used or peek(len(gone) + 1) is None:
                break
            gone.append(("delete", terminal))
        if not gone:
            return self.cheapest(entry, peek, -1)
        self.is_doubled = False
        repairs = self.cheapest(entry, lambda ahead: peek(ahead + len(gone)), -1)
        for edits in repairs:
            verbs = [verb == "insert" for verb, _ in edits] + [False]
            edits[verbs.index(False) : verbs.index(False)] = gone
        return repairs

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
        ends = self.search(stack, peek, most)
        ways, self.ways = self.ways, {}
        self.limit = max(self.limit, stacks.steps + self.REFILL)
        self.store = max(0, store - (stacks.steps - start))
        distances = self.distances(ends, peek)
        if not ends:
            return [[("insert", terminal) for terminal in rest]] if rest else []
        routes = _yy_routes(ways, ends, self.MOST_REPAIRS)
        ranked = [(-distances[end], *route) for end in ends for route in routes[end]]
        ranked.sort(key=lambda route: route[:2])
        return [_yy_edits(way) for *_, way in ranked[: self.MOST_REPAIRS]]

    def search(
        self, stack: int, peek: Callable[[int], int | None], most: int
    ) -> list[Any]:
        """The trials that succeed at the lowest cost, if that is not above `most`."""
        stacks, level, cost = self.stacks, [(stack, 0, 0)], 0
        self.ways = {level[0]: None}
        while level:
            ends = []
            for trial in level:  # a shift is free, so this list grows
                stack, position, run = trial
                terminal = None if run == self.SHIFTS else peek(position)
                if terminal is None:
                    ends += [trial] * (run > 0)
                elif (stack := stacks.move(stack, terminal)) > 0:
                    run = max(run, 0) + 1 if terminal else self.SHIFTS
                    way = trial, "shift", terminal, 0, cost
                    self.reach(level, (stack, position + 1, run), way)
                if stacks.steps > self.limit:
                    return []
            if ends or cost == most:
                return ends
            cost += 1
            level = self.dearer(level, peek, cost)
        return []

    def dearer(
        self, level: list[Any], peek: Callable[[int], int | None], cost: int
    ) -> list[Any]:
        """All that one more change leads to."""
        stacks, weights = self.stacks, self.weights
        found: list[Any] = []
        for trial in level:
            stack, position, run = trial
            terminal = peek(position)
            if terminal is None:
                continue
            if stacks.steps > self.limit:
                return []
            if terminal:
                weight = -1 if run == 0 and cost > 1 else 2  # a replacement is one slip
                weight = self.JOINING_LINES if terminal == self.newline else weight
                weight = 0 if cost == 1 and self.is_doubled else weight
                way = trial, "delete", terminal, weight, cost
                self.reach(found, (stack, position + 1, -1), way)
            if run < 0:
                continue  # to insert and then delete comes to the same
            for terminals, base in stacks.exits(stack, self.insertable):
                for inserted in _yy_members(terminals):
                    way = trial, "insert", inserted, weights[inserted], cost
                    self.reach(found, (stacks.shift(base, inserted), position, 0), way)
        return found

    def reach(self, level: list[Any], trial: Any, way: tuple[Any, ...]) -> None:
        self.stacks.steps += 1
        if trial not in self.ways:
            self.ways[trial] = None, *way
            level.append(trial)
        elif (others := self.ways[trial]) and others[-1] == way[-1]:
            self.ways[trial] = others, *way

    def distances(
        self, ends: list[Any], peek: Callable[[int], int | None]
    ) -> dict[Any, int]:
        """How far the input parses after each. They go abreast until one is left."""
        found = dict.fromkeys(ends, sys.maxsize)
        waiting = sorted(ends, key=lambda end: -end[1])
        running: dict[int, list[Any]] = {}
        position, start = waiting[-1][1] if waiting else 0, self.stacks.steps
        while self.stacks.steps <= self.limit:
            while waiting and waiting[-1][1] == position:
                running.setdefault(waiting[-1][0], []).append(waiting.pop())
            if not waiting and (len(running) < 2 or position >= self.RANKED):
                break
            terminal = peek(position) if peek(position - 1) else None
            if terminal is None:
                break
            moved: dict[int, list[Any]] = {}
            for stack, trials in running.items():
                outcome = self.stacks.move(stack, terminal)
                if outcome < 0:
                    found.update(dict.fromkeys(trials, position))
                elif moved.setdefault(outcome, trials) is not trials:
                    moved[outcome] += trials
            running, position = moved, position + 1
        spent = self.stacks.steps - start - 30 * position  # progress pays for some
        self.store = max(0, self.store - max(0, spent))
        return found
