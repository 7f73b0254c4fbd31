"""The tables that the ll1 and descent drivers share."""

from pyacc._emit.reducers import Reducers
from pyacc._grammar.model import ERROR
from pyacc._grammar.sets import compute_sets
from pyacc._tables.ll.model import LLTable
from pyacc._tables.recovery import has_error_rules, list_positions


def lean_bodies(table: LLTable, reducers: Reducers) -> list[tuple[int, ...]]:
    """Without the markers of rules that only hand a value on.

    One that `error` can follow stays, as recovery tells its places apart by them.
    """
    follow = compute_sets(table.grammar).follow
    idle = {
        ~number
        for number, rule in enumerate(table.grammar.rules)
        if len(rule.rhs) == 1 and not reducers.is_called(number)
        if not follow[rule.rhs[0]] >> ERROR & 1
    }
    return [tuple(i for i in p.body if i not in idle) for p in table.productions]


def shared_options(table: LLTable) -> dict[str, object]:
    return {
        # By the grammar's `error` rules, or by the method's own means.
        "recovery": "rules" if has_error_rules(table.grammar) else "own",
        "names": tuple(symbol.name for symbol in table.rewritten.symbols),
    }


def shared_tables(table: LLTable) -> dict[str, object]:
    grammar, sets = table.rewritten, table.sets
    nonterminals = grammar.nonterminals[1:]
    tables: dict[str, object] = {
        "_YY_START_SYMBOLS": tuple(start.symbol for start in grammar.starts),
        "_YY_CHOICELESS: set[int]": {
            symbol
            for symbol in nonterminals
            if table.only_production(symbol) is not None
        },
    }
    if not has_error_rules(table.grammar):
        tables["_YY_FIRST_AND_FOLLOW"] = ";".join(
            f"{first:x} {follow:x}"
            for first, follow in zip(sets.first, sets.follow, strict=True)
        )
        tables["_YY_WAYS_OUT: dict[int, int]"] = {
            symbol: terminal
            for symbol in nonterminals
            if (terminal := table.way_out(symbol)) is not None
        }
        tables["_YY_LISTS: dict[int, int]"] = list_positions(table.grammar)
    return tables
