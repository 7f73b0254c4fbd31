"""pyacc show forest"""

import argparse
from dataclasses import replace

from lexyacc._command.cli import print_diagnostics, reporting
from lexyacc._views.cli import show_view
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
from pyacc._cli.options import analyse_arguments
from pyacc._tables.lr.model import LRTable
from pyacc._views.glr.forest import forest_view
from pyacc._views.glr.trace import whole_forest


def show_forest(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> int:
    refuse_two_stdins(parser, arguments)
    arguments.method = arguments.method or "glr"
    with reporting(arguments) as log:
        analysis = analyse_arguments(arguments, log)
        # Conflicts are what makes a forest, and no news here.
        log.diagnostics[:] = [
            each
            for each in log.diagnostics
            if not (each.category or "").startswith("conflicts-")
        ]
        note_steering(analysis.table.grammar, "forest", log)
    table = analysis.table
    if not isinstance(table, LRTable):
        parser.error(f"a forest is made on an LR table, and {table.method} has none")
    start = start_index(table.grammar, arguments.start, parser)
    with reporting(arguments):
        name, text = input_text(arguments, analysis)
        module = scanning_module(analysis)
        given = input_tokens(table.grammar, text, start, analysis, module)
        trace, root = whole_forest(table, given.tokens)
    faults = sorted((*given.faults, *trace.faults), key=lambda fault: fault.position)
    source = as_scanned(name, text, analysis)
    errors = errors_of(replace(trace, faults=(*faults,)), source)
    if root and not errors:
        show_view(forest_view(table.grammar, root, given.tokens), parser, arguments)
    print_diagnostics(errors, arguments.diagnostics)
    return int(bool(errors))
