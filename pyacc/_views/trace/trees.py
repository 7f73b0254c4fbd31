"""A parse tree as a drawing, a graph, plain data and a derivation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from lexyacc._views.model import Edge, Graph, Vertex
from lexyacc._views.text import one_line
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.trace.model import Order, Tree

# Showing every line in full would take quadratic space.
SHOWN_DEPTH = 80
SHOWN_SYMBOLS = 40

Attributes = Mapping[Tree, Mapping[str, object]]
_Node = TypeVar("_Node")


def label(notation: Notation, node: Tree, attributes: Attributes) -> str:
    text = notation.names[node.symbol]
    types = notation.grammar.symbols[node.symbol].types
    if node.token and node.token.text and node.token.text not in types:
        text += f" {node.token.text!r}"
    text += " (missing)" * node.missing
    if values := attributes.get(node):
        text += "  " + ", ".join(f"{name} = {v!r}" for name, v in values.items())
    return one_line(text)


def _is_empty(notation: Notation, node: Tree) -> bool:
    return node.rule is not None and not notation.grammar.rules[node.rule].rhs


def draw(notation: Notation, tree: Tree, attributes: Attributes) -> str:
    def below(node: Tree | None) -> Sequence[Tree | None]:
        return (
            ()
            if node is None
            else [None] if _is_empty(notation, node) else node.children
        )

    root: Tree | None = tree
    return outline(
        root, below, lambda n: label(notation, n, attributes) if n else EMPTY
    )


def outline(
    root: _Node,
    children: Callable[[_Node], Sequence[_Node]],
    text: Callable[[_Node], str],
) -> str:
    lines = []
    pending = [(root, "", "", 0)]
    while pending:
        node, lead, indent, depth = pending.pop()
        if depth > SHOWN_DEPTH:
            lead = f"{indent}[{depth}] "
        lines.append(lead + text(node))
        for index, child in enumerate(reversed(children(node))):
            branch, trunk = ("├─ ", "│  ") if index else ("└─ ", "   ")
            deeper = indent + trunk if depth < SHOWN_DEPTH else indent
            pending.append((child, indent + branch, deeper, depth + 1))
    return "\n".join(lines)


def tree_graph(
    notation: Notation, trees: Sequence[Tree], attributes: Attributes
) -> Graph:
    vertices, edges = [], []
    for number, tree in enumerate(trees):
        keys = {node: f"t{number}n{index}" for index, node in enumerate(tree.walk())}
        for node, key in keys.items():
            text = label(notation, node, attributes)
            vertices.append(
                Vertex(key, text, "rounded" if node.rule is None else "box")
            )
            edges += [Edge(key, keys[child]) for child in node.children]
            if _is_empty(notation, node):
                vertices.append(Vertex(f"{key}e", EMPTY, "plain"))
                edges.append(Edge(key, f"{key}e"))
    return Graph(tuple(vertices), tuple(edges), is_tree=True)


def tree_data(notation: Notation, tree: Tree, attributes: Attributes) -> list[object]:
    """A list of nodes, the root first, since readers of JSON limit its depth."""
    indices = {node: index for index, node in enumerate(tree.walk())}
    nodes: list[object] = []
    for node in indices:
        data: dict[str, object] = {"symbol": notation.names[node.symbol]}
        if node.rule is not None:
            data["rule"] = notation.number(node.rule)
            data["children"] = [indices[child] for child in node.children]
        elif node.token:
            data["text"] = node.token.text
        elif node.missing:
            data["missing"] = True
        if values := attributes.get(node):
            data["attributes"] = {name: _for_json(v) for name, v in values.items()}
        nodes.append(data)
    return nodes


def _for_json(value: object) -> object:
    finite = isinstance(value, float) and abs(value) < float("inf")
    return value if finite or isinstance(value, str | int | None) else repr(value)


def derivation(
    notation: Notation, tree: Tree, order: Order
) -> Iterator[tuple[int | None, str]]:
    """Each sentential form, with the rule that led to it."""
    forwards = 1 if order == "leftmost" else -1
    done: list[Tree] = []  # the terminals already passed, the nearest last
    ahead = [tree]  # the rest, the nearest last
    rule = None
    while True:
        while ahead and ahead[-1].rule is None:
            done.append(ahead.pop())
        words = [*_window(notation, done), *reversed(_window(notation, ahead))]
        yield rule, " ".join(words[::forwards]) or EMPTY
        if not ahead:
            return
        node = ahead.pop()
        rule = node.rule
        ahead += node.children[::-forwards]


def _window(notation: Notation, nodes: list[Tree]) -> list[str]:
    names = [notation.names[node.symbol] for node in nodes[-SHOWN_SYMBOLS:]]
    return ["…", *names] if len(nodes) > SHOWN_SYMBOLS else names
