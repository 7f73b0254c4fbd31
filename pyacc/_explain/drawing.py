"""A derivation as its leaves on one line, over a bracket for each phrase.

expr '+' expr • '+' expr
└─── expr ──┘
└──────── expr ────────┘
"""

from collections.abc import Iterable
from itertools import accumulate, groupby
from typing import NamedTuple

from lexyacc._base.record import record
from lexyacc._views.text import width
from pyacc._explain.model import DOT, Derivation, Explanation
from pyacc._grammar.model import Grammar

# Of phrases that each consist of the one before, more than this are abridged.
MAX_CHAIN = 5
MAX_BRACKET_LINES = 40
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


@record
class _Bracket:
    first: int
    last: int
    label: str


def draw(grammar: Grammar, tree: Derivation) -> list[str]:
    words, brackets = _flatten(grammar, tree)
    widths = [width(word) for word in words]
    for bracket in brackets:
        room = (
            sum(widths[bracket.first : bracket.last + 1]) + bracket.last - bracket.first
        )
        widths[bracket.last] += max(0, width(bracket.label) + 4 - room)
    starts = [0, *accumulate(each + 1 for each in widths)]
    lines = [
        " ".join(w + " " * (n - width(w)) for w, n in zip(words, widths, strict=True))
    ]
    depths = [0] * len(words)
    for bracket in brackets:
        columns = slice(bracket.first, bracket.last + 1)
        depth = max(depths[columns]) + 1
        depths[columns] = [depth] * len(depths[columns])
        lines += [""] * (depth + 1 - len(lines))
        start, end = starts[bracket.first], starts[bracket.last + 1] - 1
        fill = end - start - width(bracket.label) - 4
        drawn = f"└{'─' * (fill // 2)} {bracket.label} {'─' * (fill - fill // 2)}┘"
        lines[depth] += " " * (start - width(lines[depth])) + drawn
    if len(lines) > MAX_BRACKET_LINES:
        lines[MAX_BRACKET_LINES - 2 : -1] = ["..."]
    return [line.rstrip() for line in lines]


def _flatten(grammar: Grammar, tree: Derivation) -> tuple[list[str], list[_Bracket]]:
    """The leaves, and the phrases with the inner ones first."""
    words: list[str] = []
    brackets: list[_Bracket] = []
    pending: list[tuple[Derivation, int | None]] = [(tree, None)]
    while pending:
        node, first = pending.pop()
        name = spelled(grammar, node.symbol)
        if first is not None:
            brackets.append(_Bracket(first, len(words) - 1, name))
        elif node.rule is None and not node.vanishes:
            words += [name] if name else []
        else:
            if node.symbol != grammar.accept:
                pending.append((node, len(words)))
            pending += [(child, None) for child in reversed(node.children)]
            words += [] if node.children else ["ε"]
    return words, _abridged(brackets)


def _abridged(brackets: list[_Bracket]) -> list[_Bracket]:
    kept = []
    for (first, last), same in groupby(brackets, lambda b: (b.first, b.last)):
        chain = list(same)
        if len(chain) > MAX_CHAIN:
            chain[2:-2] = [_Bracket(first, last, "...")]
        kept += chain
    return kept
