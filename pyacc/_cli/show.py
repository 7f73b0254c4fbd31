"""pyacc show"""

import argparse

from lexyacc._command.cli import new_parser, parse_arguments, positive, reporting
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.files import read_source
from lexyacc._text.source import Source
from lexyacc._views.cli import add_view_flags, show_view
from lexyacc._views.model import View
from pyacc._cli.options import add_grammar_flags
from pyacc._grammar.model import Grammar
from pyacc._grammar.useless import drop_useless
from pyacc._pipeline import Options, build_table, method_of
from pyacc._spec.book.general import general_productions
from pyacc._spec.book.reader import parse_book
from pyacc._spec.reader import read_grammar
from pyacc._tables.ll.build import build_ll
from pyacc._tables.lr.build import LR_METHODS, build_lr
from pyacc._views.classes import class_view, general_class_view
from pyacc._views.diagram import diagram_view
from pyacc._views.lr_book import items_view
from pyacc._views.rules import grammar_view, graph_view, pda_view
from pyacc._views.sets import sets_view, with_rounds
from pyacc._views.tables import table_view

_VIEWS = {
    "grammar": "the numbered rules, as they were read",
    "sets": "nullable symbols, FIRST and FOLLOW",
    "items": "the item sets of an LR method",
    "table": "the parse table of any method",
    "class": "the Chomsky type, and which methods fit",
    "graph": "which symbol uses which",
    "diagram": "railroad diagrams",
    "forest": "every tree of an input, as one shared forest",
    "pda": "the top-down and the extended bottom-up pushdown automaton",
}
_OF_RULES = {
    "grammar": grammar_view,
    "graph": graph_view,
    "diagram": diagram_view,
    "pda": pda_view,
}


def main(argv: list[str]) -> int:
    epilog = "views:\n" + "\n".join(
        f"  {name:8} {text}" for name, text in _VIEWS.items()
    )
    parser = new_parser("pyacc show", "Show what follows from a grammar.", epilog)
    parser.add_argument("view", metavar="VIEW", choices=_VIEWS, help="see below")
    add_grammar_flags(parser)
    parser.add_argument(
        "-k",
        type=positive,
        metavar="N",
        help="for sets: N terminals; for class: also LL(N) and LR(N)",
    )
    add = parser.add_argument
    add("input", nargs="?", metavar="INPUT", help="for forest: a file; - for stdin")
    add("-e", dest="text", metavar="TEXT", help="for forest: the input itself")
    add("--steps", action="store_true", help="for sets: the rounds by which they grow")
    add("--start", metavar="NAME", help="for forest: which of several start symbols")
    add_view_flags(parser)
    arguments = parse_arguments(parser, argv)
    if arguments.k and arguments.view not in ("sets", "class"):
        parser.error("-k goes with `show sets` and `show class`")
    if arguments.steps and arguments.view != "sets":
        parser.error("--steps goes with `show sets`")
    if arguments.view == "forest":
        from pyacc._cli.forest import show_forest

        return show_forest(parser, arguments)
    if arguments.input:
        parser.error(f"unrecognized arguments: {arguments.input}")
    if arguments.text is not None or arguments.start:
        parser.error("-e and --start go with `show forest`; or try pyacc trace")
    if arguments.rewrite and arguments.view == "class":
        parser.error("`show class` judges the rules as written, so it has no --rewrite")
    if arguments.view == "items" and arguments.method not in (None, "glr", *LR_METHODS):
        parser.error(f"{arguments.method} has no item sets; try `show table`")
    with reporting(arguments) as log:
        view = _view(read_source(arguments.grammar, arguments.encoding), arguments, log)
    show_view(view, parser, arguments)
    return 0


def _view(source: Source, arguments: argparse.Namespace, log: Log) -> View:
    if arguments.view == "class" and (
        view := _beyond_context_free(source, log, arguments.k)
    ):
        return view
    grammar = read_grammar(
        source,
        log,
        ignore_actions=arguments.ignore_actions,
        action_symbols=arguments.action_symbols,
    )
    if arguments.view in ("items", "table"):
        return _table_view(drop_useless(grammar, log), arguments, log)
    if arguments.rewrite:
        grammar = _rewritten(drop_useless(grammar, log))
    if arguments.view == "sets":
        view = sets_view(grammar, arguments.k)
        return with_rounds(view, grammar, arguments.k) if arguments.steps else view
    if arguments.view == "class":
        return class_view(grammar, log, arguments.max_states, arguments.k)
    return _OF_RULES[arguments.view](grammar)


def _rewritten(grammar: Grammar) -> Grammar:
    """The rules that the LL(1) table is made from."""
    return build_ll(grammar, Log(), rewrite=True).rewritten


def _beyond_context_free(source: Source, log: Log, k: int | None) -> View | None:
    own = Log()
    try:
        book = parse_book(source, own)
    except SpecError:
        return (
            None  # it is in yacc's notation, or reading it again will say what is wrong
        )
    if all(len(rule.left) == 1 for rule in book.rules):
        return None
    log.diagnostics += own.diagnostics
    return general_class_view(*general_productions(book, log), k)


def _table_view(grammar: Grammar, arguments: argparse.Namespace, log: Log) -> View:
    """Conflicts are a part of what is shown, and no error."""
    method, limit = method_of(grammar, arguments.method), arguments.max_states
    if method not in LR_METHODS:
        options = Options(rewrite=arguments.rewrite, max_states=limit)
        return table_view(
            build_table(grammar, method, Log(progress=log.progress), options)
        )
    table = build_lr(
        grammar, method, log, max_states=limit, default_reductions="accepting"
    )
    return items_view(table) if arguments.view == "items" else table_view(table)
