"""Which names a block of Python binds and reads."""

import ast
from collections.abc import Collection, Iterable, Iterator

from lexyacc._code.code import Code

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def own_nodes(code: Code) -> Iterator[ast.AST]:
    """Nodes in source order, without what is inside functions and classes."""
    pending: list[ast.AST] = list(reversed(code.tree.body))
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, ast.comprehension):
            pending += reversed([node.iter, *node.ifs])
        elif not isinstance(node, (*_DEFINITIONS, ast.Lambda)):
            pending += reversed(list(ast.iter_child_nodes(node)))


def _name_bound_by(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    if isinstance(node, ast.alias):
        return (node.asname or node.name).partition(".")[0]
    if isinstance(node, ast.arg):
        return node.arg
    if isinstance(node, ast.MatchMapping):
        return node.rest
    if isinstance(node, (*_DEFINITIONS, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)):
        return node.name
    return None


def _names_bound_by(nodes: Iterable[ast.AST]) -> frozenset[str]:
    return frozenset(filter(None, map(_name_bound_by, nodes)))


def assigned_names(code: Code) -> frozenset[str]:
    """All that the block binds in its own scope."""
    return _names_bound_by(own_nodes(code))


def declared_global(code: Code) -> frozenset[str]:
    nodes = ast.walk(code.tree) if "global" in code.text else ()
    return frozenset(
        n for node in nodes if isinstance(node, ast.Global) for n in node.names
    )


def bound_names(codes: Iterable[Code]) -> frozenset[str]:
    """All that module-level code binds, from inside its functions too."""
    return frozenset().union(*(assigned_names(c) | declared_global(c) for c in codes))


def module_variables(codes: Iterable[Code]) -> frozenset[str]:
    """What top-level assignments bind. Actions share these, as they share C's globals."""
    targets: list[ast.expr] = []
    for code in codes:
        for statement in code.tree.body:
            if isinstance(statement, ast.Assign):
                targets += statement.targets
            elif isinstance(statement, ast.AnnAssign):
                targets.append(statement.target)
    return _names_bound_by(node for target in targets for node in ast.walk(target))


def top_level_functions(codes: Iterable[Code]) -> frozenset[str]:
    statements = (statement for code in codes for statement in code.tree.body)
    return frozenset(s.name for s in statements if isinstance(s, ast.FunctionDef))


def read_names(code: Code) -> frozenset[str]:
    """Every name that the block mentions as a variable, at any depth."""
    return frozenset(n.id for n in ast.walk(code.tree) if isinstance(n, ast.Name))


def free_names(code: Code, not_binding: Collection[ast.AST] = ()) -> frozenset[str]:
    """What the block reads and binds nowhere."""
    nodes = (node for node in ast.walk(code.tree) if node not in not_binding)
    return read_names(code) - _names_bound_by(nodes)


def bare_statements(code: Code, names: Collection[str]) -> list[tuple[str, ast.Expr]]:
    """The block's statements that are just one of `names`, with or without `()`."""
    found = []
    for node in own_nodes(code):
        if isinstance(node, ast.Expr):
            value = node.value
            if isinstance(value, ast.Call) and not value.args and not value.keywords:
                value = value.func
            if isinstance(value, ast.Name) and value.id in names:
                found.append((value.id, node))
    return found


def main_blocks(code: Code) -> list[ast.If]:
    """The block's `if __name__ == "__main__":` statements."""
    return [
        statement
        for statement in code.tree.body
        if isinstance(statement, ast.If)
        and "__name__" in (test := ast.unparse(statement.test))
        and "'__main__'" in test
        and "!=" not in test
    ]


def shared_names(action: Code, variables: frozenset[str]) -> list[str]:
    """The `module_variables` that an action assigns without saying `global`."""
    if not variables:
        return []
    annotated = _names_bound_by(
        n.target for n in own_nodes(action) if isinstance(n, ast.AnnAssign)
    )
    return sorted(
        (assigned_names(action) & variables) - declared_global(action) - annotated
    )
