"""Whether a scanner can be run over a text again, with no effect but its tokens.

The single stack keeps no positions, as that would slow every parse. So to tell where
an ambiguous phrase begins, a parser scans again if it can, and else keeps its first
tokens.
"""

import ast
import re

from pyacc._emit.parser import Parser

_STEERS = re.compile(r"\byy\.lexer\b")
_OUTSIDE = re.compile(r"\b(?:global|extra|yyextra|print|yyin|yywrap)\b")


def can_scan_again(parser: Parser) -> bool:
    scanner = parser.scanner
    if scanner is None or not scanner.lacks("yywrap"):
        return False
    if any(_STEERS.search(each.text) for each in parser.reducers.functions):
        return False
    return not any(_has_effects(function.body) for function in scanner.functions)


def _has_effects(body: str) -> bool:
    """A call is taken to have an effect where its value is not used."""
    if _OUTSIDE.search(body):
        return True
    for node in ast.walk(ast.parse(f"def action():\n{body}\n")):
        match node:
            case ast.Expr(ast.Call(called)):
                if not ast.unparse(called).startswith("yylexer."):
                    return True
            case ast.Attribute(ast.Name("yylexer"), name) if name != "yyout":
                pass
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                return True
    return False
