"""Conflicts without their examples, the search for which may take seconds."""

from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import join_words
from pyacc._explain.conflicts import report_conflicts
from pyacc._explain.expect import unexpected_disputes
from pyacc._explain.loops import find_loops
from pyacc._explain.wording import MAX_LISTED
from pyacc._tables.lr.model import LRTable

SEARCHING = "looking for an example…"


def report_briefly(table: LRTable, log: Log) -> None:
    grammar, counts = table.grammar, Log()
    disputes = unexpected_disputes(table, counts)
    # The examples of %message are parsed next, unless a loop has been reported.
    if not disputes or (grammar.declarations.repair and find_loops(table)):
        report_conflicts(table, log)
        return
    log.diagnostics += counts.diagnostics
    groups: dict[tuple[int, bool], dict[str, None]] = {}
    for dispute in disputes:
        names = groups.setdefault((dispute.loser, dispute.winner is None), {})
        names[grammar.name(dispute.terminal)] = None
    for (rule, shifts), names in groups.items():
        listed = [*names][:MAX_LISTED] + ["more"] * (len(names) > MAX_LISTED)
        log.warning(
            grammar.rules[rule].span,
            f"{'shift' if shifts else 'reduce'}/reduce conflict on {join_words(listed)}",
            SEARCHING,
            category="conflicts-sr" if shifts else "conflicts-rr",
        )
