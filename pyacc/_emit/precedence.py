"""Packs a precedence matrix, its handles and its prefixes for a generated parser."""

from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers
from pyacc._tables.precedence.handles import empty_derivations
from pyacc._tables.precedence.model import (
    OPERATOR,
    SIMPLE,
    WEAK,
    Handle,
    PrecedenceTable,
    Prefix,
)
from pyacc._tables.recovery import find_roles, has_error_rules, list_positions, sign_of

_TITLES = {
    SIMPLE: "A simple precedence parser, after Wirth and Weber.",
    WEAK: "A weak precedence parser, after Ichbiah and Morse.",
    OPERATOR: "An operator precedence parser, after Floyd.",
}


def driver(table: PrecedenceTable, reducers: Reducers) -> Driver:
    empty = empty_derivations(table.grammar)
    tables: dict[str, object] = {
        "_YY_COLUMNS": {symbol: index for index, symbol in enumerate(table.symbols)},
        "_YY_MATRIX": {row: _row(table, row) for row in table.symbols},
        "_YY_HANDLES": ";".join(
            _handle(table, handle, empty) for handle in table.handles
        ),
        "_YY_PREFIXES": ";".join(map(_prefix, table.prefixes)),
    }
    recovery = "rules" if has_error_rules(table.grammar) else "none"
    if table.method == OPERATOR:
        tables |= _operator_tables(table)
        if recovery == "none":
            recovery = "own"
            tables |= _repair_tables(table)
    options = {
        "recovery": recovery,
        "operators": table.method == OPERATOR,
        "weak": table.method == WEAK,
        "title": _TITLES[table.method],
    }
    return Driver("pyacc/drivers/precedence.py.j2", tables, options)


def _row(table: PrecedenceTable, row: int) -> str:
    """Where weak precedence has both < and =, either says to shift."""
    return "".join(table.matrix.get((row, column), ".")[0] for column in table.symbols)


def _handle(
    table: PrecedenceTable, handle: Handle, empty: dict[int, tuple[int, ...]]
) -> str:
    grammar = table.grammar
    rhs, absent = grammar.rules[handle.rule].rhs, handle.absent
    if handle.lhs == grammar.accept:
        rhs, absent = rhs[-2:-1], frozenset(() if handle.rhs else (0,))
    parts = []
    for position, symbol in enumerate(rhs):
        if position in absent:
            parts.append(",".join(map(str, empty[symbol])))
        else:
            parts.append("m" if grammar.symbols[symbol].helper == "midrule" else "s")
    symbols = " ".join(map(str, handle.rhs))
    return f"{handle.rule} {handle.lhs}/{symbols}/{' '.join(parts)}"


def _prefix(prefix: Prefix) -> str:
    preparations = {
        **prefix.before,
        **({-1: prefix.on_entry} if prefix.on_entry else {}),
    }
    fields = [
        (prefix.symbol,),
        [number for move in prefix.transitions.items() for number in move],
        prefix.complete,
        *((terminal, p.symbol, *p.actions) for terminal, p in preparations.items()),
    ]
    return "/".join(" ".join(map(str, field)) for field in fields)


def _operator_tables(table: PrecedenceTable) -> dict[str, object]:
    number_of = {handle: number for number, handle in enumerate(table.handles)}
    return {
        "_YY_PREFIX_USES: dict[int, int]": dict(table.prefix_uses),
        # Only the first link: the next is found in the same way.
        "_YY_CHAINS: dict[tuple[int, int], int]": {
            ends: number_of[chain[0]] for ends, chain in table.chains.items() if chain
        },
    }


def _repair_tables(table: PrecedenceTable) -> dict[str, object]:
    roles = find_roles(table)
    brackets: dict[int, list[int]] = {}
    for opening, closing in roles.brackets:
        brackets.setdefault(opening, []).append(closing)
    return {
        "_YY_OPERANDS: list[int]": list(roles.operands),
        "_YY_OPERATORS: list[int]": list(roles.operators),
        "_YY_BRACKETS: dict[int, list[int]]": brackets,
        "_YY_SIGNS: dict[int, str]": {
            s: sign_of(table, s) for pair in roles.brackets for s in pair
        },
        "_YY_LISTS: dict[int, int]": list_positions(table.grammar),
    }
