"""Trees as SVG. They need no Graphviz, and the stepper can grow them node by node."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from markupsafe import Markup, escape

from lexyacc._base.record import record
from lexyacc._views.text import one_line, width

MAX_TREE_NODES = 2_000

_CHARACTER_WIDTH = 8
_PADDING = 14
_GAP = 8
_HEIGHT = 22
_LEVEL = 40

_Node = TypeVar("_Node")


@record
class Box:
    label: str
    is_terminal: bool
    anchor: str | None = None
    step: int | None = None  # of the trace, at which the node comes to be
    is_mark: bool = False  # no node, but a place between two


def tree_svg(
    root: _Node,
    children: Callable[[_Node], Sequence[_Node]],
    box: Callable[[_Node], Box],
) -> Markup | None:
    """None if the tree is too large to draw."""
    nodes, depths = [root], [0]
    families: list[range] = []
    for node, depth in zip(nodes, depths, strict=True):  # both grow meanwhile
        own = children(node)
        families.append(range(len(nodes), len(nodes) + len(own)))
        nodes += own
        depths += [depth + 1] * len(own)
        if len(nodes) > MAX_TREE_NODES:
            return None
    boxes = list(map(box, nodes))
    widths = [
        _CHARACTER_WIDTH * width(one_line(b.label)) + _PADDING * (not b.is_mark)
        for b in boxes
    ]
    middles, total = _place(widths, families)
    tops = [2 + depth * _LEVEL for depth in depths]
    pieces = []
    for parent, family in enumerate(families):
        for child in (c for c in family if not boxes[c].is_mark):
            # A branch exists once both of its ends do.
            steps = [
                s for s in (boxes[parent].step, boxes[child].step) if s is not None
            ]
            pieces.append(
                f'<path{_when(max(steps, default=None))} d="M{middles[parent]} '
                f'{tops[parent] + _HEIGHT}L{middles[child]} {tops[child]}"/>'
            )
    pieces += map(_box, boxes, middles, tops, widths)
    size = total, tops[-1] + _HEIGHT + 2
    opening = '<svg class="tree" width="{0}" height="{1}" viewBox="0 0 {0} {1}">'
    return Markup(f"{opening.format(*size)}{''.join(pieces)}</svg>")


def _place(widths: list[int], families: list[range]) -> tuple[list[int], int]:
    """Each subtree gets a strip of its own. Parents come before their children."""
    strips = [own + _GAP for own in widths]
    for node in reversed(range(len(widths))):
        strips[node] = max(strips[node], sum(strips[c] for c in families[node]))
    lefts = [0] * len(widths)
    for node, family in enumerate(families):
        left = lefts[node] + (strips[node] - sum(strips[c] for c in family)) // 2
        for child in family:
            lefts[child] = left
            left += strips[child]
    middles = [left + strip // 2 for left, strip in zip(lefts, strips, strict=True)]
    for node in reversed(range(len(widths))):
        if family := families[node]:
            reach = (strips[node] - widths[node] - _GAP) // 2
            shift = (middles[family[0]] + middles[family[-1]]) // 2 - middles[node]
            middles[node] += max(-reach, min(reach, shift))
    return middles, strips[0]


def _when(step: int | None) -> str:
    return "" if step is None else f' data-step="{step}"'


def _box(box: Box, middle: int, top: int, size: int) -> str:
    if box.is_mark:
        return f'<circle class="mark" cx="{middle}" cy="{top + _HEIGHT // 2}" r="4"/>'
    tag, link = ("a", f' href="#{box.anchor}"') if box.anchor else ("g", "")
    style, radius = (' class="terminal"', 10) if box.is_terminal else ("", 2)
    return (
        f"<{tag}{link}{style}{_when(box.step)}>"
        f'<rect x="{middle - size // 2}" y="{top}" width="{size}" height="{_HEIGHT}" '
        f'rx="{radius}"/><text x="{middle}" y="{top + 15}">'
        f"{escape(one_line(box.label))}</text></{tag}>"
    )
