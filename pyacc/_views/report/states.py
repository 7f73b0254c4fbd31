"""A report's LR states, and the picture of their automaton."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from lexyacc._views import page
from lexyacc._views.model import Edge, Graph, Vertex
from lexyacc._views.page import Picture, link
from pyacc._grammar.model import END
from pyacc._tables.lr.closure import ItemSets
from pyacc._tables.lr.model import LRTable, predecessors
from pyacc._views.automaton import automaton_graph
from pyacc._views.lr_book import book_states, items_view
from pyacc._views.notation import Notation
from pyacc._views.report.links import (
    MAX_LINKS,
    Links,
    rule_link,
    some,
    spaced,
    state_link,
    state_links,
)

# Up to this many states, each has all its items; beyond, its kernel.
MAX_DETAILED_STATES = 120
# Up to this many transitions, all are listed; beyond, the first of each state.
MAX_LISTED_MOVES = 60_000
_ITEMS_IN_PICTURE = 24  # arrows
_LABELS_IN_PICTURE = 48  # arrows

ConflictIds = Mapping[tuple[int, int], str]  # by state and terminal


@record
class StateCard:
    number: int
    prefix: Markup  # the fewest symbols that lead here
    origins: Markup
    items: tuple[tuple[Markup, Markup, Markup], ...]  # rule, item, lookaheads
    kernel_size: int
    awaited: Markup  # the nonterminals whose rules are items too, but not listed
    actions: tuple[tuple[Markup, Markup], ...]
    has_conflict: bool


def state_cards(table: LRTable, links: Links, ids: ConflictIds) -> list[StateCard]:
    writer = _StateWriter(table, links, ids)
    return [writer.card(state) for state in book_states(table)]


def _arrivals(table: LRTable) -> dict[int, tuple[int, int]]:
    """For each state but the first, the state and symbol before it on a shortest way."""
    arrivals: dict[int, tuple[int, int]] = {}
    order = [0]
    for state in order:
        for symbol, target in table.states[state].transitions.items():
            if target not in arrivals and target in book_states(table):
                arrivals[target] = state, symbol
                order.append(target)
    return arrivals


class _StateWriter:
    def __init__(self, table: LRTable, links: Links, ids: ConflictIds) -> None:
        self.table, self.links, self.ids = table, links, ids
        self.notation = Notation(table.grammar)
        self.symbols = [links.symbol(name) for name in self.notation.names]
        self.item_sets = ItemSets(table)
        self.origins = predecessors(table.states)
        self.arrivals = _arrivals(table)
        self.is_detailed = len(table.states) <= MAX_DETAILED_STATES
        moves = sum(len(state.transitions) for state in table.states)
        self.most = None if moves <= MAX_LISTED_MOVES else MAX_LINKS // 2
        self.conflicts = defaultdict(list)
        for conflict in table.conflicts:
            self.conflicts[conflict.state].append(conflict)
        self.settled: dict[int, dict[tuple[int, str], int]] = defaultdict(dict)
        for each in table.resolutions:
            outcomes, key = self.settled[each.state], (each.rule, each.outcome)
            outcomes[key] = outcomes.get(key, 0) | 1 << each.terminal

    def card(self, number: int) -> StateCard:
        state, grammar = self.table.states[number], self.table.grammar
        awaited = [s for s in state.transitions if not grammar.is_terminal(s)]
        return StateCard(
            number,
            self._prefix(number),
            state_links(self.origins[number]),
            tuple(self._items(number)),
            len(state.kernel),
            Markup() if self.is_detailed else self._listed(awaited),
            tuple(self._actions(number)),
            number in self.conflicts,
        )

    def _prefix(self, state: int) -> Markup:
        symbols: list[str] = []
        while state in self.arrivals and len(symbols) < MAX_LINKS:
            state, symbol = self.arrivals[state]
            symbols.append(self.symbols[symbol])
        return spaced(["…"] * bool(state) + symbols[::-1])

    def _items(self, state: int) -> Iterator[tuple[Markup, Markup, Markup]]:
        table, notation = self.table, self.notation
        if not self.is_detailed:
            items = dict.fromkeys(table.states[state].kernel, 0)
        elif table.method in ("lr0", "slr"):
            items = dict.fromkeys(self.item_sets.closure(state), 0)
        else:
            items = self.item_sets.lookaheads(state)
        for item, ahead in items.items():
            rule = table.items.rule[item]
            yield (
                self._rule(rule) if rule in notation.rules else Markup(),
                self.links.rule(notation, rule, table.items.dot(item)),
                page.notation_html(" ".join(notation.set_names(ahead))),
            )

    def _rule(self, rule: int) -> Markup:
        return rule_link(self.notation.number(rule))

    def _listed(self, symbols: Sequence[int]) -> Markup:
        return self._shortened([self.symbols[s] for s in symbols[: self.most]], symbols)

    def _terminals(self, terminals: int) -> Markup:
        ordered = self.notation.in_order(members(terminals))
        names = [self.notation.names[terminal] for terminal in ordered[: self.most]]
        html = Markup('<i class="t">{}</i>').format(page.notation_html(" ".join(names)))
        return self._shortened([html], ordered)

    def _moves(self, state: int, symbols: Sequence[int]) -> Markup:
        targets = self.table.states[state].transitions
        moves = [
            Markup(f"<span>{self.symbols[s]}<i>→</i>{state_link(targets[s])}</span>")
            for s in symbols[: self.most]
        ]
        return self._shortened(moves, symbols)

    def _shortened(self, shown: list[Markup], whole: Sequence[int]) -> Markup:
        hidden = len(whole) - len(whole[: self.most])
        return spaced([*shown, *[f"and {hidden:,} more"] * bool(hidden)])

    def _actions(self, state: int) -> Iterator[tuple[Markup, Markup]]:
        table, row = self.table, self.table.rows[state]
        # A rule of the user's may name the end of input too.
        accepts = table.states[state].transitions.get(END, 0) not in book_states(table)
        if accepts:
            yield Markup("accept"), self._terminals(1 << END)
        if shifts := members(row.shifts & ~(accepts << END)):
            yield Markup("shift"), self._moves(state, shifts)
        for rule, terminals in row.reductions:
            text = ["rule", self._rule(rule), "on", self._terminals(terminals)]
            yield Markup("reduce"), spaced(text)
        if row.errors:
            yield Markup("error"), self._terminals(row.errors)
        transitions = table.states[state].transitions
        if gotos := [s for s in transitions if not table.grammar.is_terminal(s)]:
            yield Markup("goto"), self._moves(state, gotos)
        for (rule, outcome), terminals in self.settled.get(state, {}).items():
            text = [f"chose {outcome} between rule", self._rule(rule), "and"]
            yield Markup("precedence"), spaced([*text, self._terminals(terminals)])
        if state in self.conflicts:
            terminals_ = [conflict.terminal for conflict in self.conflicts[state]]
            clashes = [
                link(
                    self.ids.get((state, t), "conflicts"), self.notation.names[t], "bad"
                )
                for t in terminals_[:MAX_LINKS]
            ]
            yield Markup('<b class="bad">conflict</b>'), some(clashes, len(terminals_))


def reducing_states(table: LRTable) -> dict[int, list[int]]:
    """By the number that the user sees a rule under."""
    notation = Notation(table.grammar)
    states = defaultdict(list)
    for state in book_states(table):
        for rule, _ in table.rows[state].reductions:
            states[notation.number(rule)].append(state)
    return states


def automaton_picture(table: LRTable) -> Picture:
    """The more states there are, the less the picture says of each."""
    states = book_states(table)
    moves = [
        (state, symbol, target)
        for state in states
        for symbol, target in table.states[state].transitions.items()
        if target in states
    ]
    if len(moves) <= _ITEMS_IN_PICTURE and (graph := items_view(table).graph):
        graph = replace(graph, vertices=tuple(map(_as_on_the_page, graph.vertices)))
        return page.picture(graph, graph)
    names = Notation(table.grammar).names
    contested = {conflict.state for conflict in table.conflicts}
    vertices = tuple(
        Vertex(str(n), str(n), "circle", n == 0, n in contested, f"state-{n}")
        for n in states
    )
    whole = automaton_graph(table) if len(moves) <= page.MAX_DOT_EDGES else None
    remark = ""
    if len(moves) > _LABELS_IN_PICTURE:
        remark = (
            f"Of {len(moves):,} transitions, the picture has those that make a "
            "shortest way to each state. Point at a state to see all of its own."
        )
        moves = [(*arrival, target) for target, arrival in _arrivals(table).items()]
    edges = (Edge(str(a), str(b), names[symbol]) for a, symbol, b in moves)
    return page.picture(Graph(vertices, tuple(edges)), whole, remark)


def _as_on_the_page(vertex: Vertex) -> Vertex:
    items = map(page.with_arrows, vertex.label.split("\n")[1:])
    label = "\n".join([f"State {vertex.key}", *items])
    return replace(vertex, label=label, link=f"state-{vertex.key}")
