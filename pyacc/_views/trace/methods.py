"""Picks the tracer that goes with a table."""

from dataclasses import replace

from pyacc._grammar.glr import is_glr
from pyacc._grammar.model import Grammar
from pyacc._tables.ll.model import LLTable
from pyacc._tables.lr.model import LRTable
from pyacc._tables.precedence.model import PrecedenceTable
from pyacc._views.trace.ll import trace_ll
from pyacc._views.trace.lr import trace_lr
from pyacc._views.trace.model import Trace
from pyacc._views.trace.pda import Runs, trace_pda
from pyacc._views.trace.precedence import trace_precedence
from pyacc._views.trace.tokens import Input, with_input_faults


def trace_table(table: LRTable | LLTable | PrecedenceTable, given: Input) -> Trace:
    """The table must have been built without errors."""
    if isinstance(table, LRTable) and is_glr(table.grammar):
        from pyacc._views.glr.trace import trace_glr

        trace = trace_glr(table, given.tokens)
    elif isinstance(table, LRTable):
        trace = trace_lr(table, given.tokens)
    elif isinstance(table, LLTable):
        trace = trace_ll(table, given.tokens)
    else:
        trace = trace_precedence(table, given.tokens)
    return with_input_faults(trace, given)


def trace_automata(grammar: Grammar, given: Input) -> Runs:
    runs = trace_pda(grammar, given.tokens)
    return replace(
        runs,
        top_down=with_input_faults(runs.top_down, given),
        bottom_up=with_input_faults(runs.bottom_up, given),
    )
