"""pyacc trace M.pda"""

import argparse

from lexyacc._command.cli import reporting
from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Source
from lexyacc._views.cli import show_view
from pyacc._cli.given import input_text
from pyacc._cli.options import source_of
from pyacc._emit.splitting import _yy_split
from pyacc._views.pushdown.reader import read_pushdown
from pyacc._views.pushdown.search import MAX_ITEMS, TooLong, find_run
from pyacc._views.pushdown.view import run_view
from pyacc._views.trace.recorder import MAX_STEPS

_OF_GRAMMARS = "lexer", "rewrite", "start", "operation_tree", "action_symbols", "repair"


def trace_pushdown(
    parser: argparse.ArgumentParser, arguments: argparse.Namespace
) -> int:
    for name in *_OF_GRAMMARS, *["method"] * (arguments.method != "pda"):
        if getattr(arguments, name, None):
            parser.error(
                f"--{name.replace('_', '-')} is for a grammar, not a .pda file"
            )
    with reporting(arguments) as log:
        automaton = read_pushdown(source_of(arguments), arguments.accept, log)
        name, text = input_text(arguments)
        given = Source.from_text(text, name)
        alphabet = {move.read for move in automaton.moves if move.read}
        is_empty = given.text.strip() == "ε" and "ε" not in alphabet
        places = (
            []
            if is_empty
            else [given.span(*p) for _, *p in _yy_split(given.text[:-1], alphabet)]
        )
        symbols = [place.text for place in places]
        try:
            run = find_run(automaton, symbols)
            view, read = run_view(automaton, symbols, run)
        except TooLong:
            limits = f"{MAX_STEPS:,} moves and {MAX_ITEMS:,} steps of search"
            fail(name, f"this input takes more than the {limits} that a trace may have")
    show_view(view, parser, arguments)
    with reporting(arguments) as log:
        if read < len(symbols):
            log.error(places[read], f"no run reads this {symbols[read]}")
        elif not run.accepted:
            log.error(given.span(len(given.text) - 1), "no run accepts at the end")
    return 0
