"""The classic functions that a grammar's own code may define, and the globals it may read."""

import ast
from collections.abc import Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import (
    assigned_names,
    bound_names,
    declared_global,
    free_names,
    own_nodes,
)
from lexyacc._text.diagnostics import Log


@record
class Hooks:
    yylex: bool
    yylval: bool  # the spec makes this variable itself
    yyerror_arguments: int  # 0 where the spec has no yyerror
    calls_yyerror: bool  # from a function of its own, though it defines none
    yylloc: bool  # its yylex says there where each token is
    published: tuple[str, ...]  # the globals that it reads, to be set at each error

    @property
    def places_errors(self) -> bool:
        return self.yyerror_arguments == 2 or "yylloc" in self.published

    @property
    def names(self) -> set[str]:
        """What the module defines for the sake of these hooks."""
        wanted = {
            "yylval": self.yylex,
            "yylloc": self.yylloc,
            "yyerror": self.calls_yyerror,
        }
        return {name for name in wanted if wanted[name]}


def find_hooks(codes: Sequence[Code], log: Log) -> Hooks:
    bound = bound_names(codes)
    arguments = int("yyerror" in bound)
    makes_yylval = False
    for code in codes:
        for node in own_nodes(code):
            if isinstance(node, ast.FunctionDef) and node.name == "yyerror":
                arguments = _yyerror_arguments(node, code, log)
            elif isinstance(node, ast.FunctionDef) and node.name == "yylex":
                _check_yylval_is_global(node, code, log)
            elif isinstance(node, ast.Name) and node.id == "yylval":
                makes_yylval = True
    free = frozenset().union(*map(free_names, codes))
    assigned = frozenset().union(*map(assigned_names, codes))
    named = free.union(*map(declared_global, codes))
    has_yylex = "yylex" in bound
    keeps_yylloc = has_yylex and "yylloc" in named | assigned
    published = {"yychar", "yynerrs", *["yylloc"] * (not has_yylex)} & named - assigned
    return Hooks(
        has_yylex,
        makes_yylval,
        arguments,
        calls_yyerror=not arguments and "yyerror" in free,
        yylloc=keeps_yylloc,
        published=tuple(sorted(published)),
    )


def _yyerror_arguments(function: ast.FunctionDef, code: Code, log: Log) -> int:
    positional = len(function.args.posonlyargs + function.args.args)
    required = positional - len(function.args.defaults)
    if required > 2 or not (positional or function.args.vararg):
        start = code.range_of(function)[0]
        log.error(
            code.span_of(start, start + 3),
            "yyerror must take (message) or (message, location)",
        )
    return 2 if positional >= 2 else 1


def _check_yylval_is_global(function: ast.FunctionDef, code: Code, log: Log) -> None:
    nodes = list(ast.walk(function))
    if any(isinstance(node, ast.Global) and "yylval" in node.names for node in nodes):
        return
    uses = [
        node for node in nodes if isinstance(node, ast.Name) and node.id == "yylval"
    ]
    if uses and all(isinstance(use.ctx, ast.Store) for use in uses):
        log.error(
            code.span_of(*code.range_of(uses[0])),
            "this yylval is local to yylex, so the parser would never see it",
            "begin the function with `global yylval`",
        )
