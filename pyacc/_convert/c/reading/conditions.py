"""Works out the condition of an #if."""

import operator
from collections.abc import Callable

from pycparser import c_ast, c_parser

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span

_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}


def holds(words: list[str], place: Span) -> bool:
    """The macros have been expanded, so any name is 0."""
    text = " ".join("0" if word.isidentifier() else word for word in words)
    try:
        return bool(_value(c_parser.CParser().parse(f"int x = ({text});").ext[0].init))
    except (c_parser.ParseError, ValueError, RecursionError):
        fail(place, "this condition cannot be worked out")


def _value(node: c_ast.Node) -> int:
    if isinstance(node, c_ast.Constant):
        return int(node.value.rstrip("lL"), 0)
    if isinstance(node, c_ast.UnaryOp) and node.op in ("!", "-"):
        return -_value(node.expr) if node.op == "-" else not _value(node.expr)
    if isinstance(node, c_ast.BinaryOp) and node.op in _OPERATORS:
        return _OPERATORS[node.op](_value(node.left), _value(node.right))
    raise ValueError(node)
