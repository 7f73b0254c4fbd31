"""The program's imports of PLY and its calls of the lexer and parser, made anew."""

import ast
from collections.abc import Iterator
from typing import Any

from lexyacc._text.diagnostics import Log
from pyacc._convert.ply.python.glue import PARSER_MEMBERS, TOKEN_FIELDS, Glue
from pyacc._convert.ply.python.program import is_build
from pyacc._convert.ply.python.scopes import Module
from pyacc._convert.ply.python.text import Text, dotted, mentioned


class Calls:
    def __init__(self, glue: Glue, log: Log) -> None:
        self._glue, self._log = glue, log

    def builds(self) -> Iterator[ast.stmt]:
        """The statements that make PLY's objects, or only set them up."""
        glue = self._glue
        for module in glue.modules:
            for node in ast.walk(module.text.tree):
                if not isinstance(node, ast.Expr | ast.Assign):
                    continue
                if is_build(node.value, "yacc"):
                    yield node
                elif not glue.lexer_stays and self._sets_up_lexer(node):
                    match parent := module.text.parents[node]:
                        case ast.If(test, [_], []) if "__name__" in mentioned(test):
                            yield parent
                        case _:
                            yield node

    def _sets_up_lexer(self, node: ast.Expr | ast.Assign) -> bool:
        match node:
            case ast.Assign([ast.Attribute(holder)]) if self._glue.is_lexer(holder):
                return True
            case ast.Expr(ast.Call(name)) if dotted(name).endswith("lex.runmain"):
                return True
        return is_build(node.value, "lex")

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
            case ast.FunctionDef(name) if (
                name in glue.renamed and node in text.tree.body
            ):
                head, _, rest = text.of(node).partition(f"def {name}")
                inner = Text(f"{head}def {glue.renamed[name]}{rest}")
                return inner.rewritten(self.rewrite)
            case _ if glue.lexer_stays:
                pass
            case ast.Expr(call) | ast.Return(call) if new := self._input(text, call):
                return new
            case ast.Call(ast.Attribute(holder, "token"), []) if glue.is_lexer(holder):
                return f"next({self._lexer(holder)}, None)"
            case ast.Attribute(holder, "token") if glue.is_lexer(holder):
                return f"(lambda: next({self._lexer(holder)}, None))"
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
        name = self._glue.name_of(node)
        return self._glue.default_lexer if name in ("lex", "ply.lex") else name

    def _token_variables(self, text: Text) -> set[str]:
        found: set[str] = set()
        for node in ast.walk(text.tree):
            match node:
                case (
                    ast.For(target, source)
                    | ast.comprehension(target, source)
                    | ast.Assign([target], source)
                    | ast.NamedExpr(target, source)
                ) if any(map(self._glue.is_lexer, ast.walk(source))):
                    found.add(dotted(target))
        return found

    def check(self, module: Module, gone: set[ast.stmt]) -> None:
        """Any use of the parser that is not translated is left to do."""
        glue, text = self._glue, module.text
        for node in filter(glue.is_parser, ast.walk(text.tree)):
            around = list(text.ancestors(node))
            is_part = any(is_build(each, "yacc") for each in around[:2])
            if is_part or gone.intersection(around) or not glue.program.parser:
                continue
            match around:
                case [ast.Attribute(_, "parse"), call, *_] if glue.rewrite(text, call):
                    pass
                case [ast.Attribute(_, name), *_] if name not in PARSER_MEMBERS:
                    pass
                case _:
                    self._log.error(
                        module.span(around[0]),
                        "there is no parser object to use here",
                        f"call parse(), or {glue.entry}()",
                    )
