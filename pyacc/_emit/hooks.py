"""The classic functions that a grammar's own code may define, and the globals it may read."""

import ast
import re
from collections.abc import Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.mentions import mentions
from lexyacc._code.names import (
    assigned_names,
    bound_names,
    declared_global,
    free_names,
    own_nodes,
)
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Declarations

_OF_ONE_PARSE = frozenset({"yychar", "yynerrs"})
# What yyreport_syntax_error may call.
_CONTEXT = (
    "YYSYMBOL_YYEMPTY",
    "yypcontext_expected_tokens",
    "yypcontext_location",
    "yypcontext_token",
    "yysymbol_name",
)
_GIVEN = "_yy_running.get().arguments."
# For each hook: how many arguments it must take, which, and all that it may take.
_ARGUMENTS = {
    "yylex": (0, "no arguments", ()),
    "yyerror": (
        1,
        "(message) or (message, location)",
        ("message", "_yy_place_of(error)"),
    ),
    "yyreport_syntax_error": (1, "(context)", ("error",)),
    "YYLLOC_DEFAULT": (3, "(current, rhs, n)", ("current", "rhs", "n")),
}
_PLAIN_CALLS = {
    name: f"{name}({', '.join(offered[:least])})"
    for name, (least, _, offered) in _ARGUMENTS.items()
}


@record
class Hooks:
    yylex: str | None  # the call, where the spec defines it
    yylval: bool  # the spec makes this variable itself
    reads_yylval: bool  # with no yylex of its own to set it
    yyerror: str | None  # the call
    yyerror_parameters: tuple[str, ...]  # those of %parse-param that it takes
    calls_yyerror: bool  # from a function of its own, though it defines none
    reports: str | None  # the call of yyreport_syntax_error
    context: tuple[str, ...]  # the functions for that one which the spec uses
    yylloc: bool  # its yylex says there where each token is
    default_location: bool  # it defines YYLLOC_DEFAULT
    published: tuple[str, ...]  # the globals that it reads, to be set at each error
    live: tuple[str, ...]  # those of them that its functions use
    parameters: tuple[str, ...]  # the names of %parse-param

    @property
    def handles_errors(self) -> bool:
        return bool(self.yyerror or self.reports)

    @property
    def places_errors(self) -> bool:
        wanted = "yylloc" in self.published or "yypcontext_location" in self.context
        return wanted or "_yy_place_of" in (self.yyerror or "")

    @property
    def finds_parse(self) -> bool:
        """Code that is not given the parse needs it."""
        return bool(self.calls_yyerror or self.live or self.parameters)

    @property
    def names(self) -> set[str]:
        """What the module defines for the sake of these hooks."""
        wanted = {
            "yylval": self.yylex,
            "yylloc": self.yylloc,
            "yyerror": self.calls_yyerror,
            "YYRHSLOC": self.default_location,
        }
        return {*self.context, *(name for name in wanted if wanted[name])}


def find_hooks(codes: Sequence[Code], declarations: Declarations, log: Log) -> Hooks:
    bound = bound_names(codes)
    parameters = tuple(re.split(r"[:=]", p.text)[0] for p in declarations.parameters)
    calls = {name: call for name, call in _PLAIN_CALLS.items() if name in bound}
    makes_yylval = False
    for code in codes:
        for node in own_nodes(code):
            if isinstance(node, ast.FunctionDef) and node.name in _ARGUMENTS:
                calls[node.name] = _call_of(node, code, parameters, log)
                if node.name == "yylex":
                    _check_yylval_is_global(node, code, log)
            elif isinstance(node, ast.Name) and node.id == "yylval":
                makes_yylval = True
    free = frozenset().union(*map(free_names, codes))
    assigned = frozenset().union(*map(assigned_names, codes))
    live = {
        mention.name
        for code in codes
        if any(name in code.text for name in _OF_ONE_PARSE)
        for mention in mentions(code, _OF_ONE_PARSE)
        if mention.function and mention.name in _OF_ONE_PARSE - assigned
    }
    named = free.union(live, *map(declared_global, codes))
    has_yylex = "yylex" in bound
    published = {*_OF_ONE_PARSE, *["yylloc"] * (not has_yylex)} & named - assigned
    yyerror = calls.get("yyerror")
    return Hooks(
        calls.get("yylex"),
        makes_yylval,
        not has_yylex and "yylval" in named - assigned,
        yyerror,
        tuple(name for name in parameters if f"{_GIVEN}{name}" in (yyerror or "")),
        calls_yyerror=not yyerror and "yyerror" in free,
        reports=calls.get("yyreport_syntax_error"),
        context=tuple(name for name in _CONTEXT if name in free - bound),
        yylloc=has_yylex and "yylloc" in named | assigned,
        default_location="YYLLOC_DEFAULT" in bound,
        published=tuple(sorted(published)),
        live=tuple(sorted(live)),
        parameters=parameters,
    )


def _call_of(
    function: ast.FunctionDef, code: Code, parameters: Sequence[str], log: Log
) -> str:
    """A parameter named as one of %parse-param gets its value; the others go in order."""
    least, wanted, offered = _ARGUMENTS[function.name]
    positional = function.args.posonlyargs + function.args.args
    required = len(positional) - len(function.args.defaults)
    arguments, left = [], list(offered)
    for parameter in positional:
        if parameter.arg in parameters:
            arguments.append(_GIVEN + parameter.arg)
        elif left:
            arguments.append(left.pop(0))
        else:
            break
    while function.args.vararg and len(offered) - len(left) < least:
        arguments.append(left.pop(0))
    # A yylex with parameters of its own may be meant for other callers.
    is_called = function.name != "yylex" or parameters
    if is_called and (len(arguments) < required or len(offered) - len(left) < least):
        start = code.range_of(function)[0]
        log.error(
            code.span_of(start, start + 3),
            f"{function.name} must take {wanted}",
            *["and any of %parse-param, by their names"] * bool(parameters),
        )
    return f"{function.name}({', '.join(arguments)})"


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
