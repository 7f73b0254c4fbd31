"""From a table's conflicts to an example and a fix for each group of them."""

from collections.abc import Callable, Sequence
from functools import cached_property

from pyacc._explain.disputes import disputes_of
from pyacc._explain.growth import Growth
from pyacc._explain.model import (
    DOT,
    Budget,
    Derivation,
    Dispute,
    Explanation,
    Fix,
    Reading,
    UseMethod,
)
from pyacc._explain.paths import Paths
from pyacc._explain.precedence import PrecedencePlan
from pyacc._explain.rebuilds import Inliner, curing_methods
from pyacc._explain.runs import Runs, consults
from pyacc._explain.unify import Unifier
from pyacc._tables.lr.model import LRTable

MAX_EXPLANATIONS = 200
# Steps of the search for an ambiguous sentence: for one conflict, and for all.
MAX_SEARCH_STEPS = 100_000
MAX_TOTAL_SEARCH_STEPS = 800_000
# Steps of the search for a stack on which both actions are right, for one conflict.
MAX_PATH_STEPS = 30_000
# Conflicts between the same rules may be ambiguities on some tokens only.
_TRIED_IN_A_GROUP = 3


def explain_conflicts(
    table: LRTable,
    disputes: Sequence[Dispute] | None = None,
    progress: Callable[[str], None] = lambda status: None,
) -> list[Explanation]:
    """The first MAX_EXPLANATIONS groups, in the order of their rules."""
    disputes = disputes_of(table) if disputes is None else disputes
    if not disputes:
        return []
    explainer = _Explainer(table, disputes)
    groups = explainer.groups()[:MAX_EXPLANATIONS]
    explanations = []
    steps = MAX_TOTAL_SEARCH_STEPS
    for done, group in enumerate(groups):
        progress(f"explaining conflict {done + 1} of {len(groups)}")
        # Most searches end early, so each may take more than an even share.
        share = min(MAX_SEARCH_STEPS, 4 * steps // (len(groups) - done + 3))
        budget = Budget(share)
        explanations.append(explainer.explain(group, budget))
        steps -= share - budget.steps
    return explanations


class _Explainer:
    def __init__(self, table: LRTable, disputes: Sequence[Dispute]) -> None:
        self._table = table
        self._disputes = disputes
        self._paths = Paths(table)
        self._unifier = Unifier(self._paths)
        self._cures = curing_methods(table, disputes)
        self._plan = PrecedencePlan(table, disputes)
        self._inliner = Inliner(table)

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self._table)

    def groups(self) -> list[list[Dispute]]:
        groups: dict[object, list[Dispute]] = {}
        for dispute in sorted(self._disputes, key=self._simplicity):
            groups.setdefault(self._cause(dispute), []).append(dispute)
        return sorted(groups.values(), key=lambda group: group[0].loser)

    def _cause(self, dispute: Dispute) -> object:
        """Shifts are alike if they continue phrases that have begun alike."""
        phrases = map(self._paths.open, self._shift_items(dispute))
        begun = frozenset(phrase for phrase in phrases if phrase.read)
        # One helper serves every X? of a grammar, and each use is another matter.
        grammar, use = self._table.grammar, None
        rule = grammar.rules[dispute.loser]
        if grammar.symbols[rule.lhs].helper and not rule.rhs:
            use = tuple(self._paths.awaiting(dispute.state, rule.lhs))
        return dispute.winner, dispute.loser, begun, use, self._cures.get(dispute)

    def _simplicity(self, dispute: Dispute) -> tuple[float, int]:
        distance = self._paths.distance.get(dispute.state, float("inf"))
        return distance, self._paths.shortest.length[dispute.terminal]

    def _shift_items(self, dispute: Dispute) -> list[int]:
        if dispute.winner is not None:
            return []
        return self._paths.awaiting(dispute.state, dispute.terminal)

    def _last_item(self, rule: int) -> int:
        return self._table.items.first[rule] + len(self._table.grammar.rules[rule].rhs)

    def _items(self, dispute: Dispute) -> tuple[list[int], int]:
        """Those that the winning action serves, and the loser's."""
        winners = self._shift_items(dispute) or [self._last_item(dispute.winner or 0)]
        return winners, self._last_item(dispute.loser)

    def explain(self, group: list[Dispute], budget: Budget) -> Explanation:
        if group[0].state not in self._paths.distance:
            return Explanation(
                tuple(group), self._shifts(group), (), False, None, False, None
            )
        if found := self._ambiguity(group, budget):
            dispute, trees = found
            group = [dispute, *(other for other in group if other != dispute)]
            readings = [self._reading(tree, dispute.terminal) for tree in trees]
        else:
            (winner, *_), loser = self._items(dispute := group[0])
            shared = self._path(dispute, [winner, loser])
            readings = [self._apart(dispute, item, shared) for item in (winner, loser)]
        return Explanation(
            tuple(group),
            self._shifts(group),
            *self._reached_by(dispute),
            (readings[0], readings[1]),
            ambiguous=found is not None,
            fix=self._fix(group, ambiguous=found is not None),
        )

    def _shifts(self, group: list[Dispute]) -> tuple[int, ...]:
        return tuple(
            dict.fromkeys(i for each in group for i in self._shift_items(each))
        )

    def _ambiguity(
        self, group: list[Dispute], budget: Budget
    ) -> tuple[Dispute, tuple[Derivation, Derivation]] | None:
        """The first of a few disputes for which one sentence has two trees."""
        if group[0] in self._cures:
            return None
        reachable = [each for each in group if each.state in self._paths.distance]
        tried = reachable[:_TRIED_IN_A_GROUP]
        for done, dispute in enumerate(tried):
            share = budget.steps // (2 if tried[done + 1 :] else 1)
            own = Budget(share)
            trees = self._unifier.unify(*dispute[:2], *self._items(dispute), own)
            budget.spend(share - own.steps)
            if trees:
                return dispute, trees
        return None

    def _path(self, dispute: Dispute, items: list[int]) -> list[int] | None:
        paths = self._paths
        phrases = [paths.open(item) for item in items if not paths.rest(item)]
        # The search for one phrase ends by itself; pairs of them can be very many.
        steps = MAX_PATH_STEPS if len(phrases) > 1 else 1 << 62
        return paths.path_for([dispute.state], phrases, dispute.terminal, Budget(steps))

    def _apart(self, dispute: Dispute, item: int, shared: list[int] | None) -> Reading:
        """A sentence for one action, on the same stack as the other's if there is one."""
        paths = self._paths
        path = shared or self._path(dispute, [item])
        wanted = dispute.terminal if path and not paths.rest(item) else None
        tree = Growth(paths, item)
        path = path or paths.path_to(dispute.state)
        for holder in paths.holders(path, paths.open(item), wanted):
            tree.enclose(holder)
        if wanted is not None:
            tree.bring_forward(wanted)
        return self._reading(tree.derivation(), dispute.terminal)

    def _reading(self, tree: Derivation, terminal: int) -> Reading:
        leaves = tree.leaves()
        return Reading(
            "reduce" if tree.spine()[-1].children[-1].symbol == DOT else "shift",
            tree,
            self._paths.shortest.spell(leaves),
            has_terminal=leaves[leaves.index(DOT) + 1] == terminal,
        )

    def _reached_by(self, dispute: Dispute) -> tuple[tuple[int, ...], bool]:
        paths, state, terminal = self._paths, dispute.state, dispute.terminal
        word = paths.shortest.spell(map(paths.symbol_into, paths.path_to(state)[1:]))
        if consults(self._table, word, state, terminal):
            return word, True
        found = self._runs.first(
            lambda a: a.state == state and a.terminals >> terminal & 1
        )
        return (found.word, True) if found else (word, False)

    def _fix(self, group: list[Dispute], ambiguous: bool) -> Fix | None:
        if group[0] in self._cures:
            return UseMethod(self._cures[group[0]])
        if not ambiguous and (inline := self._inliner.postponing(group)):
            return inline
        if group[0].winner is not None:
            return None
        return self._inliner.exposing_operators(group) or self._plan.fix(group)
