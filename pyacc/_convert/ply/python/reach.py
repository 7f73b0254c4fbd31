"""What code does with a `p` or a token, followed into the functions that it is handed to."""

import ast
from collections.abc import Iterator, Sequence

from pyacc._convert.ply.python.scopes import Module
from pyacc._convert.ply.python.text import Text, dotted

# Beside the names of the attributes that are read.
ITEMS, SHOWN, KEPT, CHANGED, UNKNOWN = "[]", "str()", "append()", "=", "?"

_COUNTING = ("len", "list", "tuple", "enumerate", "iter")
_SHOWING = ("print", "str", "repr", "format")
_MOST_CALLS_DEEP = 4


def uses(
    node: ast.AST, text: Text, modules: Sequence[Module], depth: int = 0
) -> set[str]:
    """`node` is one mention of the object."""
    match parent := text.parents.get(node):
        case ast.Attribute(_, name, ast.Load()):
            return {name}
        case ast.Attribute() | ast.Subscript(_, _, ast.Store() | ast.Del()):
            return {CHANGED}
        case ast.Subscript(whole, index) if whole is node:
            return {UNKNOWN if isinstance(index, ast.UnaryOp) else ITEMS}
        case ast.For() | ast.comprehension() | ast.Starred():
            return {ITEMS}
        case None | ast.FormattedValue():  # a field of an f-string has no parent
            return {SHOWN}
        case ast.Expr() if len(text.tree.body) == 1:
            return {SHOWN}
        case ast.BinOp(_, ast.Mod(), right) if right is node:
            return {SHOWN}
        case ast.Tuple() if uses(parent, text, modules, depth) == {SHOWN}:
            return {SHOWN}
        case ast.If() | ast.While() | ast.UnaryOp(ast.Not()):
            return set()
        case ast.IfExp(test) | ast.BoolOp(ast.And(), [test, *_]) if test is node:
            return set()
        case ast.Compare(_, [ast.Is() | ast.IsNot() | ast.Eq() | ast.NotEq()]):
            return set()
        case ast.Call() | ast.keyword() if depth < _MOST_CALLS_DEEP:
            call = parent if isinstance(parent, ast.Call) else text.parents[parent]
            if isinstance(call, ast.Call):
                return _in_call(call, node, modules, depth)
    return {UNKNOWN}


def _in_call(
    call: ast.Call, node: ast.AST, modules: Sequence[Module], depth: int
) -> set[str]:
    name = getattr(call.func, "attr", dotted(call.func))
    callees = list(_definitions(name, modules))
    if not callees or dotted(call.func) in (*_COUNTING, *_SHOWING):
        known = dict.fromkeys(_COUNTING, ITEMS) | dict.fromkeys(_SHOWING, SHOWN)
        return {KEPT if name == "append" else known.get(name, UNKNOWN)}
    found: set[str] = set()
    for function, text in callees:
        parameter = _parameter(function, call, node)
        if not parameter:
            return {UNKNOWN}
        for each in ast.walk(function):
            if isinstance(each, ast.Name) and each.id == parameter:
                found |= uses(each, text, modules, depth + 1)
    return found


def _definitions(
    name: str, modules: Sequence[Module]
) -> Iterator[tuple[ast.FunctionDef, Text]]:
    """All that a call by this name may run."""
    for module in modules:
        for node in module.text.definitions.get(name, ()):
            for each in node.body if isinstance(node, ast.ClassDef) else [node]:
                if isinstance(each, ast.FunctionDef) and each.name in (
                    name,
                    "__init__",
                ):
                    yield each, module.text


def _parameter(function: ast.FunctionDef, call: ast.Call, node: ast.AST) -> str | None:
    arguments = function.args
    names = [a.arg for a in arguments.posonlyargs + arguments.args]
    names = names[names[:1] in (["self"], ["cls"]) :]
    if any(isinstance(each, ast.Starred) for each in call.args):
        return None
    given = dict(zip(names, call.args, strict=False))
    names += [each.arg for each in arguments.kwonlyargs]
    given |= {k.arg: k.value for k in call.keywords if k.arg and k.arg in names}
    return next((name for name, value in given.items() if value is node), None)
