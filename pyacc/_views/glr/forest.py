"""The shared forest of an input: each phrase once, with each way to derive it."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from math import inf, log10

from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from lexyacc._views.text import one_line
from pyacc._grammar.model import Grammar
from pyacc._tables.glr.forest import _yy_count, _yy_ways
from pyacc._tables.glr.graph import _YYEdge
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.trace.model import InputToken
from pyacc._views.trace.trees import label

MAX_WAYS = 20_000
_SHOWN_TOKENS = 12
_MAX_DIGITS = 1_000

_Ways = dict[_YYEdge, list[tuple[int, list[_YYEdge]]]]  # each is a rule and children


def forest_view(grammar: Grammar, root: _YYEdge, tokens: Sequence[InputToken]) -> View:
    count = _yy_count(root)
    data: dict[str, object] = {
        "count": count if count < 10**_MAX_DIGITS else None,
        "infinite": count == inf,
    }
    verdict = _how_many(count)
    ways = _ways_of(root)
    if ways is None:
        verdict += (
            f"; with more than {MAX_WAYS:,} alternatives, it is too large to show"
        )
        graph = Graph((Vertex("forest", verdict, "plain"),), ())
        return View((Text(verdict),), data | {"nodes": None}, graph)
    forest = _Forest(Notation(grammar), ways, tokens, root.below.level)
    blocks = forest.table(), Text(verdict)
    return View(blocks, data | {"nodes": forest.data()}, forest.graph())


def _how_many(count: int | float) -> str:
    if count == inf:
        return "infinitely many trees, as a phrase derives itself"
    if count >= 10**_MAX_DIGITS:
        return f"about 10^{int(log10(count))} trees"
    return "1 tree" if count == 1 else f"{count:,} trees"


def _ways_of(root: _YYEdge) -> _Ways | None:
    ways: _Ways = {}
    pending, room = [root], MAX_WAYS
    while pending:
        if (edge := pending.pop()) not in ways:
            found = islice(_yy_ways(edge.readings or []), room + 1)
            ways[edge] = sorted(
                ((rule.number, children) for rule, children in found),
                key=lambda way: (way[0], [child.level for child in way[1]]),
            )
            if (room := room - len(ways[edge])) < 0:
                return None
            pending += [c for _, children in ways[edge] for c in children][::-1]
    return dict(
        sorted(ways.items(), key=lambda pair: (pair[0].below.level, -pair[0].level))
    )


def _classes(ways: _Ways) -> dict[_YYEdge, int]:
    """Edges with one symbol and span are one node, unless precedence has parted them."""
    keys: dict[_YYEdge, object] = {
        edge: (edge.state.symbol, edge.below.level, edge.level) for edge in ways
    }
    known = 0
    while True:
        numbers = {key: n for n, key in enumerate(dict.fromkeys(keys.values()))}
        classes = {edge: numbers[key] for edge, key in keys.items()}
        if len(numbers) == known:
            return classes
        known = len(numbers)
        for edge, own in ways.items():
            shapes = ((rule, *map(classes.get, children)) for rule, children in own)
            keys[edge] = classes[edge], *shapes


class _Forest:
    def __init__(
        self, notation: Notation, ways: _Ways, tokens: Sequence[InputToken], base: int
    ) -> None:
        self._notation, self._ways, self._tokens = notation, ways, tokens
        self._base = base  # 1 after the token that selects a start symbol
        self._classes = _classes(ways)
        self._nodes = [*{self._classes[edge]: edge for edge in ways}.values()]
        self._names: list[str] = []
        times: Counter[str] = Counter()
        for edge in self._nodes:
            start, end = self._span(edge)
            name = f"{notation.names[edge.state.symbol]}[{start}:{end}]"
            self._names.append(name + "'" * times[name])
            times[name] += 1

    def _span(self, edge: _YYEdge) -> tuple[int, int]:
        return edge.below.level - self._base, edge.level - self._base

    def _name(self, edge: _YYEdge) -> str:
        if edge.readings is None:
            return str(self._notation.names[edge.state.symbol])
        return self._names[self._classes[edge]]

    def _text(self, edge: _YYEdge) -> str:
        start, end = edge.below.level, edge.level
        if end - start > _SHOWN_TOKENS:
            head = self._tokens[start : start + _SHOWN_TOKENS // 2]
            tail = self._tokens[end - _SHOWN_TOKENS // 2 : end]
            words = [*(t.text for t in head), "…", *(t.text for t in tail)]
        else:
            words = [token.text for token in self._tokens[start:end]]
        return one_line(" ".join(words)) or EMPTY

    def table(self) -> Table:
        rows = []
        for edge in self._nodes:
            head = self._name(edge), self._text(edge)
            for rule, children in self._ways[edge]:
                body = " ".join(map(self._name, children)) or EMPTY
                rows.append((*head, str(self._notation.number(rule)), body))
                head = "", ""
        return Table(("phrase", "input", "rule", "made of"), tuple(rows))

    def data(self) -> list[object]:
        nodes: list[object] = []
        for edge in self._nodes:
            start, end = self._span(edge)
            symbol = self._notation.names[edge.state.symbol]
            node: dict[str, object] = {"symbol": symbol, "start": start, "end": end}
            if edge.readings is None:
                node["text"] = self._tokens[edge.below.level].text
            else:
                node["alternatives"] = [
                    {
                        "rule": self._notation.number(rule),
                        "children": [self._classes[child] for child in children],
                    }
                    for rule, children in self._ways[edge]
                ]
            nodes.append(node)
        return nodes

    def graph(self) -> Graph:
        """A phrase that has several ways gets a small node for each."""
        vertices, edges = [], []
        for number, edge in enumerate(self._nodes):
            key, ways = f"n{number}", self._ways[edge]
            if edge.readings is None:
                text = label(self._notation, edge.item, {})
                vertices.append(Vertex(key, text, "rounded"))
                continue
            vertices.append(Vertex(key, self._name(edge), "box", marked=len(ways) > 1))
            for index, (rule, children) in enumerate(ways):
                tail = f"{key}w{index}" if ways[1:] else key
                if ways[1:]:
                    text = str(self._notation.number(rule))
                    vertices.append(Vertex(tail, text, "circle"))
                    edges.append(Edge(key, tail, dashed=True))
                edges += [Edge(tail, f"n{self._classes[child]}") for child in children]
                if not children:
                    vertices.append(Vertex(f"{tail}e", EMPTY, "plain"))
                    edges.append(Edge(tail, f"{tail}e"))
        return Graph(tuple(vertices), tuple(edges), is_tree=True)
