"""One sentence with two trees, after Isradisaikul and Myers (PLDI 2015).

Two derivations grow outwards from a conflict, one for each action, over the same stack,
until they are phrases of one nonterminal with the same leaves. The paper follows one
state at a time; here a configuration has all the states that are still possible, and
narrows them as rules are chosen, so that many ways into a state cost no more than one.
Where one side has a move that it must make sooner or later, only that side moves: the
other orders of the same moves would lead to the same trees.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import Literal, NamedTuple

from pyacc._explain.growth import Growth
from pyacc._explain.model import Budget, Derivation
from pyacc._explain.paths import Open, Paths

# Short examples first. A unit rule is cheap, or a ladder of fifteen operators would hide
# all that lies behind it; it is not free, or symbols would be expanded for no reason.
_LEAF, _RULE, _UNIT_RULE = 12, 4, 1


class _Side(NamedTuple):
    read: int  # symbols of the outermost phrase that lie left of what both sides share
    lhs: int
    rest: tuple[int, ...]  # leaves on the right that the other side has yet to match


class _Configuration(NamedTuple):
    states: frozenset[int]  # at the left end of what both sides share
    sides: tuple[_Side, _Side]
    terminal: int | None  # the lookahead, until both sides have it


class _Move(NamedTuple):
    kind: Literal["start", "enclose", "expand", "keep", "retreat"]
    side: int = 0
    number: int = 0  # an item or a rule


_Step = tuple[int, _Move, _Configuration]  # with its cost
_Trail = tuple[_Move, "_Trail | None"]


class Unifier:
    def __init__(self, paths: Paths) -> None:
        self._paths = paths
        self._grammar = paths.grammar
        self._sets = paths.shortest.sets
        self._earlier: dict[frozenset[int], frozenset[int]] = {}
        self._holders: dict[object, list[tuple[int, _Side, frozenset[int]]]] = {}
        self._paid_for: set[int] = set()
        # By rule: the terminals that it can begin with, or all if it can be empty.
        self._first = [self._sets.first_of(r.rhs, -1) for r in self._grammar.rules]
        self._price = [
            _UNIT_RULE if len(rule.rhs) == 1 else _RULE for rule in self._grammar.rules
        ]

    def unify(
        self, state: int, terminal: int, winners: list[int], loser: int, budget: Budget
    ) -> tuple[Derivation, Derivation] | None:
        """Derivations by one of the items `winners` and by the item `loser`."""
        ready: list[tuple[int, int, int, _Configuration, _Trail]] = []
        for item in winners:
            sides = (self._side(item, item), self._side(loser, loser))
            start = _Configuration(frozenset([state]), sides, terminal)
            trail: _Trail = (_Move("start", 0, item), None)
            heappush(ready, (_estimate(start), item, 0, start, trail))
        seen = set()
        while ready and budget.spend():
            _, _, cost, here, trail = heappop(ready)
            if here in seen:
                continue
            seen.add(here)
            if self._is_unified(here) and (
                found := self._grow(here, trail, loser, budget)
            ):
                return found
            for price, move, there in self._steps(here, budget):
                # Long leftovers are dear to copy and to keep, so they count as work.
                budget.spend(1 + len(there.sides[0].rest + there.sides[1].rest) // 16)
                if self._is_viable(there):
                    estimate = cost + price + _estimate(there)
                    entry = (estimate, budget.steps, cost + price, there, (move, trail))
                    heappush(ready, entry)
        return None

    def _side(self, item: int, rest_from: int) -> _Side:
        return _Side(*self._paths.open(item), self._paths.rest(rest_from))

    def _is_unified(self, here: _Configuration) -> bool:
        one, other = here.sides
        return (
            one.lhs == other.lhs
            and one.read == other.read == 0
            and self._sets.all_nullable(one.rest + other.rest)
        )

    def _is_viable(self, here: _Configuration) -> bool:
        """Can the same terminal come next on both sides?"""
        common = -1 if here.terminal is None else 1 << here.terminal
        for _, lhs, rest in here.sides:
            common &= self._sets.first_of(rest, self._sets.follow[lhs])
        return bool(common) or not (here.sides[0].rest or here.sides[1].rest)

    def _steps(self, here: _Configuration, budget: Budget) -> Iterator[_Step]:
        one, other = here.sides
        if one.rest and other.rest:
            yield from self._steps_right(here, budget)
        elif one.read and other.read:
            yield self._retreat(here, budget)
        else:
            whole = [index for index in (0, 1) if not here.sides[index].read]
            # A side with no leaves left has to grow, if the other's cannot vanish.
            behind = [
                i for i in whole if not self._sets.all_nullable(here.sides[1 - i].rest)
            ]
            for index in behind or whole:
                yield from self._enclosures(here, index, budget)

    def _steps_right(self, here: _Configuration, budget: Budget) -> Iterator[_Step]:
        one, other = here.sides
        if one.rest[0] == other.rest[0] and here.terminal in (None, one.rest[0]):
            sides = (
                _Side(one.read, one.lhs, one.rest[1:]),
                _Side(other.read, other.lhs, other.rest[1:]),
            )
            yield _LEAF, _Move("keep"), _Configuration(here.states, sides, None)
        for index in self._sides_to_expand(here, budget):
            read, lhs, rest = here.sides[index]
            wanted = self._sets.first_of(here.sides[1 - index].rest, -1)
            if here.terminal is not None:
                wanted &= 1 << here.terminal
            for rule in self._grammar.rules_of[rest[0]]:
                if self._first[rule] & wanted:
                    side = _Side(read, lhs, self._grammar.rules[rule].rhs + rest[1:])
                    there = _with_side(here, here.states, index, side)
                    yield self._price[rule], _Move("expand", index, rule), there

    def _sides_to_expand(self, here: _Configuration, budget: Budget) -> tuple[int, ...]:
        """A nonterminal that the other side cannot match as it is must be expanded."""
        for index, side in enumerate(here.sides):
            if not self._grammar.is_terminal(side.rest[0]) and (
                here.terminal is not None
                or not self._can_begin(here.sides[1 - index].rest, side.rest[0], budget)
            ):
                return (index,)
        return 0, 1

    def _can_begin(self, rest: tuple[int, ...], first: int, budget: Budget) -> bool:
        """If all of `rest` can vanish, what comes after it may begin with anything."""
        openings = self._paths.shortest.openings(first)
        if first not in self._paid_for:
            self._paid_for.add(first)
            budget.spend(len(openings) // 4)
        for symbol in rest:
            if symbol in openings or symbol not in self._sets.nullable:
                return symbol in openings
        return True

    def _retreat(self, here: _Configuration, budget: Budget) -> _Step:
        if here.states not in self._earlier:
            ways = [self._paths.predecessors[state] for state in here.states]
            budget.spend(sum(map(len, ways)) // 100)
            self._earlier[here.states] = frozenset[int]().union(*ways)
        one, other = (_Side(read - 1, lhs, rest) for read, lhs, rest in here.sides)
        there = _Configuration(self._earlier[here.states], (one, other), here.terminal)
        return _LEAF, _Move("retreat"), there

    def _enclosures(
        self, here: _Configuration, index: int, budget: Budget
    ) -> Iterator[_Step]:
        _, lhs, rest = here.sides[index]
        if (here.states, lhs) not in self._holders:
            where: dict[int, list[int]] = {}
            for state in here.states:
                for item in self._paths.awaiting(state, lhs):
                    where.setdefault(item, []).append(state)
            budget.spend(len(here.states) // 4 + sum(map(len, where.values())) // 50)
            self._holders[here.states, lhs] = [
                (item, self._side(item, item + 1), frozenset(where[item]))
                for item in sorted(where)
            ]
        for item, outer, states in self._holders[here.states, lhs]:
            side = _Side(outer.read, outer.lhs, rest + outer.rest)
            price = self._price[self._paths.table.items.rule[item]]
            there = _with_side(here, states, index, side)
            yield price, _Move("enclose", index, item), there

    def _grow(
        self, end: _Configuration, trail: _Trail, loser: int, budget: Budget
    ) -> tuple[Derivation, Derivation] | None:
        """Replay the moves, then put both trees in the same shortest sentence."""
        paths, phrase = self._paths, Open(0, end.sides[0].lhs)
        phrases = [] if end.terminal is None else [phrase]
        path = paths.path_for(sorted(end.states), phrases, end.terminal or 0, budget)
        if path is None:
            return None
        start, *moves = _unwound(trail)
        holders = paths.holders(path, phrase, end.terminal)
        trees = Growth(paths, start.number), Growth(paths, loser)
        for index, tree in enumerate(trees):
            for move in moves:
                if move.kind == "keep":
                    tree.keep()
                elif move.kind == "enclose" and move.side == index:
                    tree.enclose(move.number)
                elif move.kind == "expand" and move.side == index:
                    tree.expand(move.number)
            tree.erase(len(end.sides[index].rest))
            for item in holders:
                tree.enclose(item)
            if end.terminal is not None:
                tree.bring_forward(end.terminal)
        return trees[0].derivation(), trees[1].derivation()


def _estimate(here: _Configuration) -> int:
    one, other = here.sides
    return _LEAF * (max(one.read, other.read) + max(len(one.rest), len(other.rest)))


def _with_side(
    here: _Configuration, states: frozenset[int], index: int, side: _Side
) -> _Configuration:
    sides = (here.sides[0], side) if index else (side, here.sides[1])
    return _Configuration(states, sides, here.terminal)


def _unwound(trail: _Trail | None) -> list[_Move]:
    moves = []
    while trail:
        move, trail = trail
        moves.append(move)
    return moves[::-1]
