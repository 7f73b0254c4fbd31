"""The LR driver's tables with the forks taken out, and the tables for the forks."""

from lexyacc._base.record import record
from lexyacc._module.frame import origin
from pyacc._emit import lr
from pyacc._emit.driver import Driver
from pyacc._emit.glr.merges import merge_names
from pyacc._emit.glr.predicates import context_depths, predicate_table
from pyacc._emit.glr.rescan import can_scan_again
from pyacc._emit.parser import Parser
from pyacc._explain.drawing import spelled
from pyacc._grammar.glr import ranks_of
from pyacc._tables.glr.forks import Fork, cyclic_symbols, find_forks, without_forks
from pyacc._tables.lr.model import LRTable


@record
class Parts:
    """The `glr` of the templates: which parts of the run time a grammar needs."""

    merges: dict[int, str]  # by rule, the name of the function
    predicates: bool
    reads_values: bool  # a predicate may read the value of a nonterminal
    is_cyclic: bool
    rescans: bool


def driver(table: LRTable, parser: Parser) -> Driver:
    grammar, forks = table.grammar, find_forks(table)
    single = lr.driver(without_forks(table, forks), parser.reducers)
    predicates = {} if parser.tree else predicate_table(grammar)
    parts = Parts(
        merge_names(grammar),
        bool(predicates),
        any(entry[1:] for entry in predicates.values()),
        bool(cyclic_symbols(grammar)),
        can_scan_again(parser),
    )
    names = (spelled(grammar, symbol) for symbol in range(len(grammar.symbols)))
    tables: dict[str, object] = {
        "_YY_FORKS: dict[int, str]": {n: _packed(fork) for n, fork in forks.items()},
        "_YY_RANKS: dict[int, int]": ranks_of(grammar),
        "_YY_SYMBOL_NAMES": "\n".join(name.replace("\n", " ") for name in names),
        "_YY_RULE_PLACES": "/".join(origin(rule.span) for rule in grammar.rules),
    }
    if predicates:
        tables["_YY_PREDICATES: dict[int, tuple[int, ...]]"] = predicates
    if parts.merges or parts.reads_values:
        tables["_YY_CONTEXT: dict[int, int]"] = context_depths(grammar)
    return Driver(
        "pyacc/glr/driver.py.j2",
        {**single.tables, **tables},
        {**single.options, "name": "_YYSingle", "glr": parts},
    )


def _packed(fork: Fork) -> str:
    numbers = fork.terminals, fork.shifts, *(n for r in fork.reductions for n in r)
    return " ".join(f"{number:x}" for number in numbers)
