"""Tables as text that lines up on a terminal."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from lexyacc._views.model import Table, Text

# A longer cell pushes the rest of its own row aside and leaves the other rows alone.
MAX_COLUMN_WIDTH = 100
_GAP = "  "
_JOINERS = "\u200c\u200d"


def visible(text: str) -> str:
    """The text with control characters, other than newlines, written as escapes."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c == "\n" or c in _JOINERS else ascii(c)[1:-1]
        for c in text
    )


def one_line(text: str) -> str:
    return visible(text).replace("\n", r"\n")


def width(line: str) -> int:
    """The columns that a line of visible text takes on a terminal."""
    if line.isascii():
        return len(line)
    from wcwidth import wcswidth  # slow to import, and seldom needed

    return max(0, int(wcswidth(line)))


def to_text(blocks: Iterable[Table | Text]) -> str:
    return "\n".join(map(_block, blocks))


def _block(block: Table | Text) -> str:
    lines = [visible(block.title)] if block.title else []
    if isinstance(block, Table):
        lines += _table_lines(block)
    elif block.text:
        lines.append(visible(block.text.rstrip("\n")))
    return "".join(line + "\n" for line in lines)


def _table_lines(table: Table) -> list[str]:
    header = _split_row(table.header) if any(table.header) else []
    body = [line for row in table.rows for line in _split_row(row)]
    widths = [
        _column_width(column) for column in zip_longest(*header, *body, fillvalue="")
    ]
    rule = [["-" * columns for columns in widths]] if header else []
    return [_aligned(cells, widths) for cells in (*header, *rule, *body)]


def _split_row(row: Sequence[str]) -> list[Sequence[str]]:
    if "".join(row).isprintable():
        return [row]
    return list(zip_longest(*(visible(c).split("\n") for c in row), fillvalue=""))


def _column_width(cells: Iterable[str]) -> int:
    widths = (width(cell) for cell in set(cells))
    return max(1, max((w for w in widths if w <= MAX_COLUMN_WIDTH), default=1))


def _aligned(cells: Sequence[str], widths: Sequence[int]) -> str:
    return _GAP.join(
        cell + " " * (columns - width(cell))
        for cell, columns in zip(cells, widths, strict=False)
    ).rstrip(" ")
