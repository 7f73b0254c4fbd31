"""All of the program that is not a rule: what stays, and in which part of which spec."""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lexyacc._text.diagnostics import Log
from pyacc._convert.ply.python.calls import Calls
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.program import LEXER_NAMES, PARSER_NAMES, rule_names
from pyacc._convert.ply.python.scopes import Module, Scope, instance_attribute
from pyacc._convert.ply.python.text import Text, bound, changed, mentioned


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

    @property
    def is_run(self) -> bool:
        return not (self.is_definition or self.is_import)


class Leftovers:
    def __init__(
        self, glue: Glue, codes: Iterable[str], spare: set[str], log: Log
    ) -> None:
        """`codes` are the actions. The `spare` functions are kept only if still used."""
        self._glue, self._log = glue, log
        self._calls = Calls(glue, log)
        program = glue.program
        self._scopes = [(program.parser, "p_", PARSER_NAMES)] if program.parser else []
        if program.lexer and not glue.lexer_stays:
            self._scopes.append((program.lexer, "t_", LEXER_NAMES))
        self._needed = set().union(*(_words(Text(code).tree) for code in codes))
        self._gone = {*filter(_is_rule, self._named_as_rules()), *self._calls.builds()}
        self._hoisted = self._closed_over()
        self._gone |= self._hoisted
        self._drop_unused_declarations(spare)
        self.pieces = [
            piece for module in glue.modules for piece in self._pieces(module)
        ]
        self._check_clashes()

    def _named_as_rules(self) -> Iterator[ast.stmt]:
        for scope, prefix, _ in self._scopes:
            for each in (scope, *scope.bases):
                for name in rule_names(each, prefix):
                    yield from (origin.node for origin in each.origins[name])

    def _closed_over(self) -> set[ast.stmt]:
        """Rules inside a function share its variables, which must now be the module's."""
        found: set[ast.stmt] = set()
        for scope in {scope for scope, _, _ in self._scopes}:
            if not isinstance(scope.node, ast.FunctionDef):
                continue
            left = [node for node in scope.node.body if node not in self._gone]
            own = with_dependencies(left, self._needed)
            found.update(own)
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

    def _declarations(self, spare: set[str]) -> set[ast.stmt]:
        """`tokens`, string rules, the parts of patterns, and what these are made of."""
        found: set[ast.stmt] = set()
        for scope, prefix, declared in self._scopes:
            found.update(o.node for name in spare for o in scope.origins_of(name))
            pending = [*declared, *rule_names(scope, prefix)]
            for node in self._named_as_rules():
                for decorator in getattr(node, "decorator_list", ()):
                    pending += mentioned(decorator)
            for name in pending:
                for node in _plain_origins(scope, name):
                    found.add(node)
                    pending += mentioned(node).difference(pending)
        return found

    def _drop_unused_declarations(self, spare: set[str]) -> None:
        glue, needed = self._glue, set(self._needed)
        lexer = glue.program.lexer
        if glue.lexer_stays and lexer and lexer.module in glue.modules:
            needed.update(LEXER_NAMES)
        dropped = self._declarations(spare)
        while True:
            skipped = (self._gone | dropped) - self._hoisted
            used = needed.union(*(_words(m.text.tree, skipped) for m in glue.modules))
            kept = {node for node in dropped if _made_by(node) & used}
            if not kept:
                break
            dropped -= kept
        self._gone |= dropped

    def _pieces(self, module: Module) -> Iterator[Piece]:
        text = module.text
        own = text.in_order(self._gone)
        own = [node for node in own if self._gone.isdisjoint(text.ancestors(node))]
        imports = self._calls.imports(module)
        own += [node for node, new in imports.items() if not new]
        self._calls.check(module, set(own))
        edits = text.removal(own, comments=True)
        edits += [(*text.span(node), new) for node, new in imports.items() if new]
        hoisted = [text.block([n]) for n in text.in_order(self._hoisted)]
        left = Text("\n".join([*hoisted, text.edited(edits)]))
        left = Text(left.rewritten(self._calls.rewrite))
        first = 1 + header_end(text) * left.text.startswith(header_of(text))
        for node in left.tree.body:
            last = node.end_lineno or 0
            is_last = node is left.tree.body[-1]
            if last >= first:
                lines = left.lines[first - 1 : None if is_last else last]
                yield Piece("\n".join(lines), node, module)
            first = last + 1

    def _check_clashes(self) -> None:
        """The modules become one."""
        seen: dict[str, Piece] = {}
        for piece in list(self.pieces):
            for name in bound(piece.node):
                other = seen.setdefault(name, piece)
                if other.module is piece.module:
                    continue
                if piece.is_import and ast.dump(other.node) == ast.dump(piece.node):
                    self.pieces = [each for each in self.pieces if each is not piece]
                elif not _can_share(name, other, piece):
                    self._log.error(
                        piece.module.source.name,
                        f"`{name}` means another thing in {other.module.source.name}",
                        "the two become one module, so one of them needs a new name",
                    )


def _made_by(node: ast.stmt) -> set[str]:
    return {name} if (name := instance_attribute(node)) else changed(node)


def _can_share(name: str, first: Piece, second: Piece) -> bool:
    value = getattr(second.node, "value", None)
    if ast.dump(first.node) == ast.dump(second.node):
        return value is None or isinstance(value, ast.Constant)
    is_made_from_it = value is not None and name in mentioned(value)
    return is_made_from_it or (first.is_import and second.is_import)


def _is_rule(node: ast.stmt) -> bool:
    """PLY passes over a `p_` function that has no docstring."""
    return isinstance(node, ast.FunctionDef) and bool(
        node.name.startswith(("t_", "p_error")) or ast.get_docstring(node)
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
