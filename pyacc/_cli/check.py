"""pyacc check: diagnostics and figures, with nothing written and nothing run."""

from lexyacc._command.cli import finish_check, new_parser, parse_arguments, reporting
from lexyacc._text.spelling import counted
from pyacc._cli.options import add_grammar_flags, analyse_arguments
from pyacc._pipeline import Analysis
from pyacc._tables.lr.model import LRTable

_FIGURES = ("method", "rules", "states", "shift_reduce", "reduce_reduce")


def main(argv: list[str]) -> int:
    parser = new_parser("pyacc check", "Report a grammar's errors and conflicts.")
    add_grammar_flags(parser)
    parser.add_argument(
        "--json", action="store_true", help="print the figures and diagnostics as JSON"
    )
    arguments = parse_arguments(parser, argv)
    analysis = None
    with reporting(arguments, quiet=True) as log:
        analysis = analyse_arguments(arguments, log)
    status = finish_check(
        arguments, log, analysis.figures if analysis else dict.fromkeys(_FIGURES)
    )
    if analysis and not arguments.json and status == 0:
        print(_summary(analysis))
    return status


def _summary(analysis: Analysis) -> str:
    table, grammar = analysis.table, analysis.parser.grammar
    parts = [analysis.method, counted(len(grammar.rules), "rule")]
    if isinstance(table, LRTable):
        parts.append(counted(len(table.states), "state"))
        parts.append(
            f"{table.shift_reduce} shift/reduce and {table.reduce_reduce} reduce/reduce conflicts"
        )
    lines = [f"{grammar.source.name}: {', '.join(parts)}"]
    if attributes := grammar.declarations.attributes:
        lines.append(
            f"{attributes.span.source.name}:{attributes.span.line}: {attributes.verdict}"
        )
    return "\n".join(lines)
