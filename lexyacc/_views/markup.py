"""Tables as Markdown and CSV. Whatever a cell holds stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from lexyacc._views.model import Table, Text
from lexyacc._views.text import visible

# An underscore within a word, and a sign between blanks, mean nothing in Markdown.
_MARKDOWN_MARK = re.compile(
    r"[\\`|\[\]$~]|(?<![^\W_])_|_(?![^\W_])|(?<! )\*|\*(?! )|&(?=[#\w])"
)
_FORMULA = re.compile(r"[-+=@].*\w", re.DOTALL)


def to_markdown(blocks: Iterable[Table | Text]) -> str:
    parts = []
    for block in blocks:
        if block.title:
            parts.append(f"### {_markdown_text(block.title)}\n")
        if isinstance(block, Table):
            parts.append(_markdown_table(block))
        elif block.text:
            parts.append(_fenced(visible(block.text.rstrip("\n"))))
    return "\n".join(parts)


def _markdown_text(text: str) -> str:
    escaped = _MARKDOWN_MARK.sub(r"\\\g<0>", visible(text))
    return escaped.replace("<", "&lt;").replace("\n", "<br>")


def _markdown_table(table: Table) -> str:
    columns = table.column_count
    lines = [_markdown_row(table.header, columns), "|" + " --- |" * columns]
    lines += [_markdown_row(row, columns) for row in table.rows]
    return "\n".join(lines) + "\n"


def _markdown_row(cells: Sequence[str], columns: int) -> str:
    padded = [*map(_markdown_text, cells), *[""] * (columns - len(cells))]
    return f"| {' | '.join(padded)} |"


def _fenced(text: str) -> str:
    longest = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest + 1)
    return f"{fence}text\n{text}\n{fence}\n"


def to_csv(blocks: Sequence[Table | Text]) -> str:
    """The tables, each under its title if there are several. Failing any, the text."""
    tables = [block for block in blocks if isinstance(block, Table)]
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    chosen: Sequence[Table | Text] = tables or blocks
    for number, block in enumerate(chosen):
        rows: list[Sequence[str]] = [()] if number else []
        if block.title and len(chosen) > 1:
            rows.append([block.title])
        if isinstance(block, Table):
            rows += [block.header, *block.rows] if block.header else block.rows
        else:
            rows += [[line] for line in block.text.rstrip("\n").split("\n")]
        writer.writerows(map(_csv_cell, row) for row in rows)
    return output.getvalue()


def _csv_cell(text: str) -> str:
    """A blank in front keeps a spreadsheet from computing `=A1` or `+ id $`."""
    text = visible(text)
    return " " + text if _FORMULA.match(text) else text
