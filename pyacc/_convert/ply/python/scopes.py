"""The values of a program's declarations, found without running the program.

Only statements that compute with strings and containers are evaluated. Each function
becomes a stub with its docstring and line, so `pyacc.ply` can read the rules as usual.
"""

import ast
import builtins
import re
import string
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

from lexyacc._text.source import Source, Span
from pyacc._convert.ply.python.builds import FUNCTIONS, Builds, holder_of
from pyacc._convert.ply.python.text import Text, changed, dotted, first_line, mentioned

_FUNCTIONS = (
    *("all", "any", "chr", "dict", "enumerate", "filter", "frozenset", "int", "len"),
    *("list", "map", "ord", "reversed", "set", "sorted", "str", "sum", "tuple", "zip"),
)
_LIBRARY = {
    "re": {**re.RegexFlag.__members__, "escape": re.escape},
    "string": {
        name: getattr(string, name) for name in string.__all__ if name.islower()
    },
}
# These could take long, or lead from plain values to the rest of Python.
_UNRUN = (ast.While, ast.Pow, ast.LShift, ast.Mult, ast.FunctionDef, ast.ClassDef)
_HIDDEN = ("_", "gi_", "ag_", "cr_", "f_")
_RULE = re.compile(r"[tp]_\w")
_SEEN_BY = {
    "lex": re.compile(r"t_\w+|tokens|literals|states"),
    "yacc": re.compile(r"p_\w+|tokens|precedence|start"),
}


@dataclass(eq=False)
class Module:
    source: Source
    text: Text
    is_given: bool  # or only imported by one that is

    def span(self, node: Any) -> Span:
        """The first line of a node."""
        start, end = self.text.span(node)
        start = max(start, self.text.line_start(node.lineno) + node.col_offset)
        return self.source.span(start, min(end, self.source.text.find("\n", start)))


@dataclass(eq=False)
class Origin:
    module: Module
    node: Any

    @property
    def span(self) -> Span:
        return self.module.span(self.node)

    def comments(self) -> list[str]:
        """Those above the statement, and within it unless it is a function."""
        text = self.module.text
        is_function = isinstance(self.node, ast.FunctionDef)
        last = self.node.lineno if is_function else self.node.end_lineno
        top = text.top_with_comments(self.node)
        lines = range(top, last + 1) if top > 1 else range(self.node.lineno, last + 1)
        return [text.comments[line] for line in lines if line in text.comments]


@dataclass(eq=False)
class Scope:
    """A module, a class or a function."""

    module: Module
    node: Any
    outer: "Scope | None" = None
    values: dict[str, Any] = field(default_factory=dict)
    # The statements that made each name. One that has no value could not be worked out.
    origins: dict[str, list[Origin]] = field(default_factory=dict)
    bases: list["Scope"] = field(default_factory=list)

    def visible(self) -> dict[str, Any]:
        return {**(self.outer.visible() if self.outer else {}), **self.values}

    def origins_of(self, name: str) -> list[Origin]:
        if name in self.origins or not self.outer:
            return self.origins.get(name, [])
        return self.outer.origins_of(name)

    def evaluate(self, node: ast.expr) -> Any:
        """Raises LookupError if the value cannot be known."""
        return _run(ast.Assign([ast.Name("_", ast.Store())], node), self.visible())["_"]


class Held(SimpleNamespace):
    """A module or class, as code that names it sees it."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(**scope.values | {"_scope": scope})


# Finds the module that an import names, if it is at hand.
Finder = Callable[[Module, str, int], Scope | None]


class Reader:
    def __init__(self, find: Finder, builds: Builds) -> None:
        self._find, self._builds = find, builds
        self.scopes: list[Scope] = []

    def read(self, scope: Scope) -> Scope:
        self.scopes.append(scope)
        later: list[ast.FunctionDef] = []
        self._block(scope, scope.node.body, later)
        if isinstance(scope.node, ast.ClassDef):
            self._instance(scope, later)
        for function in later:
            if self._declares(function):
                self._function(scope, function)
        return scope

    def _is_seen(self, name: str, node: ast.stmt, around: Any) -> bool:
        """Is it a declaration of PLY's, made in time for the build that reads it?"""
        return any(
            _SEEN_BY[kind].fullmatch(name)
            and node.lineno <= self._builds.last_line(around, kind)
            for kind in FUNCTIONS
        )

    def _builds_from_locals(self, function: ast.FunctionDef) -> list[str]:
        return [
            kind
            for kind in FUNCTIONS
            if any(not holder_of(c) for c in self._builds.within(function, kind))
        ]

    def _declares(self, function: ast.FunctionDef) -> bool:
        made = [(name, each) for each in function.body for name in changed(each)]
        return any(_RULE.match(name) for name, _ in made) or any(
            _SEEN_BY[kind].fullmatch(name) and self._is_seen(name, each, function)
            for kind in self._builds_from_locals(function)
            for name, each in made
        )

    def _function(self, outer: Scope, node: ast.FunctionDef) -> None:
        """A build inside a function sees the module's rules too."""
        scope = Scope(outer.module, node, outer)
        if isinstance(outer.node, ast.Module):
            for kind in self._builds_from_locals(node):
                for name in filter(_SEEN_BY[kind].fullmatch, outer.origins):
                    scope.origins[name] = outer.origins[name]
                    scope.bases = [outer]
                    if name in outer.values:
                        scope.values[name] = outer.values[name]
        self.read(scope)

    def _instance(self, scope: Scope, methods: list[ast.FunctionDef]) -> None:
        """`self.precedence = ...` before the build is a declaration too."""
        if not any(map(_RULE.match, scope.origins)):
            return
        for method in methods:
            builds = any(self._builds.within(method, kind) for kind in FUNCTIONS)
            for node in method.body if builds or method.name == "__init__" else ():
                name = instance_attribute(node)
                if isinstance(node, ast.Assign) and self._is_seen(name, node, method):
                    scope.origins[name] = [Origin(scope.module, node)]
                    own = Scope(scope.module, method, scope, {"self": Held(scope)})
                    scope.values.pop(name, None)
                    with suppress(LookupError):
                        scope.values[name] = own.evaluate(node.value)

    def _block(self, scope: Scope, body: list[ast.stmt], later: list[Any]) -> None:
        for node in body:
            if isinstance(node, ast.Try):
                self._block(scope, node.body, later)
                continue
            if self._comes_too_late(scope, node):
                continue
            for name in changed(node):
                earlier = scope.origins.get(name, []) if name in mentioned(node) else []
                is_new = isinstance(node, ast.FunctionDef | ast.ClassDef)
                scope.origins[name] = [
                    *earlier * (not is_new),
                    Origin(scope.module, node),
                ]
            try:
                scope.values |= self._statement(scope, node)
            except LookupError:
                for name in changed(node):
                    if not isinstance(scope.values.get(name), SimpleNamespace):
                        scope.values.pop(name, None)
            later += [node] * isinstance(node, ast.FunctionDef)

    def _comes_too_late(self, scope: Scope, node: ast.stmt) -> bool:
        """`start = time()` after yacc() is the program's own."""
        names = [n for n in changed(node) for s in _SEEN_BY.values() if s.fullmatch(n)]
        return bool(names) and not any(
            self._is_seen(name, node, scope.node) for name in names
        )

    def _statement(self, scope: Scope, node: ast.stmt) -> dict[str, Any]:
        match node:
            case ast.FunctionDef():
                return {node.name: _stub(scope, node)}
            case ast.ClassDef():
                return {node.name: Held(self._class(scope, node))}
            case ast.Import(aliases):
                found = {a: self._module(scope, a.name, 0) for a in aliases}
                return {a.asname or a.name: held for a, held in found.items() if held}
            case ast.ImportFrom():
                return self._imported(scope, node)
            case ast.AnnAssign(target, _, ast.expr() as value):
                return self._statement(scope, ast.Assign([target], value))
        names = _run(node, scope.visible())
        return {name: names[name] for name in changed(node) if name in names}

    def _class(self, outer: Scope, node: ast.ClassDef) -> Scope:
        scope = Scope(outer.module, node, outer)
        for base in reversed(node.bases):
            with suppress(LookupError, AttributeError):
                inherited: Scope = outer.evaluate(base)._scope
                scope.values |= inherited.values
                scope.origins |= inherited.origins
                scope.bases += [inherited, *inherited.bases]
        return self.read(scope)

    def _module(self, scope: Scope, name: str, level: int) -> SimpleNamespace | None:
        if name in _LIBRARY and not level:
            return SimpleNamespace(**_LIBRARY[name])
        found = self._find(scope.module, name, level)
        return Held(found) if found else None

    def _imported(self, scope: Scope, node: ast.ImportFrom) -> dict[str, Any]:
        module = self._module(scope, node.module, node.level) if node.module else None
        offered = vars(module) if module else {}
        values: dict[str, Any] = {}
        for alias in node.names:
            inner = f"{node.module or ''}.{alias.name}".lstrip(".")
            if alias.name == "*":
                values |= {n: v for n, v in offered.items() if not n.startswith("_")}
            elif alias.name in offered:
                values[alias.asname or alias.name] = offered[alias.name]
            elif not module and (held := self._module(scope, inner, node.level)):
                values[alias.asname or alias.name] = held
        if isinstance(module, Held):
            for name in values.keys() & module._scope.origins.keys():
                scope.origins[name] = module._scope.origins[name]
        return values


def _run(node: ast.stmt, names: dict[str, Any]) -> dict[str, Any]:
    """The names after a statement that can touch nothing but such values."""
    for each in ast.walk(node):
        name = each.attr if isinstance(each, ast.Attribute) else ""
        if isinstance(each, _UNRUN) or (name.startswith(_HIDDEN) and name != "__doc__"):
            raise LookupError
    names["__builtins__"] = {name: getattr(builtins, name) for name in _FUNCTIONS}
    try:
        module = ast.fix_missing_locations(ast.Module([node], []))
        exec(compile(module, "<declaration>", "exec"), names)
    except Exception as error:
        raise LookupError from error
    return names


def instance_attribute(node: ast.AST) -> str:
    """`a` for `self.a = ...`."""
    match node:
        case ast.Assign([ast.Attribute(ast.Name("self"), name)]):
            return name
    return ""


def origin_of(stub: Any) -> Origin:
    origin: Origin = stub._origin
    return origin


def wrappers_of(stub: Any) -> list[ast.expr]:
    """Its decorators, but for @TOKEN."""
    return list(stub._wrappers)


def _stub(scope: Scope, node: ast.FunctionDef) -> Any:
    def rule(argument: object) -> None:
        raise LookupError

    stub: Any = rule
    place = {
        "co_filename": scope.module.source.name,
        "co_firstlineno": first_line(node),
    }
    stub.__code__ = stub.__code__.replace(**place)
    stub.__name__, stub.__doc__ = node.name, ast.get_docstring(node, clean=False)
    stub._origin, stub._wrappers = Origin(scope.module, node), []
    for decorator in node.decorator_list:
        match decorator:
            case ast.Call(name, [pattern]) if _is_token_decorator(dotted(name)):
                value = scope.evaluate(pattern)
                is_rule = callable(value)
                stub.regex = (
                    getattr(value, "regex", value.__doc__) if is_rule else value
                )
            case _ if dotted(decorator) != "staticmethod":
                stub._wrappers.append(decorator)
    return stub


def _is_token_decorator(name: str) -> bool:
    return name.rpartition(".")[2] in ("TOKEN", "Token")
