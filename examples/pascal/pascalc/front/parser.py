"""Runs the generated scanner and parser."""

import re
from typing import Any

from pascalc.front import left_out, syntax
from pascalc.front.generated import parser_module
from pascalc.front.syntax_errors import Reporter
from pascalc.model.source import Log

# Later phases recurse on the tree. `a + b + c ...` is as deep as it is long.
MAX_DEPTH = 50_000

# Directives that would change what a program means.
_DIRECTIVE = re.compile(
    r"\{\$(ifn?def|if|i|include|[bq]\+|mode +(?!objfpc|delphi)\w+)(?=[\s},])[^}\n]*\}?",
    re.IGNORECASE,
)


def scan(log: Log) -> list[Any]:
    """The tokens alone, for `--emit tokens`."""
    report = Reporter(log).report
    return list(parser_module().Lexer(log.source.text, extra=[], on_error=report))


def parse(log: Log) -> syntax.Program | None:
    """The tree, mended or with Broken nodes where it had errors; None if there is no tree."""
    module, source, report = parser_module(), log.source, Reporter(log).report
    for match in _DIRECTIVE.finditer(source.text):
        log.warning(source.span(*match.span()), "this directive is ignored")
    try:
        tree: syntax.Program | None = module.parse(
            source.text, extra=[], on_error=report
        )
    except module.ParseError as error:
        report(error)
        tree = None
    if log.has_errors and left_out.explain(log, scan(Log(source))) or tree is None:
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
