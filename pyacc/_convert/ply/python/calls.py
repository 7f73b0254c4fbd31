"""The program's imports of PLY and its calls of the lexer and parser, made anew."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from lexyacc._text.diagnostics import Log
from pyacc._convert.ply.python.glue import (
    PARSER_MEMBERS,
    TOKEN_FIELDS,
    Glue,
    targets_of,
)
from pyacc._convert.ply.python.reach import uses
from pyacc._convert.ply.python.scopes import Module
from pyacc._convert.ply.python.text import Text, dotted, mentioned


class Calls:
    def __init__(self, glue: Glue, log: Log) -> None:
        self._glue, self._log = glue, log
        self._wraps_tokens = any(self._takes_tokens_whole(m.text) for m in glue.modules)

    def builds(self) -> Iterator[ast.stmt]:
        """The statements that make PLY's objects, or only set them up."""
        glue = self._glue
        for module in glue.modules:
            for node in ast.walk(module.text.tree):
                if not isinstance(node, ast.Expr | ast.Assign | ast.AnnAssign):
                    continue
                if glue.is_build(node.value, "yacc"):
                    yield from [node] * (not glue.keeps_object or not targets_of(node))
                elif not glue.lexer_stays and self._sets_up_lexer(node):
                    match parent := module.text.parents[node]:
                        case ast.If(test, [_], []) if "__name__" in mentioned(test):
                            yield parent
                        case _:
                            yield node

    def _sets_up_lexer(self, node: ast.Expr | ast.Assign | ast.AnnAssign) -> bool:
        match node:
            case ast.Assign([ast.Attribute(holder)]) if self._glue.is_lexer(holder):
                return True
            case ast.Expr(ast.Call(ast.Attribute(holder, "runmain"))):
                return self._glue.is_ply_itself(holder)
        return self._glue.is_build(node.value, "lex")

    def imports(self, module: Module) -> dict[Any, str]:
        """What takes the place of each import of PLY, or of another converted module."""
        glue = self._glue
        gone: dict[Any, list[ast.alias]] = {}
        for node, alias in glue.ply_imports(module):
            whole = f"{getattr(node, 'module', '')}.{alias.name}".split(".")
            if not glue.lexer_stays or "yacc" in whole:
                gone.setdefault(node, []).append(alias)
        renamed: dict[Any, list[str]] = {}
        for node, alias, is_module in glue.inner_imports(module):
            gone.setdefault(node, []).append(alias)
            if alias.asname and not is_module:
                renamed.setdefault(node, []).append(f"{alias.asname} = {alias.name}")
        found = {}
        for node, aliases in gone.items():
            kept = [alias for alias in node.names if alias not in aliases]
            rest = [ast.unparse(type(node)(**vars(node) | {"names": kept}))] * bool(
                kept
            )
            found[node] = "; ".join(rest + renamed.get(node, []))
        return found

    def rewrite(self, text: Text, node: Any) -> str | None:
        glue = self._glue
        match node:
            case ast.FunctionDef(name) | ast.ClassDef(name) if (
                name in glue.renamed and node in text.tree.body
            ):
                pattern = rf"\b((?:def|class)\s+){name}\b"
                new = re.sub(
                    pattern, rf"\1{glue.renamed[name]}", text.of(node), count=1
                )
                return Text(new).rewritten(self.rewrite)
            case ast.alias(name, other) if (other or name) in glue.renamed and (
                text.parents[node] in text.tree.body
            ):
                return f"{name} as {glue.renamed[other or name]}"
            case _ if glue.lexer_stays:
                pass
            case ast.Expr(call) | ast.Return(call) if made := self._input(text, call):
                return made
            case ast.Call(ast.Attribute(holder, "token"), []) if glue.is_lexer(holder):
                return self._next(holder)
            case ast.Attribute(holder, "token") if glue.is_lexer(holder):
                return f"(lambda: {self._next(holder)})"
            case _ if self._wraps_tokens:
                if self._is_iterated(text, node):
                    return f"map({glue.token_class}.of, {self._lexer(node)})"
            case ast.Attribute(ast.Name(name), "lineno" | "lexpos" as field):
                if name in self._token_variables(text):
                    return f"{name}.{TOKEN_FIELDS[field]}"
        return glue.rewrite(text, node)

    def _input(self, text: Text, call: ast.expr | None) -> str | None:
        """`lexer.input(s)` makes a new scanner, which other functions may go on with."""
        match call:
            case ast.Call(ast.Attribute(holder, "input"), [source]):
                if not self._glue.is_lexer(holder):
                    return None
            case _:
                return None
        name = self._lexer(holder)
        new = f"{name} = Lexer({text.rewritten(self.rewrite, source)})"
        around = (n for n in text.ancestors(holder) if isinstance(n, ast.FunctionDef))
        for function in around if name in self._glue.names else ():
            uses = sum(map(self._glue.is_lexer, ast.walk(function)))
            if uses == 1 and name not in (arg.arg for arg in function.args.args):
                return f"global {name}; {new}"
        return new

    def _lexer(self, node: ast.expr) -> str:
        glue = self._glue
        return glue.default_lexer if glue.is_ply_itself(node) else glue.name_of(node)

    def _next(self, lexer: ast.expr) -> str:
        code = f"next({self._lexer(lexer)}, None)"
        return f"{self._glue.token_class}.of({code})" if self._wraps_tokens else code

    def _is_iterated(self, text: Text, node: ast.AST) -> bool:
        match text.parents.get(node):
            case ast.For() | ast.comprehension() | ast.Call(ast.Name("list")):
                return self._glue.is_lexer(node)
        return False

    def _reads(self, text: Text) -> Iterator[ast.expr | None]:
        """For each place that takes tokens from the lexer, the variable that gets them."""
        for node in ast.walk(text.tree):
            match node:
                case ast.Attribute(holder, "token") if self._glue.is_lexer(holder):
                    taker = text.parents.get(text.parents[node])
                case _ if self._is_iterated(text, node):
                    taker = text.parents[node]
                case _:
                    continue
            target = getattr(taker, "target", next(iter(targets_of(taker)), None))
            yield target if isinstance(target, ast.Name) else None

    def _token_variables(self, text: Text) -> set[str]:
        return set(map(dotted, self._reads(text)))

    def _takes_tokens_whole(self, text: Text) -> bool:
        """Is more done with a token than to read its fields on the spot?"""
        names = self._token_variables(text)
        return "" in names or any(
            uses(node, text, []) - TOKEN_FIELDS.keys()
            for node in ast.walk(text.tree)
            if isinstance(node, ast.Name) and node.id in names
            if isinstance(node.ctx, ast.Load) and not _is_in_rule(text, node)
        )

    def check(self, module: Module, gone: set[ast.stmt]) -> None:
        """Any use of the parser that is not translated is left to do."""
        glue, text = self._glue, module.text
        for node in ast.walk(text.tree) if glue.program.parser else ():
            if not glue.is_parser(node, text):
                continue
            around = list(text.ancestors(node))
            is_part = any(glue.is_build(each, "yacc") for each in around)
            if is_part or gone.intersection(around):
                continue
            is_object = glue.keeps_object and not glue.is_ply_itself(node)
            match around:
                case [
                    ast.Attribute(_, "parse"),
                    ast.Call() as call,
                    *_,
                ] if glue.rewrite(text, call):
                    continue
                case [ast.Attribute(_, "parse"), outer, *_] if is_object:
                    if not isinstance(outer, ast.Call):
                        continue
                case [ast.Attribute(_, name), *_]:
                    if name not in PARSER_MEMBERS:
                        continue
                case _ if is_object:
                    continue
            self._log.error(
                module.span(around[0]),
                "a generated parser has nothing like this",
                f"it is only called: by parse(), or {glue.entry}()",
            )


def _is_in_rule(text: Text, node: ast.AST) -> bool:
    names = (getattr(each, "name", None) or "" for each in text.ancestors(node))
    return any(name.startswith(("t_", "p_")) for name in names)
