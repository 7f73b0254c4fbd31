"""The flags that pyacc's commands share."""

import argparse
from collections.abc import Sequence

from lexyacc._command.cli import add_spec_flags
from lexyacc._text.diagnostics import Log
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from pyacc._pipeline import METHODS, Analysis, Options, analyse

COMMANDS = {
    "run": "parse some input, writing nothing",
    "check": "report errors and conflicts",
    "build": "generate the stale modules that pyproject.toml lists",
    "show": "show sets, items, tables, classes and diagrams",
    "trace": "show each step of a parse",
    "sample": "write random sentences",
    "transform": "rewrite a grammar as textbooks do",
    "report": "write all the views as one HTML file",
    "convert": "turn a lab in C, or PLY's modules, into specs for Python",
    "lsp": "the language server, for an editor to start",
    "play": "try a grammar in the browser, or export that as a site",
}


def add_grammar_flags(
    parser: argparse.ArgumentParser, more_methods: Sequence[str] = ()
) -> None:
    add = parser.add_argument
    add(
        "grammar",
        metavar="GRAMMAR",
        help="a .y file, or rules as in a book; - for stdin",
    )
    methods = [*METHODS, *more_methods]
    add(
        "--method",
        type=str.lower,
        choices=methods,
        metavar="NAME",
        help=f"{', '.join(methods)}; by default, lalr",
    )
    add("--lexer", metavar="SPEC", help="the scanner's .l file, in place of %%lexer")
    add(
        "--rewrite",
        action="store_true",
        help="for ll1 and descent: remove left recursion and common prefixes",
    )
    add(
        "--repair",
        action="store_true",
        help="mend syntax errors, by the fewest insertions and deletions",
    )
    add_notation_flag(parser)
    add_spec_flags(parser)


def add_notation_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--action-symbols",
        action="store_true",
        help="in book notation, [x] is output, not input",
    )


def add_parser_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--tree", action="store_true", help="build a parse tree, and run no action")
    add(
        "-t",
        "--debug",
        action="store_true",
        help="make the parser print each step to stderr",
    )


def source_of(arguments: argparse.Namespace) -> Source:
    # In a command that reads input too, --encoding may be meant for that alone.
    utf8_first = hasattr(arguments, "input")
    return read_source(arguments.grammar, arguments.encoding, utf8_first=utf8_first)


def options_of(arguments: argparse.Namespace) -> Options:
    lexer = arguments.lexer
    return Options(
        arguments.method,
        read_source(lexer, arguments.encoding, utf8_first=True) if lexer else None,
        arguments.rewrite,
        getattr(arguments, "tree", False),
        getattr(arguments, "debug", False),
        arguments.ignore_actions,
        arguments.max_states,
        arguments.encoding,
        getattr(arguments, "repair", False),
        arguments.action_symbols,
    )


def analyse_arguments(arguments: argparse.Namespace, log: Log) -> Analysis:
    return analyse(source_of(arguments), log, options_of(arguments))
