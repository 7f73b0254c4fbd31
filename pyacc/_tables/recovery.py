"""What parsers that recover without `error` rules need to know about a grammar."""

from itertools import pairwise

from lexyacc._base.record import record
from pyacc._grammar.model import ERROR, Grammar
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.precedence.model import PrecedenceTable

QUIET_TOKENS = 3  # as in yacc, an error is reported only this far after the last one


def has_error_rules(grammar: Grammar) -> bool:
    return any(ERROR in rule.rhs for rule in grammar.rules)


def list_positions(grammar: Grammar) -> dict[int, int]:
    """By rule that adds an item to a list: where in its right side that list is.

    If the item is broken, such a rule can give the list as it was.
    """
    nullable = nullable_symbols(grammar)
    return {
        number: rule.rhs.index(rule.lhs)
        for number, rule in enumerate(grammar.rules)
        if rule.lhs in nullable or grammar.symbols[rule.lhs].helper
        if rule.rhs.count(rule.lhs) == 1 and rule.lhs in (rule.rhs[0], rule.rhs[-1])
    }


@record
class Roles:
    """The parts that terminals play, after the Dragon book's operator error routines."""

    operands: tuple[int, ...]
    operators: tuple[int, ...]
    brackets: tuple[tuple[int, int], ...]  # opening and closing


def find_roles(table: PrecedenceTable) -> Roles:
    shapes = [table.skeleton(handle.rhs) for handle in table.handles]
    operands, operators, brackets = [], [], []
    leading = {next((s for s in shape if s is not None), None) for shape in shapes}
    for shape in shapes:
        match shape:
            case (int(operand),):
                operands.append(operand)
            case (None, int(operator), None):
                operators.append(operator)
            case (*_, int(closing)) if closing not in leading:
                inner = [a for a, b in pairwise(shape) if a is not None and b is None]
                brackets += [(opening, closing) for opening in inner[:1]]
    return Roles(
        tuple(dict.fromkeys(operands)),
        tuple(dict.fromkeys(operators)),
        tuple(dict.fromkeys(brackets)),
    )


def sign_of(table: PrecedenceTable, terminal: int) -> str:
    """Without quotes, as in "unclosed (" and "unmatched )"."""
    symbol = table.grammar.symbols[table.terminal_of(terminal)]
    return symbol.alias or symbol.types[0]
