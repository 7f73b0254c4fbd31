"""Where `p` and `p[0]` go in a function."""

import ast
from collections.abc import Sequence

from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.text import Text, dotted

RESULT = "yy__value_0"  # $$, while an action is still Python


def only_reads(node: ast.Name, text: Text, glue: Glue, depth: int = 0) -> bool:
    match parent := text.parents.get(node):
        case ast.For() | ast.comprehension() | ast.Starred():
            return True
        case ast.Subscript(_, index, ast.Load()):
            return not isinstance(index, ast.UnaryOp)
        case ast.Call(ast.Name("len" | "list" | "tuple" | "enumerate" | "iter")):
            return True
        case ast.Call(callee, arguments) if node in arguments and depth < 3:
            name = dotted(callee).rpartition(".")[2]
            for module in glue.modules:
                for function in ast.walk(module.text.tree):
                    if isinstance(function, ast.FunctionDef) and function.name == name:
                        names = [a.arg for a in function.args.args if a.arg != "self"]
                        own = names[arguments.index(node) :][:1]
                        uses = (
                            n for n in ast.walk(function) if isinstance(n, ast.Name)
                        )
                        return bool(own) and all(
                            only_reads(use, module.text, glue, depth + 1)
                            for use in uses
                            if use.id == own[0]
                        )
    return parent is None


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
        if all(map(sets_result, ways)):
            return True
        unsure = (way for way in ways if way and not sets_result(way))
        if any(map(_touches_result, [node] if ways == [[]] else sum(unsure, []))):
            return False
    return False


def _touches_result(node: ast.AST) -> bool:
    return any(
        isinstance(each, ast.Return)
        or (isinstance(each, ast.Name) and each.id == RESULT)
        for each in ast.walk(node)
    )
