"""An LR automaton as a graph, for -g."""

from lexyacc._base.bitset import members
from lexyacc._views.model import Edge, Graph, Vertex
from pyacc._tables.lr.model import LRTable

# More lookaheads than this would make a state wider than a page.
MAX_LOOKAHEADS_SHOWN = 8


def automaton_graph(table: LRTable) -> Graph:
    """Shifts are solid and gotos dashed; a state with an open conflict is marked."""
    grammar = table.grammar
    contested = {conflict.state for conflict in table.conflicts}
    vertices = tuple(
        Vertex(str(n), _label(table, n), "box", initial=n == 0, marked=n in contested)
        for n in range(len(table.states))
    )
    edges = tuple(
        Edge(str(number), str(target), grammar.name(symbol), symbol >= grammar.accept)
        for number, state in enumerate(table.states)
        for symbol, target in sorted(state.transitions.items())
        if symbol >= grammar.accept or table.rows[number].shifts >> symbol & 1
    )
    return Graph(vertices, edges, f"{table.method} automaton of {grammar.source.name}")


def _label(table: LRTable, state: int) -> str:
    grammar, items, row = table.grammar, table.items, table.rows[state]
    lines = [f"State {state}"]
    for item in table.states[state].kernel:
        rule = items.rule[item]
        lines.append(f"{rule} {grammar.rule_text(rule, items.dot(item))}")
    for rule, terminals in row.reductions:
        if rule != row.default:
            lines.append(f"reduce {rule} on {_names(table, terminals)}")
    if row.errors:
        lines.append(f"error on {_names(table, row.errors)}")
    if row.default is not None:
        accepts = row.default < len(grammar.starts)
        lines.append("accept" if accepts else f"reduce {row.default} by default")
    return "\n".join(lines)


def _names(table: LRTable, terminals: int) -> str:
    names = [table.grammar.name(terminal) for terminal in members(terminals)]
    if len(names) > MAX_LOOKAHEADS_SHOWN:
        names[MAX_LOOKAHEADS_SHOWN:] = [f"and {len(names) - MAX_LOOKAHEADS_SHOWN} more"]
    return " ".join(names)
