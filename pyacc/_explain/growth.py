"""Growing a derivation outwards from a conflict."""

from dataclasses import dataclass, field

from pyacc._explain.model import DOT, Derivation
from pyacc._explain.paths import Paths


@dataclass(eq=False)
class _Node:
    symbol: int
    rule: int | None = None
    children: list["_Node"] = field(default_factory=list)
    vanishes: bool = False


class Growth:
    """A tree, and those of its leaves after the dot that are not yet final."""

    def __init__(self, paths: Paths, item: int) -> None:
        self._paths = paths
        self._pending: list[_Node] = []  # the nearest last
        self._root = _Node(DOT)
        self._wrap(item, replacing=0)

    def enclose(self, item: int) -> None:
        """Put the tree in the place of the symbol after the item's dot."""
        self._wrap(item, replacing=1)

    def _wrap(self, item: int, replacing: int) -> None:
        number = self._paths.table.items.rule[item]
        dot, lhs = self._paths.open(item)
        children = [_Node(symbol) for symbol in self._paths.grammar.rules[number].rhs]
        children[dot : dot + replacing] = [self._root]
        self._pending[:0] = children[:dot:-1]
        self._root = _Node(lhs, number, children)

    def expand(self, rule: int) -> None:
        node = self._pending.pop()
        node.rule = rule
        node.children = [_Node(s) for s in self._paths.grammar.rules[rule].rhs]
        self._pending += reversed(node.children)

    def keep(self) -> None:
        self._pending.pop()

    def erase(self, count: int) -> None:
        for _ in range(count):
            self._pending.pop().vanishes = True

    def bring_forward(self, terminal: int) -> None:
        """Expand the leaves after the dot until `terminal` is the first."""
        shortest = self._paths.shortest
        while (symbol := self._pending[-1].symbol) != terminal:
            if shortest.sets.first[symbol] >> terminal & 1:
                rule, position = shortest.openings(terminal)[symbol]
                self.expand(rule)
                self.erase(position)
            else:
                self.erase(1)

    def derivation(self) -> Derivation:
        nodes = [self._root]
        for node in nodes:
            nodes += node.children
        done: dict[_Node, Derivation] = {}
        for node in reversed(nodes):
            children = tuple(done[child] for child in node.children)
            done[node] = Derivation(node.symbol, node.rule, children, node.vanishes)
        return done[self._root]
