"""What can be said of a grammar whose rules have translations."""

from pyacc._grammar.model import Grammar, Rule


def is_scheme(grammar: Grammar) -> bool:
    return grammar.rules[-1].translation is not None


def output_words(grammar: Grammar, rule: Rule) -> list[str]:
    """The output terminals of a rule; a token's name stands for its value."""
    return [
        part if isinstance(part, str) else grammar.name(rule.rhs[part - 1])
        for part in rule.translation or ()
        if not _is_nonterminal(grammar, rule, part)
    ]


def separator(grammar: Grammar) -> str:
    """Single characters are run together, and so is output that has its own blanks."""
    words = [word for rule in grammar.rules for word in output_words(grammar, rule)]
    if any(character.isspace() for word in words for character in word):
        return ""
    return " " if any(len(word) > 1 for word in words) else ""


def is_simple(grammar: Grammar, rule: Rule) -> bool:
    """Do the nonterminals keep their order?"""
    order = [
        part
        for part in rule.translation or ()
        if isinstance(part, int) and _is_nonterminal(grammar, rule, part)
    ]
    return order == sorted(order)


def is_postfix(grammar: Grammar, rule: Rule) -> bool:
    """Is the rule simple, with its output terminals after all its nonterminals?"""
    kinds = [_is_nonterminal(grammar, rule, part) for part in rule.translation or ()]
    return is_simple(grammar, rule) and kinds == sorted(kinds, reverse=True)


def _is_nonterminal(grammar: Grammar, rule: Rule, part: str | int) -> bool:
    return isinstance(part, int) and not grammar.is_terminal(rule.rhs[part - 1])
