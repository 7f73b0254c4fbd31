"""Moves a block of Python to the left margin."""

import re
import unicodedata
from collections.abc import Iterator

from lexyacc._base.record import record
from lexyacc._code.code import Edit
from lexyacc._code.regions import blank_out

_LINE = re.compile(r"^([ \t\f]*)(.*)", re.MULTILINE)


@record
class _Line:
    start: int
    blanks: str
    is_empty: bool
    starts_statement: bool


def dedent_edits(text: str, lead: str) -> list[Edit]:
    """`lead` stands before the text on its first line, and counts as blanks."""
    lines, opens_block = _read_lines(text)
    statements = [i for i, line in enumerate(lines) if line.starts_statement]
    layouts = list(_layouts(lines, lead, statements, opens_block))
    widths = next(
        (w for w in layouts if _nests([w[i] for i in statements], opens_block)),
        layouts[0],
    )
    margin = min((widths[i] for i in statements), default=max(widths))
    return [
        Edit(
            line.start,
            line.start + len(line.blanks),
            " " * (width - margin) * (not line.is_empty),
        )
        for line, width in zip(lines, widths, strict=True)
    ]


def _read_lines(text: str) -> tuple[list[_Line], list[bool]]:
    """The lines that do not continue a string, and which statements end in a colon."""
    lines: list[_Line] = []
    opens_block: list[bool] = []
    brackets, continued = 0, False
    for found in _LINE.finditer(blank_out(text)):
        written = text[found.start() : found.end()]
        blanks = written[: len(written) - len(written.lstrip(" \t\f"))]
        code = found[2].rstrip()
        starts = bool(code) and brackets <= 0 and not continued
        lines.append(_Line(found.start(), blanks, written == blanks, starts))
        if starts:
            opens_block.append(False)
        if code:
            opens_block[-1] = code.endswith(":")
            brackets += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
        continued = code.endswith("\\")
    return lines, opens_block


def _layouts(
    lines: list[_Line], lead: str, statements: list[int], opens_block: list[bool]
) -> Iterator[list[int]]:
    """How far each line is indented, in each way that an editor may have shown it."""
    doubled = "".join(c * (1 + (unicodedata.east_asian_width(c) in "WF")) for c in lead)
    for tab, before in (8, lead), (8, doubled), (4, lead), (4, doubled), (2, lead):
        widths = [len(line.blanks.expandtabs(tab)) for line in lines]
        widths[0] = len((before + lines[0].blanks).expandtabs(tab))
        yield widths
    # A simple statement beside the brace, and the others further left, has one reading.
    if len(statements) > 1 and statements[0] == 0 and not opens_block[0]:
        widths = [len(line.blanks.expandtabs()) for line in lines]
        if widths[statements[1]] < len((lead + lines[0].blanks).expandtabs()):
            yield [widths[statements[1]], *widths[1:]]


def _nests(widths: list[int], opens_block: list[bool]) -> bool:
    levels = widths[:1]
    for width, opened in zip(widths[1:], opens_block, strict=False):
        if opened != (width > levels[-1]):
            return False
        if opened:
            levels.append(width)
        elif width in levels:
            del levels[levels.index(width) + 1 :]
        else:
            return False
    return True
