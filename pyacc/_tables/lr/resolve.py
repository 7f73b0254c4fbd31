"""One state's row: precedence, conflicts and the default reduction, as in Bison."""

from collections.abc import Sequence
from typing import Literal

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from pyacc._grammar.model import ERROR, Grammar, Precedence
from pyacc._tables.lr.model import Conflict, Resolution, Row

Outcome = Literal["shift", "reduce", "error"]

_ON_A_TIE: dict[str, Outcome] = {
    "left": "reduce",
    "right": "shift",
    "nonassoc": "error",
}


def rule_precedence(grammar: Grammar, rule: int) -> Precedence | None:
    symbol = grammar.rules[rule].precedence_symbol
    return None if symbol is None else grammar.symbols[symbol].precedence


def compare(rule: Precedence | None, terminal: Precedence | None) -> Outcome | None:
    """What precedence makes of a shift/reduce conflict; None if it stays open."""
    if rule is None or terminal is None:
        return None
    if rule.level == terminal.level:
        return _ON_A_TIE.get(terminal.associativity)
    return "reduce" if rule.level > terminal.level else "shift"


@record(slots=True)
class Settled:
    """A state's actions after precedence has had its say. They may still overlap."""

    shifts: int
    reductions: tuple[tuple[int, int], ...]  # (rule, terminals)
    errors: int = 0
    decisions: tuple[tuple[int, int, Outcome], ...] = ()  # (terminal, rule, outcome)

    def resolutions(self, state: int) -> list[Resolution]:
        return [Resolution(state, *decision) for decision in self.decisions]

    def conflicts(self, state: int) -> list[Conflict]:
        taken, contested = self.shifts, 0
        for _, terminals in self.reductions:
            contested |= taken & terminals
            taken |= terminals
        return [
            Conflict(
                state,
                terminal,
                bool(self.shifts >> terminal & 1),
                tuple(rule for rule, on in self.reductions if on >> terminal & 1),
            )
            for terminal in members(contested)
        ]

    def row(self, may_default: bool) -> Row:
        """A shift wins over a reduction, and an earlier rule over a later one."""
        taken = self.shifts | self.errors
        reductions = []
        for rule, terminals in self.reductions:
            if terminals & ~taken:
                reductions.append((rule, terminals & ~taken))
                taken |= terminals
        default = None
        if may_default and reductions and not self.shifts >> ERROR & 1:
            default = max(reductions, key=lambda pair: pair[1].bit_count())[0]
        if default is None:
            reads_ahead = bool(self.shifts or reductions)
        else:
            reads_ahead = bool(self.shifts or self.errors or len(reductions) > 1)
        return Row(self.shifts, tuple(reductions), self.errors, default, reads_ahead)


def settle(
    grammar: Grammar, shifts: int, rules: Sequence[int], lookaheads: Sequence[int]
) -> Settled:
    """Rules go in order: a shift that one has beaten no longer competes with the next."""
    errors = 0
    reductions, decisions = [], []
    for rule, terminals in zip(rules, lookaheads, strict=True):
        precedence = rule_precedence(grammar, rule)
        for terminal in members(terminals & shifts) if precedence else ():
            outcome = compare(precedence, grammar.symbols[terminal].precedence)
            if outcome is None:
                continue
            decisions.append((terminal, rule, outcome))
            if outcome != "shift":
                shifts ^= 1 << terminal
            if outcome != "reduce":
                terminals ^= 1 << terminal
            if outcome == "error":
                errors |= 1 << terminal
        reductions.append((rule, terminals))
    return Settled(shifts, tuple(reductions), errors, tuple(decisions))
