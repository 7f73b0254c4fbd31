"""Diagnostics as people read them, with the source line and a caret, and as JSON."""

from wcwidth import wcwidth

from lexyacc._text.diagnostics import Diagnostic, Note
from lexyacc._text.source import Span

_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36", "place": "1"}
_CONTEXT = 100  # characters of a long line shown on each side of the caret


def format_diagnostic(diagnostic: Diagnostic, colour: bool = False) -> str:
    tag = f" [-W{diagnostic.category}]" if diagnostic.category else ""
    lines = _entry(diagnostic, diagnostic.severity, tag, colour)
    for note in diagnostic.notes:
        lines += _entry(note, "note", "", colour)
    return "\n".join(lines)


def diagnostic_data(diagnostic: Diagnostic) -> dict[str, object]:
    return {
        "severity": diagnostic.severity,
        "category": diagnostic.category,
        **_message_data(diagnostic),
        "notes": [_message_data(note) for note in diagnostic.notes],
    }


def _message_data(entry: Diagnostic | Note) -> dict[str, object]:
    span = entry._place
    end_line = end_column = None
    if isinstance(span, Span):
        end_line, end_column = span.source.position(max(span.start, span.end))
    return {
        "message": entry.message,
        "file": entry.filename,
        "line": entry.line,
        "column": entry.column,
        "end_line": end_line,
        "end_column": end_column,
    }


def _paint(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text


def _entry(
    entry: Diagnostic | Note, severity: str, tag: str, colour: bool
) -> list[str]:
    parts = [
        str(p) for p in (entry.filename, entry.line, entry.column) if p is not None
    ]
    place = _paint(_visible(":".join(parts)) + ":", "place", colour) if parts else " "
    first, *rest = map(_visible, entry.message.split("\n"))
    lines = [f"{place} {_paint(severity + ':', severity, colour)} {first}{tag}"]
    lines += [f"    {line}".rstrip() for line in rest]
    if isinstance(entry._place, Span):
        shown, caret = _excerpt(entry._place)
        lines.append(f"{entry.line:5} | {shown}".rstrip())
        lines.append(
            f"{'':{max(5, len(str(entry.line)))}} | {_paint(caret, severity, colour)}"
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
