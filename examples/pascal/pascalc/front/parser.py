"""Runs the generated scanner and parser, and words their errors for Pascal users."""

import re
from typing import Any

from pascalc.front import syntax
from pascalc.front.generated import parser_module
from pascalc.model.source import Log

# Later phases recurse on the tree. `a + b + c ...` is as deep as it is long.
MAX_DEPTH = 50_000

# Where all of a group could come next, a message names the group instead.
_GROUPS = (
    (
        "a statement",
        {"NAME", "begin", "if", "while", "repeat", "for", "case"},
        {"goto", "with"},
    ),
    (
        "a type",
        {"NAME", "array", "packed"},
        {"record", "set", "file", "^", "NUMBER", "STRING", "(", "+", "-", "not", "@"},
    ),
    ("an expression", {"NAME", "NUMBER", "STRING", "(", "+", "-", "not"}, {"@"}),
    (
        "an operator",
        {"+", "-", "*", "/", "div", "mod", "and", "or", "xor", "shl", "shr"},
        {"=", "<>", "<", "<=", ">", ">=", "in", "(", "[", ".", "^"},
    ),
    ("':='", {":=", "+="}, {"-=", "*=", "/=", ".", "^"}),
    (
        "a declaration",
        {"const", "type", "var", "procedure", "function"},
        {"label", "uses"},
    ),
)
_WORDS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
    "$end": "the end of the file",
}
# Directives that would change what a program means.
_DIRECTIVE = re.compile(
    r"\{\$(ifn?def|if|i|include|[bq]\+|mode +(?!objfpc|delphi)\w+)(?=[\s},])[^}\n]*\}?",
    re.IGNORECASE,
)


def scan(log: Log) -> list[Any]:
    """The tokens alone, for `--emit tokens`."""
    source = log.source
    lexer = parser_module().Lexer(
        source.text, extra=[], on_error=lambda e: _report(log, e)
    )
    return list(lexer)


def parse(log: Log) -> syntax.Program | None:
    """The tree, with Broken nodes where there were errors; None if there is no tree."""
    module, source = parser_module(), log.source
    for match in _DIRECTIVE.finditer(source.text):
        log.warning(source.span(*match.span()), "this directive is ignored")
    try:
        tree: syntax.Program = module.parse(
            source.text, extra=[], on_error=lambda e: _report(log, e)
        )
    except module.ParseError as error:
        _report(log, error)
        return None
    reported = set()
    for depth, _, node in syntax.walk(tree):
        if depth > MAX_DEPTH:
            log.error(node.at, f"the program is nested more than {MAX_DEPTH:,} deep")
            return None
        if isinstance(node, syntax.Unsupported) and node.feature not in reported:
            reported.add(node.feature)
            log.unsupported(node.at, node.feature)
    return tree


def _report(log: Log, error: Any) -> None:
    token, text = error.token, log.source.text
    end = len(text.rstrip())
    if not error.expected:  # from yyerror, in the scanner or in an action
        start = min(log.source.offset(error.line, error.column), end)
        stop = token.end if token and token.start == start else start
        log.error(log.source.span(start, stop), error.message)
        return
    at = token if token.text else log.source.span(end, end)
    found = f"'{token.text}'" if token.type != "STRING" else token.text
    message = f"expected {_describe(error.expected)}, found {found if token.text else _WORDS['$end']}"
    if token.type == "else" and text[: token.start].rstrip().endswith(";"):
        message = "there must be no ';' before 'else'"
    log.error(at, message)


def _describe(expected: list[str]) -> str:
    left, groups = set(expected) - {"forward"}, []
    if {";", ".."} <= left:
        left &= {";", ")", "end"}  # after a type's name, which might begin `n - 1..n`
    for name, needed, implied in _GROUPS:
        if needed <= left:
            left -= needed | implied
            groups.append(name)
    if ";" in left:
        left -= {"(", "["}  # after any name, but seldom what was meant
    if "else" in left:
        left.discard("otherwise")
    *others, last = [_WORDS.get(type, f"'{type}'") for type in sorted(left)] + groups
    return f"{', '.join(others)} or {last}" if others else last
