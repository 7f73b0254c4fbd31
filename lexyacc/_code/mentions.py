"""Finds where a block of Python mentions a name that it leaves to its surroundings."""

import ast
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lexyacc._code.code import Code

Function = ast.FunctionDef | ast.AsyncFunctionDef
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Mention(NamedTuple):
    node: ast.Name
    parent: ast.AST
    statement: ast.stmt  # the one at the top level of the block
    function: Function | None  # the innermost
    in_f_string: bool

    @property
    def name(self) -> str:
        return self.node.id

    @property
    def is_store(self) -> bool:
        return not isinstance(self.node.ctx, ast.Load)

    @property
    def call(self) -> ast.Call | None:
        """The call of which this is the function."""
        parent = self.parent
        return (
            parent
            if isinstance(parent, ast.Call) and parent.func is self.node
            else None
        )


def mentions(code: Code, never_local: Collection[str] = ()) -> list[Mention]:
    """Every name but those local to a function or a comprehension, in source order."""
    found: list[Mention] = []

    def visit(
        node: ast.AST,
        parent: ast.AST,
        hidden: frozenset[str],
        function: Function | None,
        in_f_string: bool,
    ) -> None:
        if isinstance(node, ast.Name):
            is_member = isinstance(node.ctx, ast.Store) and id(parent) in members
            if node.id not in hidden and not is_member:
                found.append(Mention(node, parent, statement, function, in_f_string))
            return
        inner = hidden | _locals_of(node, never_local)
        function = node if isinstance(node, Function) else function
        in_f_string = in_f_string or isinstance(node, ast.JoinedStr)
        for child in ast.iter_child_nodes(node):
            outside = isinstance(child, ast.arguments)
            visit(child, node, hidden if outside else inner, function, in_f_string)

    classes = (n for n in ast.walk(code.tree) if isinstance(n, ast.ClassDef))
    members = {id(member) for node in classes for member in node.body}
    for statement in code.tree.body:
        visit(statement, code.tree, frozenset(), None, False)
    return sorted(found, key=lambda m: (m.node.lineno, m.node.col_offset))


def _locals_of(node: ast.AST, never_local: Collection[str]) -> frozenset[str]:
    if isinstance(node, _COMPREHENSIONS):
        return frozenset(n for g in node.generators for n in _stored(g.target))
    if not isinstance(node, Function | ast.Lambda):
        return frozenset()
    parameters = {a.arg for a in ast.walk(node.args) if isinstance(a, ast.arg)}
    declared = (n.names for n in ast.walk(node) if isinstance(n, ast.Global))
    stored = set(_stored(node)).difference(never_local, *declared)
    return frozenset(parameters | stored)


def _stored(root: ast.AST) -> Iterator[str]:
    for node in ast.walk(root):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, Function | ast.ClassDef) and node is not root:
            yield node.name


def places(code: Code, mention: Mention) -> list[tuple[int, int]]:
    """Where the name stands. For one in an f-string, all its places there."""
    if not mention.in_f_string:
        return [code.range_of(mention.node)]
    # Before Python 3.12 a node inside an f-string does not know its place.
    strings = [
        code.range_of(node)
        for node in ast.walk(mention.statement)
        if isinstance(node, ast.JoinedStr)
        and any(inner is mention.node for inner in ast.walk(node))
    ]
    start, end = strings[0]
    word = re.compile(rf"(?<![\w.]){re.escape(mention.name)}\b(?!=[^=}}!:])")
    return [found.span() for found in code.find(word) if start <= found.start() < end]
