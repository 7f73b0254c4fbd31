"""`pylex show`, `pylex trace` and `pylex report`."""

import argparse
import os
from pathlib import Path

from lexyacc._command.cli import add_spec_flags, new_parser, parse_arguments, reporting
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.files import read_source, text_source
from lexyacc._text.streams import _yy_as_typed
from lexyacc._views.cli import (
    NO_SUCH_FILE,
    add_report_flags,
    add_trace_input,
    add_view_flags,
    read_input,
    show_view,
    write_report,
)
from lexyacc._views.model import View
from pylex._views import steps
from pylex._views.automata import automaton_view
from pylex._views.grammar import grammar_view
from pylex._views.shown import shown_dfa, shown_minimal, shown_nfa
from pylex._views.subject import ARROW, Subject, file_subject, regex_subject
from pylex._views.trace import trace_view
from pylex._views.walk import Walk, walk_text

_AUTOMATA = {
    "nfa": (shown_nfa, steps.nfa_steps),
    "dfa": (shown_dfa, steps.dfa_steps),
    "min": (shown_minimal, steps.minimal_steps),
}
_SUBJECTS = """\
X is a file, or its text, that holds one of these:
  a scanner                 x.l
  a regular grammar         S -> aA | b; A -> aA | ε
  an automaton              S -a-> A, B; A -b-> N; N final
Or give a regular expression instead: -r '(a|b)*abb'"""


def main(argv: list[str]) -> int:
    command = {"show": _show, "trace": _trace, "report": _report}[argv[0]]
    return command(argv[1:])


def _show(argv: list[str]) -> int:
    parser = new_parser("pylex show", "Show an automaton, or its grammar.", _SUBJECTS)
    parser.add_argument(
        "what",
        choices=(*_AUTOMATA, "grammar"),
        help="Thompson's NFA, the DFA of subsets, the minimal DFA, the regular grammar",
    )
    _add_subject_flags(parser)
    parser.add_argument("--steps", action="store_true", help="show the working too")
    add_view_flags(parser)
    arguments = _parse(parser, argv)
    with reporting(arguments) as log:
        view = _view(arguments.what, _subject(arguments, log), arguments.steps)
    show_view(view, parser, arguments)
    return 0


def _view(what: str, subject: Subject, with_steps: bool) -> View:
    if what == "grammar":
        return grammar_view(subject, with_steps)
    shown, working = _AUTOMATA[what]
    return automaton_view(shown(subject), working(subject) if with_steps else ())


def _trace(argv: list[str]) -> int:
    parser = new_parser(
        "pylex trace",
        "Show the states that a text passes, each back-up and the rule that wins.\n"
        "Actions are not run.",
        _SUBJECTS,
    )
    _add_subject_flags(parser)
    add_trace_input(parser)
    _add_start_flag(parser)
    add_view_flags(parser)
    arguments = _parse(parser, argv)
    if arguments.text is None and arguments.input is None:
        if arguments.subject == "-":
            parser.error("stdin holds X, so give INPUT or -e TEXT")
        arguments.input = "-"
    with reporting(arguments) as log:
        walk = _walk(_subject(arguments, log), parser, arguments)
    assert walk is not None
    show_view(trace_view(walk), parser, arguments)
    # Under nodefault, text that no rule matches is an error, as in `run`.
    return int(walk.last_condition is None and walk.matches[-1].rule is None)


def _report(argv: list[str]) -> int:
    from pylex._views.report import report_page

    parser = new_parser(
        "pylex report",
        "Write one HTML file with the rules, the automata and, given an input, a trace.",
        _SUBJECTS,
    )
    _add_subject_flags(parser)
    add_report_flags(parser)
    _add_start_flag(parser)
    arguments = _parse(parser, argv)
    with reporting(arguments) as log:
        subject = _subject(arguments, log)
        page = report_page(subject, _walk(subject, parser, arguments), log.diagnostics)
    in_file = arguments.regex is None and os.path.isfile(arguments.subject)
    default = f"{Path(arguments.subject).stem}_lexer" if in_file else "automaton"
    write_report(page, f"{default}.html", arguments)
    return 0


def _add_subject_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("subject", nargs="?", metavar="X", help="see below; - for stdin")
    add("-r", "--regex", metavar="REGEX", help="a regular expression instead of X")
    add("--plus-is-union", action="store_true", help="in REGEX, a+b means a|b")
    add("-i", "--case-insensitive", action="store_true", help="ignore letter case")
    add_spec_flags(parser)


def _add_start_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--start", metavar="CONDITION", help="the start condition to begin in"
    )


def _parse(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    words = list(argv)
    if "-r" in words[:-1]:  # a pattern may begin with a dash
        at = words.index("-r")
        words[at : at + 2] = [f"--regex={words[at + 1]}"]
    arguments = parse_arguments(parser, words)
    if arguments.regex is None and arguments.subject is None:
        parser.error("give a file X or -r REGEX")
    if arguments.plus_is_union and arguments.regex is None:
        parser.error("--plus-is-union goes with -r REGEX")
    if arguments.regex is not None and arguments.subject is not None:
        if getattr(arguments, "input", "") is not None or arguments.text is not None:
            parser.error("give a file X or -r REGEX, not both")
        arguments.input, arguments.subject = arguments.subject, None
    return arguments


def _subject(arguments: argparse.Namespace, log: Log) -> Subject:
    any_case, max_states = arguments.case_insensitive, arguments.max_states
    if arguments.regex is not None:
        source = text_source(_yy_as_typed(arguments.regex), "<regex>")
        return regex_subject(
            source,
            log,
            any_case=any_case,
            max_states=max_states,
            plus_is_union=arguments.plus_is_union,
        )
    typed = _yy_as_typed(arguments.subject)
    is_file = os.path.lexists(arguments.subject)
    if ARROW.search(typed) and not is_file:
        source = text_source(typed, "<argument>")
    elif set(typed) & set("|*+(") and not is_file:
        fail(typed, NO_SUCH_FILE, "for a regular expression, put -r before it")
    else:
        source = read_source(arguments.subject, arguments.encoding, utf8_first=True)
    subject = file_subject(
        source,
        log,
        any_case=any_case,
        ignore_actions=arguments.ignore_actions,
        max_states=max_states,
    )
    if getattr(arguments, "what", None) != "nfa":
        log.diagnostics += subject.warnings
        log.stop_on_errors()
    return subject


def _walk(
    subject: Subject, parser: argparse.ArgumentParser, arguments: argparse.Namespace
) -> Walk | None:
    conditions = list(subject.start_names[::2])
    start = arguments.start or conditions[0]
    if start not in conditions:
        parser.error(f"--start must be one of: {', '.join(conditions)}")
    is_binary = bool(subject.spec and subject.spec.options.bytes)
    text = read_input(arguments, binary=is_binary)
    if text is None:
        return None
    if subject.kind != "scanner" and arguments.text is None:
        text = text.removesuffix("\n")  # an editor's, not a symbol
    text = subject.spec.as_scanned(text) if subject.spec else text
    return walk_text(subject, text, conditions.index(start))
