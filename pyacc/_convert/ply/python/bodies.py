"""The body of a rule's function, and what can be known about it from its shape."""

import ast
import operator
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

from lexyacc._text.source import Span
from pyacc._convert.ply.python.scopes import Origin
from pyacc._convert.ply.python.text import Text, bound, mentioned

# Gives the value of an expression, or raises LookupError.
Known = Callable[[ast.expr], Any]

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda a, b: a in b,
    ast.NotIn: lambda a, b: a not in b,
}
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)


class Body:
    def __init__(self, origin: Origin, shared: Collection[str]) -> None:
        """`shared` has the names that an action would share with the module."""
        self.origin = origin
        function, text = origin.node, origin.module.text
        names = [each.arg for each in function.args.posonlyargs + function.args.args]
        self.argument = names[-1] if names else "?"
        self.owner = names[0] if len(names) > 1 else None  # self
        has_docstring = ast.get_docstring(function) is not None
        statements = function.body[has_docstring:]
        after = function.body[0].end_lineno if has_docstring else function.lineno
        first = text.top_with_comments(statements[0]) if statements else after + 1
        remarks = [text.comments.get(n) for n in range(function.lineno + 1, first)]
        block = "\n".join([*filter(None, remarks), text.block(statements)])
        self.text = _unshared(Text(block.strip("\n")), set(shared) - set(names))

    def place(self, node: ast.AST) -> Span:
        """Where a node of the edited text was written."""
        wanted = ast.dump(node)
        same = (n for n in ast.walk(self.origin.node) if type(n) is type(node))
        found = next((n for n in same if ast.dump(n) == wanted), self.origin.node)
        return self.origin.module.span(found)


def _unshared(text: Text, shared: set[str]) -> Text:
    """A function's variables are its own, but an action's may be the module's."""
    outer = (n for n in ast.walk(text.tree) if isinstance(n, ast.Global | ast.Nonlocal))
    own = bound(text.tree).difference(*(node.names for node in outer))
    new = {name: fresh(name, shared | mentioned(text.tree)) for name in own & shared}
    definitions = (n for n in ast.walk(text.tree) if not isinstance(n, ast.Name))
    for node in definitions:  # only plain variables are ever shared
        for field in ("name", "asname", "arg"):
            if not isinstance(node, ast.keyword):
                new.pop(getattr(node, field, ""), None)

    def rename(_: Text, node: ast.AST) -> str | None:
        if isinstance(node, ast.Nonlocal) and node in text.tree.body:
            return f"global {', '.join(node.names)}"
        return new.get(node.id) if isinstance(node, ast.Name) else None

    return Text(text.rewritten(rename))


def fresh(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """In the order of the text, without what is inside inner functions."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, _SCOPES):
            yield from own_nodes(child)


def always_raises(statements: Sequence[ast.stmt]) -> bool:
    for node in statements:
        if any(isinstance(each, ast.Return) for each in (node, *own_nodes(node))):
            return False
        if isinstance(node, ast.Raise) or (
            isinstance(node, ast.If)
            and always_raises(node.body)
            and always_raises(node.orelse)
        ):
            return True
    return False


def constant(node: ast.expr, known: Known) -> Any:
    """Raises LookupError if it is not one."""
    try:
        match node:
            case ast.Constant(value):
                return value
            case ast.Tuple(items) | ast.List(items) | ast.Set(items):
                return [constant(item, known) for item in items]
            case ast.UnaryOp(ast.USub(), operand):
                return -constant(operand, known)
            case ast.UnaryOp(ast.Not(), operand):
                return not constant(operand, known)
            case ast.BinOp(left, sign, right):
                apply = _OPERATORS[type(sign)]
                return apply(constant(left, known), constant(right, known))
            case ast.Compare(left, signs, rights):
                values = [constant(each, known) for each in (left, *rights)]
                steps = zip(signs, values, values[1:], strict=False)
                return all(_OPERATORS[type(sign)](a, b) for sign, a, b in steps)
    except TypeError as error:
        raise LookupError from error
    return known(node)


def _decided(text: Text, test: ast.expr, known: Known) -> bool | str:
    """True, False, or the text of what is left to test."""
    try:
        return bool(constant(test, known))
    except LookupError:
        if not isinstance(test, ast.BoolOp):
            return text.of(test)
    deciding = isinstance(test.op, ast.Or)
    parts = [_decided(text, value, known) for value in test.values]
    if parts == list(map(text.of, test.values)):
        return text.of(test)
    left: list[str] = []
    for value, part in zip(test.values, parts, strict=True):
        if part is deciding and not left:
            return deciding
        if part is not (not deciding):
            is_loose = isinstance(value, ast.BoolOp | ast.IfExp | ast.NamedExpr)
            left.append(f"({part})" if is_loose or "\n" in str(part) else str(part))
        if part is deciding:
            break
    return (" or " if deciding else " and ").join(left) or not deciding


def folded(text: Text, known: Known) -> Text:
    """Without the branches that cannot be taken, nor what follows a `return`."""
    while (simpler := _fold_one(text, known)) is not None:
        text = Text(simpler)
    return text


def _fold_one(text: Text, known: Known) -> str | None:
    for node in own_nodes(text.tree):
        if isinstance(node, ast.Return | ast.Raise):
            block = text.block_of(node)
            dead = block[block.index(node) + 1 :]
            if dead and all(map(text.has_own_lines, dead)):
                return text.edited(text.removal(dead, comments=True))
        if not isinstance(node, ast.If | ast.IfExp | ast.Assert):
            continue
        verdict = _decided(text, node.test, known)
        if verdict == text.of(node.test):
            continue
        if isinstance(verdict, str):
            return text.edited([(*text.span(node.test), verdict)])
        if isinstance(node, ast.IfExp):
            chosen = node.body if verdict else node.orelse
            is_whole = isinstance(text.parents[node], ast.stmt) and not _spans(chosen)
            new = text.of(chosen) if is_whole else f"({text.of(chosen)})"
            return text.edited([(*text.span(node), new)])
        if isinstance(node, ast.If):
            return _with_branch(text, node, node.body if verdict else node.orelse)
    return None


def _spans(node: ast.expr) -> bool:
    return node.lineno != node.end_lineno


def _with_branch(text: Text, node: ast.If, branch: list[ast.stmt]) -> str:
    margin, is_elif = text.margin(node), text.of(node).startswith("elif")
    start, end = text.line_start(node.lineno), text.line_start(
        (node.end_lineno or 0) + 1
    )
    if not branch and not is_elif:
        return text.edited(text.removal([node], comments=False))
    if not branch:
        new = ""
    elif branch is node.orelse and text.of(branch[0]).startswith("elif"):
        rest = text.text[text.span(branch[0])[0] : end]
        new = margin + (rest if is_elif else rest.removeprefix("el"))
    elif is_elif:
        new = f"{margin}else:\n{text.block(branch, margin + '    ')}\n"
    else:
        new = text.block(branch, margin) + "\n"
    return text.edited([(start, end, new)])


def tidied(code: str) -> str:
    """Without a needless `pass` or last `return`."""
    text = Text(code)
    idle: list[ast.stmt] = [n for n in text.tree.body if isinstance(n, ast.Pass)]
    match text.tree.body[-1:]:
        case [ast.Return(None) as last]:
            idle.append(last)
    edits = [(*text.span(node), "") for node in idle if text.has_own_lines(node)]
    lines = text.edited(edits).split("\n")
    emptied = {node.lineno for node in idle}
    return "\n".join(
        line.strip() if number in emptied else line
        for number, line in enumerate(lines, 1)
        if line.strip() or number not in emptied
    ).strip("\n")
