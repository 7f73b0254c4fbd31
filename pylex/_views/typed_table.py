"""Reads an automaton that is typed as a table: a row a state, or a column a state."""

import re
from dataclasses import field, replace

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from lexyacc._text.machines import FINAL, NO_STATES, STATE
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted
from pylex._spec.model import CharSet
from pylex._views.sketch import ARROW, QUOTED, Sketch, find_all, trimmed

_CORNER = re.compile(r"(?i:δ|delta|states?|состояни[ея]|\w+\.?\s*[\\/]\s*\w+\.?|)")
_ANY_CORNER = re.compile(rf"{_CORNER.pattern}|(?i:inputs?|symbols?|Σ|вход)")
_RULER = re.compile(r"[-─━═=:+|┌-╋\s]+|\\hline")
_CELL = re.compile(rf"{QUOTED}|\{{[^{{}}]*+\}}|(?>[^\s|,]++|,\s*+)++")
_MARKS = re.compile(rf"(?>[\s|*←↔]++|{ARROW}|>)*+")
_HEAD = re.compile(rf"({STATE})\*?")
_MARKED = re.compile(rf"({_MARKS.pattern})({STATE})\*?")
_NO_MOVE = re.compile(rf"[-{NO_STATES}]{{0,3}}")
_TARGETS = re.compile(rf"\{{?\s*+(?>{STATE}[\s,]*+)*+\}}?")
_NAME = re.compile(STATE)
_INPUT = re.compile(r"(?i:input|вход|next state for input)\s++(?=\S)")
_SYMBOLS = re.compile(rf"{QUOTED}|\[.*\]|[^\s,]+|^,$")
_VERDICTS = re.compile(rf"{FINAL}|(?i:допуск)")  # heads a column of 0 and 1
_IS_FINAL = {
    **dict.fromkeys(("1", "+", "yes", "да"), True),
    **dict.fromkeys(("0", "-", "no", "нет", ""), False),
}


@record
class TypedTable:
    heading: Span
    columns: list[Span]
    separator: str  # such as a bar, so that a cell may be blank; "" for blanks
    is_turned: bool = False  # the heading has the states, and a row is a symbol's
    heads: set[str] = field(
        default_factory=set
    )  # the states that have a row or a column
    targets: dict[str, Span] = field(default_factory=dict)

    def read_row(self, row: Span, sketch: Sketch) -> None:
        marks, (head, *cells) = self._cut(row)
        if not self.is_turned and not _HEAD.fullmatch(head.text):
            hint = ["give a set of states a name, such as A"] * (head.text[:1] in "{[")
            fail(head, "a row of the table begins with the name of a state", *hint)
        own, other = ("symbol", "state") if self.is_turned else ("state", "symbol")
        if len(cells) != len(self.columns):
            fail(
                row,
                f"this row has {counted(len(cells), 'cell')} after its {own},"
                f" but the table has {counted(len(self.columns), other)}",
                "write - where there is no move, and {A, B} for several states",
                "a column of 0 and 1 for the final states needs the heading final",
            )
        named = (
            [c.text for c in self.columns] if self.is_turned else [marks + head.text]
        )
        states = [self._marked_state(text, sketch) for text in named]
        for n, (column, cell) in enumerate(zip(self.columns, cells, strict=True)):
            tail, label = (states[n], head) if self.is_turned else (states[0], column)
            if _VERDICTS.fullmatch(label.text) and cell.text.lower() in _IS_FINAL:
                sketch.finals += [tail] * _IS_FINAL[cell.text.lower()]
            elif not _NO_MOVE.fullmatch(cell.text):
                if not _TARGETS.fullmatch(cell.text):
                    fail(cell, "a cell holds a state, a set such as {A, B}, or -")
                names = find_all(_NAME, cell)
                self.targets.update((name.text, name) for name in names)
                heads = [sketch.state(name.text) for name in names]
                sketch.add_moves([tail], _symbols(label, sketch), heads, cell)

    def check_targets(self, sketch: Sketch) -> None:
        side = "column" if self.is_turned else "row"
        for name, place in self.targets.items():
            if name not in self.heads and sketch.states[name] not in sketch.finals:
                message = f"the table has no {side} for the state {name}"
                hint = "write - where there is no move"
                sketch.log.warning(place, message, hint, category="other")

    def _marked_state(self, text: str, sketch: Sketch) -> int:
        found = _MARKED.fullmatch(text)
        assert found
        self.heads.add(found[2])
        state = sketch.state(found[2])
        sketch.starts += [state] * bool(found[1].strip("|*← \t"))
        sketch.finals += [state] * any(mark in text for mark in "*←↔")
        return state

    def has_states_on_top(self, rows: list[Span]) -> bool:
        """The cells name states, so those are on the side that has more of their names."""
        on_top = [_MARKED.fullmatch(column.text) for column in self.columns]
        if not all(on_top):
            return False
        cut = [self._cut(row) for row in rows]
        if any(found and found[0] != found[2] for found in on_top):
            return not any(marks.strip("| \t") for marks, _ in cut)
        targets = {
            n for _, cells in cut for c in cells[1:] for n in _NAME.findall(c.text)
        }
        in_heading = targets.intersection(found[2] for found in on_top if found)
        in_rows = targets.intersection(cells[0].text.rstrip("*") for _, cells in cut)
        return len(in_heading) > len(in_rows)

    def is_closed(self, corner: Span, rows: list[Span]) -> bool:
        """Do all cells name its states? Then it is no list of moves such as `S a A`."""
        cut = [self._cut(row)[1] for row in rows]
        side = self.columns if self.is_turned else [cells[0] for cells in cut]
        states = {name for cell in side for name in _NAME.findall(cell.text)}
        named = {n for cells in cut for c in cells[1:] for n in _NAME.findall(c.text)}
        repeats = all(
            cells[1:] and cells[1].text == self.columns[0].text for cells in cut
        )
        return (
            any(cells[1:] and _NAME.search(cells[1].text) for cells in cut)
            and named - {*NO_STATES} <= states
            and corner.text not in states
            and not (corner.text.isdigit() or repeats and len(self.columns) == 2)
        )

    def fits(self, row: Span) -> bool:
        head, *cells = self._cut(row)[1]
        return (
            len(cells) == len(self.columns)
            and (self.is_turned or bool(_HEAD.fullmatch(head.text)))
            and all(
                _NO_MOVE.fullmatch(c.text)
                or _TARGETS.fullmatch(c.text)
                or c.text == "+"
                for c in cells
            )
        )

    def _cut(self, row: Span) -> tuple[str, list[Span]]:
        """The -> and * before a row, and its cells."""
        marks = row.source.span(row.start, row.start)
        if not self.is_turned:
            marks = find_all(_MARKS, row)[0]
        cells = _cells(row.source.span(marks.end, row.end), self.separator) or [row]
        if self.separator in ("\t", ",", "&"):  # blank cells at the end leave no trace
            blank = row.source.span(row.end, row.end)
            cells += [blank] * (len(self.columns) + 1 - len(cells))
        return marks.text, cells


def _symbols(label: Span, sketch: Sketch) -> list[CharSet | None]:
    word = _INPUT.match(label.text)
    label = label.source.span(label.start + (word.end() if word else 0), label.end)
    return [sketch.symbol(each) for each in find_all(_SYMBOLS, label) or [label]]


def is_heading(line: Span) -> bool:
    """`a b final`, or the row `final 0 1 0` of a table with its states on top."""
    first, *others = words = line.text.replace("|", " ").split()
    if _VERDICTS.fullmatch(first):
        return len(others) > 2 and all(word in _IS_FINAL for word in others)
    following = (
        line.source.text[line.end : line.end + 999].strip().split("\n")[0].split()
    )
    is_wider = len(following) > len(words) or len(following) == len(words) > 2
    return (
        bool(_VERDICTS.fullmatch(words[-1])) and is_wider and following[-1] in _IS_FINAL
    )


def is_ruler(span: Span) -> bool:
    """But `+ -` is a heading."""
    return bool(_RULER.fullmatch(span.text)) and not re.search(
        r"(?<![-=])\+(?![-=])", span.text
    )


def table_under(heading: Span, rows: list[Span]) -> TypedTable | None:
    """The table, if these lines make one. `a b c` alone would be a transition."""
    separator = _separator(heading, rows)
    cells = _cells(heading, separator)
    width = max(len(_with_their_marks(_cells(row, separator))) for row in rows[:99])
    joined = cells if separator else _with_their_marks(cells)
    has_corner = len(joined) >= width
    if separator == "\t":
        has_corner = _whole_line(heading)[0] != "\t" or _whole_line(rows[0])[0] == "\t"
    turned = TypedTable(heading, joined[has_corner:], separator)
    if turned.columns and turned.has_states_on_top(rows):
        turned = replace(turned, is_turned=True)
        is_corner = not has_corner or _ANY_CORNER.fullmatch(joined[0].text)
        if turned.fits(rows[0]) and (is_corner or turned.is_closed(joined[0], rows)):
            return turned
    if re.search(rf"{ARROW}|\w\s?\(.*\)|\w.*=.*\w", heading.text):
        return None
    table = TypedTable(heading, cells[1:], separator)
    if not cells[1:] or not (
        _CORNER.fullmatch(cells[0].text)
        or has_corner
        and table.is_closed(cells[0], rows)
    ):
        if has_corner:
            return None
        table = TypedTable(heading, cells, separator)
    if not all(cell.text for cell in table.columns):
        return None
    # With marks on its rows it can be nothing else, and they get the better messages.
    is_marked = any(
        re.match(rf"(?:{ARROW}|\*)\s*\S+\s+[^-\s]", row.text) for row in rows
    )
    is_plain = len(table.columns) != 3 and "," not in heading.text
    return table if table.fits(rows[0]) or (is_marked and is_plain) else None


def _whole_line(span: Span) -> str:
    return span.source.line_text(span.line)


def _separator(heading: Span, rows: list[Span]) -> str:
    """Word and Excel part the cells by one tab each; people align them by several."""
    if len(_separators(heading, "|")) > 1:
        return "|"
    lines = [_whole_line(line) for line in (heading, *rows)]
    for mark in "\t&,":
        counts = {line.count(mark) for line in lines}
        is_tidy = "\t\t" not in lines[0] if mark == "\t" else "(" not in lines[0]
        has_blanks = mark == "," and any(" " in line.strip() for line in lines)
        if len(counts) == 1 and counts != {0} and is_tidy and not has_blanks:
            return mark
    return ""


def _with_their_marks(cells: list[Span]) -> list[Span]:
    """`-> q0` is one cell."""
    joined: list[Span] = []
    for cell in cells:
        is_marked = joined and _MARKS.fullmatch(joined[-1].text)
        joined.append(joined.pop().to(cell) if is_marked else cell)
    return joined


def _separators(line: Span, mark: str) -> list[Span]:
    pattern = re.compile(rf"{QUOTED}|\{{[^{{}}]*+\}}|{re.escape(mark)}")
    return [found for found in find_all(pattern, line) if found.text == mark]


def _cells(line: Span, separator: str) -> list[Span]:
    if not separator:
        return find_all(_CELL, line)
    marks = _separators(line, separator)
    starts = [line.start, *(mark.end for mark in marks)]
    ends = [*(mark.start for mark in marks), line.end]
    pairs = zip(starts, ends, strict=True)
    outer = [(line.start, line.start), (line.end, line.end)] * (separator == "|")
    return [trimmed(line.source.span(*pair)) for pair in pairs if pair not in outer]
