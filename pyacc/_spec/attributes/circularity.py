"""Knuth's test for circular definitions (as corrected in 1971).

A summary says which inherited attributes of a nonterminal each synthesized one needs,
in some tree below it. The exact test keeps a summary for each kind of tree, and can take
exponential time. So it runs only if a cycle shows with all of a symbol's summaries
merged, which is the strong test of Kennedy and Warren (1976).
"""

from collections import deque
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import NamedTuple

from lexyacc._text.diagnostics import Log, Note, fail
from pyacc._grammar.model import Grammar
from pyacc._spec.attributes.equations import whole
from pyacc._spec.attributes.model import Occurrence, Production

# Attribute occurrences that the exact test may visit.
MAX_CIRCULARITY_WORK = 500_000

Summary = frozenset[tuple[str, str]]  # (synthesized, inherited that it needs)
_Graph = dict[Occurrence, list[Occurrence]]  # what each needs


class _Cycle(NamedTuple):
    production: Production
    path: list[Occurrence]  # each needs the next; the last is the first


def check_circularity(
    grammar: Grammar, productions: Sequence[Production], log: Log
) -> None:
    if _find_cycles(grammar, productions, merge=True):
        for cycle in _find_cycles(grammar, productions, merge=False):
            _report(grammar, cycle, log)


def _find_cycles(
    grammar: Grammar, productions: Sequence[Production], *, merge: bool
) -> list[_Cycle]:
    summaries: list[list[Summary]] = [
        [frozenset()] if grammar.is_terminal(symbol) else []
        for symbol in range(len(grammar.symbols))
    ]
    users: list[list[int]] = [[] for _ in grammar.symbols]
    for index, production in enumerate(productions):
        for symbol in dict.fromkeys(production.rule.rhs):
            users[symbol].append(index)
    cycles: dict[int, _Cycle] = {}
    pending = deque(range(len(productions)))
    waiting = set(pending)
    work = 0
    while pending:
        waiting.remove(index := pending.popleft())
        production = productions[index]
        lhs = production.rule.lhs
        for below in product(*(summaries[symbol] for symbol in production.rule.rhs)):
            graph = _dependencies(production, below)
            work += 0 if merge else 1 + len(graph) + len(summaries[lhs])
            if work > MAX_CIRCULARITY_WORK:
                _give_up(production)
            try:
                summary = _summarise(production, graph)
            except CycleError as error:
                cycles.setdefault(index, _Cycle(production, error.args[1][::-1]))
                break
            if _add(summaries[lhs], summary, merge):
                pending += [user for user in users[lhs] if user not in waiting]
                waiting.update(users[lhs])
    return [cycles[index] for index in sorted(cycles)]


def _add(known: list[Summary], summary: Summary, merge: bool) -> bool:
    """A summary that lies within another can show no new cycle."""
    if any(summary <= other for other in known):
        return False
    if merge:
        summary = summary.union(*known)
    known[:] = [*(other for other in known if not other <= summary), summary]
    return True


def _dependencies(production: Production, below: Sequence[Summary]) -> _Graph:
    graph = {
        target: list(equation.needs)
        for equation in production.equations
        for target in equation.defines
    }
    for position, summary in enumerate(below, 1):
        for synthesized, inherited in sorted(summary):
            needs = graph.setdefault(Occurrence(position, synthesized), [])
            needs.append(Occurrence(position, inherited))
    return graph


def _summarise(production: Production, graph: _Graph) -> Summary:
    lhs = production.signatures[0]
    from_above = {Occurrence(0, name): {name} for name in lhs.inherited}
    for occurrence in TopologicalSorter(graph).static_order():
        sources = from_above.setdefault(occurrence, set())
        sources.update(*(from_above[need] for need in graph.get(occurrence, ())))
    return frozenset(
        (synthesized, inherited)
        for synthesized in lhs.synthesized
        for inherited in from_above[Occurrence(0, synthesized)]
    )


def _give_up(production: Production) -> None:
    fail(
        production.rule.span,
        "the attributes may be circular, and there are too many cases to decide it",
        "give the alternatives of each symbol more alike dependencies",
    )


def _report(grammar: Grammar, cycle: _Cycle, log: Log) -> None:
    production, path = cycle
    places = {
        target: whole(equation.code)
        for equation in production.equations
        for target in equation.defines
    }
    first = next(path.index(target) for target in places if target in path)
    path = [*path[first:-1], *path[: first + 1]]
    notes = [
        Note(
            f"{target} needs {source} through the rules of "
            + grammar.name(production.symbol(target.position))
        )
        for target, source in zip(path, path[1:], strict=False)
        if target not in places
    ]
    message = "circular definition: " + " needs ".join(map(str, path))
    log.error(places[path[0]], message, *notes)
