"""What a grammar declares that its parser never uses."""

from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import join_words
from pyacc._explain.wording import reduction_words
from pyacc._grammar.glr import is_glr
from pyacc._tables.lr.model import LRTable


def report_useless_precedence(table: LRTable, log: Log) -> None:
    """A token in an open conflict is let off: its precedence is half of the fix."""
    grammar = table.grammar
    pairs = {(each.terminal, each.rule) for each in table.resolutions}
    pairs |= {(c.terminal, r) for c in table.conflicts if c.shifts for r in c.rules}
    used = {terminal for terminal, _ in pairs}
    used_by_rules = {grammar.rules[rule].precedence_symbol for _, rule in pairs}
    if imported := grammar.declarations.imported.sources:
        # An importer need not use all that it is offered.
        absent = set(grammar.terminals).difference(*(r.rhs for r in grammar.rules))
        ranks = (
            (terminal, grammar.symbols[terminal].precedence) for terminal in absent
        )
        used |= {t for t, rank in ranks if rank and rank.span.source in imported}
    by_level: dict[int, list[int]] = {}
    for terminal in grammar.terminals:
        precedence = grammar.symbols[terminal].precedence
        if precedence and terminal not in used and terminal not in used_by_rules:
            by_level.setdefault(precedence.level, []).append(terminal)
    for _, terminals in sorted(by_level.items()):
        precedence = grammar.symbols[terminals[0]].precedence
        log.warning(
            precedence.span if precedence else grammar.source.name,
            f"useless precedence for {join_words(map(grammar.name, terminals))}",
            "the parser is the same without it, so %token would do",
            category="precedence",
        )


def never_reduced(table: LRTable) -> list[int]:
    reduced = {rule for row in table.rows for rule, _ in row.reductions}
    if is_glr(table.grammar):
        reduced.update(rule for conflict in table.conflicts for rule in conflict.rules)
    defaults = {row.default for row in table.rows}
    numbers = range(len(table.grammar.starts), len(table.grammar.rules))
    return [rule for rule in numbers if rule not in reduced and rule not in defaults]


def report_never_reduced(table: LRTable, log: Log) -> None:
    grammar = table.grammar
    contested = {rule for conflict in table.conflicts for rule in conflict.rules}
    outranked = {resolution.rule for resolution in table.resolutions}
    for number in never_reduced(table):
        if number in contested:
            reason = "it loses every conflict that it is in"
        elif number in outranked:
            reason = "precedence always decides against it"
        else:
            reason = "precedence has removed every way to its end"
        rule = grammar.rules[number]
        what = "this rule"
        if grammar.symbols[rule.lhs].helper:
            what = reduction_words(grammar, number)
        log.warning(
            rule.span, f"{what} is never reduced: {reason}", category="never-reduced"
        )
