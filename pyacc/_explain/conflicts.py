"""All that there is to say about an LR table."""

from lexyacc._text.diagnostics import Log
from lexyacc._text.spelling import counted, join_words
from pyacc._explain.drawing import words
from pyacc._explain.expect import unexpected_disputes
from pyacc._explain.explain import explain_conflicts
from pyacc._explain.loops import Loop, find_loops
from pyacc._explain.model import DOT, Dispute
from pyacc._explain.unused import report_never_reduced, report_useless_precedence
from pyacc._explain.wording import describe, reduction_words
from pyacc._grammar.glr import is_glr
from pyacc._grammar.places import line_words
from pyacc._tables.lr.model import LRTable

MAX_LOOPS_SHOWN = 10


def report_conflicts(table: LRTable, log: Log) -> None:
    _report_disputes(table, unexpected_disputes(table, log), log)
    report_never_reduced(table, log)
    report_useless_precedence(table, log)
    # A GLR parser takes both ways, so how a conflict is settled says nothing about it.
    if not is_glr(table.grammar):
        for loop in find_loops(table)[:MAX_LOOPS_SHOWN]:
            _report_loop(table, loop, log)


def _report_disputes(table: LRTable, disputes: list[Dispute], log: Log) -> None:
    explanations = explain_conflicts(table, disputes, log.progress)
    log.diagnostics += [describe(table, explanation) for explanation in explanations]
    if len(explanations) < 2:
        return
    counts = {"shift/reduce": table.shift_reduce, "reduce/reduce": table.reduce_reduce}
    total = join_words(
        counted(n, f"{kind} conflict") for kind, n in counts.items() if n
    )
    left_out = len(disputes) - sum(len(each.disputes) for each in explanations)
    has_shift = any(dispute.winner is None for dispute in disputes)
    log.warning(
        table.grammar.source.name,
        f"{total} in all",
        *[f"{left_out:,} of them are not shown here; -v lists all"] * bool(left_out),
        category="conflicts-sr" if has_shift else "conflicts-rr",
    )


def _report_loop(table: LRTable, loop: Loop, log: Log) -> None:
    grammar = table.grammar
    if not grammar.is_terminal(loop.terminal):
        where = f"after {words(grammar, loop.word or ()) or 'the start'}, at an unknown token,"
    elif loop.word is None:
        where = f"with {grammar.name(loop.terminal)} next"
    else:
        where = f"at {words(grammar, (*loop.word, DOT, loop.terminal))}"
    steps = [
        f"{reduction_words(grammar, rule)}  ({line_words(grammar, grammar.rules[rule].span)})"
        for rule in dict.fromkeys(loop.rules)
    ]
    if loop.grows:
        advice = "a rule is left-recursive behind symbols that can be empty: make one of them read a token, or drop it"
    else:
        advice = "a symbol derives itself without a token: remove a rule of the cycle, or make a repeated part non-empty"
    log.error(
        grammar.rules[loop.rules[-1]].span,
        "the parser could reduce forever without reading a token",
        "\n".join([f"{where} it would reduce again and again by", *steps]),
        advice,
    )
