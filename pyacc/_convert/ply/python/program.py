"""The given modules as one program: which part is the lexer, and which the parser."""

import ast
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from lexyacc._text.diagnostics import Log, Note, SpecError, fail
from lexyacc._text.files import read_source
from pyacc._convert.ply.python.builds import Builds, is_ply
from pyacc._convert.ply.python.scopes import Module, Origin, Reader, Scope
from pyacc._convert.ply.python.text import Text

LEXER_NAMES = ("tokens", "literals", "states")
PARSER_NAMES = ("tokens", "precedence", "start")

_REFLECTIVE = ("globals", "locals", "vars", "setattr", "exec", "__dict__")


class Program:
    def __init__(self, paths: Sequence[str], encoding: str | None, log: Log) -> None:
        self._encoding = encoding
        self._given = {os.path.realpath(path): path for path in paths}
        self.calls = Builds()
        self._reader = Reader(self.find, self.calls)
        self._tops: dict[str, Scope] = {}
        self.modules = [self._load(path).module for path in self._given.values()]
        self.lexer = self._holder("t_", "lexer", log)
        self.parser = self._holder("p_", "parser", log)
        if not (self.lexer or self.parser):
            where = "this file" if len(paths) == 1 else "these files"
            fail(paths[0], f"no t_ rule or p_ function of PLY's is in {where}")

    def _load(self, path: str) -> Scope:
        real = os.path.realpath(path)
        if real not in self._tops:
            source = read_source(self._given.get(real, path), self._encoding)
            try:
                text = Text(source.text)
            except (SyntaxError, ValueError) as error:
                lines = source.text.split("\n")[
                    : (getattr(error, "lineno", 1) or 1) - 1
                ]
                column = max(0, (getattr(error, "offset", 1) or 1) - 1)
                at = sum(len(line) + 1 for line in lines) + column
                fail(source.span(at), f"this is not Python 3: {error.args[0]}")
            module = Module(source, text, real in self._given)
            if module.is_given:
                self.calls.learn(text.tree)
            self._tops[real] = Scope(module, text.tree)
            self._reader.read(self._tops[real])
        return self._tops[real]

    @property
    def at_hand(self) -> list[Module]:
        """The given modules, and those beside them that they import."""
        return [scope.module for scope in self._tops.values()]

    def find(self, importer: Module, name: str, level: int) -> Scope | None:
        """A given module, or one beside the importer or in a folder above it."""
        relative = os.path.join(*name.split(".")) + ".py"
        folder = os.path.dirname(os.path.realpath(importer.source.name))
        for _ in range(level - 1):
            folder = os.path.dirname(folder)
        while True:
            path = os.path.join(folder, relative)
            if os.path.realpath(path) in self._given:
                return self._load(path)
            if os.path.isfile(path) and not is_ply(name):
                with suppress(SpecError):
                    return self._load(os.path.relpath(path))
            is_package = os.path.isfile(os.path.join(folder, "__init__.py"))
            if level or not (is_package or os.path.basename(folder) in name.split(".")):
                break
            folder = os.path.dirname(folder)
        elsewhere = (p for p in self._given if p.endswith(os.sep + relative))
        return next(map(self._load, elsewhere), None)

    def _holder(self, prefix: str, kind: str, log: Log) -> Scope | None:
        """The scope with the most rules. Classes that it inherits from are part of it."""
        rules = {
            scope: {o.node for n in rule_names(scope, prefix) for o in scope.origins[n]}
            for scope in self._reader.scopes
            if any(
                origin.module.is_given
                for name in rule_names(scope, prefix)
                if _may_be_rule(name, scope.values.get(name))
                for origin in scope.origins[name]
            )
            and scope.module.is_given
        }
        if not rules:
            return None
        best = max(reversed(rules), key=lambda scope: len(rules[scope]))
        for scope, own in rules.items():
            if scope not in best.bases and len(own - rules[best]) > 1:
                name = rule_names(scope, prefix)[0]
                chosen = best.origins[rule_names(best, prefix)[0]][-1]
                log.error(
                    scope.origins[name][-1].span,
                    f"this second {kind} is not converted",
                    Note("this one is; give the other a file of its own", chosen.span),
                )
        return best

    def builds(self, function: str) -> Iterator[Origin]:
        """The calls of lex() or of yacc()."""
        for module in self.modules:
            for node in self.calls.within(module.text.tree, function):
                yield Origin(module, node)

    def argument(self, function: str, name: str, scope: Scope) -> Any:
        """What all calls of lex() or yacc() give as `name`, or None."""
        values = []
        for call in self.builds(function):
            given = (k.value for k in call.node.keywords if k.arg == name)
            node = next(given, None)
            values.append(node and self._value(node, call, scope))
            if values[-1] != values[0]:
                fail(call.span, f"this call has another `{name}` than the one before")
        return values[0] if values else None

    def made_at_run_time(self, prefix: str) -> Iterator[Origin]:
        """Code such as `globals()["t_" + name] = pattern`."""
        for module in self.modules:
            for node in ast.walk(module.text.tree):
                if getattr(node, "id", getattr(node, "attr", "")) not in _REFLECTIVE:
                    continue
                around = list(module.text.ancestors(node))
                functions = (n for n in around if isinstance(n, ast.FunctionDef))
                code = ast.unparse(next(functions, around[-2]))
                if re.search(rf"""["'](def )?{prefix}""", code):
                    yield Origin(module, node)

    def _value(self, node: ast.expr, call: Origin, scope: Scope) -> Any:
        top = self._tops[os.path.realpath(call.module.source.name)]
        around = call.module.text.ancestors(node)
        function = next((n for n in around if isinstance(n, ast.FunctionDef)), None)
        if function:
            top = Reader(self.find, self.calls).read(Scope(call.module, function, top))
        for each in (top, scope):
            with suppress(LookupError):
                return each.evaluate(node)
        fail(call.module.span(node), UNKNOWN, UNKNOWN_ADVICE)


UNKNOWN = "this value cannot be known without running the program"
UNKNOWN_ADVICE = "write it out as plain data for the conversion"


def rule_names(scope: Scope, prefix: str) -> list[str]:
    return [name for name in scope.origins if name.startswith(prefix)]


def _may_be_rule(name: str, value: object) -> bool:
    return callable(value) or (name.startswith("t_") and isinstance(value, str))


def declarations(scope: Scope, prefix: str, others: Sequence[str]) -> dict[str, Any]:
    """The names that PLY would see. Those of an instance come in `dir`'s order."""
    names = rule_names(scope, prefix)
    if isinstance(scope.node, ast.ClassDef):
        names.sort()
    visible = scope.visible()
    for name in (*names, *others):
        value = visible.get(name)
        is_known = name in visible and (
            hasattr(value, "_origin") or not callable(value)
        )
        if not is_known and (origins := scope.origins_of(name)):
            fail(origins[-1].span, UNKNOWN, UNKNOWN_ADVICE)
    return {name: visible[name] for name in (*names, *others) if name in visible}
