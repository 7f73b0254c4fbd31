"""Whether an action always gives its rule a value."""

import ast
from collections.abc import Sequence

from pyacc._convert.ply.python.text import dotted

RESULT = "yy__value_0"  # $$, while an action is still Python


def sets_result(statements: Sequence[ast.stmt]) -> bool:
    """Does every way through them assign $$ before it reads it or returns?"""
    for node in statements:
        match node:
            case ast.Assign(targets, value) if RESULT in map(dotted, targets):
                return not _touches_result(value)
            case ast.Raise() | ast.Expr(ast.Name("YYERROR")):
                return not _touches_result(node)
            case ast.If(test, body, orelse) if not _touches_result(test):
                ways = [body, orelse]
            case ast.Try(body, handlers, [], []):
                ways = [body, *(handler.body for handler in handlers)]
            case _:
                ways = [[]]
        unsure = [way for way in ways if not sets_result(way)]
        if not unsure:
            return True
        if any(map(_touches_result, [node] if ways == [[]] else sum(unsure, []))):
            return False
    return False


def _touches_result(node: ast.AST) -> bool:
    return any(
        isinstance(each, ast.Return)
        or (isinstance(each, ast.Name) and each.id == RESULT)
        for each in ast.walk(node)
    )
