"""Reads an automaton that is typed as a table: a column a symbol, and a row a state."""

import re

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted
from pylex._views.sketch import ARROW, QUOTED, STATE, Sketch, find_all, trimmed

_CORNER = re.compile(r"(?i:δ|delta|states?|\w+\s*\\\s*\w+|)")
_RULER = re.compile(r"[-─=:+┼|│\s]+")
_BAR = re.compile(rf"{QUOTED}|[|│]")
_CELL = re.compile(rf"{QUOTED}|\{{[^{{}}]*+\}}|(?>[^\s|│,]++|,\s*+)++")
_MARKS = re.compile(rf"(?>[\s|│*]++|{ARROW}|>)*+")
_HEAD = re.compile(rf"({STATE})\*?")
_NO_MOVE = re.compile(r"[-–—∅Ø]{0,3}")
_TARGETS = re.compile(rf"\{{?\s*+(?>{STATE}[\s,]*+)*+\}}?")
_NAME = re.compile(STATE)


@record
class TypedTable:
    heading: Span
    symbols: list[Span]
    barred: bool  # bars part the cells, so one may be blank

    def read_row(self, row: Span, sketch: Sketch) -> None:
        marks, (head, *cells) = self._cut(row)
        name = _HEAD.fullmatch(head.text)
        if name is None:
            fail(head, "a row of the table begins with the name of a state")
        if len(cells) != len(self.symbols):
            fail(
                row,
                f"this row has {counted(len(cells), 'cell')} after its state,"
                f" but the table has {counted(len(self.symbols), 'symbol')}",
                "write - where there is no move, and {A, B} for several states",
            )
        state = sketch.state(name[1])
        sketch.starts += [state] * bool(marks.strip("|│* \t"))
        sketch.finals += [state] * ("*" in marks + head.text)
        for symbol, cell in zip(self.symbols, cells, strict=True):
            if _NO_MOVE.fullmatch(cell.text):
                continue
            if not _TARGETS.fullmatch(cell.text):
                fail(cell, "a cell holds a state, a set such as {A, B}, or -")
            heads = [sketch.state(target) for target in _NAME.findall(cell.text)]
            sketch.add_moves([state], [sketch.symbol(symbol)], heads, cell)

    def fits(self, row: Span) -> bool:
        head, *cells = self._cut(row)[1]
        return (
            len(cells) == len(self.symbols)
            and bool(_HEAD.fullmatch(head.text))
            and all(
                _NO_MOVE.fullmatch(c.text) or _TARGETS.fullmatch(c.text) for c in cells
            )
        )

    def _cut(self, row: Span) -> tuple[str, list[Span]]:
        """The -> and * before a row, and its cells."""
        marks = find_all(_MARKS, row)[0]
        rest = row.source.span(marks.end, row.end)
        return marks.text, _cells(rest, self.barred) or [row]


def is_ruler(span: Span) -> bool:
    return bool(_RULER.fullmatch(span.text))


def table_under(heading: Span, first_row: Span) -> TypedTable | None:
    """The table, if these two lines begin one. `a b c` alone would be a transition."""
    if re.search(ARROW, heading.text):
        return None
    barred = len(_bars(heading)) > 1
    cells = _cells(heading, barred)
    if len(cells) > 1 and _CORNER.fullmatch(cells[0].text):
        cells = cells[1:]
    table = TypedTable(heading, cells, barred)
    return table if all(cell.text for cell in cells) and table.fits(first_row) else None


def _bars(line: Span) -> list[Span]:
    return [found for found in find_all(_BAR, line) if len(found.text) == 1]


def _cells(line: Span, barred: bool) -> list[Span]:
    if not barred:
        return find_all(_CELL, line)
    bars = _bars(line)
    starts = [line.start, *(bar.end for bar in bars)]
    ends = [*(bar.start for bar in bars), line.end]
    pairs = zip(starts, ends, strict=True)
    outer = ((line.start, line.start), (line.end, line.end))
    return [trimmed(line.source.span(*pair)) for pair in pairs if pair not in outer]
