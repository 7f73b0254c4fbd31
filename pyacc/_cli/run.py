"""pyacc run: generate a parser in memory, and use it."""

from lexyacc._cli import (
    add_input_flags,
    load_for_run,
    new_parser,
    parse_arguments,
    reporting,
)
from pyacc._cli.options import add_grammar_flags, add_parser_flags, analyse_arguments
from pyacc._pipeline import write_module


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc run", "Parse some input, and print its value unless that is None."
    )
    add_grammar_flags(parser)
    add_input_flags(parser)
    add_parser_flags(parser)
    arguments = parse_arguments(parser, argv)
    if (
        arguments.grammar == "-"
        and arguments.text is None
        and arguments.input in (None, "-")
    ):
        parser.error("the grammar and the input cannot both come from stdin")
    with reporting(arguments) as log:
        analysis = analyse_arguments(arguments, log)
        text = write_module(analysis, log, format=False)
    module = load_for_run(text, "yy_parser", *analysis.sources)
    status: int = module._yy_run(
        arguments.input, arguments.text, arguments.quiet, arguments.encoding
    )
    return status
