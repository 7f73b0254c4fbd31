"""A message as people read it: its place, the source line, and a caret."""

from wcwidth import wcwidth

from lexyacc._text.source import Span

_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36", "place": "1"}
_CONTEXT = 100  # characters of a long line shown on each side of the caret


def _paint(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text


def message_lines(
    message: str, where: Span | str | None, severity: str, tag: str, colour: bool
) -> list[str]:
    name = where
    if isinstance(where, Span):
        name = f"{where.source.name}:{where.line}:{where.column}"
    place = " " if name is None else _paint(_visible(f"{name}:"), "place", colour)
    first, *rest = map(_visible, message.split("\n"))
    lines = [f"{place} {_paint(severity + ':', severity, colour)} {first}{tag}"]
    lines += [f"    {line}".rstrip() for line in rest]
    if isinstance(where, Span):
        shown, caret = _excerpt(where)
        lines.append(f"{where.line:5} | {shown}".rstrip())
        lines.append(
            f"{'':{max(5, len(str(where.line)))}} | {_paint(caret, severity, colour)}"
        )
    return lines


def _visible(text: str) -> str:
    """Control characters must not reach the terminal."""
    return "".join(
        c if c.isprintable() or c == "\t" or _is_blank(c) else ascii(c)[1:-1]
        for c in text
    )


def _is_blank(character: str) -> bool:
    return character.isspace() and wcwidth(character) > 0


def _spread(text: str, column: int) -> tuple[str, int]:
    """The text as shown from `column` on, tabs expanded, and the column after it."""
    shown = []
    for character in _visible(text):
        width = 8 - column % 8 if character == "\t" else max(0, wcwidth(character))
        shown.append(" " * width if character == "\t" else character)
        column += width
    return "".join(shown), column


def _excerpt(span: Span) -> tuple[str, str]:
    line = span.source.line_text(span.line)
    start = span.column - 1
    end = start + max(1, span.end - span.start)
    if len(line) > start + _CONTEXT:
        line = line[: start + _CONTEXT] + "..."
    before = (
        line[:start] if start <= _CONTEXT else "..." + line[start - _CONTEXT : start]
    )
    head, left = _spread(before, 0)
    marked, right = _spread(line[start:end], left)
    tail, _ = _spread(line[end:], right)
    return head + marked + tail, " " * left + "^".ljust(right - left, "~")
