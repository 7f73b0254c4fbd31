"""What predicates, and actions that look below their rule, need of the stack."""

from collections.abc import Iterator

from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar, Rule
from pyacc._grammar.semantics import RESULT, Extent, Step, Value


def predicates_of(grammar: Grammar) -> Iterator[tuple[int, Rule, Step]]:
    for number, rule in enumerate(grammar.rules):
        steps = rule.semantics.steps if rule.semantics else ()
        yield from ((number, rule, step) for step in steps if step.is_predicate)


def predicate_table(grammar: Grammar) -> dict[int, tuple[int, ...]]:
    """By rule: how many symbols it is shown, and the indexes of the values it reads."""
    table = {}
    for number, rule, step in predicates_of(grammar):
        shown = len(rule.rhs) or _reach(rule)
        read = {
            operand.position - 1 + shown - len(rule.rhs)
            for name, operand in step.bindings
            if isinstance(operand, Value) and name != RESULT
        }
        table[number] = shown, *sorted(read)
    return table


def check_predicates(grammar: Grammar, log: Log) -> None:
    for _, rule, step in predicates_of(grammar):
        place = step.code.span if step.code else rule.span
        is_midrule = grammar.symbols[rule.lhs].helper == "midrule"
        hosts = (host.rhs for host in grammar.rules if rule.lhs in host.rhs)
        before = min(rhs.index(rule.lhs) for rhs in hosts) if is_midrule else 0
        if rule.semantics and rule.semantics.steps[1:]:
            log.error(
                place,
                "in a GLR parser, a predicate cannot share a rule with an %inline action",
                "the one runs at once and the other later: remove %inline",
            )
        elif _reach(rule) > before:
            log.error(place, "in a GLR parser, a predicate cannot look below its rule")


def context_depths(grammar: Grammar) -> dict[int, int]:
    """By nonterminal: how many symbols before a phrase its value may depend on."""
    depths: dict[int, int] = {}
    changed = True
    while changed:
        changed = False
        for rule in grammar.rules:
            inner = (depths.get(symbol, 0) - n for n, symbol in enumerate(rule.rhs))
            depth = max(0, _reach(rule, by_predicates=False), *inner)
            if depth > depths.get(rule.lhs, 0):
                depths[rule.lhs], changed = depth, True
    return depths


def _reach(rule: Rule, by_predicates: bool = True) -> int:
    """Unlike a reducer's, this leaves out the place of an empty rule."""
    positions = [1]
    for step in rule.semantics.steps if rule.semantics else ():
        for _, operand in step.bindings if by_predicates >= step.is_predicate else ():
            if isinstance(operand, Value):
                positions.append(operand.position)
            elif isinstance(operand, Extent) and operand.first <= operand.last:
                positions.append(operand.first)
    return 1 - min(positions)
