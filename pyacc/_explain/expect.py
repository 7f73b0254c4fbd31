"""%expect and %expect-rr, for the grammar and for single rules, counted as by Bison."""

from collections import Counter

from lexyacc._text.diagnostics import Log, Place
from pyacc._explain.disputes import disputes_of
from pyacc._explain.model import Dispute
from pyacc._tables.lr.model import LRTable

_KINDS = ("shift/reduce", "reduce/reduce")


def unexpected_disputes(table: LRTable, log: Log) -> list[Dispute]:
    """Report each count that is wrong, and return the conflicts that none accounts for."""
    settings = table.grammar.declarations.settings
    declared = [settings.get("expect"), settings.get("expect-rr")]
    found = table.shift_reduce, table.reduce_reduce
    as_expected = [False, False]
    for kind in (0, 1):
        # Declaring one count says that the other is 0.
        if setting := declared[kind] or declared[1 - kind]:
            expected = int(setting.value) if declared[kind] else 0
            as_expected[kind] = _check(log, setting.span, kind, found[kind], expected)
    accounted = _accounted_rules(table, log)
    return [
        dispute
        for dispute in disputes_of(table)
        if not as_expected[kind := int(dispute.winner is not None)]
        and accounted[kind].isdisjoint((dispute.winner, dispute.loser))
    ]


def _accounted_rules(table: LRTable, log: Log) -> tuple[set[int], set[int]]:
    found: tuple[Counter[int], Counter[int]] = Counter(), Counter()
    for conflict in table.conflicts:
        for number in conflict.rules:
            found[0][number] += conflict.shifts
            found[1][number] += len(conflict.rules) - 1
    accounted: tuple[set[int], set[int]] = set(), set()
    for number, rule in enumerate(table.grammar.rules):
        if rule.expect is not None or rule.expect_rr is not None:
            for kind, expected in enumerate((rule.expect or 0, rule.expect_rr or 0)):
                count = found[kind][number]
                if _check(log, rule.span, kind, count, expected, " for this rule"):
                    accounted[kind].add(number)
    return accounted


def _check(
    log: Log, place: Place, kind: int, found: int, expected: int, scope: str = ""
) -> bool:
    if found != expected:
        log.error(
            place,
            f"{_KINDS[kind]} conflicts{scope}: {found} found, {expected} expected",
        )
    return found == expected
