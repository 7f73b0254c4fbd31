"""Builds what a report shows: the table, and the trace of an input. No code is run."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._explain.conflicts import report_conflicts
from pyacc._grammar.glr import as_glr, is_glr
from pyacc._grammar.model import Grammar
from pyacc._grammar.useless import drop_useless
from pyacc._pipeline import Options, build_table, method_of, named_lexer
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable
from pyacc._views.report.input import read_off_scanner
from pyacc._views.report.page import AnyTable, Material
from pyacc._views.trace.methods import trace_automata, trace_table
from pyacc._views.trace.tokens import Input, split_input

_NO_TRACE = "There is no trace, as this method gives no parser for the grammar."
_GUESSED = (
    "A report runs no code, and some of the scanner's actions compute their token, so "
    "the trace's tokens are a guess; pyacc trace runs the scanner."
)


def gather_material(
    written: Grammar, text: str | None, start: int, options: Options, log: Log
) -> Material:
    written = as_glr(written) if options.method == "glr" else written
    method = method_of(written, options.method)
    table, has_parser = (
        (None, True) if method == "pda" else _table(written, method, options, log)
    )
    material = Material(
        written,
        "glr" if is_glr(written) and isinstance(table, LRTable) else method,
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
    if source is None:
        return split_input(grammar, text, start), True
    return read_off_scanner(
        grammar, source, text, start, log, options.max_states, options.ignore_actions
    )
