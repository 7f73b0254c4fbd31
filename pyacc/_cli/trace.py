"""pyacc trace"""

import argparse
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from types import ModuleType

from lexyacc._command.cli import (
    new_parser,
    parse_arguments,
    print_diagnostics,
    reporting,
)
from lexyacc._text.diagnostics import Log, Note
from lexyacc._views.cli import add_trace_input, add_view_flags, show_view
from pyacc._cli.given import (
    as_scanned,
    errors_of,
    input_text,
    input_tokens,
    note_steering,
    refuse_two_stdins,
    scanning_module,
    start_index,
)
from pyacc._cli.options import (
    add_grammar_flags,
    analyse_arguments,
    options_of,
    source_of,
)
from pyacc._grammar.model import Grammar
from pyacc._pipeline import Analysis, analyse, read_written
from pyacc._tables.lr.model import LRTable
from pyacc._views.trace.methods import trace_automata, trace_table
from pyacc._views.trace.model import Trace, Tree
from pyacc._views.trace.trees import Attributes
from pyacc._views.trace.view import pda_trace_view, trace_view

_TRY_SEARCH = Note(
    "the table has conflicts, so the parser may miss a sentence; --method pda does not"
)


def main(argv: list[str]) -> int:
    parser = _argument_parser()
    arguments = parse_arguments(parser, argv)
    refuse_two_stdins(parser, arguments)
    if arguments.grammar.lower().endswith(".pda"):
        from pyacc._cli.pushdown import trace_pushdown

        return trace_pushdown(parser, arguments)
    if arguments.accept:
        parser.error("--accept goes with a pushdown automaton, in a .pda file")
    searches = arguments.method == "pda"
    with reporting(arguments) as log:
        grammar, analysis = (_for_search if searches else _for_table)(arguments, log)
        note_steering(grammar, "trace", log)
    start = start_index(grammar, arguments.start, parser)
    with reporting(arguments):
        name, text = input_text(arguments, analysis)
        module = scanning_module(analysis)
        given = input_tokens(grammar, text, start, analysis, module)
        if analysis and not searches:
            trace = trace_table(analysis.table, given)
            view = trace_view(
                trace, _attributes(trace, [trace.tree, trace.second_tree], module)
            )
        else:
            runs = trace_automata(grammar, given)
            trace = runs.top_down
            # The module's rules are numbered without the useless ones.
            fits = analysis and len(analysis.table.grammar.rules) == len(grammar.rules)
            trees = [trace.tree, runs.second_tree]
            view = pda_trace_view(
                runs, _attributes(trace, trees, module if fits else None)
            )
    if arguments.operation_tree and trace.tree:
        from pyacc._views.operations import with_operation_tree

        view = with_operation_tree(view, trace.grammar, trace.tree)
    show_view(view, parser, arguments)
    errors = errors_of(trace, as_scanned(name, text, analysis))
    if errors and not searches and analysis and _has_conflicts(analysis):
        errors[0] = replace(errors[0], notes=(*errors[0].notes, _TRY_SEARCH))
    print_diagnostics(errors, arguments.diagnostics)
    return int(not trace.accepted)


def _argument_parser() -> argparse.ArgumentParser:
    parser = new_parser(
        "pyacc trace",
        "Show each step of a parse, then its derivation and its tree. No action is run.",
        "--method pda searches, so it takes any grammar.\n"
        "In place of GRAMMAR, a .pda file holds a pushdown automaton or transducer.",
    )
    add_grammar_flags(parser, ["pda"])
    add_trace_input(parser)
    parser.add_argument(
        "--start", metavar="NAME", help="which of several start symbols"
    )
    parser.add_argument(
        "--operation-tree",
        action="store_true",
        help="also the tree of operators and operands",
    )
    parser.add_argument(
        "--accept",
        choices=("empty", "final", "both"),
        help="for a .pda file: by empty stack, final state, or both at once",
    )
    add_view_flags(parser)
    return parser


def _for_table(
    arguments: argparse.Namespace, log: Log
) -> tuple[Grammar, Analysis | None]:
    analysis = analyse_arguments(arguments, log)
    return analysis.table.grammar, analysis


def _for_search(
    arguments: argparse.Namespace, log: Log
) -> tuple[Grammar, Analysis | None]:
    """The grammar as written. It is analysed only if it may have a scanner."""
    source, options = source_of(arguments), options_of(arguments)
    grammar = read_written(source, log, options)
    declared = grammar.declarations
    has_code = declared.prologue or declared.epilogue
    if not (options.lexer or "lexer" in declared.settings or has_code):
        return grammar, None
    own = Log(progress=log.progress)
    analysis = analyse(source, own, replace(options, method="lalr"))
    # What LALR makes of the grammar does not matter here.
    log.diagnostics += [d for d in own.diagnostics if d.filename != source.name]
    return grammar, analysis


def _attributes(
    trace: Trace, trees: list[Tree | None], module: ModuleType | None
) -> Attributes:
    if not (trace.accepted and trace.grammar.declarations.attributes):
        return {}
    from pyacc._views.attribute_values import attribute_values

    with redirect_stdout(sys.stderr):
        found = [
            attribute_values(trace.grammar, tree, module) for tree in trees if tree
        ]
    return {node: values for each in found for node, values in each.items()}


def _has_conflicts(analysis: Analysis) -> bool:
    """That the parser settles one way."""
    table = analysis.table
    return (
        isinstance(table, LRTable)
        and bool(table.conflicts)
        and analysis.method != "glr"
    )
