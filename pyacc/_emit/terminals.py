"""The terminals as a generated parser knows them, checked against its scanner's."""

from collections.abc import Mapping

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from lexyacc._text.spelling import nearest
from pyacc._grammar.model import END, Grammar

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


def cross_check(
    grammar: Grammar, returned: Mapping[str, Span], complete: bool, log: Log
) -> None:
    """`complete` says that the scanner can return no type but those in `returned`."""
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
    used = {symbol for rule in grammar.rules for symbol in rule.rhs}
    for terminal in (
        sorted(used.intersection(grammar.terminals) - {END}) if complete else ()
    ):
        symbol = grammar.symbols[terminal]
        if symbol.span and symbol.types and returned.keys().isdisjoint(symbol.types):
            log.warning(
                symbol.span,
                f"the scanner never returns {symbol.name}",
                category="tokens",
            )


def _quoted(kind: str) -> str:
    return kind if kind.isidentifier() and kind.isupper() else repr(kind)
