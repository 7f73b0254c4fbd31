"""How the rest of the program uses its lexer. A wrapped or steered lexer must stay."""

import ast

from pyacc._convert.ply.python.glue import Glue, has_owner, targets_of
from pyacc._convert.ply.python.leftovers import with_dependencies
from pyacc._convert.ply.python.program import rule_names
from pyacc._convert.ply.python.scopes import Origin, Scope
from pyacc._convert.ply.python.text import dotted, mentioned
from pyacc._convert.ply.scanner.actions import StaysError, is_plys

_PLAIN_MEMBERS = ("input", "token", "runmain", "TOKEN", "Token", "NullLogger")


def mentions(glue: Glue, *attributes: str) -> bool:
    """Does the program read one of these, on anything?"""
    return any(
        isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load)
        for module in glue.modules
        for node in ast.walk(module.text.tree)
        if getattr(node, "attr", "") in attributes
    )


def check_rules(glue: Glue, scope: Scope) -> None:
    for origin in glue.program.made_at_run_time("t_"):
        raise StaysError(origin.span, "the program makes rules as it runs")
    rules = [o.node for name in rule_names(scope, "t_") for o in scope.origins[name]]
    called = set().union(*map(mentioned, rules))
    for origin in (Origin(scope.module, node) for node in rules):
        _check_input(origin, glue)
    for module in glue.modules:
        for node in with_dependencies(module.text.tree.body, called):
            if isinstance(node, ast.FunctionDef):
                _check_input(Origin(module, node), glue)
        for each in ast.walk(module.text.tree):
            match each:
                case ast.Attribute(ast.Attribute(_, name) as holder, "input" | "token"):
                    if f"self.{name}" in glue.lexers and not glue.is_lexer(holder):
                        reason = "the program takes the lexer from its owner here"
                        raise StaysError(module.span(each), reason)


def _check_input(code: Origin, glue: Glue) -> None:
    for node in ast.walk(code.node) if "input" not in glue.names else ():
        if isinstance(node, ast.Call) and dotted(node.func) == "input":
            reason = "in a .l file, input() would read the text that is scanned"
            raise StaysError(code.module.span(node), reason)


def first_values(glue: Glue) -> dict[str, str]:
    """What the program puts on the lexer before it runs, as in `lexer.depth = 0`."""
    first = {}
    for use in glue.lexer_uses():
        text = use.module.text
        around = [n for n in text.ancestors(use.node) if isinstance(n, ast.FunctionDef)]
        if any(function.name.startswith("t_") for function in around):
            continue
        parent = text.parents[use.node]
        if _only_holds_the_rules(use, glue):
            continue
        match parent, text.parents.get(parent):
            case ast.Attribute(_, "lineno"), ast.Assign(
                [ast.Attribute()], ast.Constant(1)
            ):
                pass
            case ast.Attribute(_, name, ast.Store()), ast.Assign(
                [_], value
            ) if not is_plys(name) and _is_literal(value):
                first[name] = text.of(value)
            case ast.Attribute(_, name), _ if name in _PLAIN_MEMBERS:
                if name in ("input", "token"):
                    _check_reader(use, around[0] if around else None, glue)
            case (ast.Expr() | ast.For() | ast.comprehension(), _):
                pass
            case ast.Attribute(), ast.AnnAssign(_, hint) if hint is parent:
                pass
            case ast.Assign() | ast.AnnAssign(), _ if all(
                map(glue.is_lexer, targets_of(parent))
            ):
                pass
            case (ast.keyword(), ast.Call(function)) | (
                ast.Call(function),
                _,
            ) if dotted(function).rpartition(".")[2] in ("parse", "runmain", "list"):
                pass
            case _:
                reason = "the program wraps or steers the lexer here"
                raise StaysError(use.module.span(parent), reason)
    return first


def _only_holds_the_rules(use: Origin, glue: Glue) -> bool:
    """In another class, `self.lexer` may be the object that has the rules."""
    text, scope = use.module.text, glue.program.lexer
    around = list(text.ancestors(use.node))
    if not scope or not has_owner(scope) or not dotted(use.node).startswith("self."):
        return False
    if any(each.node in around for each in (scope, *scope.bases)):
        return False
    match around:
        case [ast.Assign(_, ast.Call(maker)), *_]:
            return bool(dotted(maker).rpartition(".")[2] == scope.node.name)
        case [ast.Attribute(), ast.keyword("lexer"), *_]:
            return True
        case [ast.Attribute(_, name), *_]:
            return name in scope.origins and name not in ("input", "token")
    return False


def _check_reader(use: Origin, function: ast.FunctionDef | None, glue: Glue) -> None:
    if function and glue.program.parser:
        code = list(
            map(ast.unparse, function.body[bool(ast.get_docstring(function)) :])
        )
        hands_on = code == [f"return {dotted(use.node)}.token()"]
        yields = any(isinstance(node, ast.Yield) for node in ast.walk(function))
        if yields or (function.name == "token" and not hands_on):
            raise StaysError(use.span, "the program filters the lexer's tokens here")
    if "Lexer" in glue.names:
        raise StaysError(use.span, "the program has a `Lexer` of its own")


def _is_literal(node: ast.expr) -> bool:
    return not any(
        isinstance(each, ast.Name) and each.id not in ("list", "dict", "set")
        for each in ast.walk(node)
    )
