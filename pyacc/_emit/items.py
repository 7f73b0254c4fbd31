"""What a grammar's code needs the items on the stack to be, beyond values."""

import ast
import re
from collections.abc import Iterable

from lexyacc._code.code import Code
from lexyacc._code.names import assigned_names
from pyacc._grammar.model import Grammar, Rule
from pyacc._grammar.semantics import RESULT, RESULT_LOCATION, Step, Value

_LOCATION = re.compile(rf"{RESULT_LOCATION}_?\d*")
_PARTS = ("first_line", "first_column", "last_line", "last_column")


def assigned_below(step: Step) -> list[str]:
    """The values that it assigns and that outlive it: $0, or $1 in a mid-rule action."""
    below = [
        name
        for name, operand in step.bindings
        if isinstance(operand, Value)
        and name != RESULT
        and (operand.position < 1 or name.startswith(("yy0", "yy_")))
    ]
    return sorted(assigned_names(step.code) & {*below}) if below and step.code else []


def sets_locations(codes: Iterable[Code]) -> bool:
    """Whether a part of a location is assigned: of @$ or @1, or by Bison's name."""
    for node in (node for code in codes for node in ast.walk(code.tree)):
        match node:
            case ast.Attribute(ast.Name(name), part, ast.Store()) if name != "yylloc":
                if _LOCATION.fullmatch(name) or (part in _PARTS and name != "self"):
                    return True
    return False


def holders_of_destructibles(grammar: Grammar) -> frozenset[int]:
    """The rules behind EBNF that gather values which have a %destructor."""
    named = grammar.declarations.destructors
    if not named:
        return frozenset()
    gathering = {n: r for n, r in enumerate(grammar.rules) if _gathers(grammar, r)}
    symbols = {n for n, symbol in enumerate(grammar.symbols) if symbol.name in named}
    holders: set[int] = set()
    while new := {n for n, r in gathering.items() if symbols & {*r.rhs}} - holders:
        holders |= new
        symbols |= {gathering[number].lhs for number in new}
    return frozenset(holders)


def _gathers(grammar: Grammar, rule: Rule) -> bool:
    """An action that the user wrote answers for its symbols, as in any rule."""
    code = rule.semantics.steps[-1].code if rule.semantics else None
    is_written = code is not None and code.origins[0] != code.origins[-1]
    return grammar.symbols[rule.lhs].helper == "ebnf" and not is_written
