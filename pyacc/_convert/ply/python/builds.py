"""The calls of lex() and yacc(), by whatever names the program has imported them."""

import ast
from math import inf

from pyacc._convert.ply.python.text import dotted

FUNCTIONS = "lex", "yacc"


class Builds:
    def __init__(self) -> None:
        # What PLY's module or function of each name is called.
        self.names = {each: {each, f"ply.{each}"} for each in FUNCTIONS}
        self._own: set[str] = set()
        self._last_lines: dict[tuple[ast.AST, str], float] = {}

    def learn(self, tree: ast.Module) -> None:
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    last = alias.name.rpartition(".")[2]
                    base = getattr(node, "module", None) or alias.name
                    if last in FUNCTIONS and alias.asname and is_ply(base):
                        self.names[last].add(alias.asname)
        self._own |= {n.name for n in tree.body if isinstance(n, ast.FunctionDef)}

    def is_call(self, node: ast.AST | None, function: str) -> bool:
        name = dotted(node.func) if isinstance(node, ast.Call) else ""
        module, _, last = name.rpartition(".")
        if not module:
            return name in self.names[function] - self._own
        return last == function and module.rpartition(".")[2] in self.names[function]

    def within(self, node: ast.AST, function: str) -> list[ast.Call]:
        calls = (each for each in ast.walk(node) if isinstance(each, ast.Call))
        return [call for call in calls if self.is_call(call, function)]

    def last_line(self, block: ast.AST, function: str) -> float:
        """A build sees nothing that the block binds below this line."""
        if (block, function) not in self._last_lines:
            inner = (n for n in ast.walk(block) if isinstance(n, ast.FunctionDef))
            is_deferred = any(self.within(n, function) for n in inner if n is not block)
            lines = [call.lineno for call in self.within(block, function)]
            last = inf if is_deferred else max(lines, default=inf)
            self._last_lines[block, function] = last
        return self._last_lines[block, function]


def holder_of(call: ast.Call) -> ast.expr | None:
    """What lex() or yacc() is told to take its rules from."""
    named = (k.value for k in call.keywords if k.arg in ("module", "object"))
    return next(named, None)


def is_ply(module: str) -> bool:
    return "ply" in module.split(".") or module in FUNCTIONS
