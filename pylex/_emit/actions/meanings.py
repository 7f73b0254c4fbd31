"""What a name that looks like a token's means to Python instead."""

import ast
import builtins
from collections.abc import Sequence
from keyword import iskeyword

from lexyacc._code.code import Code
from lexyacc._code.names import own_nodes
from pylex._emit.actions.survey import RUN_TIME, Survey


def other_meaning(name: str, module_code: Sequence[Code], survey: Survey) -> str | None:
    """None where the name may well hold a token's type."""
    if iskeyword(name):
        return "Python's constant"
    if name not in survey.bound and name not in survey.own:
        if hasattr(builtins, name):
            return "built into Python"
        return "a name of the generated module" if name in RUN_TIME else None
    for code in module_code:
        for node in own_nodes(code):
            if kind := _binding(node, name):
                span = code.span_of(*code.range_of(kind[1]))
                return f"the {kind[0]} on line {span.line} of {span.source.name}"
    return None


def _binding(node: ast.AST, name: str) -> tuple[str, ast.stmt] | None:
    match node:
        case ast.ClassDef() if node.name == name:
            return "class", node
        case ast.FunctionDef() if node.name == name:
            return "function", node
        case ast.Import(aliases) | ast.ImportFrom(_, aliases):
            holds_types = name.isupper() or "token" in ast.unparse(node).lower()
            if not holds_types and any(name == (a.asname or a.name) for a in aliases):
                return "import", node
        case ast.Assign([ast.Name(target)], value) | ast.AnnAssign(
            ast.Name(target), _, ast.expr() as value
        ) if (target == name):
            if isinstance(value, ast.Constant):
                return None if isinstance(value.value, str) else ("variable", node)
            return None if name.isupper() else ("variable", node)
    return None
