"""The tree that %dprec and %merge make of a forest, and a second one if there is."""

from typing import Any

from lexyacc._base.record import record
from pyacc._grammar.glr import ranks_of
from pyacc._grammar.model import Grammar
from pyacc._tables.glr.forest import _yy_first_children, _yy_on_cycle, _yy_winners
from pyacc._tables.glr.graph import _YYEdge
from pyacc._views.trace.model import Tree
from pyacc._views.trace.recorder import MAX_STEPS, refuse_long_trace


@record
class Settled:
    tree: Tree
    second: Tree | None
    open: _YYEdge | None  # a phrase whose ambiguity nothing settles
    message: str = ""


def settle(grammar: Grammar, root: _YYEdge) -> Settled:
    ranks = ranks_of(grammar)
    merges = {n: rule.merge.value for n, rule in enumerate(grammar.rules) if rule.merge}
    choices: dict[_YYEdge, list[Any]] = {}
    unsettled = []

    def winners(edge: _YYEdge) -> list[Any]:
        choices[edge], is_settled = _yy_winners(edge, ranks, merges)
        unsettled.extend([] if is_settled else [edge])
        return choices[edge]

    if ring := _yy_on_cycle(root, winners, {}):
        how_many = "infinitely many trees, as it derives itself"
        return Settled(
            _tree(grammar, root, {}), None, ring, _said(grammar, ring, how_many)
        )
    taken = {edge: ways[0] for edge, ways in choices.items()}
    tree, second = _tree(grammar, root, taken), None
    forks = [edge for edge, ways in choices.items() if ways[1:]]
    if forks:  # the first is reached by all readings
        second = _tree(grammar, root, taken | {forks[0]: choices[forks[0]][1]})
    if not unsettled:
        return Settled(tree, second, None)
    message = _said(grammar, unsettled[0], "more than one tree")
    return Settled(tree, second, unsettled[0], message)


def _said(grammar: Grammar, edge: _YYEdge, how_many: str) -> str:
    return f"syntax is ambiguous: this {grammar.name(edge.state.symbol)} has {how_many}"


def _tree(grammar: Grammar, root: _YYEdge, taken: dict[_YYEdge, Any]) -> Tree:
    """Where no way is taken, it is the first that was found."""
    built: list[Tree] = []
    pending: list[Any] = [root]
    for _ in range(4 * MAX_STEPS):
        if not pending:
            return built[0]
        task = pending.pop()
        if not isinstance(task, _YYEdge):
            first = len(built) - task.length
            built[first:] = [Tree(task.lhs, task.number, tuple(built[first:]))]
        elif task.readings is None:
            built.append(Tree(task.item.symbol, token=task.item.token))
        else:
            rule, path = task.readings[0]
            rule, children = taken.get(task) or (rule, _yy_first_children(path))
            pending += [rule, *children[::-1]]
    refuse_long_trace(grammar)
