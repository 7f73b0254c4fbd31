"""The code that builds and calls PLY's objects, and what becomes of it."""

import ast
from collections.abc import Iterator
from typing import Any

from pyacc._convert.ply.python.bodies import fresh
from pyacc._convert.ply.python.program import Program, is_build, is_ply
from pyacc._convert.ply.python.scopes import Module, Origin, Scope
from pyacc._convert.ply.python.text import Text, bound, dotted, mentioned

TOKEN_FIELDS = {"type": "type", "value": "value", "lineno": "line", "lexpos": "start"}


class Glue:
    """With `lexer_stays`, only the parser's modules and calls are touched."""

    def __init__(self, program: Program, *, lexer_stays: bool) -> None:
        self.program = program
        self.lexer_stays = lexer_stays
        own = [] if lexer_stays else [program.lexer]
        scopes = [
            s for each in (*own, program.parser) if each for s in _with_bases(each)
        ]
        self.modules = [m for m in program.modules if m in {s.module for s in scopes}]
        self.names = set().union(*(bound(module.text.tree) for module in self.modules))
        self.lexers = self._holders("lex")
        self.parsers = self._holders("yacc")
        taken = set().union(*(mentioned(each.text.tree) for each in self.modules))
        self.entry = fresh("parse_text", taken)
        plain = sorted(n for n in self.parsers if n in self.names and n != "yacc")
        # Holds what the program keeps on its parser.
        self.state = plain[0] if plain else fresh("parser_state", taken)
        self.renamed = {"parse": fresh("run_parser", taken)} if program.parser else {}
        self.renamed = {
            old: new for old, new in self.renamed.items() if old in self.names
        }
        self._prefixes = {
            alias.asname or alias.name
            for module in self.modules
            for _, alias, is_module in self.inner_imports(module)
            if is_module
        }

    def _holders(self, function: str) -> set[str]:
        """What the built object is called: `lex`, `lexer`, `self.lexer`."""
        names = {function, f"ply.{function}"}
        for call in self.program.builds(function):
            parent = call.module.text.parents[call.node]
            if isinstance(parent, ast.Assign):
                names.update(map(dotted, parent.targets))
        return names - {""}

    def inner_imports(self, module: Module) -> Iterator[tuple[Any, ast.alias, bool]]:
        """Imports of one converted module by another, and whether of the module itself."""
        for node in ast.walk(module.text.tree):
            if not isinstance(node, ast.Import | ast.ImportFrom):
                continue
            base, level = getattr(node, "module", None), getattr(node, "level", 0)
            for alias in node.names:
                whole = f"{base}.{alias.name}" if base else alias.name
                if base and self._is_converted(module, base, level):
                    yield node, alias, False
                elif self._is_converted(module, whole, level):
                    yield node, alias, True

    def _is_converted(self, importer: Module, name: str, level: int) -> bool:
        found = self.program.find(importer, name, level)
        return bool(found and found.module in self.modules)

    def ply_imports(self, module: Module) -> Iterator[tuple[Any, ast.alias]]:
        for node in ast.walk(module.text.tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                base = getattr(node, "module", None) or ""
                yield from ((node, a) for a in node.names if is_ply(base or a.name))

    def name_of(self, node: ast.AST) -> str:
        """`lexer` for `calclex.lexer`, now that both are in one module."""
        name = dotted(node)
        prefix = next((p for p in self._prefixes if name.startswith(f"{p}.")), None)
        return name[len(prefix) + 1 :] if prefix else name

    def is_lexer(self, node: ast.AST) -> bool:
        return self.name_of(node) in self.lexers or is_build(node, "lex")

    def is_parser(self, node: ast.AST) -> bool:
        return self.name_of(node) in self.parsers or is_build(node, "yacc")

    def rewrite(self, text: Text, node: ast.AST) -> str | None:
        """For actions and for other code alike."""
        match node:
            case ast.Call(ast.Attribute(holder, "parse")) if self.is_parser(holder):
                return self._parse_call(text, node)
            case ast.Attribute(holder, name) if self.is_parser(holder):
                return None if name in PARSER_MEMBERS else f"{self.state}.{name}"
            case ast.Attribute(holder, name) if dotted(holder) in self._prefixes:
                return self.renamed.get(name, name)
            case ast.Name(name):
                return self.renamed.get(name)
        return None

    def _parse_call(self, text: Text, call: ast.Call) -> str | None:
        if any(isinstance(each, ast.Starred) for each in call.args):
            return None
        given = dict(zip(("input", "lexer"), call.args, strict=False))
        given |= {each.arg or "**": each.value for each in call.keywords}
        if "tokenfunc" in given:
            return None
        shown = {k: text.rewritten(self.rewrite, value) for k, value in given.items()}
        if self.lexer_stays:
            arguments = [
                shown.get("input", "None"),
                *filter(None, [shown.get("lexer")]),
            ]
        else:
            arguments = [shown.get("input") or shown.get("lexer") or self.default_lexer]
        if has_owner(self.program.parser) and _is_in_method(text, call):
            arguments.append("extra=self")
        return f"{self.entry}({', '.join(arguments)})"

    @property
    def default_lexer(self) -> str:
        return min(self.lexers - {"lex", "ply.lex"}, default="lexer")

    def lexer_uses(self) -> Iterator[Origin]:
        """Each mention of the lexer that is not part of a longer one."""
        for module in self.modules:
            for node in ast.walk(module.text.tree):
                parent = module.text.parents.get(node)
                is_inner = parent and is_build(
                    module.text.parents.get(parent, node), "lex"
                )
                if (
                    self.is_lexer(node)
                    and not is_inner
                    and not is_build(parent or node, "lex")
                ):
                    yield Origin(module, node)


PARSER_MEMBERS = {
    *("action", "defaulted_states", "disable_defaulted_states", "errok", "errorok"),
    *("goto", "parse", "productions", "restart", "state", "statestack", "symstack"),
    *("token", "yacc", "NullLogger", "PlyLogger", "YaccError", "YaccProduction"),
}


def _with_bases(scope: Scope) -> list[Scope]:
    return [scope, *scope.bases]


def has_owner(scope: Scope | None) -> bool:
    """Are the rules methods?"""
    return scope is not None and isinstance(scope.node, ast.ClassDef)


def _is_in_method(text: Text, node: ast.AST) -> bool:
    around = (n for n in text.ancestors(node) if isinstance(n, ast.FunctionDef))
    return any(arg.arg == "self" for each in around for arg in each.args.args[:1])
