"""pyacc report"""

from dataclasses import replace
from pathlib import Path

from lexyacc._command.cli import new_parser, parse_arguments, reporting
from lexyacc._text.diagnostics import Log
from lexyacc._views.cli import add_report_flags, read_input, write_report
from pyacc._cli.options import add_grammar_flags, options_of, source_of
from pyacc._explain.conflicts import report_conflicts
from pyacc._grammar.model import Grammar
from pyacc._grammar.useless import drop_useless
from pyacc._pipeline import Options, build_table, method_of, named_lexer
from pyacc._spec.reader import read_grammar
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable
from pyacc._views.report.input import read_off_scanner
from pyacc._views.report.page import AnyTable, Material, report_page
from pyacc._views.trace.methods import trace_automata, trace_table
from pyacc._views.trace.tokens import Input, split_input

_NO_TRACE = "There is no trace, as this method gives no parser for the grammar."
_GUESSED = (
    "A report runs no code, and some of the scanner's actions compute their token, so "
    "the trace's tokens are a guess; pyacc trace runs the scanner."
)


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc report",
        "Write one HTML file with the rules, sets, tables, states and conflicts and,\n"
        "given an input, a trace to step through. No code of the spec is run.",
        "The file is GRAMMAR's name with .html, in the current folder.",
    )
    add_grammar_flags(parser, ["pda"])
    add_report_flags(parser)
    parser.add_argument(
        "--start", metavar="NAME", help="which of several start symbols"
    )
    arguments = parse_arguments(parser, argv)
    options = options_of(arguments)
    with reporting(arguments) as log:
        written = read_grammar(
            source_of(arguments), log, ignore_actions=options.ignore_actions
        )
        starts = [written.name(start.symbol) for start in written.starts]
        if arguments.start not in (None, *starts):
            parser.error(f"--start must be one of: {', '.join(starts)}")
        start = starts.index(arguments.start or starts[0])
        material = _material(written, read_input(arguments), start, options, log)
        page = report_page(material)
    stem = "grammar" if arguments.grammar == "-" else Path(arguments.grammar).stem
    write_report(page, f"{stem}.html", arguments)
    return 0


def _material(
    written: Grammar, text: str | None, start: int, options: Options, log: Log
) -> Material:
    method = method_of(written, options.method)
    table, has_parser = (
        (None, True) if method == "pda" else _table(written, method, options, log)
    )
    material = Material(
        written,
        method,
        _as_shown(table, options),
        None,
        log.diagnostics,
        options.max_states,
    )
    if text is None:
        return material
    if not has_parser:
        log.note(written.source.name, _NO_TRACE)
        return replace(material, trace_remarks=[_NO_TRACE])
    given, is_sure = _input(
        table.grammar if table else written, text, start, options, log
    )
    run = trace_table(table, given) if table else trace_automata(written, given)
    return replace(material, run=run, trace_remarks=[] if is_sure else [_GUESSED])


def _table(
    written: Grammar, method: str, options: Options, log: Log
) -> tuple[AnyTable, bool]:
    """Also whether it gives a parser. If not, the page shows why, so that is no error."""
    own = Log(progress=log.progress)
    table = build_table(drop_useless(written, log), method, own, options)
    if isinstance(table, LRTable):
        report_conflicts(table, own)
    log.diagnostics += [
        replace(d, severity="warning") if d.severity == "error" else d
        for d in own.diagnostics
    ]
    return table, not own.has_errors


def _as_shown(table: AnyTable | None, options: Options) -> AnyTable | None:
    if not isinstance(table, LRTable):
        return table
    return build_lr(
        table.grammar,
        table.method,
        Log(),
        max_states=options.max_states,
        default_reductions="accepting",
    )


def _input(
    grammar: Grammar, text: str, start: int, options: Options, log: Log
) -> tuple[Input, bool]:
    source = options.lexer or named_lexer(grammar, options.encoding)
    if source is None or options.ignore_actions:
        return split_input(grammar, text, start), True
    return read_off_scanner(grammar, source, text, start, log, options.max_states)
