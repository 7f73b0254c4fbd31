"""Copies definitions out of `runtime`, without their annotations."""

import ast
import builtins
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

_PARTS = ("numbers", "strings", "unset", "printing", "tokens", "files")
MODULES = ("array", "atexit", "io", "math", "os", "re", "sys")


@cache
def definitions() -> dict[str, str]:
    found = {}
    for part in _PARTS:
        path = files("pyacc._convert.c.runtime") / f"{part}.py"
        text = _without_annotations(path.read_text("utf-8"))
        lines = text.split("\n")
        for node in ast.parse(text).body:
            code = "\n".join(lines[node.lineno - 1 : node.end_lineno])
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                found[node.name] = code
            elif isinstance(node, ast.Assign):
                found[ast.unparse(node.targets[0])] = code
    return found


def _without_annotations(text: str) -> str:
    """Each stands on one line of plain ASCII."""
    text = text.replace("(list[Any])", "(list)")
    lines = text.split("\n")
    nodes = list(ast.walk(ast.parse(text)))
    found = [
        getattr(n, "annotation", None) or getattr(n, "returns", None) for n in nodes
    ]
    for node in sorted(filter(None, found), key=lambda node: -node.col_offset):
        line = lines[node.lineno - 1]
        before = line[: node.col_offset].removesuffix(": ").removesuffix(" -> ")
        lines[node.lineno - 1] = before + line[node.end_col_offset :]
    return "\n".join(lines)


def names_in(code: str) -> set[str]:
    """Those that it reads and does not set."""
    nodes = list(ast.walk(ast.parse(code)))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    own = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    own |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return {node.id for node in names} - own


def with_needs(names: Iterable[str]) -> set[str]:
    """The helpers and modules among these names, and those that they need in turn."""
    needed: set[str] = set()
    pending = list(names)
    while pending:
        name = pending.pop()
        if name not in needed and (name in definitions() or name in MODULES):
            needed.add(name)
            pending += names_in(definitions().get(name, ""))
    return needed


@cache
def reserved_names() -> frozenset[str]:
    used = set().union(*map(names_in, definitions().values()))
    return frozenset({*definitions(), *MODULES, *(used & vars(builtins).keys())})
