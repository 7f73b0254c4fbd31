"""Packs an LL(1) table into strings that a generated parser decodes as it needs them."""

from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers
from pyacc._emit.top_down import lean_bodies, shared_options, shared_tables
from pyacc._tables.ll.model import LLTable


def driver(table: LLTable, reducers: Reducers) -> Driver:
    bodies = (" ".join(map(str, body)) for body in lean_bodies(table, reducers))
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
