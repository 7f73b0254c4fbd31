"""Where control can go in C's statements."""

from collections.abc import Iterator

from pycparser import c_ast

from pyacc._convert.c.reading.syntax import Node

LOOPS = (c_ast.For, c_ast.While, c_ast.DoWhile)
_NEVER_RETURN = (
    "exit",
    "abort",
    "yyterminate",
    "YYABORT",
    "YYACCEPT",
    "YYERROR",
    "REJECT",
)


def items_of(node: Node | None) -> list[Node]:
    if isinstance(node, c_ast.Compound):
        return list(node.block_items or [])
    return [] if node is None else [node]


def leaves(node: Node | None) -> bool:
    """Whether the statement after it is surely not reached."""
    match node:
        case c_ast.Return() | c_ast.Break() | c_ast.Continue():
            return True
        case c_ast.Compound():
            return any(map(leaves, items_of(node)))
        case c_ast.If():
            return leaves(node.iftrue) and leaves(node.iffalse)
        case c_ast.FuncCall():
            return leaves(node.name)
        case c_ast.ID():
            return node.name in _NEVER_RETURN
        case c_ast.For() | c_ast.While():
            is_endless = node.cond is None or getattr(node.cond, "value", "0") != "0"
            return is_endless and not any(breaks(items_of(node.stmt)))
        case c_ast.Switch():
            cases = items_of(node.stmt)
            statements = [
                s for case in cases for s in getattr(case, "stmts", None) or []
            ]
            has_default = any(isinstance(case, c_ast.Default) for case in cases)
            is_closed = has_default and any(
                map(leaves, getattr(cases[-1], "stmts", []))
            )
            return is_closed and not any(breaks(statements))
    return False


def breaks(statements: list[Node]) -> Iterator[Node]:
    """Those that belong to the loop or the switch around these statements."""
    for node in statements:
        if isinstance(node, c_ast.Break):
            yield node
        elif isinstance(node, c_ast.Compound):
            yield from breaks(items_of(node))
        elif isinstance(node, c_ast.If):
            yield from breaks([node.iftrue, node.iffalse])


def reached(statements: list[Node]) -> list[Node]:
    end = next(
        (n for n, node in enumerate(statements) if leaves(node)), len(statements)
    )
    return statements[: end + 1]


def last_breaks(statements: list[Node]) -> Iterator[Node]:
    """Those after which nothing would have run anyway."""
    for node in reversed(reached(statements)):
        if isinstance(node, c_ast.Compound):
            yield from last_breaks(items_of(node))
        elif isinstance(node, c_ast.If):
            yield from last_breaks(items_of(node.iftrue))
            yield from last_breaks(items_of(node.iffalse))
        if not isinstance(node, c_ast.Break):
            return
        yield node
