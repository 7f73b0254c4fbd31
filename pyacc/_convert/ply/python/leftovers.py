"""All of the program that is not a rule: what stays, and in which part of which spec."""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from lexyacc._text.diagnostics import Log, Note
from pyacc._convert.ply.python.glue import PARSER_MEMBERS, TOKEN_FIELDS, Glue
from pyacc._convert.ply.python.program import LEXER_NAMES, PARSER_NAMES, is_build
from pyacc._convert.ply.python.scopes import Module, Scope
from pyacc._convert.ply.python.text import Text, bound, changed, dotted, mentioned


@dataclass(eq=False)
class Piece:
    """A statement at the top of a module, with the comments above it."""

    text: str
    node: ast.stmt
    module: Module

    @property
    def is_definition(self) -> bool:
        return isinstance(
            self.node, ast.FunctionDef | ast.ClassDef | ast.AsyncFunctionDef
        )

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)


class Leftovers:
    def __init__(
        self, glue: Glue, codes: Iterable[str], spare: set[str], log: Log
    ) -> None:
        """`codes` are the actions. The `spare` functions are kept only if still used."""
        self._glue, self._log = glue, log
        program = glue.program
        self._scopes = [(program.parser, "p_", PARSER_NAMES)] if program.parser else []
        if program.lexer and not glue.lexer_stays:
            self._scopes.append((program.lexer, "t_", LEXER_NAMES))
        self._needed = set().union(*(_words(Text(code).tree) for code in codes))
        self._gone = {*self._rules(), *self._builds()}
        self._hoisted = self._closed_over()
        self._gone |= set(self._hoisted)
        self._drop_unused_declarations(spare)
        self.pieces = [
            piece for module in glue.modules for piece in self._pieces(module)
        ]
        self._check_clashes()

    def _rules(self) -> Iterator[ast.stmt]:
        for scope, prefix, _ in self._scopes:
            for each in (scope, *scope.bases):
                for name, origins in each.origins.items():
                    if name.startswith(prefix):
                        nodes = (origin.node for origin in origins)
                        yield from (
                            n for n in nodes if not isinstance(n, ast.ImportFrom)
                        )

    def _builds(self) -> Iterator[ast.stmt]:
        """The statements that make PLY's objects, or only set them up."""
        glue = self._glue
        converts_lexer = bool(glue.program.lexer) and not glue.lexer_stays
        for module in glue.modules:
            for node in ast.walk(module.text.tree):
                match node:
                    case ast.Expr(value) | ast.Assign(_, value) if is_build(
                        value, "yacc"
                    ):
                        yield node
                    case _ if not converts_lexer:
                        pass
                    case ast.Expr(value) | ast.Assign(_, value) if is_build(
                        value, "lex"
                    ):
                        yield node
                    case ast.Assign([ast.Attribute(holder)]) if glue.is_lexer(holder):
                        yield node
                    case ast.Expr(ast.Call(name)) if dotted(name).endswith(
                        "lex.runmain"
                    ):
                        parent = module.text.parents[node]
                        is_all = (
                            isinstance(parent, ast.If)
                            and len(parent.body + parent.orelse) == 1
                        )
                        yield parent if is_all and isinstance(parent, ast.If) else node

    def _closed_over(self) -> dict[ast.stmt, Module]:
        """Rules inside a function share its variables, which must now be the module's."""
        found: dict[ast.stmt, Module] = {}
        for scope in {scope for scope, _, _ in self._scopes}:
            if not isinstance(scope.node, ast.FunctionDef):
                continue
            left = [node for node in scope.node.body if node not in self._gone]
            own = with_dependencies(left, self._needed)
            found |= dict.fromkeys(own, scope.module)
            wanted = self._needed.union(*map(mentioned, own))
            for argument in ast.walk(scope.node.args):
                if isinstance(argument, ast.arg) and argument.arg in wanted:
                    message = (
                        "the rules use this parameter; pass it as parse(..., extra=)"
                    )
                    self._log.error(scope.module.span(argument), message)
            for node in [n for n in own if isinstance(n, ast.Assign)][:1]:
                self._log.warning(
                    scope.module.span(node),
                    f"all calls of {scope.node.name}() now share this variable",
                    category="meaning",
                )
        return found

    def _drop_unused_declarations(self, spare: set[str]) -> None:
        """`tokens`, the parts of patterns and their kin go, unless other code has them."""
        sources: dict[ast.stmt, set[str]] = {}
        for scope, _, declared in self._scopes:
            sources |= {
                o.node: {name} for name in spare for o in scope.origins_of(name)
            }
            parts = (getattr(n, "decorator_list", [n]) for n in self._rules())
            pending = [
                *declared,
                *set().union(*(mentioned(n) for own in parts for n in own)),
            ]
            for name in pending:
                for node in _plain_origins(scope, name):
                    sources[node] = changed(node)
                    pending += mentioned(node).difference(pending)
        dropped = set(sources)
        while True:
            skipped = (self._gone | dropped) - self._hoisted.keys()
            trees = (module.text.tree for module in self._glue.modules)
            used = self._needed.union(*(_words(tree, skipped) for tree in trees))
            if self._glue.lexer_stays and self._glue.program.lexer:
                used |= (
                    {*LEXER_NAMES}
                    if self._glue.program.lexer.module in self._glue.modules
                    else set()
                )
            kept = {node for node in dropped if sources[node] & used}
            if not kept:
                break
            dropped -= kept
        self._gone |= dropped

    def _pieces(self, module: Module) -> Iterator[Piece]:
        text = module.text
        own = [node for node in self._gone if node in text.parents]
        own = [node for node in own if self._gone.isdisjoint(text.ancestors(node))]
        imports = self._imports(module)
        own += [node for node, new in imports.items() if not new]
        self._check_glue(module, set(own))
        edits = text.removal(own, comments=True)
        edits += [(*text.span(node), new) for node, new in imports.items() if new]
        hoisted = [
            text.block([n]) for n, home in self._hoisted.items() if home is module
        ]
        left = Text(
            "\n".join([*hoisted, text.edited(edits)]) if hoisted else text.edited(edits)
        )
        left = Text(left.rewritten(self._rewrite))
        first = (
            header_end(left) + 1
            if header_of(text) and left.text.startswith(header_of(text))
            else 1
        )
        for node in left.tree.body:
            last = node.end_lineno or 0
            is_last = node is left.tree.body[-1]
            if last >= first:
                lines = left.lines[first - 1 : None if is_last else last]
                yield Piece("\n".join(lines), node, module)
            first = last + 1

    def _imports(self, module: Module) -> dict[Any, str]:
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
            rest = (
                [ast.unparse(type(node)(**vars(node) | {"names": kept}))]
                if kept
                else []
            )
            found[node] = "; ".join(rest + renamed.get(node, []))
        return found

    def _rewrite(self, text: Text, node: Any) -> str | None:
        glue = self._glue
        match node:
            case ast.FunctionDef(name) if (
                name in glue.renamed and node in text.tree.body
            ):
                head, _, rest = text.of(node).partition(f"def {name}")
                inner = Text(f"{head}def {glue.renamed[name]}{rest}")
                return inner.rewritten(self._rewrite)
            case _ if glue.lexer_stays:
                pass
            case ast.Expr(
                ast.Call(ast.Attribute(holder, "input"), [source])
            ) | ast.Return(
                ast.Call(ast.Attribute(holder, "input"), [source])
            ) if glue.is_lexer(
                holder
            ):
                return f"{self._lexer(holder)} = Lexer({text.rewritten(self._rewrite, source)})"
            case ast.Call(ast.Attribute(holder, "token"), []) if glue.is_lexer(holder):
                return f"next({self._lexer(holder)}, None)"
            case ast.Attribute(holder, "token") if glue.is_lexer(holder):
                return f"(lambda: next({self._lexer(holder)}, None))"
            case ast.Attribute(ast.Name(name), "lineno" | "lexpos" as field):
                if name in self._token_variables(text):
                    return f"{name}.{TOKEN_FIELDS[field]}"
        return glue.rewrite(text, node)

    def _lexer(self, node: ast.expr) -> str:
        name = self._glue.name_of(node)
        return self._glue.default_lexer if name in ("lex", "ply.lex") else name

    def _token_variables(self, text: Text) -> set[str]:
        found: set[str] = set()
        for node in ast.walk(text.tree):
            if isinstance(
                node, ast.For | ast.comprehension | ast.Assign | ast.NamedExpr
            ):
                source = getattr(node, "iter", None) or getattr(node, "value", node)
                if any(map(self._glue.is_lexer, ast.walk(source))):
                    targets = getattr(node, "targets", None) or [
                        getattr(node, "target", node)
                    ]
                    found.update(map(dotted, targets))
        return found

    def _check_glue(self, module: Module, gone: set[ast.stmt]) -> None:
        glue, text = self._glue, module.text
        for node in ast.walk(text.tree):
            if (
                not glue.program.parser
                or not glue.is_parser(node)
                or gone.intersection(text.ancestors(node))
            ):
                continue
            parent = text.parents[node]
            if isinstance(parent, ast.Attribute):
                outer = text.parents[parent]
                is_call = parent.attr == "parse" and isinstance(outer, ast.Call)
                if (
                    is_call
                    and glue.rewrite(text, outer)
                    or parent.attr not in PARSER_MEMBERS
                ):
                    continue
            if not (
                is_build(parent, "yacc")
                or is_build(text.parents.get(parent, parent), "yacc")
            ):
                self._log.error(
                    module.span(parent),
                    "there is no parser object to use here",
                    f"call parse(), or {glue.entry}()",
                )

    def _check_clashes(self) -> None:
        """The modules become one."""
        seen: dict[str, Piece] = {}
        for piece in list(self.pieces):
            for name in bound(piece.node):
                other = seen.setdefault(name, piece)
                if other.module is piece.module:
                    continue
                if ast.dump(other.node) == ast.dump(piece.node) and piece.is_import:
                    self.pieces = [each for each in self.pieces if each is not piece]
                elif ast.dump(other.node) != ast.dump(piece.node) and not (
                    piece.is_import
                    and other.is_import
                    or name in mentioned(getattr(piece.node, "value", piece.node))
                    and not piece.is_definition
                ):
                    self._log.error(
                        piece.module.source.name,
                        f"`{name}` means another thing in {other.module.source.name}",
                        Note(
                            "the two become one module, so one of them needs a new name"
                        ),
                    )


def _plain_origins(scope: Scope, name: str) -> list[ast.stmt]:
    own = [
        *(o for base in scope.bases for o in base.origins.get(name, ())),
        *scope.origins_of(name),
    ]
    plain = (ast.Assign, ast.AugAssign, ast.AnnAssign, ast.For, ast.Expr)
    is_known = name in scope.visible() or name == "tokens"
    return [o.node for o in own if isinstance(o.node, plain) and is_known]


def _words(node: ast.AST, skipped: Iterable[ast.AST] = ()) -> set[str]:
    """The names and attributes that code mentions."""
    if node in skipped:
        return set()
    own = {getattr(node, "id", ""), getattr(node, "attr", "")}
    return own.union(*(_words(child, skipped) for child in ast.iter_child_nodes(node)))


def with_dependencies(nodes: list[ast.stmt], names: set[str]) -> list[ast.stmt]:
    """The statements that make these names, and the names that they need in turn."""
    names, found = set(names), set[ast.stmt]()
    while new := [n for n in nodes if n not in found and changed(n) & names]:
        found.update(new)
        names.update(*map(mentioned, new))
    return [node for node in nodes if node in found]


def header_end(text: Text) -> int:
    """The last line of the comment that a file begins with."""
    return next(
        n for n, line in enumerate([*text.lines, ""]) if not line.startswith("#")
    )


def header_of(text: Text) -> str:
    return "\n".join(text.lines[: header_end(text)])
