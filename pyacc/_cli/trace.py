"""pyacc trace"""

import argparse
import os
import re
import sys
from contextlib import redirect_stdout

from lexyacc._cli import (
    load_for_run,
    new_parser,
    parse_arguments,
    print_diagnostics,
    reporting,
)
from lexyacc._diagnostics import Diagnostic, Log, Note, SpecError, fail
from lexyacc._files import STDIN_NAME, read_source, read_text
from lexyacc._load import place_of_failure
from lexyacc._source import Source
from lexyacc._views.cli import add_view_flags, show_view
from lexyacc._views.model import View
from pyacc._cli.options import add_grammar_flags, analyse_arguments
from pyacc._grammar.model import Grammar
from pyacc._pipeline import Analysis, Options, analyse, write_module
from pyacc._spec.reader import read_grammar
from pyacc._views.trace.methods import trace_automata, trace_table
from pyacc._views.trace.model import Trace, Tree
from pyacc._views.trace.tokens import Input, pull_input, scan_input, split_input
from pyacc._views.trace.trees import Attributes
from pyacc._views.trace.view import pda_trace_view, trace_view

_STEERING = re.compile(r"\b(?:YYERROR|YYABORT|YYACCEPT|yylexer|yyextra)\b")


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc trace",
        "Show each step of a parse, then its derivation and its tree. No action is run.",
        "--method pda searches, so it takes any grammar.",
    )
    add_grammar_flags(parser, ["pda"])
    add = parser.add_argument
    add("input", nargs="?", metavar="INPUT", help="a file; by default, stdin")
    add("-e", dest="text", metavar="TEXT", help="take this text as the input")
    add("--start", metavar="NAME", help="which of several start symbols")
    add_view_flags(parser)
    arguments = parse_arguments(parser, argv)
    path = arguments.input or "-"
    if arguments.grammar == path == "-" and arguments.text is None:
        parser.error("the grammar and the input cannot both come from stdin")
    with reporting(arguments) as log:
        if path != "-" and not os.path.lexists(path):
            fail(
                path,
                "there is no such file",
                "to trace this as a text, put -e before it",
            )
        grammar, analysis = _analyse(arguments, log)
        _note_steering(grammar, log)
    with reporting(arguments) as log:
        text = (
            read_text(path, arguments.encoding)
            if arguments.text is None
            else arguments.text
        )
        given = _read_input(grammar, analysis, text, arguments)
        trace, view = _trace(
            grammar, analysis if arguments.method != "pda" else None, given
        )
    show_view(view, parser, arguments)
    name = (
        "<text>" if arguments.text is not None else STDIN_NAME if path == "-" else path
    )
    print_diagnostics(_errors(trace, Source(name, text + "\n")), arguments.diagnostics)
    return int(not trace.accepted)


def _analyse(
    arguments: argparse.Namespace, log: Log
) -> tuple[Grammar, Analysis | None]:
    if arguments.method != "pda":
        analysis = analyse_arguments(arguments, log)
        return analysis.table.grammar, analysis
    source = read_source(arguments.grammar, arguments.encoding, utf8_first=True)
    grammar = read_grammar(source, log, ignore_actions=arguments.ignore_actions)
    declared = grammar.declarations
    if not (
        arguments.lexer
        or "lexer" in declared.settings
        or declared.epilogue
        or declared.prologue
    ):
        return grammar, None
    # Only the scanner is wanted: what LALR makes of the grammar does not matter.
    lexer = arguments.lexer and read_source(
        arguments.lexer, arguments.encoding, utf8_first=True
    )
    own = Log(progress=log.progress)
    analysis = analyse(
        source,
        own,
        Options(
            "lalr",
            lexer,
            ignore_actions=arguments.ignore_actions,
            encoding=arguments.encoding,
        ),
    )
    log.diagnostics += [d for d in own.diagnostics if d.filename != source.name]
    return grammar, analysis


def _note_steering(grammar: Grammar, log: Log) -> None:
    steps = (
        step
        for rule in grammar.rules
        if rule.semantics
        for step in rule.semantics.steps
    )
    for code in filter(None, (step.code for step in steps)):
        for found in code.find(_STEERING):
            message = f"a trace runs no action, so this {found[0]} has no effect on it"
            log.note(code.span_of(*found.span()), message)
            return


def _read_input(
    grammar: Grammar,
    analysis: Analysis | None,
    text: str,
    arguments: argparse.Namespace,
) -> Input:
    starts = [grammar.name(start.symbol) for start in grammar.starts]
    if arguments.start not in (None, *starts):
        fail(
            grammar.source.name,
            f"{arguments.start} is not a start symbol",
            f"%start has: {', '.join(starts)}",
        )
    start = starts.index(arguments.start or starts[0])
    if not analysis or not (analysis.parser.scanner or analysis.parser.hooks.yylex):
        return split_input(grammar, text, start)
    code = write_module(analysis, Log(), format=False)
    module = load_for_run(code, "yy_parser", *analysis.sources)
    read = pull_input if analysis.parser.hooks.yylex else scan_input
    try:
        return read(grammar, text, module, start)
    except (SpecError, BrokenPipeError):
        raise
    except Exception as error:
        place = place_of_failure(error, *analysis.sources)
        fail(place, f"the scanner's code raised {type(error).__name__}: {error}")


def _trace(
    grammar: Grammar, analysis: Analysis | None, given: Input
) -> tuple[Trace, View]:
    if analysis:
        trace = trace_table(analysis.table, given)
        return trace, trace_view(trace, _attributes(trace, trace.tree))
    runs = trace_automata(grammar, given)
    trace = runs.top_down
    attributes = {
        **_attributes(trace, trace.tree),
        **_attributes(trace, runs.second_tree),
    }
    return trace, pda_trace_view(runs, attributes)


def _attributes(trace: Trace, tree: Tree | None) -> Attributes:
    if not (tree and trace.accepted and trace.grammar.declarations.attributes):
        return {}
    from pyacc._views.attribute_values import attribute_values

    with redirect_stdout(sys.stderr):
        return attribute_values(trace.grammar, tree)


def _errors(trace: Trace, source: Source) -> list[Diagnostic]:
    starts = [0, *(found.end() for found in re.finditer("\n", source.text))]
    errors = []
    for fault in trace.faults:
        token = trace.place(fault)
        offset = starts[min(token.line, len(starts)) - 1] + token.column - 1
        span = source.span(offset, offset + max(1, len(token.text)))
        notes = (Note(fault.hint),) if fault.hint else ()
        place = span if token.line else source.name
        errors.append(Diagnostic(fault.message, place, notes=notes))
    return errors
