"""The code that builds and calls PLY's objects, and what becomes of it."""

import ast
from collections.abc import Iterator
from typing import Any

from pyacc._convert.ply.python.bodies import always_raises, fresh
from pyacc._convert.ply.python.builds import holder_of, is_ply
from pyacc._convert.ply.python.program import Program
from pyacc._convert.ply.python.scopes import Module, Origin, Scope
from pyacc._convert.ply.python.text import Text, bound, dotted, mentioned

TOKEN_FIELDS = {"type": "type", "value": "value", "lineno": "line", "lexpos": "start"}


class Glue:
    """With `lexer_stays`, only the parser's modules and calls are touched."""

    def __init__(self, program: Program, *, lexer_stays: bool) -> None:
        self.program = program
        self.lexer_stays = lexer_stays
        self.is_build = program.calls.is_call
        own = [] if lexer_stays else [program.lexer]
        scopes = [
            s for each in (*own, program.parser) if each for s in _with_bases(each)
        ]
        self.modules = [m for m in program.modules if m in {s.module for s in scopes}]
        self.names = set().union(*(bound(module.text.tree) for module in self.modules))
        self.lexers = self._holders("lex")
        self.parsers = self._holders("yacc")
        taken = self.names.union(*(mentioned(each.text.tree) for each in self.modules))
        self.entry = fresh("parse_text", taken)
        self.parser_class = fresh("TextParser", taken)
        self.token_class = fresh("PlyToken", taken)
        self.symbols_class = fresh("Symbols", taken)
        self.running = fresh("running_parser", taken)
        self.lent_lexer = "ply_lexer"
        plain = sorted(self.names & self.parsers - program.calls.names["yacc"])
        # Holds what the program keeps on its parser.
        self.state = plain[0] if plain else fresh("parser_state", taken)
        handlers = program.parser.origins_of("p_error") if program.parser else []
        body = getattr(handlers[-1].node, "body", []) if handlers else None
        # Does PLY's parse() give None after a syntax error that p_error has reported?
        self.forgives = body is not None and not always_raises(body)
        wanted = {"parse": "run_parser"} if program.parser else {}
        wanted |= {"ParseError": "OwnParseError"} if self.forgives else {}
        self.renamed = {
            old: fresh(new, taken) for old, new in wanted.items() if old in self.names
        }
        self._prefixes = {
            alias.asname or alias.name
            for module in self.modules
            for _, alias, is_module in self.inner_imports(module)
            if is_module
        }
        self.keeps_object = bool(program.parser) and any(self._needs_object())

    def _holders(self, function: str) -> set[str]:
        """What the built object is called: `lex`, `lexer`, `self.lexer`."""
        names = set(self.program.calls.names[function])
        for call in self.program.builds(function):
            names.update(map(dotted, targets_of(call.module.text.parents[call.node])))
        return names - {""}

    def _needs_object(self) -> Iterator[bool]:
        """Is the parser itself handed about, or tied to an owner other than `self`?"""
        owned = has_owner(self.program.parser)
        for build in self.program.builds("yacc"):
            yield owned and dotted(holder_of(build.node)) != "self"
        members = {name.partition("self.")[2] for name in self.parsers}
        for module in self.modules:
            text = module.text
            for node in ast.walk(text.tree):
                parent = text.parents.get(node)
                if not self.is_parser(node, text):
                    is_member = getattr(node, "attr", None) in members
                    yield is_member and getattr(parent, "attr", "") == "parse"
                elif getattr(parent, "attr", "") == "parse":
                    call = text.parents[parent or node]
                    yield getattr(call, "func", None) is not parent
                    yield owned and not _is_in_method(text, node)
                elif not self.is_ply_itself(node):
                    is_own = isinstance(parent, ast.Expr) or targets_of(parent)
                    is_built = is_own and self.is_build(vars(parent)["value"], "yacc")
                    yield not (is_built or isinstance(parent, ast.Attribute))

    def is_ply_itself(self, node: ast.AST) -> bool:
        """`lex` and `yacc` stand for what was built last."""
        return any(dotted(node) in each for each in self.program.calls.names.values())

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
        return self.name_of(node) in self.lexers or self.is_build(node, "lex")

    def is_parser(self, node: ast.AST, text: Text) -> bool:
        """A function's own `parser` may be anything, such as argparse's."""
        if self.name_of(node) not in self.parsers:
            return self.is_build(node, "yacc")
        function = text.binder(node)
        is_own = function and not self.program.calls.within(function, "yacc")
        return not is_own or self.is_ply_itself(node)

    def rewrite(self, text: Text, node: ast.AST) -> str | None:
        """For actions and for other code alike."""
        match node:
            case ast.Call() if self.keeps_object and self.is_build(node, "yacc"):
                owner = holder_of(node) if has_owner(self.program.parser) else None
                return f"{self.parser_class}({text.of(owner) if owner else ''})"
            case ast.Call(ast.Attribute(holder, "parse")):
                return self._parse_call(text, node, holder)
            case ast.Attribute(holder, name) if self.is_parser(holder, text):
                is_kept = self.keeps_object and not self.is_ply_itself(holder)
                if not is_kept and name not in PARSER_MEMBERS:
                    return f"{self.state}.{name}"
            case ast.Attribute(holder, name) if dotted(holder) in self._prefixes:
                return self.renamed.get(name, name)
            case ast.Name(name) if name in self.renamed and not text.binder(node):
                return self.renamed[name]
        return None

    def _parse_call(self, text: Text, call: ast.Call, holder: ast.expr) -> str | None:
        given = dict(zip(("input", "lexer"), call.args, strict=False))
        given |= {each.arg or "**": each.value for each in call.keywords}
        has_lexer = self.keeps_object and self._is_some_lexer(given.get("lexer"))
        if not (has_lexer or self.is_parser(holder, text)) or "tokenfunc" in given:
            return None
        if any(isinstance(each, ast.Starred) for each in call.args):
            return None
        shown = {k: text.rewritten(self.rewrite, value) for k, value in given.items()}
        if self.lexer_stays:
            arguments = [
                shown.get("input", "None"),
                *filter(None, [shown.get("lexer")]),
            ]
        else:
            arguments = [shown.get("input") or shown.get("lexer") or self.default_lexer]
        callee = self.entry
        if self.keeps_object and not self.is_ply_itself(holder):
            callee = f"{text.rewritten(self.rewrite, holder)}.parse"
        elif has_owner(self.program.parser) and _is_in_method(text, call):
            arguments.append("extra=self")
        return f"{callee}({', '.join(arguments)})"

    def _is_some_lexer(self, node: ast.AST | None) -> bool:
        """Also as `other.lexer`, for the `self.lexer` of another class."""
        member = f"self.{getattr(node, 'attr', '')}"
        return bool(node and (self.is_lexer(node) or member in self.lexers))

    @property
    def default_lexer(self) -> str:
        return min(self.lexers - self.program.calls.names["lex"], default="lexer")

    def lexer_uses(self) -> Iterator[Origin]:
        """Each mention of the lexer that is not part of a longer one."""
        for module in self.modules:
            for node in ast.walk(module.text.tree):
                parent = module.text.parents.get(node)
                is_inner = parent and self.is_build(
                    module.text.parents.get(parent, node), "lex"
                )
                if (
                    self.is_lexer(node)
                    and not is_inner
                    and not self.is_build(parent or node, "lex")
                ):
                    yield Origin(module, node)


PARSER_MEMBERS = {
    *("action", "defaulted_states", "disable_defaulted_states", "errok", "errorok"),
    *("goto", "parse", "productions", "restart", "state", "statestack", "symstack"),
    *("token", "yacc", "NullLogger", "PlyLogger", "YaccError", "YaccProduction"),
}


def targets_of(node: ast.AST | None) -> list[ast.expr]:
    if isinstance(node, ast.AnnAssign):
        return [node.target]
    return node.targets if isinstance(node, ast.Assign) else []


def _with_bases(scope: Scope) -> list[Scope]:
    return [scope, *scope.bases]


def has_owner(scope: Scope | None) -> bool:
    """Are the rules methods?"""
    return scope is not None and isinstance(scope.node, ast.ClassDef)


def _is_in_method(text: Text, node: ast.AST) -> bool:
    around = (n for n in text.ancestors(node) if isinstance(n, ast.FunctionDef))
    return any(arg.arg == "self" for each in around for arg in each.args.args[:1])
