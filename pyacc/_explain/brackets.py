"""Words over a bracket for each phrase. GLR parsers hold a copy, for AmbiguityError."""

from collections.abc import Callable


def _yy_draw(
    words: list[str], brackets: list[tuple[int, int, str]], width: Callable[[str], int]
) -> list[str]:
    """A bracket is (first word, last word, label); inner ones come first."""
    from itertools import accumulate

    most_lines = 40
    brackets = _yy_abridged(brackets)
    widths = [width(word) for word in words]
    for first, last, label in brackets:
        room = sum(widths[first : last + 1]) + last - first
        widths[last] += max(0, width(label) + 4 - room)
    starts = [0, *accumulate(each + 1 for each in widths)]
    lines = [
        " ".join(w + " " * (n - width(w)) for w, n in zip(words, widths, strict=True))
    ]
    depths = [0] * len(words)
    for first, last, label in brackets:
        depth = max(depths[first : last + 1]) + 1
        depths[first : last + 1] = [depth] * (last + 1 - first)
        lines += [""] * (depth + 1 - len(lines))
        start, end = starts[first], starts[last + 1] - 1
        fill = end - start - width(label) - 4
        drawn = f"└{'─' * (fill // 2)} {label} {'─' * (fill - fill // 2)}┘"
        lines[depth] += " " * (start - width(lines[depth])) + drawn
    if len(lines) > most_lines:
        lines[most_lines - 2 : -1] = ["..."]
    return [line.rstrip() for line in lines]


def _yy_abridged(brackets: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
    """Of many phrases that each consist of the one before, only the ends are shown."""
    from itertools import groupby

    kept = []
    for (first, last), same in groupby(brackets, lambda bracket: bracket[:2]):
        chain = list(same)
        if len(chain) > 5:
            chain[2:-2] = [(first, last, "...")]
        kept += chain
    return kept
