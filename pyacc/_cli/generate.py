"""pyacc GRAMMAR: write the parser, and whatever else the flags ask for."""

import argparse
import os

from lexyacc._command.cli import (
    add_output_flags,
    new_parser,
    parse_arguments,
    reporting,
    write_stdout,
)
from lexyacc._module.output import check_ours, refuse_to_replace, write_generated
from lexyacc._text.diagnostics import fail
from lexyacc._text.spelling import nearest
from pyacc._build.outputs import output_names
from pyacc._cli.options import (
    COMMANDS,
    add_grammar_flags,
    add_parser_flags,
    analyse_arguments,
)
from pyacc._emit.module import render_tokens
from pyacc._pipeline import Analysis, write_module
from pyacc._tables.lr.model import LRTable


def main(argv: list[str]) -> int:
    arguments = _parse(argv)
    with reporting(arguments) as log:
        analysis = analyse_arguments(arguments, log)
        output, prefix = _names(arguments, analysis)
        # These are what one finds a grammar's faults with, so errors do not stop them.
        if not arguments.verify:
            _write(_reports(arguments, analysis, prefix), arguments, analysis)
        text = write_module(
            analysis,
            log,
            format=not arguments.no_format,
            template_dir=arguments.template_dir,
        )
    files = {} if output == "-" else {output: text}
    if arguments.defines or "defines" in analysis.parser.grammar.declarations.settings:
        files[f"{prefix}_tokens.py"] = render_tokens(analysis.parser.grammar)
    with reporting(arguments):
        _write(files, arguments, analysis)
    if output == "-":
        write_stdout(text)
    return 0


def _parse(argv: list[str]) -> argparse.Namespace:
    commands = "".join(f"\n  pyacc {name:<10} {job}" for name, job in COMMANDS.items())
    parser = new_parser(
        "pyacc",
        "Generate GRAMMAR_parser.py from a grammar.",
        f"other commands, each with its own --help:{commands}",
    )
    add_grammar_flags(parser)
    add_output_flags(parser)
    add_parser_flags(parser)
    add = parser.add_argument
    add(
        "-b",
        "--file-prefix",
        metavar="PREFIX",
        help="name the files after this, not the grammar",
    )
    add(
        "-d",
        "--defines",
        action="store_true",
        help="write the token types to GRAMMAR_tokens.py",
    )
    add(
        "-v",
        "--verbose",
        action="store_true",
        help="describe the states in GRAMMAR.output",
    )
    add("-g", "--graph", action="store_true", help="write the automaton to GRAMMAR.dot")
    first = argv[0] if argv else "-"
    if (
        first.isalpha()
        and not os.path.exists(first)
        and (guess := nearest(first, COMMANDS))
    ):
        parser.error(
            f"{first!r} is neither a file nor a command: did you mean {guess!r}?"
        )
    arguments = parse_arguments(parser, argv)
    if arguments.verify and (arguments.output or arguments.grammar) == "-":
        parser.error("--verify needs a file to compare with: name it with -o")
    return arguments


def _names(arguments: argparse.Namespace, analysis: Analysis) -> tuple[str, str]:
    settings = analysis.parser.grammar.declarations.settings
    # A Bison file's own names are those of C files.
    declared = {} if arguments.ignore_actions else settings
    return output_names(
        arguments.grammar,
        {name: setting.value for name, setting in declared.items()},
        arguments.output,
        arguments.file_prefix,
    )


def _reports(
    arguments: argparse.Namespace, analysis: Analysis, prefix: str
) -> dict[str, str]:
    files = {}
    if arguments.verbose or "verbose" in analysis.parser.grammar.declarations.settings:
        from pyacc._emit.engine import describe_engine
        from pyacc._views.verbose import verbose_report

        engine = describe_engine(analysis.parser, isinstance(analysis.table, LRTable))
        files[f"{prefix}.output"] = f"{verbose_report(analysis.table)}\n{engine}"
    if arguments.graph:
        from pyacc._views.verbose import table_graph

        if not isinstance(analysis.table, LRTable):
            fail(
                arguments.grammar,
                f"-g draws an LR automaton, and {analysis.table.method} has none",
                "try pyacc show graph, or pyacc show diagram",
            )
        files[f"{prefix}.dot"] = table_graph(analysis.table)
    return files


def _write(
    files: dict[str, str], arguments: argparse.Namespace, analysis: Analysis
) -> None:
    for path in files:
        refuse_to_replace(path, analysis.sources)
        if not arguments.force and not arguments.verify:
            check_ours(path)
    for path, text in files.items():
        write_generated(path, text, force=True, verify=arguments.verify)
