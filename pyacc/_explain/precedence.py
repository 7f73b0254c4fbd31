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
_LOWEST, _PREFIX, _HIGHEST = -1, len(_CUSTOM) + 1, len(_CUSTOM) + 2


class _Slot(NamedTuple):
    level: float  # among those declared; a half lies between two lines
    rank: int  # among the new lines at that level
    associativity: Associativity


class PrecedencePlan:
    def __init__(self, table: LRTable, disputes: Sequence[Dispute]) -> None:
        self._grammar = grammar = table.grammar
        shifts = [dispute for dispute in disputes if dispute.winner is None]
        self._lookaheads = {dispute.terminal for dispute in shifts}
        self._operators = {
            grammar.rules[dispute.loser].precedence_symbol
            for dispute in shifts
            if self._is_infix(dispute.loser)
        } & self._lookaheads
        self._operators |= {
            dispute.terminal
            for dispute in shifts
            if grammar.rules[dispute.loser].precedence_symbol == dispute.terminal
        }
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
        prec, own = self._marker(number) or (None, None)
        symbols = list(terminals)
        if own is None and rule.precedence_symbol is not None:
            symbols.append(rule.precedence_symbol)
        slots = {
            grammar.name(symbol): self._slot(symbol)
            for symbol in sorted(set(symbols))
            if not grammar.symbols[symbol].precedence
        }
        if prec and own:
            slots[prec] = own
        if not slots:
            return self._break_tie(number)
        return (
            AddPrecedence(self._lines(slots), prec)
            if self._settles(number, terminals, slots, prec)
            else None
        )

    def _is_infix(self, number: int) -> bool:
        rhs = self._grammar.rules[number].rhs
        return len(rhs) > 2 and not self._grammar.is_terminal(rhs[0])

    def _marker(self, number: int) -> tuple[str, _Slot] | None:
        """A name for %prec, if the rule has no terminal, or not one of its own."""
        grammar, rule = self._grammar, self._grammar.rules[number]
        symbol, top = rule.precedence_symbol, len(self._declared) and max(
            self._declared
        )
        if symbol is None:
            name, slot = f"BELOW_{number}", _Slot(0.5, _LOWEST, "precedence")
        elif rule.has_prec or rule_precedence(grammar, number):
            return None
        elif rule.rhs[0] == symbol and len(rule.rhs) == 2 and self._is_binary(symbol):
            name, slot = "UNARY", _Slot(top + 0.5, _PREFIX, "precedence")
        else:
            return None
        while any(symbol.name == name for symbol in grammar.symbols):
            name += "_"
        return name, slot

    def _is_binary(self, terminal: int) -> bool:
        return any(
            rule.precedence_symbol == terminal and self._is_infix(number)
            for number, rule in enumerate(self._grammar.rules)
        )

    def _rank(self, terminal: int) -> int | None:
        symbol = self._grammar.symbols[terminal]
        words = (symbol.alias or "", *symbol.types)
        return next((_RANKS[w.lower()] for w in words if w.lower() in _RANKS), None)

    def _slot(self, terminal: int) -> _Slot:
        top = max(self._declared, default=0) + 0.5
        if terminal not in self._lookaheads:
            return _Slot(0.5, _LOWEST, "precedence")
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
            return _Slot(level, rank, self._declared[int(level)].associativity)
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
        self,
        number: int,
        terminals: list[int],
        slots: dict[str, _Slot],
        prec: str | None,
    ) -> bool:
        """Put the lines in, and ask the code that resolves conflicts."""
        grammar, rule = self._grammar, self._grammar.rules[number]
        step = 2 * (_HIGHEST - _LOWEST + 1)

        def precedence(name: str, declared: Precedence | None) -> Precedence | None:
            if name not in slots:
                return declared and replace(declared, level=declared.level * step * 2)
            level, rank, associativity = slots[name]
            offset = 0 if level in self._declared else rank
            return Precedence(int(level * step * 2) + offset, associativity, rule.span)

        name = prec or grammar.name(rule.precedence_symbol or 0)
        own = precedence(name, rule_precedence(grammar, number))
        symbols = [grammar.symbols[terminal] for terminal in terminals]
        return all(compare(own, precedence(s.name, s.precedence)) for s in symbols)
