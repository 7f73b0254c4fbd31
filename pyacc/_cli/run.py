"""pyacc run: generate a parser in memory, and use it."""

from lexyacc._command.cli import (
    add_input_flags,
    new_parser,
    parse_arguments,
    reporting,
)
from lexyacc._command.run import run_generated
from lexyacc._text.spelling import join_words
from pyacc._cli.options import add_grammar_flags, add_parser_flags, analyse_arguments
from pyacc._pipeline import write_module


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc run", "Parse some input, and print its value unless that is None."
    )
    add_grammar_flags(parser)
    add_input_flags(parser)
    add_parser_flags(parser)
    parser.add_argument(
        "--start", metavar="NAME", help="one of several %%start symbols"
    )
    parser.add_argument(
        "--all", action="store_true", help="parse by GLR, and print each tree's value"
    )
    arguments = parse_arguments(parser, argv)
    arguments.method = arguments.method or ("glr" if arguments.all else None)
    if (
        arguments.grammar == "-"
        and arguments.text is None
        and arguments.input in (None, "-")
    ):
        parser.error("the grammar and the input cannot both come from stdin")
    with reporting(arguments) as log:
        analysis = analyse_arguments(arguments, log)
        text = write_module(analysis, log, format=False)
    starts = analysis.parser.starts
    if arguments.start not in (None, *starts):
        parser.error(f"--start must be {join_words(starts, 'or')}")
    if arguments.all and analysis.method != "glr":
        parser.error(f"--all needs a GLR parser, and the method is {analysis.method}")
    options = {"start": arguments.start} | ({"every": True} if arguments.all else {})
    return run_generated(arguments, text, "yy_parser", *analysis.sources, **options)
