"""The tables that the ll1 and descent drivers share."""

from pyacc._tables.ll_model import LLTable
from pyacc._tables.recovery import has_error_rules, list_positions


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
