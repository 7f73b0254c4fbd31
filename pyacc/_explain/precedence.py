"""The precedence lines that would settle shift/reduce conflicts.

One plan is made for the whole grammar, so that the advice for one conflict agrees with
that for the next. Operators group as in arithmetic; any other conflict keeps its shift.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from pyacc._explain.model import AddPrecedence, Dispute, PrecedenceLine
from pyacc._grammar.model import END, Associativity, Precedence
from pyacc._tables.lr.model import LRTable
from pyacc._tables.lr.resolve import compare, rule_precedence

_CUSTOM: tuple[tuple[Associativity, str], ...] = (
    ("right", "= := += -= *= /= assign"),
    ("right", "?"),
    ("left", "|| or"),
    ("left", "&& and"),
    ("left", "|"),
    ("left", "&"),
    ("left", "== != <> eq ne"),
    ("left", "< > <= >= lt gt le ge"),
    ("left", "<< >>"),
    ("left", "+ - plus minus add sub"),
    ("left", "* / % // times star slash mul div divide mod"),
    ("right", "** ^ pow power"),
)
_RANKS = {word: n for n, (_, words) in enumerate(_CUSTOM) for word in words.split()}
_UNARY, _PREFER_SHIFT = "UNARY", "PREFER_SHIFT"
_PREFIX, _HIGHEST = len(_CUSTOM) + 1, len(_CUSTOM) + 2


class _Slot(NamedTuple):
    level: float  # among those declared; a half lies between two lines
    rank: int  # among the new lines at that level
    associativity: Associativity


_BOTTOM = _Slot(0.5, -1, "precedence")


class PrecedencePlan:
    def __init__(self, table: LRTable, disputes: Sequence[Dispute]) -> None:
        self._grammar = grammar = table.grammar
        shifts = [dispute for dispute in disputes if dispute.winner is None]
        self._lookaheads = {dispute.terminal for dispute in shifts}
        self._operators = {
            dispute.terminal
            for dispute in shifts
            if grammar.rules[dispute.loser].precedence_symbol == dispute.terminal
        }
        declared = {
            n: s.precedence for n, s in enumerate(grammar.symbols) if s.precedence
        }
        self._declared = {each.level: each for each in reversed(declared.values())}
        self._top = max(self._declared, default=0) + 0.5
        self._old = {
            grammar.name(terminal): _Slot(each.level, 0, each.associativity)
            for terminal, each in declared.items()
        }
        self._ranked = {
            (rank, each.level)
            for terminal, each in declared.items()
            if (rank := self._rank(terminal)) is not None
        }

    def fix(self, disputes: Sequence[Dispute]) -> AddPrecedence | None:
        """For shift/reduce conflicts that are all about one rule."""
        grammar, number = self._grammar, disputes[0].loser
        prec = self._marker(number)
        if grammar.symbols[grammar.rules[number].lhs].helper or (
            prec and grammar.declarations.book_notation
        ):
            return None
        if not prec and all(
            grammar.symbols[s].precedence for s in self._symbols(disputes)
        ):
            return self._break_tie(number)
        return self.fix_together(disputes, prec)

    def fix_together(
        self, disputes: Sequence[Dispute], prec: str | None = None
    ) -> AddPrecedence | None:
        """Lines for every token in play; with `prec`, the rules are given that name."""
        grammar = self._grammar
        symbols = {d.terminal for d in disputes} if prec else self._symbols(disputes)
        if END in symbols or any(dispute.winner is not None for dispute in disputes):
            return None
        slots = {
            grammar.name(symbol): self._slot(symbol)
            for symbol in sorted(symbols)
            if not grammar.symbols[symbol].precedence
        }
        if prec and prec not in self._old:
            slots[prec] = (
                _Slot(self._top, _PREFIX, "precedence") if prec == _UNARY else _BOTTOM
            )
        if not self._settles(disputes, prec, slots):
            return None
        return AddPrecedence(self._lines(slots), prec)

    def _symbols(self, disputes: Sequence[Dispute]) -> set[int]:
        rules = self._grammar.rules
        return {
            symbol or END
            for dispute in disputes
            for symbol in (dispute.terminal, rules[dispute.loser].precedence_symbol)
        }

    def _marker(self, number: int) -> str | None:
        """A name for %prec, if the rule has no terminal whose precedence suits it."""
        rule = self._grammar.rules[number]
        symbol = rule.precedence_symbol
        if symbol is None:
            return _PREFER_SHIFT
        if rule.has_prec or rule_precedence(self._grammar, number):
            return None
        if len(rule.rhs) == 2 and rule.rhs[0] == symbol and self._is_binary(symbol):
            return _UNARY
        is_taken = symbol in self._lookaheads and symbol not in self._operators
        return _PREFER_SHIFT if is_taken else None

    def _is_binary(self, terminal: int) -> bool:
        return any(
            r.rhs[:2] == (r.lhs, terminal) for r in self._grammar.rules if r.rhs[2:]
        )

    def _rank(self, terminal: int) -> int | None:
        symbol = self._grammar.symbols[terminal]
        words = (symbol.alias or "", *symbol.types)
        return next((_RANKS[w.lower()] for w in words if w.lower() in _RANKS), None)

    def _slot(self, terminal: int) -> _Slot:
        if terminal not in self._lookaheads:
            return _BOTTOM
        rank = self._rank(terminal)
        if rank is None:
            if terminal in self._operators:
                return _Slot(self._top, len(_CUSTOM), "left")
            return _Slot(self._top, _HIGHEST, "precedence")
        tighter = [
            at - (other > rank) / 2 for other, at in self._ranked if other >= rank
        ]
        level = min(tighter, default=self._top)
        if level in self._declared:
            return _Slot(level, 0, self._declared[int(level)].associativity)
        return _Slot(level, rank, _CUSTOM[rank][0])

    def _lines(self, slots: dict[str, _Slot]) -> tuple[PrecedenceLine, ...]:
        lines = []
        in_order = sorted(slots, key=slots.__getitem__)
        for (level, _, associativity), names in groupby(in_order, slots.__getitem__):
            line = PrecedenceLine(associativity, tuple(names))
            above = [each for each in self._declared if each >= level]
            if above:
                anchor = self._declared[min(above)]
                line = replace(
                    line, place="join" if level in above else "before", anchor=anchor
                )
            elif self._declared:
                line = replace(line, anchor=self._declared[max(self._declared)])
            lines.append(line)
        return tuple(lines)

    def _break_tie(self, number: int) -> AddPrecedence | None:
        """Both sides have a precedence, so it is the same %precedence line."""
        tie = rule_precedence(self._grammar, number)
        return AddPrecedence((PrecedenceLine("left", (), "replace", tie),), None)

    def _settles(
        self, disputes: Sequence[Dispute], prec: str | None, slots: dict[str, _Slot]
    ) -> bool:
        """Put the lines in, and ask the code that resolves conflicts."""
        grammar, every = self._grammar, self._old | slots
        order = {slot: level for level, slot in enumerate(sorted(set(every.values())))}
        levels = {
            name: Precedence(order[slot], slot.associativity, grammar.rules[0].span)
            for name, slot in every.items()
        }
        return all(
            compare(
                levels[
                    prec or grammar.name(grammar.rules[rule].precedence_symbol or 0)
                ],
                levels[grammar.name(terminal)],
            )
            for _, terminal, _, rule in disputes
        )
