"""Fixes that are checked by building another table: a stronger method, or inlining."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from lexyacc._text.diagnostics import Log, SpecError
from pyacc._explain.disputes import disputes_of, surviving
from pyacc._explain.model import Budget, Dispute, Inline
from pyacc._explain.precedence import PrecedencePlan
from pyacc._grammar.model import Grammar, Rule
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable

# For all the tables tried for inlining; a step is about the cost of one transition.
MAX_TRIAL_STEPS = 1_500_000
MAX_INLINED_RULES = 200
_STRONGER = {"lr0": ("slr", "lalr", "ielr"), "slr": ("lalr", "ielr"), "lalr": ("ielr",)}


def _try(grammar: Grammar, method: str, like: LRTable) -> LRTable | None:
    try:
        return build_lr(grammar, method, Log(), max_states=3 * len(like.states) + 1_000)
    except SpecError:
        return None


def curing_methods(table: LRTable, disputes: Sequence[Dispute]) -> dict[Dispute, str]:
    """For each dispute that a stronger method does not have, the first such method."""
    cures: dict[Dispute, str] = {}
    for method in _STRONGER.get(table.method, ()):
        left = {dispute for dispute in disputes if dispute not in cures}
        if method == "ielr":
            # Merging states never makes a shift/reduce conflict.
            left = {dispute for dispute in left if dispute.winner is not None}
        if left and (other := _try(table.grammar, method, table)):
            cures |= dict.fromkeys(left - surviving(left, table, other), method)
    return cures


class Inliner:
    def __init__(self, table: LRTable) -> None:
        self._table = table
        self._budget = Budget(MAX_TRIAL_STEPS)
        self._size = sum(len(state.transitions) + 10 for state in table.states) + 10 * (
            len(table.items.rule) + table.shift_reduce + table.reduce_reduce
        )

    def postponing(self, disputes: Sequence[Dispute]) -> Inline | None:
        """A reduction that comes too early for one token to decide can be put off."""
        for symbols in self._candidates(disputes[0]):
            other = self._trial(symbols)
            if other and self._is_better(other, disputes):
                return Inline(symbols)
        return None

    def exposing_operators(self, disputes: Sequence[Dispute]) -> Inline | None:
        """`e: e op e` has no precedence until each operator has a rule of its own."""
        grammar = self._table.grammar
        rule = grammar.rules[disputes[0].loser]
        symbols = tuple(s for s in dict.fromkeys(rule.rhs) if _is_operator(grammar, s))
        if rule.precedence_symbol is not None or len(symbols) != 1 or not rule.rhs[1:]:
            return None
        if (other := self._trial(symbols)) is None:
            return None
        every = disputes_of(other)
        own = [d for d in every if other.grammar.rules[d.loser].span == rule.span]
        fix = PrecedencePlan(other, every).fix_together(own) if own else None
        if own and not fix:
            return None
        return Inline(symbols, fix) if self._is_better(other, disputes, own) else None

    def _trial(self, symbols: tuple[int, ...]) -> LRTable | None:
        grammar: Grammar | None = self._table.grammar
        for symbol in symbols if self._budget.steps > 0 else ():
            grammar = grammar and _inlined(grammar, symbol)
        if grammar and self._budget.spend(self._size):
            return _try(grammar, self._table.method, self._table)
        return None

    def _candidates(self, dispute: Dispute) -> Iterator[tuple[int, ...]]:
        rules = self._table.grammar.rules
        yield (rules[dispute.loser].lhs,)
        if dispute.winner is not None:
            symbols = rules[dispute.winner].lhs, rules[dispute.loser].lhs
            if symbols[0] != symbols[1]:
                yield symbols[:1]
                yield symbols
        (rivals,) = (
            conflict.rules
            for conflict in self._table.conflicts
            if (conflict.state, conflict.terminal) == dispute[:2]
        )
        if len(rivals) > (1 if dispute.winner is None else 2):
            yield tuple(dict.fromkeys(rules[number].lhs for number in rivals))

    def _is_better(
        self, other: LRTable, gone: Sequence[Dispute], settled: Sequence[Dispute] = ()
    ) -> bool:
        """Are the conflicts gone, rather than moved to other rules?"""
        others = _causes(self._table, set(disputes_of(self._table)) - set(gone))
        return _causes(other, set(disputes_of(other)) - set(settled)) <= others


def _is_operator(grammar: Grammar, symbol: int) -> bool:
    bodies = [grammar.rules[number].rhs for number in grammar.rules_of[symbol]]
    return bool(bodies) and all(len(b) == 1 and b[0] < grammar.accept for b in bodies)


def _causes(table: LRTable, disputes: set[Dispute]) -> set[object]:
    rules = table.grammar.rules
    return {
        (terminal, winner and rules[winner].span, rules[loser].span)
        for _, terminal, winner, loser in disputes
    }


def _inlined(grammar: Grammar, symbol: int) -> Grammar | None:
    """Only as far as the table goes: actions and the list of symbols stay as they are."""
    own = [grammar.rules[number] for number in grammar.rules_of[symbol]]
    bodies = [rule.rhs for rule in own]
    if any(start.symbol == symbol for start in grammar.starts):
        return None
    if is_recursive := any(symbol in body for body in bodies):
        if () not in bodies:
            return None
        bodies = [(), (symbol,)]
    elif any(rule.has_prec for rule in own):
        return None
    rules: list[Rule] = []
    for rule in grammar.rules:
        if symbol in rule.rhs:
            options = [bodies if s == symbol else [(s,)] for s in rule.rhs]
            if prod(map(len, options)) > MAX_INLINED_RULES:
                return None
            rules += [_with_body(grammar, rule, sum(p, ())) for p in product(*options)]
        elif rule.lhs != symbol or (is_recursive and rule.rhs):
            rules.append(rule)
    if len(rules) > len(grammar.rules) + MAX_INLINED_RULES:
        return None
    return replace(grammar, rules=tuple(rules))


def _with_body(grammar: Grammar, rule: Rule, rhs: tuple[int, ...]) -> Rule:
    last = next(filter(grammar.is_terminal, reversed(rhs)), None)
    symbol = rule.precedence_symbol if rule.has_prec else last
    return replace(rule, rhs=rhs, precedence_symbol=symbol)
