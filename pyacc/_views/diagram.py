"""Railroad diagrams of a grammar, as text and as SVG."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import railroad

from lexyacc._views.model import Text, View
from lexyacc._views.text import one_line, width
from pyacc._grammar.model import Grammar
from pyacc._views.diagram_text import draw_text
from pyacc._views.diagram_tracks import Branch, Loop, Track, tracks_of

# For a symbol, the id of the element that its box leads to.
Anchor = Callable[[int], str | None]

_WIDEST_ROW = 760  # pixels; a longer sequence goes on in the next row
_TITLE_HEIGHT = 26

_STYLE = """\
text.title { font: bold 15px sans-serif; fill: #1c2330 }
.railroad-diagram path { stroke: #4a5568; stroke-width: 1.5; fill: none }
.railroad-diagram text { font: 14px monospace; text-anchor: middle; fill: #1c2330 }
.railroad-diagram rect { stroke: #4a5568; stroke-width: 1.5; fill: #e8effc }
.railroad-diagram .terminal rect { fill: #e6f5ea }
"""


def diagram_view(grammar: Grammar) -> View:
    tracks = tracks_of(grammar)
    return View(
        tuple(Text(draw_text(grammar, t), grammar.name(s)) for s, t in tracks.items()),
        {"diagrams": {grammar.name(s): _data(grammar, t) for s, t in tracks.items()}},
        svg=_sheet(grammar, tracks),
    )


def draw_svg(grammar: Grammar, track: Track, anchor: Anchor) -> str:
    """An <svg> element without a style sheet."""
    return _markup(_diagram(grammar, track, anchor))


def _data(grammar: Grammar, track: Track) -> list[object]:
    parts: list[object] = []
    for part in track:
        if isinstance(part, Branch):
            parts.append({"choice": [_data(grammar, o) for o in part.options]})
        elif isinstance(part, Loop):
            body, separator = _data(grammar, part.body), _data(grammar, part.separator)
            parts.append({"loop": body, "separator": separator})
        else:
            kind = "terminal" if grammar.is_terminal(part) else "nonterminal"
            parts.append({kind: grammar.name(part)})
    return parts


def _sheet(grammar: Grammar, tracks: Mapping[int, Track]) -> str:
    """All the diagrams in one file, one below the other."""
    pieces = []
    right = bottom = 10.0
    for symbol, track in tracks.items():
        name = one_line(grammar.name(symbol))
        diagram = _diagram(grammar, track, lambda symbol: None)
        pieces.append(
            f'<g transform="translate(10 {bottom:.0f})">'
            f'<text class="title" y="18">{escape(name)}</text>'
            f'<g transform="translate(0 {_TITLE_HEIGHT})">{_markup(diagram)}</g></g>\n'
        )
        right = max(right, float(diagram.attrs["width"]), 11 * width(name))
        bottom += _TITLE_HEIGHT + float(diagram.attrs["height"]) + 10
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{right + 20:.0f}" height="{bottom:.0f}">\n<style>\n{_STYLE}</style>\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{"".join(pieces)}</svg>\n'
    )


def _markup(diagram: Any) -> str:
    pieces: list[str] = []
    diagram.writeSvg(pieces.append)
    # The library leaves > alone, which XML does not allow after ]].
    return "".join(pieces).replace("]]>", "]]&gt;")


def _diagram(grammar: Grammar, track: Track, anchor: Anchor) -> Any:
    return railroad.Diagram(_Builder(grammar, anchor).track(track)).format(8)


class _Builder:
    def __init__(self, grammar: Grammar, anchor: Anchor) -> None:
        self.grammar = grammar
        self.anchor = anchor

    def track(self, track: Track, backwards: bool = False) -> Any:
        """The way back of a loop is travelled from right to left."""
        if not track:
            return railroad.Skip()
        items = [self._part(part, backwards) for part in track]
        if len(items) == 1:
            return items[0]
        if backwards:
            return railroad.Sequence(*reversed(items))
        rows = [railroad.Sequence(*row) for row in _rows(items)]
        return rows[0] if len(rows) == 1 else railroad.Stack(*rows)

    def _part(self, part: int | Branch | Loop, backwards: bool) -> Any:
        if isinstance(part, Branch):
            return railroad.Choice(0, *(self.track(o, backwards) for o in part.options))
        if isinstance(part, Loop):
            body = self.track(part.body, backwards)
            return railroad.OneOrMore(body, self.track(part.separator, not backwards))
        name, anchor = one_line(self.grammar.name(part)), self.anchor(part)
        terminal = self.grammar.is_terminal(part)
        box = (railroad.Terminal if terminal else railroad.NonTerminal)(name)
        if anchor is not None:
            # The library's own href writes the text twice and leaves out the box.
            box.name, box.attrs["href"] = "a", f"#{anchor}"
        box.width += (width(name) - len(name)) * railroad.CHAR_WIDTH
        return box


def _rows(items: list[Any]) -> list[list[Any]]:
    rows: list[list[Any]] = [[]]
    used = 0.0
    for item in items:
        if rows[-1] and used + item.width > _WIDEST_ROW:
            rows.append([])
            used = 0
        rows[-1].append(item)
        used += item.width + 20
    return rows
