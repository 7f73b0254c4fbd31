"""A function in the module for each one that %merge names."""

import builtins
from collections.abc import Iterator

from lexyacc._code.names import bound_names
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment, literal
from lexyacc._module.origins import Origin
from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import nearest
from pyacc._emit.parser import Parser
from pyacc._emit.rule_writer import Function
from pyacc._grammar.model import Grammar, Setting


def merge_names(grammar: Grammar) -> dict[int, str]:
    """By rule. Rules that name one function get one name."""
    numbers: dict[str, int] = {}
    return {
        number: f"_yy_merge_{numbers.setdefault(rule.merge.value, number)}"
        for number, rule in enumerate(grammar.rules)
        if rule.merge
    }


def merge_functions(parser: Parser, log: Log, is_foreign: bool) -> Iterator[Function]:
    """They call by name, as the spec may define a function after the tables."""
    grammar, done = parser.grammar, set()
    # A function that was written for the values of actions cannot take nodes.
    is_idle = is_foreign or (parser.tree and _has_actions(grammar))
    for number, name in merge_names(grammar).items():
        if name in done or not (merge := grammar.rules[number].merge):
            continue
        done.add(name)
        if not is_idle:
            _check(merge, bound_names(parser.code), log)
            value = f"{merge.value}(yy1, yy2)"
        elif parser.tree:
            value = f"_yy_both({literal(f'<{merge.value}>')}, yy1, yy2)"
        else:
            value = "yy1"
        text = (
            f"def {name}(yy1: Any, yy2: Any) -> Any:\n"
            f"    # %merge, {comment(origin(merge.span))}\n"
            f"    return {value}\n"
        )
        yield Function(name, text, Origin(merge.span))


def _has_actions(grammar: Grammar) -> bool:
    return any(
        step.code and not step.is_predicate
        for rule in grammar.rules
        if rule.semantics and grammar.symbols[rule.lhs].helper != "ebnf"
        for step in rule.semantics.steps
    )


def _check(merge: Setting, bound: frozenset[str], log: Log) -> None:
    name = merge.value.partition(".")[0]
    if not (name in bound or "*" in bound or hasattr(builtins, name)):
        guess = nearest(name, bound)
        usual = f"write def {name}(one, other) between %{{ and %}}"
        log.warning(
            merge.span,
            f"nothing defines the name {name}",
            f"did you mean {guess}?" if guess else usual,
            category="undefined-name",
        )
