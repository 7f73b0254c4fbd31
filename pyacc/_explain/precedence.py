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
from pyacc._tables.lr_model import LRTable
from pyacc._tables.lr_resolve import compare, rule_precedence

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
        self._terminals = {grammar.name(t): t for t in grammar.terminals}
        self._declared = {
            symbol.precedence.level: symbol.precedence
            for symbol in reversed(grammar.symbols)
            if symbol.precedence
        }

    def fix(self, disputes: Sequence[Dispute]) -> AddPrecedence | None:
        """For shift/reduce conflicts that are all about one rule."""
        grammar, number = self._grammar, disputes[0].loser
        rule, terminals = grammar.rules[number], [d.terminal for d in disputes]
        if grammar.symbols[rule.lhs].helper or END in terminals:
            return None
        prec = self._marker(number)
        own = rule.precedence_symbol if prec is None else self._terminals.get(prec)
        slots = {
            grammar.name(symbol): self._slot(symbol)
            for symbol in sorted({*terminals, own or terminals[0]})
            if not grammar.symbols[symbol].precedence
        }
        if prec and own is None:
            top = max(self._declared, default=0) + 0.5
            slots[prec] = (
                _Slot(top, _PREFIX, "precedence") if prec == _UNARY else _BOTTOM
            )
        if not slots and not prec:
            return self._break_tie(number)
        name = prec or grammar.name(own or 0)
        if not self._settles(name, terminals, slots):
            return None
        return AddPrecedence(self._lines(slots), prec)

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
        top = max(self._declared, default=0) + 0.5
        if terminal not in self._lookaheads:
            return _BOTTOM
        rank = self._rank(terminal)
        if rank is None:
            if terminal in self._operators:
                return _Slot(top, len(_CUSTOM), "left")
            return _Slot(top, _HIGHEST, "precedence")
        tighter = [
            (symbol.precedence.level - (0.5 if other > rank else 0))
            for number, symbol in enumerate(self._grammar.symbols)
            if symbol.precedence and (other := self._rank(number) or 0) >= max(rank, 1)
        ]
        level = min(tighter, default=top)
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

    def _settles(self, own: str, terminals: list[int], slots: dict[str, _Slot]) -> bool:
        """Put the lines in, and ask the code that resolves conflicts."""
        grammar = self._grammar
        order = sorted({*self._old_slots().values(), *slots.values()})
        levels = {
            name: Precedence(
                order.index(slot), slot.associativity, grammar.rules[0].span
            )
            for name, slot in (self._old_slots() | slots).items()
        }
        return all(compare(levels[own], levels[grammar.name(t)]) for t in terminals)

    def _old_slots(self) -> dict[str, _Slot]:
        return {
            symbol.name: _Slot(
                symbol.precedence.level, 0, symbol.precedence.associativity
            )
            for symbol in self._grammar.symbols
            if symbol.precedence
        }
