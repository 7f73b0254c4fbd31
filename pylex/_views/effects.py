"""What an action does to the scan, as far as that shows without running it."""

import ast

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import own_nodes

_WITHOUT_ARGUMENT = ("yy_pop_state", "REJECT", "yyterminate", "yymore")
_WITH_CONDITION = ("BEGIN", "yy_push_state")
_STEERING = {
    *_WITHOUT_ARGUMENT,
    *_WITH_CONDITION,
    "yyless",
    "unput",
    "input",
    "yyinput",
}


@record
class Effects:
    # Calls that are always made, in order, each with its condition or its length.
    calls: tuple[tuple[str, int], ...] = ()
    # The names of those that depend on what the action computes.
    uncertain: tuple[str, ...] = ()


def effects_of(action: Code | None, conditions: list[str]) -> Effects:
    calls = []
    uncertain: dict[str, None] = {}
    may_have_left = False
    for statement in action.tree.body if action else ():
        call = _plain_call(statement, conditions)
        if call and not may_have_left:
            calls.append(call)
            if call[0] in ("REJECT", "yyterminate"):
                break
            continue
        for node in ast.walk(statement):
            may_have_left |= isinstance(node, ast.Return)
            if isinstance(node, ast.Name) and node.id in _STEERING:
                uncertain[node.id] = None
    return Effects(tuple(calls), tuple(uncertain))


def _plain_call(statement: ast.stmt, conditions: list[str]) -> tuple[str, int] | None:
    if not isinstance(statement, ast.Expr):
        return None
    match statement.value:
        case ast.Name(name) | ast.Call(ast.Name(name), []) if name in _WITHOUT_ARGUMENT:
            return name, 0
        case ast.Call(
            ast.Name(name), [ast.Name(condition) | ast.Constant(str(condition))]
        ):
            if name in _WITH_CONDITION and condition in conditions:
                return name, conditions.index(condition)
        case ast.Call(ast.Name("BEGIN"), [ast.Constant(0)]):
            return "BEGIN", 0
        case ast.Call(ast.Name("yyless"), [ast.Constant(int(length))]):
            return "yyless", length
    return None


def token_types(action: Code | None, text: str) -> tuple[list[str], bool]:
    """The types that the action may return for a text, the likeliest first.

    Also whether that is certain, as it is for a lone `return NAME`, `return '+'` or
    `return yytext` at the end of the action.
    """
    if action is None:
        return [], True
    values = [
        n.value for n in own_nodes(action) if isinstance(n, ast.Return) and n.value
    ]
    if not values:
        return [], not any(
            isinstance(n, ast.Yield | ast.YieldFrom) for n in own_nodes(action)
        )
    last = action.tree.body[-1]
    plain = _plain_type(values[0], text)
    if plain and isinstance(last, ast.Return) and values == [last.value]:
        return [plain], True
    values.sort(key=lambda value: -value.lineno)
    named = (_plain_type(node, text) for value in values for node in ast.walk(value))
    return [text, text.upper(), text.lower(), *filter(None, named)], False


def _plain_type(node: ast.AST, text: str) -> str | None:
    match node:
        case ast.Name("yytext"):
            return text
        case ast.Subscript(ast.Name("yytext"), ast.Constant(0)):
            return text[:1]
        case ast.Name(name) if name.isupper():
            return name
        case ast.Constant(str(name)):
            return name
    return None
