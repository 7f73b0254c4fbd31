"""What an action does to the scan, as far as that shows without running it."""

import ast
from dataclasses import dataclass

from lexyacc._code.code import Code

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


@dataclass(frozen=True)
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
