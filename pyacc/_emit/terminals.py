"""The terminals as a generated parser knows them, checked against its scanner's."""

from itertools import pairwise

from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import nearest
from pyacc._grammar.model import END, Grammar
from pylex._door import Scanner

# Like the grammar's own tokens, these stand for themselves in code.
BISON_TOKENS = ("YYEMPTY", "YYEOF", "YYUNDEF", "YYerror")


def shown_name(grammar: Grammar, terminal: int) -> str:
    """How a syntax error speaks of a terminal: by its alias, and signs in quotes."""
    symbol = grammar.symbols[terminal]
    if terminal == END and not symbol.alias:
        return "end of input"
    if symbol.alias:
        plain = symbol.alias[0].isalnum() or symbol.alias[0] in "'\"`"
        return symbol.alias if plain else repr(symbol.alias)
    return (
        symbol.name
        if symbol.name[0].isalnum() or symbol.name[0] in "_'\""
        else repr(symbol.name)
    )


def terminal_table(grammar: Grammar) -> tuple[tuple[str, ...], ...]:
    """For each terminal, its name in messages and then its token types."""
    end, *others = (
        (shown_name(grammar, t), *grammar.symbols[t].types) for t in grammar.terminals
    )
    return (*end, "YYEOF"), *others


def cross_check(grammar: Grammar, scanner: Scanner, log: Log) -> None:
    returned = scanner.token_types
    known = {kind: row[1] for row in terminal_table(grammar) for kind in row[1:]}
    for kind, place in returned.items():
        if kind not in known and kind not in BISON_TOKENS:
            guess = nearest(kind, known)
            if guess and kind.isupper():  # a name is wanted, not its alias
                guess = known[guess]
            log.warning(
                place,
                f"the scanner returns {_quoted(kind)}, which is not a token of the grammar",
                *([f"did you mean {_quoted(guess)}?"] if guess else []),
                category="tokens",
            )
    misread = set()
    for name, place, meaning in scanner.misread_names():
        if name in known and (name != "None" or name not in returned):
            misread.add(name)
            log.warning(
                place,
                f"this {name} is {meaning}, and not the grammar's token",
                f'for the token, write it in quotes: "{name}"',
                category="tokens",
            )
    used = {symbol for rule in grammar.rules for symbol in rule.rhs}
    for terminal in sorted(used.intersection(grammar.terminals) - {END}):
        symbol = grammar.symbols[terminal]
        is_met = any(
            kind in misread or scanner.may_return(kind) for kind in symbol.types
        )
        if symbol.span and symbol.types and not is_met:
            log.warning(
                symbol.span,
                f"the scanner never returns {symbol.name}",
                *scanner.why_not(symbol.types),
                category="tokens",
            )


def comes_only_before_newline(grammar: Grammar, kind: str) -> bool:
    """Is NEWLINE written after the token wherever it stands?"""
    endings = [t for t in grammar.terminals if kind in grammar.symbols[t].types]
    following: list[int] = []
    for ending in endings:  # which grows by the nonterminals that can end in it
        for rule in grammar.rules:
            following += (b for a, b in pairwise(rule.rhs) if a == ending)
            if rule.rhs[-1:] == (ending,) and rule.lhs not in endings:
                endings.append(rule.lhs)
    return {grammar.name(symbol) for symbol in following} == {"NEWLINE"}


def _quoted(kind: str) -> str:
    return kind if kind.isidentifier() and kind.isupper() else repr(kind)
