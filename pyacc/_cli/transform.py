"""pyacc transform"""

from lexyacc._command.cli import (
    add_spec_flags,
    new_parser,
    parse_arguments,
    reporting,
    write_stdout,
)
from lexyacc._text.diagnostics import Log
from lexyacc._text.files import read_source
from lexyacc._views.cli import add_view_flags, chosen_format, show_view
from lexyacc._views.formats import render_view
from pyacc._cli.options import add_notation_flag
from pyacc._grammar.model import Grammar
from pyacc._grammar.transform.steps import STEPS, transform
from pyacc._spec.reader import read_grammar
from pyacc._views.transformed import transform_view

_EPILOG = """steps, applied in the order given:
  useless         drop symbols that derive no terminals, then unreachable ones
  epsilon         remove rules such as A -> ε
  chain           remove rules such as A -> B
  left-recursion  remove left recursion, indirect too
  left-factor     merge alternatives that begin alike"""


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc transform", "Print another grammar for the same language.", _EPILOG
    )
    parser.add_argument(
        "grammar", metavar="GRAMMAR", help="a .y or .g file; - for stdin"
    )
    parser.add_argument(
        "names", metavar="STEP", nargs="+", choices=STEPS, help="see below"
    )
    parser.add_argument("--steps", action="store_true", help="show the working")
    parser.add_argument(
        "--no-epsilon",
        action="store_true",
        help="left-recursion: give the form with no empty rule",
    )
    add_notation_flag(parser)
    add_view_flags(parser)
    add_spec_flags(parser)
    arguments = parse_arguments(parser, argv)
    if arguments.no_epsilon and "left-recursion" not in arguments.names:
        parser.error("--no-epsilon goes with left-recursion; or use the step epsilon")
    with reporting(arguments) as log:
        source = read_source(arguments.grammar, arguments.encoding)
        grammar = read_grammar(
            source,
            log,
            ignore_actions=arguments.ignore_actions,
            action_symbols=arguments.action_symbols,
        )
        outcomes = transform(grammar, arguments.names, arguments.no_epsilon)
        _note_losses(grammar, outcomes[-1].grammar, log)
    view = transform_view(arguments.names, outcomes, arguments.steps)
    if chosen_format(arguments) == "text" and arguments.output in (None, "-"):
        write_stdout(render_view(view, "text"))  # it must read back, so it is UTF-8
    else:
        show_view(view, parser, arguments)
    return 0


def _note_losses(before: Grammar, after: Grammar, log: Log) -> None:
    def has_precedence(grammar: Grammar) -> bool:
        return any(symbol.precedence for symbol in grammar.symbols)

    name = before.source.name
    if any(rule.semantics for rule in before.rules[len(before.starts) :]):
        log.note(name, "only the rules are kept: actions and translations are left out")
    if has_precedence(before) and not has_precedence(after):
        log.note(
            name, "precedence is left out, as it does not carry over to the new rules"
        )
    if len(before.starts) > 1:
        start = before.name(before.starts[0].symbol)
        log.note(name, f"book notation has one start symbol, so only {start} is one")
