"""The input of `trace` and `show forest`: its text, its tokens and its errors."""

import argparse
import re
import sys
from contextlib import redirect_stdout
from types import ModuleType

from lexyacc._command.cli import (
    load_for_run,
)
from lexyacc._module.load import place_of_failure
from lexyacc._text.diagnostics import Diagnostic, Log, Note, SpecError, fail
from lexyacc._text.files import STDIN_NAME
from lexyacc._text.source import Source
from lexyacc._text.spelling import join_words
from lexyacc._views.cli import read_input
from pyacc._grammar.model import Grammar
from pyacc._pipeline import Analysis, write_module
from pyacc._views.trace.model import Trace
from pyacc._views.trace.tokens import Input, pull_input, scan_input, split_input

_STEERING = re.compile(r"\b(?:YYERROR|YYABORT|YYACCEPT|yylexer|yyextra)\b")


def refuse_two_stdins(
    parser: argparse.ArgumentParser, arguments: argparse.Namespace
) -> None:
    from_stdin = arguments.text is None and arguments.input in (None, "-")
    if from_stdin and arguments.grammar == "-":
        parser.error("the grammar and the input cannot both come from stdin")


def input_text(
    arguments: argparse.Namespace, analysis: Analysis | None = None
) -> tuple[str, str]:
    """The input's name, and the input."""
    if arguments.text is not None:
        return "<text>", arguments.text
    path = arguments.input = arguments.input or "-"
    scanner = analysis.parser.scanner if analysis else None
    text = read_input(arguments, binary=bool(scanner and scanner.spec.options.bytes))
    return STDIN_NAME if path == "-" else path, text or ""


def as_scanned(name: str, text: str, analysis: Analysis | None) -> Source:
    """What the places of the tokens refer to."""
    scanner = analysis.parser.scanner if analysis else None
    text = scanner.spec.as_scanned(text) if scanner else text
    return Source(name, text.replace("\r\n", "\n") + "\n")


def start_index(
    grammar: Grammar, name: str | None, parser: argparse.ArgumentParser
) -> int:
    names = [grammar.name(start.symbol) for start in grammar.starts]
    if name not in (None, *names):
        parser.error(f"--start must be {join_words(names, 'or')}")
    return names.index(name or names[0])


def note_steering(grammar: Grammar, view: str, log: Log) -> None:
    steps = (
        step
        for rule in grammar.rules
        if rule.semantics
        for step in rule.semantics.steps
    )
    for step in steps:
        if not (code := step.code):
            continue
        if step.is_predicate:
            log.note(
                code.span, f"a {view} runs no code, so it takes predicates to be true"
            )
            return
        for found in code.find(_STEERING):
            message = f"a {view} runs no action, so this {found[0]} has no effect on it"
            log.note(code.span_of(*found.span()), message)
            return


def scanning_module(analysis: Analysis | None) -> ModuleType | None:
    if not analysis or not (analysis.parser.scanner or analysis.parser.hooks.yylex):
        return None
    code = write_module(analysis, Log(), format=False)
    with redirect_stdout(sys.stderr):
        return load_for_run(code, "yy_parser", *analysis.sources)


def input_tokens(
    grammar: Grammar,
    text: str,
    start: int,
    analysis: Analysis | None,
    module: ModuleType | None,
) -> Input:
    if not (analysis and module):
        return split_input(grammar, text, start)
    read = pull_input if analysis.parser.hooks.yylex else scan_input
    try:
        return read(grammar, text, module, start)
    except (SpecError, BrokenPipeError):
        raise
    except Exception as error:
        place = place_of_failure(error, *analysis.sources)
        fail(place, f"the scanner's code raised {type(error).__name__}: {error}")


def errors_of(trace: Trace, source: Source) -> list[Diagnostic]:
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
