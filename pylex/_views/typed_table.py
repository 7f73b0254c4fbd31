"""Reads an automaton that is typed as a table: a row a state, or a column a state."""

import re
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted
from pylex._views.sketch import ARROW, QUOTED, STATE, Sketch, find_all, trimmed

_CORNER = re.compile(r"(?i:δ|delta|states?|\w+\s*\\\s*\w+|)")
_ANY_CORNER = re.compile(rf"{_CORNER.pattern}|(?i:inputs?|symbols?|Σ|\w+/\w+)")
_RULER = re.compile(r"[-─=:+┼|│\s]+")
_BAR = re.compile(rf"{QUOTED}|[|│]")
_CELL = re.compile(rf"{QUOTED}|\{{[^{{}}]*+\}}|(?>[^\s|│,]++|,\s*+)++")
_MARKS = re.compile(rf"(?>[\s|│*]++|{ARROW}|>)*+")
_HEAD = re.compile(rf"({STATE})\*?")
_MARKED = re.compile(rf"({_MARKS.pattern})({STATE})\*?")
_NO_MOVE = re.compile(r"[-–—∅Ø]{0,3}")
_TARGETS = re.compile(rf"\{{?\s*+(?>{STATE}[\s,]*+)*+\}}?")
_NAME = re.compile(STATE)


@record
class TypedTable:
    heading: Span
    columns: list[Span]
    barred: bool  # bars part the cells, so one may be blank
    is_turned: bool = False  # the heading has the states, and a row is a symbol's

    def read_row(self, row: Span, sketch: Sketch) -> None:
        marks, (head, *cells) = self._cut(row)
        if not self.is_turned and not _HEAD.fullmatch(head.text):
            fail(head, "a row of the table begins with the name of a state")
        own, other = ("symbol", "state") if self.is_turned else ("state", "symbol")
        if len(cells) != len(self.columns):
            fail(
                row,
                f"this row has {counted(len(cells), 'cell')} after its {own},"
                f" but the table has {counted(len(self.columns), other)}",
                "write - where there is no move, and {A, B} for several states",
            )
        named = (
            [c.text for c in self.columns] if self.is_turned else [marks + head.text]
        )
        states = [_marked_state(text, sketch) for text in named]
        for n, (column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            if _NO_MOVE.fullmatch(cell.text):
                continue
            if not _TARGETS.fullmatch(cell.text):
                fail(cell, "a cell holds a state, a set such as {A, B}, or -")
            heads = [sketch.state(target) for target in _NAME.findall(cell.text)]
            tail, symbol = (states[n], head) if self.is_turned else (states[0], column)
            sketch.add_moves([tail], [sketch.symbol(symbol)], heads, cell)

    def has_states_on_top(self, rows: list[Span]) -> bool:
        """The cells name states, so those are on the side that has more of their names."""
        on_top = [_MARKED.fullmatch(column.text) for column in self.columns]
        if not all(on_top):
            return False
        cut = [self._cut(row) for row in rows]
        if any(found and found[0] != found[2] for found in on_top):
            return not any(marks.strip("|│ \t") for marks, _ in cut)
        targets = {
            n for _, cells in cut for c in cells[1:] for n in _NAME.findall(c.text)
        }
        in_heading = targets.intersection(found[2] for found in on_top if found)
        in_rows = targets.intersection(cells[0].text.rstrip("*") for _, cells in cut)
        return len(in_heading) > len(in_rows)

    def fits(self, row: Span) -> bool:
        head, *cells = self._cut(row)[1]
        return (
            len(cells) == len(self.columns)
            and (self.is_turned or bool(_HEAD.fullmatch(head.text)))
            and all(
                _NO_MOVE.fullmatch(c.text) or _TARGETS.fullmatch(c.text) for c in cells
            )
        )

    def _cut(self, row: Span) -> tuple[str, list[Span]]:
        """The -> and * before a row, and its cells."""
        if self.is_turned:
            return "", _cells(row, self.barred) or [row]
        marks = find_all(_MARKS, row)[0]
        rest = row.source.span(marks.end, row.end)
        return marks.text, _cells(rest, self.barred) or [row]


def is_ruler(span: Span) -> bool:
    return bool(_RULER.fullmatch(span.text))


def _marked_state(text: str, sketch: Sketch) -> int:
    found = _MARKED.fullmatch(text)
    assert found
    state = sketch.state(found[2])
    sketch.starts += [state] * bool(found[1].strip("|│* \t"))
    sketch.finals += [state] * ("*" in text)
    return state


def table_under(heading: Span, rows: list[Span]) -> TypedTable | None:
    """The table, if these lines make one. `a b c` alone would be a transition."""
    barred = len(_bars(heading)) > 1
    cells = _cells(heading, barred)
    width = len(_cells(rows[0], barred))
    joined = cells if barred else _with_their_marks(cells)
    turned = TypedTable(heading, joined[len(joined) == width :], barred)
    is_corner = len(joined) < width or _ANY_CORNER.fullmatch(joined[0].text)
    if is_corner and turned.columns and turned.has_states_on_top(rows):
        turned = replace(turned, is_turned=True)
        if turned.fits(rows[0]):
            return turned
    if re.search(ARROW, heading.text):
        return None
    if len(cells) > 1 and _CORNER.fullmatch(cells[0].text):
        cells = cells[1:]
    table = TypedTable(heading, cells, barred)
    return table if all(cell.text for cell in cells) and table.fits(rows[0]) else None


def _with_their_marks(cells: list[Span]) -> list[Span]:
    """`-> q0` is one cell."""
    joined: list[Span] = []
    for cell in cells:
        is_marked = joined and _MARKS.fullmatch(joined[-1].text)
        joined.append(joined.pop().to(cell) if is_marked else cell)
    return joined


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
