"""Railroad tracks drawn with box characters, which railroad-diagrams 3.0 cannot do."""

from collections.abc import Sequence

from lexyacc._base.record import record
from lexyacc._views.text import one_line, width
from pyacc._grammar.model import Grammar
from pyacc._views.diagram_tracks import Branch, Loop, Track


@record
class _Drawing:
    """Lines of one width. The rail comes in and goes out on the line `rail`."""

    lines: tuple[str, ...]
    rail: int
    width: int

    def widened(self, columns: int) -> "_Drawing":
        more = columns - self.width
        lines = (
            line + ("─" if row == self.rail else " ") * more
            for row, line in enumerate(self.lines)
        )
        return _Drawing(tuple(lines), self.rail, columns)


def draw_text(grammar: Grammar, track: Track) -> str:
    whole = _in_a_row([_rail("├"), _track(grammar, track), _rail("┤")])
    return "\n".join(line.rstrip() for line in whole.lines)


def _rail(text: str) -> _Drawing:
    return _Drawing((text,), 0, len(text))


def _track(grammar: Grammar, track: Track, backwards: bool = False) -> _Drawing:
    drawings = [_rail("─")]
    for part in reversed(track) if backwards else track:
        drawings += _part(grammar, part, backwards), _rail("─")
    return _in_a_row(drawings)


def _part(grammar: Grammar, part: int | Branch | Loop, backwards: bool) -> _Drawing:
    if isinstance(part, int):
        return _box(one_line(grammar.name(part)), rounded=grammar.is_terminal(part))
    if isinstance(part, Branch):
        options = [_track(grammar, option, backwards) for option in part.options]
        return _stacked(options)
    way_back = _track(grammar, part.separator, not backwards)
    arrow = _rail("─>" if backwards else "─<")
    body = _track(grammar, part.body, backwards)
    return _stacked([body, _in_a_row([arrow, way_back])])


def _box(name: str, rounded: bool) -> _Drawing:
    corners = "╭╮╰╯" if rounded else "┌┐└┘"
    side = "─" * (width(name) + 2)
    top, bottom = side.join(corners[:2]), side.join(corners[2:])
    return _Drawing((top, f"┤ {name} ├", bottom), 1, len(top))


def _in_a_row(drawings: Sequence[_Drawing]) -> _Drawing:
    above = max(d.rail for d in drawings)
    below = max(len(d.lines) - d.rail for d in drawings)
    columns = [
        [" " * d.width] * (above - d.rail)
        + list(d.lines)
        + [" " * d.width] * (below - len(d.lines) + d.rail)
        for d in drawings
    ]
    lines = tuple(map("".join, zip(*columns, strict=True)))
    return _Drawing(lines, above, sum(d.width for d in drawings))


def _stacked(drawings: Sequence[_Drawing]) -> _Drawing:
    columns = max(d.width for d in drawings)
    lines: list[str] = []
    rails = []
    for drawing in drawings:
        rails.append(len(lines) + drawing.rail)
        lines += drawing.widened(columns).lines
    sides = dict.fromkeys(range(rails[0], rails[-1]), "││")
    sides |= dict.fromkeys(rails, "├┤") | {rails[0]: "┬┬", rails[-1]: "╰╯"}
    framed = (line.join(sides.get(row, "  ")) for row, line in enumerate(lines))
    return _Drawing(tuple(framed), rails[0], columns + 2)
