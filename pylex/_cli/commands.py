"""`pylex SPEC`, `pylex run` and `pylex check`."""

import argparse
import os
import sys
from dataclasses import replace

from lexyacc._command import cli as common
from lexyacc._command.run import run_generated
from lexyacc._module.output import refuse_to_replace, write_generated
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from lexyacc._text.spelling import nearest
from pylex._pipeline import (
    Settings,
    figures_of,
    module_name,
    module_path,
    to_machine,
    to_module,
    to_scanner,
)

_OTHER_COMMANDS = """\
other commands, each with its own --help:
  pylex run SPEC [INPUT]    scan, and print each token
  pylex check SPEC          only report errors and warnings
  pylex show WHAT X         an automaton: nfa, dfa, min or grammar
  pylex trace X -e TEXT     the states that a text passes
  pylex report X            all of it as one HTML file"""


def generate(argv: list[str]) -> int:
    parser = _parser("pylex", "Write the scanner SPEC_lexer.py.", _OTHER_COMMANDS)
    add = parser.add_argument
    add("-t", "--stdout", action="store_true", help="write the scanner to stdout")
    add("-v", "--verbose", action="store_true", help="print a summary on stderr")
    add("-n", dest="no_summary", action="store_true", help="print no summary")
    common.add_output_flags(parser)
    _refuse_unknown_command(parser, argv)
    arguments = common.parse_arguments(parser, argv)
    with common.reporting(arguments) as log:
        source, settings = _read(arguments)
        machine = to_machine(source, settings, log)
        scanner = to_scanner(machine, log)
        text = to_module(
            scanner, format=not arguments.no_format, template_dir=arguments.template_dir
        )
    options = machine.spec.options
    if (arguments.verbose or options.verbose) and not arguments.no_summary:
        from pylex._emit.summary import summarise

        print(summarise(machine, scanner), file=sys.stderr)
    path = _destination(arguments, options.stdout, options.outfile)
    if path is None:
        if arguments.verify:
            parser.error("--verify needs a file to compare with: name it with -o")
        common.write_stdout(text)
        return 0
    with common.reporting(arguments):
        refuse_to_replace(path, scanner.spec.sources)
        write_generated(path, text, force=arguments.force, verify=arguments.verify)
    return 0


def run(argv: list[str]) -> int:
    parser = _parser("pylex run", "Scan a text and print its tokens; write nothing.")
    common.add_input_flags(parser)
    arguments = common.parse_arguments(parser, argv)
    if arguments.spec == "-" == (arguments.input or "-") and arguments.text is None:
        parser.error("the spec and the input cannot both come from stdin")
    with common.reporting(arguments) as log:
        source, settings = _read(arguments)
        scanner = to_scanner(to_machine(source, settings, log), log)
        text = to_module(scanner, format=False)
    return run_generated(
        arguments, text, module_name(source.name), *scanner.spec.sources
    )


def check(argv: list[str]) -> int:
    parser = _parser("pylex check", "Report a spec's errors and warnings.")
    parser.add_argument("--json", action="store_true", help="print figures as JSON")
    arguments = common.parse_arguments(parser, argv)
    figures: dict[str, object] = dict.fromkeys(("rules", "states", "conditions"))
    with common.reporting(arguments, quiet=True) as log:
        source, settings = _read(arguments)
        machine = to_machine(source, replace(settings, may_be_part=True), log)
        figures = figures_of(machine)
        to_scanner(machine, log, fast=False)
    return common.finish_check(arguments, log, figures)


def _parser(
    prog: str, description: str, epilog: str | None = None
) -> argparse.ArgumentParser:
    parser = common.new_parser(prog, description, epilog)
    parser.add_argument("spec", metavar="SPEC", help="a .l file; - for stdin")
    for short, long, meaning in (
        ("-i", "--case-insensitive", "ignore letter case in patterns"),
        ("-s", "--nodefault", "unmatched text is an error, and is not copied"),
        ("-d", "--debug", "report each match on stderr"),
        ("-I", "--interactive", "always read a line at a time"),
        ("-B", "--batch", "always read large pieces"),
    ):
        parser.add_argument(short, long, action="store_true", help=meaning)
    parser.add_argument(
        "-w", dest="warnings", action="append_const", const="none", help="as -Wnone"
    )
    common.add_spec_flags(parser)
    parser.set_defaults(warnings=[])
    return parser


def _read(arguments: argparse.Namespace) -> tuple[Source, Settings]:
    settings = Settings(
        arguments.case_insensitive,
        arguments.nodefault,
        arguments.debug,
        arguments.ignore_actions,
        arguments.max_states,
        arguments.interactive or (False if arguments.batch else None),
    )
    # For `run`, --encoding may be meant for the input alone.
    has_input = hasattr(arguments, "input")
    return (
        read_source(arguments.spec, arguments.encoding, utf8_first=has_input),
        settings,
    )


def _destination(
    arguments: argparse.Namespace, stdout: bool, outfile: str | None
) -> str | None:
    """None for stdout. Flags win over the spec's options."""
    if arguments.stdout or arguments.output == "-":
        return None
    if arguments.output:
        return str(arguments.output)
    if stdout or (arguments.spec == "-" and not outfile):
        return None
    return module_path(arguments.spec, outfile)


def _refuse_unknown_command(parser: argparse.ArgumentParser, argv: list[str]) -> None:
    if argv and argv[0].isalpha() and not os.path.exists(argv[0]):
        meant = nearest(argv[0], ["run", "check", "show", "trace", "report"])
        if meant:
            parser.error(
                f"there is no command or file {argv[0]}: did you mean {meant}?"
            )
