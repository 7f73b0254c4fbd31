"""From rules to handles. A precedence parser has no empty handle to reduce.

So an EBNF symbol that may be empty is spelled out, once present and once absent, and
mid-rule actions are set aside. Any other empty rule puts a grammar outside the class.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from lexyacc._text.diagnostics import Note
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.semantics import Extent, Value
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.precedence.model import Handle
from pyacc._tables.reasons import Reason

MAX_OPTIONAL_PARTS = 10  # of one rule; each doubles its handles


def find_handles(grammar: Grammar) -> tuple[list[Handle], list[Reason]]:
    nullable = nullable_symbols(grammar)
    optional = {s for s in nullable if grammar.symbols[s].helper == "ebnf"}
    used = {s for rule in grammar.rules[len(grammar.starts) :] for s in rule.rhs}
    handles, reasons = [], []
    for number, start in enumerate(grammar.starts):
        whole = Handle(number, grammar.accept, (start.symbol,), frozenset(), ((), ()))
        handles.append(whole)
        if start.symbol in nullable:
            handles.append(replace(whole, rhs=(), actions=((),)))
    for number in range(len(grammar.starts), len(grammar.rules)):
        rule = grammar.rules[number]
        if END in rule.rhs:
            message = f"`{grammar.rule_text(number)}` names the end of input"
            reasons.append(Reason(rule.span, message, rule.lhs))
        choices = [i for i, symbol in enumerate(rule.rhs) if symbol in optional]
        if len(choices) > MAX_OPTIONAL_PARTS:
            message = f"this rule has more than {MAX_OPTIONAL_PARTS} optional parts"
            reasons.append(Reason(rule.span, message, rule.lhs, fix=Note("split it")))
            choices = []
        for handle in _spell_out(grammar, number, choices):
            if handle.rhs:
                handles.append(handle)
            elif not grammar.symbols[rule.lhs].helper and (
                not handle.absent or rule.lhs in used or any(handle.actions)
            ):
                reasons.append(_empty(grammar, number))
    if any(handle.absent for handle in handles):
        reasons += _reaching_below(grammar)
    return handles, reasons


def _spell_out(grammar: Grammar, number: int, choices: list[int]) -> Iterator[Handle]:
    rule = grammar.rules[number]
    for dropped in product((False, True), repeat=len(choices)):
        absent = frozenset(i for i, drop in zip(choices, dropped, strict=True) if drop)
        rhs: list[int] = []
        actions: list[tuple[int, ...]] = [()]
        for position, symbol in enumerate(rule.rhs):
            if grammar.symbols[symbol].helper == "midrule":
                actions[-1] += grammar.rules_of[symbol]
            elif position not in absent:
                rhs.append(symbol)
                actions.append(())
        yield Handle(number, rule.lhs, tuple(rhs), absent, tuple(actions))


def _empty(grammar: Grammar, number: int) -> Reason:
    rule = grammar.rules[number]
    kind = "can be empty" if rule.rhs else "is an empty rule"
    fix = Note("`pyacc transform` with the step epsilon removes empty rules")
    return Reason(rule.span, f"`{grammar.rule_text(number)}` {kind}", rule.lhs, fix=fix)


def _reaching_below(grammar: Grammar) -> Iterator[Reason]:
    for rule in grammar.rules:
        steps = rule.semantics.steps if rule.semantics else ()
        if any(
            (isinstance(operand, Value) and operand.position < 1)
            or (isinstance(operand, Extent) and operand.first <= min(0, operand.last))
            for step in steps
            for _, operand in step.bindings
        ):
            yield Reason(
                rule.span,
                "this action reads values from before its own symbols, where an absent"
                " `?` or `*` part leaves none",
                rule.lhs,
                fix=Note("write the optional parts out as alternatives"),
            )


def empty_derivations(grammar: Grammar) -> dict[int, tuple[int, ...]]:
    """For each nullable symbol, the rules to reduce that make it out of nothing."""
    found: dict[int, tuple[int, ...]] = {}
    nullable = nullable_symbols(grammar)
    while len(found) < len(nullable):
        for number, rule in enumerate(grammar.rules):
            if rule.lhs not in found and all(symbol in found for symbol in rule.rhs):
                found[rule.lhs] = (*(n for s in rule.rhs for n in found[s]), number)
    return found


def split_prefix_uses(
    grammar: Grammar, handles: list[Handle]
) -> tuple[list[Handle], dict[int, int]]:
    """Tell unary from binary minus, which one row of a matrix cannot."""
    infix = {
        handle.rhs[1]
        for handle in handles
        if len(handle.rhs) > 1 and not grammar.is_terminal(handle.rhs[0])
    }
    both = {
        first
        for handle in handles
        for first in handle.rhs[:1]
        if grammar.is_terminal(first) and first in infix
        if grammar.symbols[first].precedence or grammar.rules[handle.rule].has_prec
    }
    uses = {t: number for number, t in enumerate(sorted(both), len(grammar.symbols))}
    return [
        (
            replace(h, rhs=(uses[h.rhs[0]], *h.rhs[1:]))
            if h.rhs and h.rhs[0] in uses
            else h
        )
        for h in handles
    ], uses
