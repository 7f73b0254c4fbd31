"""Code moves between actions and functions, so that neither `p` nor copies are left."""

import ast
import builtins
import keyword
import re
from collections.abc import Sequence

from pyacc._convert.ply.grammar.actions import PLACEHOLDER, Action
from pyacc._convert.ply.grammar.flow import RESULT
from pyacc._convert.ply.python.bodies import Body, fresh, own_nodes
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.scopes import Scope, origin_of, wrappers_of
from pyacc._convert.ply.python.text import Text, bound, dotted, indented, mentioned

_MOST_LINES_COPIED = 3
_ONLY_IN_ACTIONS = {"YYERROR", "yyerrok", "yylexer", "yyextra"}


def inline_helpers(body: Body, scope: Scope, glue: Glue) -> set[str]:
    """A statement `helper(p, ...)` that sets `p[0]` gives way to the helper's own code.

    Returns the names of such helpers.
    """
    text, edits, names = body.text, [], set()
    for node in own_nodes(text.tree):
        match node:
            case ast.Expr(
                ast.Call(callee, [ast.Name(body.argument), *more], [])
            ) if text.has_own_lines(node) and all(map(_is_plain, more)):
                name = dotted(callee).removeprefix(f"{body.owner}.")
                function, given = scope.visible().get(name), list(map(text.of, more))
                if code := _inlined(function, body, given, glue):
                    margin = text.margin(node)
                    edits.append((*text.span(node), indented(code, margin).lstrip()))
                    names.add(name)
    body.text = Text(text.edited(edits))
    return names


def _is_plain(node: ast.expr) -> bool:
    """Can it stand for a parameter, however often that is read?"""
    return isinstance(node, ast.Constant) or bool(dotted(node))


def _inlined(
    function: object, caller: Body, given: list[str], glue: Glue
) -> str | None:
    if not hasattr(function, "_origin") or wrappers_of(function):
        return None
    count = len(origin_of(function).node.args.args) - len(given)
    if not 1 <= count <= 1 + bool(caller.owner):
        return None
    helper = Body(origin_of(function), glue.names, len(given))
    tree, theirs = helper.text.tree, caller.text.tree
    names = {helper.argument: caller.argument, helper.owner: caller.owner}
    names |= dict(zip(helper.more, given, strict=True))
    clashes = (bound(tree) & mentioned(theirs)) | (bound(theirs) & mentioned(tree))
    if (
        bound(tree) & {*helper.more}
        or (count > 1 and helper.owner not in ("self", "cls"))
        or clashes - names.keys()
        or any(isinstance(node, ast.Return) for node in own_nodes(tree))
        or f"{helper.argument}[0]" not in ast.unparse(tree)
    ):
        return None
    return helper.text.rewritten(lambda _, node: names.get(getattr(node, "id", "")))


def share_code(name: str, actions: Sequence[Action], taken: set[str]) -> list[str]:
    """Long code that a function's alternatives have in common becomes a function again."""
    copies: dict[str, list[Action]] = {}
    for action in actions:
        copies.setdefault(action.code, []).append(action)
    definitions = []
    for code, own in copies.items():
        used = mentioned(Text(code).tree)
        is_short = code.count("\n") < _MOST_LINES_COPIED
        if len(own) < 2 or is_short or used & _ONLY_IN_ACTIONS:
            continue
        wanted = name.removeprefix("p_") if name[2:3].isalpha() else name
        function = fresh(wanted, {*taken, *used, *keyword.kwlist, *dir(builtins)})
        taken.add(function)
        parameters = _parameters(own, used | {function})
        result = parameters.pop(RESULT)
        body = _with_result(code, parameters | {RESULT: result})
        if own[0].may_skip_result and not code.startswith(f"{RESULT} = None"):
            body = f"{result} = None\n{body}"
        signature = f"def {function}({', '.join(parameters.values())}):"
        definitions.append(f"{signature}\n{indented(body)}")
        for action in own:
            action.code = f"{RESULT} = {function}({', '.join(parameters)})"
    return definitions


def _parameters(actions: Sequence[Action], taken: set[str]) -> dict[str, str]:
    """A name for each $n and @n, after its symbol where the alternatives agree on it."""
    found = {RESULT: fresh("result", taken)}
    matches = sorted(
        PLACEHOLDER.finditer(actions[0].code), key=lambda m: (m[1], int(m[3]))
    )
    for match in matches:
        at = int(match[3])
        symbols = {(a.rule.name, *a.rule.symbols)[at] for a in actions if not match[2]}
        word = symbols.pop().lower() if len(symbols) == 1 else ""
        word = word if re.fullmatch(r"[a-z_]\w*", word) else f"item{at}"
        word += "_at" * (match[1] == "place")
        if word in (*found.values(), *taken, *keyword.kwlist):
            word = fresh(f"{word}{at}", {*found.values(), *taken})
        found.setdefault(match[0], word)
    return found


def _with_result(code: str, names: dict[str, str]) -> str:
    def rewrite(text: Text, node: ast.AST) -> str | None:
        if isinstance(node, ast.Return) and node in own_nodes(text.tree):
            return f"return {names[RESULT]}"
        return names.get(node.id) if isinstance(node, ast.Name) else None

    return f"{Text(code).rewritten(rewrite)}\nreturn {names[RESULT]}"
