"""Draws the races that Lark took part in, as SVG."""

from collections.abc import Iterable
from html import escape

from benchmarks.measuring import Race
from benchmarks.ours import ENGINES

_ROW, _LABELS, _BARS = 18, 150, 430


def chart(races: Iterable[Race]) -> str:
    parts = []
    y = 6
    for race in races:
        if "Lark" not in race.seconds:
            continue
        y += _ROW + 6
        parts.append(
            f'<text x="12" y="{y}" font-weight="bold">{escape(race.title)}</text>'
        )
        for name, seconds in sorted(race.seconds.items(), key=lambda entry: entry[1]):
            label = f"pyacc, {name}" if name in ENGINES else name.strip("`")
            y += _ROW
            width = _BARS * seconds / max(race.seconds.values())
            colour = "#1a6fc4" if name in ENGINES else "#b4bac2"
            parts += [
                f'<text x="{_LABELS - 8}" y="{y}" text-anchor="end">{escape(label)}</text>',
                f'<rect x="{_LABELS}" y="{y - 11}" width="{width:.1f}" height="13" fill="{colour}"/>',
                f'<text x="{_LABELS + width + 6:.1f}" y="{y}">{seconds * 1000:,.0f} ms</text>',
            ]
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_LABELS + _BARS + 80}" height="{y + 16}"'
        ' font-family="sans-serif" font-size="12" fill="#1f2328">'
    )
    return "\n".join(
        [opening, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"]
    )
