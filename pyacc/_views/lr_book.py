"""Item sets and ACTION/GOTO as a book has them.

A book does not shift the end marker: that cell says `acc`, and the state behind it,
which is numbered last, is left out.
"""

from collections import deque
from collections.abc import Iterator

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from pyacc._grammar.model import END
from pyacc._tables.lr.closure import ItemSets
from pyacc._tables.lr.model import Conflict, LRTable
from pyacc._views.notation import Notation
from pyacc._views.rules import rule_table

MAX_ITEMS = 300_000  # where 25 lookaheads count as one
MAX_CELLS = 10_000_000


def book_states(table: LRTable) -> range:
    return range(len(table.states) - len(table.grammar.starts))


def _refuse_if(too_large: bool, table: LRTable, what: str) -> None:
    if too_large:
        fail(
            table.grammar.source.name,
            f"{what} of these {len(book_states(table)):,} states would be too large to show",
            "`pyacc -v` writes a shorter report of each state",
        )


@record
class _Item:
    text: str
    is_kernel: bool
    lookaheads: list[str] | None  # None where the method has none
    target: int | None

    @property
    def cells(self) -> tuple[str, ...]:
        return (
            (self.text,)
            if self.lookaheads is None
            else (self.text, " ".join(self.lookaheads))
        )

    @property
    def data(self) -> dict[str, object]:
        data: dict[str, object] = {"item": self.text, "kernel": self.is_kernel}
        return (
            data if self.lookaheads is None else {**data, "lookaheads": self.lookaheads}
        )


def _moves(table: LRTable, state: int) -> dict[int, int]:
    transitions = table.states[state].transitions.items()
    return {
        symbol: target for symbol, target in transitions if target in book_states(table)
    }


def _item_sets(table: LRTable, notation: Notation) -> Iterator[list[_Item]]:
    sets, items, size = ItemSets(table), table.items, 0
    for state in book_states(table):
        size += len(sets.closure(state))
        _refuse_if(size > MAX_ITEMS, table, "the item sets")
    for state in book_states(table):
        moves, kernel = _moves(table, state), table.states[state].kernel
        ahead = {} if table.method in ("lr0", "slr") else sets.lookaheads(state)
        size += sum(terminals.bit_count() for terminals in ahead.values()) // 25
        _refuse_if(size > MAX_ITEMS, table, "the item sets")
        # An $accept item has no lookaheads, since its rule holds the end marker.
        yield [
            _Item(
                notation.rule(items.rule[item], items.dot(item)),
                item in kernel,
                notation.set_names(ahead[item] or 1 << END) if ahead else None,
                moves.get(items.next_symbol[item]),
            )
            for item in sets.closure(state)
        ]


def items_view(table: LRTable) -> View:
    notation = Notation(table.grammar)
    contested = {conflict.state for conflict in table.conflicts}
    rows, states, vertices, edges = [], [], [], []
    for number, items in enumerate(_item_sets(table, notation)):
        key = str(number)
        moves = {notation.names[s]: to for s, to in _moves(table, number).items()}
        rows += [
            ("" if index else key, *item.cells, str(item.target or ""))
            for index, item in enumerate(items)
        ]
        data = [item.data for item in items]
        states.append({"number": number, "items": data, "transitions": moves})
        label = "\n".join([f"I{number}", *(", ".join(item.cells) for item in items)])
        vertices.append(Vertex(key, label, "box", not number, number in contested))
        edges += [Edge(key, str(target), name) for name, target in moves.items()]
    header = ("state", *("item", "lookaheads")[: len(rows[0]) - 2], "goto")
    return View(
        (Table(header, tuple(rows)),),
        {"method": table.method, "states": states},
        Graph(tuple(vertices), tuple(edges), downwards=True),
    )


def lr_table_view(table: LRTable) -> View:
    """`table` must have been built without default reductions."""
    notation = Notation(table.grammar)
    columns = [notation.names[s] for s in (*notation.terminals, *notation.nonterminals)]
    _refuse_if(len(table.states) * len(columns) > MAX_CELLS, table, "the table")
    rows, states = [], []
    for number, (action, goto) in enumerate(_rows(table, notation)):
        cells = {**action, **{name: str(target) for name, target in goto.items()}}
        rows.append((str(number), *(cells.get(column, "") for column in columns)))
        states.append({"number": number, "action": action, "goto": goto})
    troubles = [
        f"state {conflict.state}, {describe_conflict(notation, conflict)}"
        for conflict in table.conflicts
    ]
    blocks: list[Table | Text] = [
        Table(("state", *columns), tuple(rows), "ACTION and GOTO"),
        rule_table(notation),
    ]
    if troubles:
        title = "Conflicts (a parser takes the first action of a cell)"
        blocks.append(Text("\n".join(troubles), title))
    if table.resolutions:
        blocks.append(_resolution_table(table, notation))
    data = {"method": table.method, "states": states, "conflicts": troubles}
    return View(tuple(blocks), data)


def _rows(
    table: LRTable, notation: Notation
) -> Iterator[tuple[dict[str, str], dict[str, int]]]:
    """ACTION and GOTO of each state, by the names of the symbols."""
    names = notation.names
    conflicts: dict[int, list[Conflict]] = {}
    for conflict in table.conflicts:
        conflicts.setdefault(conflict.state, []).append(conflict)
    for state in book_states(table):
        actions = _actions(table, notation, state, conflicts.get(state, []))
        moves = sorted(table.states[state].transitions.items())
        yield (
            {
                names[terminal]: actions[terminal]
                for terminal in notation.in_order(actions)
            },
            {names[s]: target for s, target in moves if s in notation.nonterminals},
        )


def _actions(
    table: LRTable, notation: Notation, state: int, conflicts: list[Conflict]
) -> dict[int, str]:
    row, transitions = table.rows[state], table.states[state].transitions
    actions = {
        terminal: f"s{target}" if target in book_states(table) else "acc"
        for terminal in members(row.shifts)
        for target in [transitions[terminal]]
    }
    for rule, terminals in row.reductions:
        actions.update(dict.fromkeys(members(terminals), f"r{notation.number(rule)}"))
    for conflict in conflicts:
        shift = [actions[conflict.terminal]] if conflict.shifts else []
        reductions = [f"r{notation.number(rule)}" for rule in conflict.rules]
        if not row.errors >> conflict.terminal & 1:
            actions[conflict.terminal] = "/".join(shift + reductions)
    return actions


def _resolution_table(table: LRTable, notation: Notation) -> Table:
    rows = (
        (str(r.state), notation.names[r.terminal], notation.rule(r.rule), r.outcome)
        for r in table.resolutions
    )
    header = ("state", "on", "against", "chosen")
    return Table(header, tuple(rows), "Settled by precedence")


def describe_conflict(notation: Notation, conflict: Conflict) -> str:
    """`on +: shift, or reduce E -> E + E`"""
    choices = ["accept" if conflict.terminal == END else "shift"] * conflict.shifts
    choices += [f"reduce {notation.rule(rule)}" for rule in conflict.rules]
    return f"on {notation.names[conflict.terminal]}: {', or '.join(choices)}"


def shortest_prefix(table: LRTable, state: int) -> list[int]:
    """The fewest symbols that lead to a state."""
    arrivals: dict[int, tuple[int, int]] = {}
    queue = deque([0])
    while state and state not in arrivals:
        source = queue.popleft()
        for symbol, target in table.states[source].transitions.items():
            if target not in arrivals:
                arrivals[target] = source, symbol
                queue.append(target)
    symbols = []
    while state:
        state, symbol = arrivals[state]
        symbols.append(symbol)
    return symbols[::-1]
