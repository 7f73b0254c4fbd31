"""Runs of the two pushdown automata that `show pda` prints.

Both are nondeterministic. The search finds a tree, and the tree tells each of them
which move to choose.
"""

from collections.abc import Sequence

from lexyacc._base.record import record
from pyacc._grammar.model import END, Grammar
from pyacc._views.trace.earley import Search, search
from pyacc._views.trace.model import InputToken, Trace, Tree
from pyacc._views.trace.recorder import Recorder


@record
class Runs:
    """If the input is rejected, these are runs that read as much of it as any can."""

    top_down: Trace
    bottom_up: Trace
    second_tree: Tree | None


def trace_pda(grammar: Grammar, tokens: Sequence[InputToken]) -> Runs:
    found = search(grammar, tokens)
    return Runs(
        _top_down(Recorder(grammar, "pda", "leftmost", tokens), found),
        _bottom_up(Recorder(grammar, "pda", "rightmost", tokens), found),
        found.trees[1] if len(found.trees) > 1 else None,
    )


def _top_down(recorder: Recorder, found: Search) -> Trace:
    grammar, notation = recorder.grammar, recorder.notation
    stack = [notation.names[recorder.choose_start()]]
    for tree in found.trees[:1] or found.unfinished:
        for node in tree.walk():
            if node.rule is None:
                recorder.step(stack, f"match {stack[-1]}")
                recorder.advance()
                stack.pop()
            else:
                action = f"expand {notation.numbered(node.rule)}"
                recorder.step(stack, action, node.rule)
                rhs = grammar.rules[node.rule].rhs
                stack[-1:] = [notation.names[symbol] for symbol in reversed(rhs)]
    return _finish(recorder, stack, found)


def _bottom_up(recorder: Recorder, found: Search) -> Trace:
    notation = recorder.notation
    recorder.choose_start()
    stack = [notation.names[END]]
    finished = [child for tree in found.unfinished for child in tree.children]
    for tree in found.trees[:1] or finished:
        for node in tree.walk_up():
            if node.rule is None:
                recorder.step(stack, f"shift {notation.names[node.symbol]}")
                recorder.advance()
            else:
                recorder.step(
                    stack, f"reduce {notation.numbered(node.rule)}", node.rule
                )
            stack[len(stack) - len(node.children) :] = [notation.names[node.symbol]]
    return _finish(recorder, stack, found)


def _finish(recorder: Recorder, stack: list[str], found: Search) -> Trace:
    if not found.trees:
        message = recorder.unexpected(found.expected)
        recorder.error(stack, message if found.expected else "the language is empty")
        return recorder.finish(False)
    recorder.step(stack, "accept")
    return recorder.finish(True, found.trees[0])
