"""The parse table of each method."""

from lexyacc._base.bitset import members
from lexyacc._views.model import Table, Text, View
from pyacc._grammar.model import Grammar
from pyacc._grammar.places import line_words
from pyacc._tables.ll.messages import ll_reasons
from pyacc._tables.ll.model import LLTable
from pyacc._tables.lr.model import LRTable
from pyacc._tables.precedence.model import OPERATOR, PrecedenceTable
from pyacc._tables.reasons import MAX_REASONS_SHOWN, Reason
from pyacc._views.lr_book import lr_table_view
from pyacc._views.notation import Notation


def table_view(table: LRTable | LLTable | PrecedenceTable) -> View:
    if isinstance(table, LRTable):
        return lr_table_view(table)
    if isinstance(table, LLTable):
        return _ll_view(table)
    return _precedence_view(table)


def _ll_view(table: LLTable) -> View:
    notation = Notation(table.rewritten)
    names = notation.names
    cells = {
        names[symbol]: {
            names[terminal]: [notation.rule(n) for n in table.cells[symbol][terminal]]
            for terminal in notation.in_order(table.cells[symbol])
        }
        for symbol in sorted(notation.nonterminals, key=table.owners.__getitem__)
    }
    columns = [names[terminal] for terminal in notation.terminals]
    rows = tuple(
        (name, *("\n".join(row.get(column, ())) for column in columns))
        for name, row in cells.items()
    )
    reasons = ll_reasons(table)
    blocks: tuple[Table | Text, ...] = (
        Table(("", *columns), rows, "LL(1) table"),
        *_reason_blocks(table.grammar, reasons),
    )
    conflicts = [reason.message for reason in reasons]
    return View(
        blocks, {"method": table.method, "table": cells, "conflicts": conflicts}
    )


def _precedence_view(table: PrecedenceTable) -> View:
    notation = Notation(table.grammar)

    def name(symbol: int) -> str:
        terminal = table.terminal_of(symbol)
        return "prefix " * (terminal != symbol) + notation.names[terminal]

    keys = (
        ("leading", "trailing")
        if table.method == OPERATOR
        else ("leftmost", "rightmost")
    )
    sets = {
        key: {name(s): list(map(name, members(bits[s]))) for s in notation.nonterminals}
        for key, bits in zip(keys, (table.leftmost, table.rightmost), strict=True)
    }
    set_rows = tuple(
        (symbol, *(" ".join(sets[key][symbol]) for key in keys))
        for symbol in sets[keys[0]]
    )
    columns = tuple(map(name, table.symbols))
    rows = tuple(
        (name(row), *(table.matrix.get((row, column), "") for column in table.symbols))
        for row in table.symbols
    )
    matrix = {
        label: {c: cell for c, cell in zip(columns, cells, strict=True) if cell}
        for label, *cells in rows
    }
    starts = [name(start.symbol) for start in table.grammar.starts]
    shown = tuple(_accepting(row, columns) if row[0] in starts else row for row in rows)
    blocks: tuple[Table | Text, ...] = (
        Table(("nonterminal", *keys), set_rows),
        Table(("", *columns), shown, "Precedence matrix"),
        *_reason_blocks(table.grammar, list(table.reasons)),
    )
    conflicts = [reason.message for reason in table.reasons]
    data = {"method": table.method, **sets, "matrix": matrix, "conflicts": conflicts}
    return View(blocks, data)


def _accepting(row: tuple[str, ...], columns: tuple[str, ...]) -> tuple[str, ...]:
    """The start symbol alone on the stack, at the end marker, ends the parse."""
    at = columns.index("$") + 1
    return (*row[:at], "/".join(filter(None, [row[at], "acc"])), *row[at + 1 :])


def _reason_blocks(grammar: Grammar, reasons: list[Reason]) -> list[Text]:
    lines = [
        f"{line_words(grammar, r.span)}: {r.message}"
        for r in reasons[:MAX_REASONS_SHOWN]
    ]
    if hidden := len(reasons) - len(lines):
        lines.append(f"and {hidden:,} more")
    return [Text("\n".join(lines), "Conflicts")] if lines else []
