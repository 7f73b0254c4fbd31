"""What the two commands have in common: flags, printing diagnostics, exit statuses."""

import argparse
import io
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from types import ModuleType

from lexyacc import _VERSION
from lexyacc._command.warning_flags import apply_warning_flags, warning_flag
from lexyacc._text.diagnostics import (
    Diagnostic,
    Log,
    Note,
    SpecError,
    diagnostic_data,
    fail,
    format_diagnostic,
)
from lexyacc._text.files import is_text_encoding
from lexyacc._text.source import Source
from lexyacc._text.streams import _yy_as_typed


def new_parser(
    prog: str, description: str, epilog: str | None = None
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description=description,
        epilog=epilog,
        allow_abbrev=False,  # or adding a flag could break a script
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "-V", "--version", action=_Version, nargs=0, help="show the version and engine"
    )
    return parser


class _Version(argparse.Action):
    def __call__(
        self, parser: argparse.ArgumentParser, *_: object, **__: object
    ) -> None:
        from lexyacc._engine import describe

        print(f"{parser.prog.split()[0]} {_VERSION}\n{describe()}")
        parser.exit()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")
    return int(text)


def _encoding(name: str) -> str:
    if not is_text_encoding(name):
        raise argparse.ArgumentTypeError(f"unknown encoding {name!r}")
    return name


def add_spec_flags(parser: argparse.ArgumentParser) -> None:
    """For every command that reads a spec."""
    add = parser.add_argument
    add(
        "--encoding",
        type=_encoding,
        metavar="NAME",
        help="for files that are not in UTF-8 or UTF-16",
    )
    add(
        "--ignore-actions",
        action="store_true",
        help="skip the spec's code, which may be C, C++ or Java",
    )
    add(
        "--max-states",
        type=positive,
        metavar="N",
        help="raise the limit on the automaton's size",
    )
    add_diagnostic_flags(parser)


def add_diagnostic_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "-W",
        dest="warnings",
        action="append",
        default=[],
        type=warning_flag,
        metavar="WHAT",
        help="-Werror: fail on warnings; -Wnone: hide them; -Wno-NAME: hide one kind",
    )
    add(
        "--diagnostics",
        choices=("text", "json"),
        default="text",
        help="json: one object a line, on stderr",
    )


def add_output_flags(parser: argparse.ArgumentParser) -> None:
    """For the commands that write a module."""
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="the file to write; - for stdout")
    add("--force", action="store_true", help="overwrite a file that was not generated")
    add(
        "--verify",
        action="store_true",
        help="write nothing; exit 1 if the file is out of date",
    )
    add("--no-format", action="store_true", help="do not run Black on the spec's code")
    add(
        "--template-dir",
        metavar="DIR",
        help="templates here override the built-in ones",
    )


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    """For `run`; add them after the spec's own argument."""
    add = parser.add_argument
    add("input", nargs="?", metavar="INPUT", help="a file; by default, stdin")
    add("-e", dest="text", metavar="TEXT", help="take this text as the input")
    add("-q", "--quiet", action="store_true", help="print only what actions print")


def parse_arguments(
    parser: argparse.ArgumentParser, argv: Sequence[str]
) -> argparse.Namespace:
    """Flags may stand between file names, and the text after -e may start with a dash."""
    words = list(argv)
    if "-e" in words[:-1]:
        at = words.index("-e")
        if words[at + 1].startswith("-"):
            words[at : at + 2] = [f"-e={words[at + 1]}"]
    arguments, extras = parser.parse_known_intermixed_args(words)
    if extras:
        from lexyacc._command.slips import explain_extras

        advice = explain_extras(parser, arguments, extras)
        note = f"\n  note: {advice}" if advice else ""
        parser.error(f"unrecognized arguments: {' '.join(extras)}{note}")
    if getattr(arguments, "text", None) is not None:
        if getattr(arguments, "input", None):
            parser.error(
                "give INPUT or -e TEXT, not both; put a TEXT with blanks in quotes"
            )
        arguments.text = _yy_as_typed(arguments.text)
    return arguments


@contextmanager
def reporting(arguments: argparse.Namespace, *, quiet: bool = False) -> Iterator[Log]:
    """Print what the block logs or raises; if there was an error, exit with status 1.

    With `quiet` it does neither, and the caller finds the outcome in the log.
    """
    status = _StatusLine()
    log = Log(progress=status.show)
    try:
        yield log
    except SpecError as error:
        log.absorb(error)
    finally:
        status.clear()
    if log.has_errors:
        _blame_the_call(arguments, log)
    log.diagnostics = apply_warning_flags(
        log.diagnostics, getattr(arguments, "warnings", [])
    )
    if not quiet:
        print_diagnostics(log.diagnostics, getattr(arguments, "diagnostics", "text"))
        if log.has_errors:
            raise SystemExit(1)


def _blame_the_call(arguments: argparse.Namespace, log: Log) -> None:
    """The errors of a file that was given to the wrong command are only noise."""
    from lexyacc._command.slips import explain_wrong_file

    if advice := explain_wrong_file(arguments):
        first = next(d for d in log.diagnostics if d.severity == "error")
        log.diagnostics = [replace(first, notes=(Note(advice),))]


def print_diagnostics(diagnostics: Iterable[Diagnostic], style: str = "text") -> None:
    for diagnostic in diagnostics:
        import json

        if style == "json":
            print(json.dumps(diagnostic_data(diagnostic)), file=sys.stderr)
        else:
            colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
            print(format_diagnostic(diagnostic, colour), file=sys.stderr)


def finish_check(
    arguments: argparse.Namespace, log: Log, figures: dict[str, object]
) -> int:
    """End `check`, after a quiet `reporting` block; with --json, print the figures."""
    print_diagnostics(log.diagnostics, arguments.diagnostics)
    if arguments.json:
        import json

        diagnostics = [diagnostic_data(d) for d in log.diagnostics]
        print(json.dumps({**figures, "diagnostics": diagnostics}, indent=2))
    return int(log.has_errors)


def write_stdout(text: str) -> None:
    """A module is UTF-8 whatever the terminal's encoding."""
    sys.stdout.flush()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.buffer.write(text.encode())
    else:
        sys.stdout.write(text)


def load_for_run(text: str, name: str, *specs: Source) -> ModuleType:
    """Load a module whose code may import from beside its spec, as it will once written."""
    from lexyacc._module.load import load_module, place_of_failure

    sys.path.insert(0, os.path.dirname(os.path.abspath(specs[0].name)))
    try:
        return load_module(text, name)
    except BrokenPipeError:
        raise
    except Exception as error:
        fail(
            place_of_failure(error, *specs),
            f"the spec's code raised {type(error).__name__}: {error}",
        )


class _StatusLine:
    """Progress on a terminal, once the work has taken long enough to be noticed."""

    def __init__(self) -> None:
        self._due = time.monotonic() + 0.5
        self._shown = False

    def show(self, status: str) -> None:
        if time.monotonic() >= self._due and sys.stderr.isatty():
            self._due = time.monotonic() + 0.1
            self._shown = True
            print(f"\r{status}\x1b[K", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
