"""What %left and its kin ask of a parser that has no LR states to apply them to."""

from pyacc._grammar.model import Grammar
from pyacc._tables.lr.resolve import Outcome, compare, rule_precedence


def verdict(grammar: Grammar, rule: int, terminal: int) -> Outcome | None:
    """What the declarations say of a complete rule and the token after it."""
    return compare(rule_precedence(grammar, rule), grammar.symbols[terminal].precedence)


def only_ends(grammar: Grammar, part: int, whole: int) -> bool:
    """Is every `part` the end of a `whole`?

    Then an operator that extends a `whole` can come after a `part` in every context, so
    that stopping short of it in favour of an outer phrase never loses a sentence.
    """
    pending, seen = [part], {part, whole}
    while pending and part != whole:
        symbol = pending.pop()
        for rule in grammar.rules:
            if symbol in rule.rhs[rule.lhs == symbol : -1]:
                return False
            if symbol in rule.rhs and rule.lhs not in seen:
                seen.add(rule.lhs)
                pending.append(rule.lhs)
    return True
