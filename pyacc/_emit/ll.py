"""Packs an LL(1) table into strings that a generated parser decodes as it needs them."""

from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers
from pyacc._emit.top_down import shared_options, shared_tables
from pyacc._grammar.model import ERROR
from pyacc._grammar.sets import compute_sets
from pyacc._tables.ll_model import LLTable


def driver(table: LLTable, reducers: Reducers) -> Driver:
    idle = _idle_markers(table, reducers)
    bodies = (
        " ".join(str(i) for i in p.body if i not in idle) for p in table.productions
    )
    rows = (_row(table, symbol) for symbol in table.rewritten.nonterminals)
    return Driver(
        "pyacc/drivers/ll.py.j2",
        {
            "_YY_PREDICTIONS": ";".join(rows),
            "_YY_BODIES": ";".join(bodies),
            **shared_tables(table),
        },
        {**shared_options(table), "fused": True},
    )


def _row(table: LLTable, symbol: int) -> str:
    """The empty production comes last, for every terminal that is not barred."""
    choices = table.choices(symbol)
    entries = [(terminals, number) for number, terminals in choices.items()]
    default = table.only_production(symbol)
    if default is None:
        default = table.empty_production(symbol)
    if default is not None:
        entries.append((~table.barred[symbol], default))
    return " ".join(f"{terminals:x} {number}" for terminals, number in entries)


def _idle_markers(table: LLTable, reducers: Reducers) -> set[int]:
    """Those of rules that only hand a value on. Recovery counts on any before `error`."""
    follow = compute_sets(table.grammar).follow
    return {
        ~number
        for number, rule in enumerate(table.grammar.rules)
        if len(rule.rhs) == 1 and not reducers.is_called(number)
        if not follow[rule.rhs[0]] >> ERROR & 1
    }
