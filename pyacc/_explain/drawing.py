"""A derivation as its leaves on one line, over a bracket for each phrase.

expr '+' expr • '+' expr
└─── expr ──┘
└──────── expr ────────┘
"""

from collections.abc import Iterable
from typing import NamedTuple

from lexyacc._views.text import width
from pyacc._explain.brackets import _yy_draw
from pyacc._explain.model import DOT, Derivation, Explanation
from pyacc._grammar.model import Grammar

MAX_WORDS = 60


def spelled(grammar: Grammar, symbol: int) -> str:
    """A symbol in the user's words; nothing for one that selects a start symbol."""
    if symbol == DOT:
        return "•"
    helper = grammar.symbols[symbol].helper
    return {"midrule": "{...}", "selector": ""}.get(helper or "", grammar.name(symbol))


def words(grammar: Grammar, symbols: Iterable[int]) -> str:
    """Of a very long string, only the part around the dot is shown."""
    names = [name for symbol in symbols if (name := spelled(grammar, symbol))]
    dot = names.index("•") if "•" in names else 0
    if len(names) > dot + MAX_WORDS:
        names[dot + MAX_WORDS :] = ["..."]
    if dot > MAX_WORDS:
        names[: dot - MAX_WORDS] = ["..."]
    return " ".join(names)


def focus(explanation: Explanation) -> tuple[Derivation, ...]:
    """The two trees without the context that they share."""
    spines = [_measured(reading.derivation) for reading in explanation.readings or ()]
    kept: tuple[Derivation, ...] = ()
    same_rule = True
    for one, other in zip(*spines, strict=False):
        if explanation.ambiguous:
            is_enough = one.node.symbol == other.node.symbol and one[2:] == other[2:]
        else:
            is_enough = same_rule and one.after > 0 and other.after > 0
        if not is_enough:
            break
        kept = one.node, other.node
        same_rule = (one.node.rule, one.position) == (other.node.rule, other.position)
    return kept


class _Level(NamedTuple):
    """A node above the dot, and how many of its leaves lie on each side."""

    node: Derivation
    position: int  # of the child that leads to the dot
    before: int
    after: int


def _measured(tree: Derivation) -> list[_Level]:
    levels: list[_Level] = []
    before = after = 0
    for node in reversed(tree.spine()):
        if levels:
            position = node.children.index(levels[-1].node)
        else:
            position = [child.symbol for child in node.children].index(DOT)
        before += sum(len(child.leaves()) for child in node.children[:position])
        after += sum(len(child.leaves()) for child in node.children[position + 1 :])
        levels.append(_Level(node, position, before, after))
    return levels[::-1]


def draw(grammar: Grammar, tree: Derivation) -> list[str]:
    return _yy_draw(*_flatten(grammar, tree), width)


def _flatten(
    grammar: Grammar, tree: Derivation
) -> tuple[list[str], list[tuple[int, int, str]]]:
    """The leaves, and the phrases with the inner ones first."""
    words: list[str] = []
    brackets: list[tuple[int, int, str]] = []
    pending: list[tuple[Derivation, int | None]] = [(tree, None)]
    while pending:
        node, first = pending.pop()
        name = spelled(grammar, node.symbol)
        if first is not None:
            brackets.append((first, len(words) - 1, name))
        elif node.rule is None and not node.vanishes:
            words += [name] if name else []
        else:
            if node.symbol != grammar.accept:
                pending.append((node, len(words)))
            pending += [(child, None) for child in reversed(node.children)]
            words += [] if node.children else ["ε"]
    return words, brackets
