"""pyacc GRAMMAR: write the parser, and whatever else the flags ask for."""

import argparse
import os

from lexyacc._cli import (
    add_output_flags,
    new_parser,
    parse_arguments,
    reporting,
    write_stdout,
)
from lexyacc._diagnostics import fail
from lexyacc._output import check_ours, refuse_to_replace, write_generated
from lexyacc._spelling import nearest
from pyacc._cli.options import (
    COMMANDS,
    add_grammar_flags,
    add_parser_flags,
    analyse_arguments,
)
from pyacc._emit.module import render_tokens
from pyacc._pipeline import Analysis, write_module
from pyacc._tables.lr_model import LRTable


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
    return parse_arguments(parser, argv)


def _names(arguments: argparse.Namespace, analysis: Analysis) -> tuple[str, str]:
    """The module's file, and what the names of the other files begin with."""
    settings = analysis.parser.grammar.declarations.settings
    folder = os.path.dirname(arguments.grammar)
    # A Bison file's own names are those of C files.
    declared = {
        name: os.path.join(folder, settings[name].value)
        for name in ("output", "file-prefix")
        if name in settings and not arguments.ignore_actions
    }
    prefix = arguments.file_prefix or declared.get("file-prefix")
    output = arguments.output or (
        None if arguments.file_prefix else declared.get("output")
    )
    if prefix is None:
        stem = (
            "stdin"
            if arguments.grammar == "-"
            else os.path.splitext(os.path.basename(arguments.grammar))[0]
        )
        prefix = os.path.join(os.path.dirname(output) if output else folder, stem)
        output = output or ("-" if arguments.grammar == "-" else None)
    return output or f"{prefix}_parser.py", prefix


def _reports(
    arguments: argparse.Namespace, analysis: Analysis, prefix: str
) -> dict[str, str]:
    files = {}
    if arguments.verbose or "verbose" in analysis.parser.grammar.declarations.settings:
        from pyacc._views.verbose import verbose_report

        files[f"{prefix}.output"] = verbose_report(analysis.table)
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
