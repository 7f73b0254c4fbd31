"""Tables for simple, weak and operator precedence."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.limit import MAX_STATES
from pyacc._tables.precedence.conditions import find_chains, violations
from pyacc._tables.precedence.declared import settle_matrix
from pyacc._tables.precedence.handles import find_handles, split_prefix_uses
from pyacc._tables.precedence.model import OPERATOR, PrecedenceTable
from pyacc._tables.precedence.prefixes import build_prefixes
from pyacc._tables.precedence.relations import edge_symbols, fill_matrix, find_blocks
from pyacc._tables.reasons import log_reasons


def build_precedence(
    grammar: Grammar, method: str, log: Log, *, max_states: int | None = None
) -> PrecedenceTable:
    """A grammar outside the class gets its errors in `log`, and a matrix all the same."""
    handles, reasons = find_handles(grammar)
    prefix_uses: dict[int, int] = {}
    if method == OPERATOR:
        handles, prefix_uses = split_prefix_uses(grammar, handles)
    table = PrecedenceTable(
        grammar, method, tuple(handles), prefix_uses, (), (), {}, ()
    )
    table = replace(
        table, leftmost=edge_symbols(table, 1), rightmost=edge_symbols(table, -1)
    )
    blocks = find_blocks(table)
    table = replace(table, matrix=fill_matrix(blocks))
    chains, faults = find_chains(table)
    if method == OPERATOR:
        table = replace(table, matrix=settle_matrix(table, blocks), chains=chains)
    reasons += [*violations(table, blocks), *faults]
    if not reasons:
        prefixes, reasons = build_prefixes(table, log, max_states or MAX_STATES)
        table = replace(table, prefixes=() if reasons else prefixes)
    verdict = f"not {method.replace('-', ' ')}: "
    distinct = {(reason.span, reason.message): reason for reason in reasons}.values()
    reasons = [replace(reason, message=verdict + reason.message) for reason in distinct]
    log_reasons(reasons, log)
    return replace(table, reasons=tuple(reasons))
