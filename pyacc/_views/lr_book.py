"""Item sets and ACTION/GOTO as a book has them.

A book does not shift the end marker: that cell says `acc`, and the state behind it,
which is numbered last, is left out.
"""

from collections import deque

from lexyacc._bitset import members
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from pyacc._grammar.model import END
from pyacc._tables.lr_closure import ItemSets
from pyacc._tables.lr_model import Conflict, LRTable
from pyacc._views.notation import Notation
from pyacc._views.rules import rule_table


def book_states(table: LRTable) -> range:
    return range(len(table.states) - len(table.grammar.starts))


def items_view(table: LRTable) -> View:
    notation, item_sets = Notation(table.grammar), ItemSets(table)
    has_lookaheads = table.method not in ("lr0", "slr")
    contested = {conflict.state for conflict in table.conflicts}
    rows, states, vertices, edges = [], [], [], []
    for number in book_states(table):
        transitions = table.states[number].transitions.items()
        moves = {s: target for s, target in transitions if target in book_states(table)}
        if has_lookaheads:
            found = item_sets.lookaheads(number)
        else:
            found = dict.fromkeys(item_sets.closure(number), 0)
        items, lines = [], []
        for index, (item, terminals) in enumerate(found.items()):
            rule = table.items.rule[item]
            text = notation.rule(rule, table.items.dot(item))
            ahead = notation.set_names(
                terminals if rule in notation.rules else 1 << END
            )
            extra = [" ".join(ahead)] if has_lookaheads else []
            target = moves.get(table.items.next_symbol[item], "")
            rows.append(("" if index else str(number), text, *extra, str(target)))
            lines.append(", ".join([text, *extra]))
            items.append(
                {"item": text, "kernel": index < len(table.states[number].kernel)}
                | ({"lookaheads": ahead} if has_lookaheads else {})
            )
        named = {notation.names[symbol]: target for symbol, target in moves.items()}
        states.append({"number": number, "items": items, "transitions": named})
        label = "\n".join([f"I{number}", *lines])
        vertices.append(
            Vertex(str(number), label, "box", not number, number in contested)
        )
        edges += [Edge(str(number), str(t), name) for name, t in named.items()]
    header = ("state", "item", *["lookaheads"] * has_lookaheads, "goto")
    return View(
        (Table(header, tuple(rows)),),
        {"method": table.method, "states": states},
        Graph(tuple(vertices), tuple(edges)),
    )


def lr_table_view(table: LRTable) -> View:
    """`table` must have been built without default reductions."""
    notation = Notation(table.grammar)
    names, grammar = notation.names, table.grammar
    conflicts: dict[int, list[Conflict]] = {}
    for conflict in table.conflicts:
        conflicts.setdefault(conflict.state, []).append(conflict)
    rows, states = [], []
    for number in book_states(table):
        actions = _actions(table, notation, number, conflicts.get(number, []))
        transitions = table.states[number].transitions
        gotos = {s: t for s, t in transitions.items() if not grammar.is_terminal(s)}
        rows.append(
            (
                str(number),
                *(actions.get(terminal, "") for terminal in notation.terminals),
                *(str(gotos.get(symbol, "")) for symbol in notation.nonterminals),
            )
        )
        states.append(
            {
                "number": number,
                "action": {names[t]: actions[t] for t in notation.in_order(actions)},
                "goto": {names[symbol]: gotos[symbol] for symbol in sorted(gotos)},
            }
        )
    columns = [names[s] for s in (*notation.terminals, *notation.nonterminals)]
    blocks: list[Table | Text] = [
        Table(("state", *columns), tuple(rows), "ACTION and GOTO"),
        rule_table(notation),
    ]
    troubles = [
        f"state {conflict.state}, {describe_conflict(notation, conflict)}"
        for conflict in table.conflicts
    ]
    if troubles:
        title = "Conflicts (a parser takes the first action of a cell)"
        blocks.append(Text("\n".join(troubles), title))
    if table.resolutions:
        blocks.append(_resolution_table(table, notation))
    data = {"method": table.method, "states": states, "conflicts": troubles}
    return View(tuple(blocks), data)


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
