"""The body of a rule's function, and what can be known about it from its shape."""

import ast
from collections.abc import Collection, Iterator, Sequence

from lexyacc._text.source import Span
from pyacc._convert.ply.python.scopes import Origin
from pyacc._convert.ply.python.text import Text, bound, dotted, mentioned

_EXITS = ("sys.exit", "exit", "quit")
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)


class Body:
    def __init__(self, origin: Origin, shared: Collection[str], more: int = 0) -> None:
        """`shared` has the names that an action would share with the module.

        A helper may have `more` parameters after the `p`.
        """
        self.origin = origin
        function, text = origin.node, origin.module.text
        names = [each.arg for each in function.args.posonlyargs + function.args.args]
        count = len(names) - more
        self.argument = names[count - 1] if count else "?"
        self.owner = names[0] if count > 1 else None  # self
        self.more = names[count:]
        has_docstring = ast.get_docstring(function) is not None
        statements = function.body[has_docstring:]
        after = function.body[0].end_lineno if has_docstring else function.lineno
        first = text.top_with_comments(statements[0]) if statements else after + 1
        remarks = [text.comments.get(n) for n in range(function.lineno + 1, first)]
        block = "\n".join([*filter(None, remarks), text.block(statements)])
        text = _unshared(Text(block.strip("\n")), set(shared) - set(names))
        self.text = _unhidden(text, self.argument)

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


def _unhidden(text: Text, argument: str) -> Text:
    """The `p` of a lambda or a comprehension is another variable."""
    other = fresh(argument, mentioned(text.tree))

    def rename(inner: Text, node: ast.AST) -> str | None:
        if isinstance(node, ast.arg) and node.arg == argument:
            return other + inner.of(node).removeprefix(argument)
        return other if dotted(node) == argument and inner.binder(node) else None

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
        match node:
            case ast.Raise():
                return True
            case ast.Expr(ast.Call(name)) if dotted(name) in _EXITS:
                return True
            case ast.If(_, body, orelse):
                if always_raises(body) and always_raises(orelse):
                    return True
    return False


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
