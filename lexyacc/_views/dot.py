"""Graphs in Graphviz's DOT language."""

from lexyacc._views.model import Edge, Graph, Vertex
from lexyacc._views.text import one_line, visible

_LONGEST_STRING = 2000  # characters; Graphviz reads no more than 16 kB at a time
_MARKED = 'color="#b3261e", penwidth=2, style=filled, fillcolor="#fdecea"'


def to_dot(graph: Graph) -> str:
    lines = [f"digraph {_name(graph.title or 'G')} {{"]
    if graph.is_tree:
        lines += ["  ordering=out; ranksep=0.3;", "  edge [arrowhead=none];"]
    elif not graph.downwards:
        lines.append("  rankdir=LR;")
    lines += [
        '  node [fontname="Courier", fontsize=12];',
        '  edge [fontname="Courier", fontsize=12, arrowsize=0.7];',
    ]
    lines += map(_vertex, graph.vertices)
    lines += _entry_arrows(graph)
    lines += map(_edge, graph.edges)
    return "\n".join(lines) + "\n}\n"


def _vertex(vertex: Vertex) -> str:
    shape = {"plain": "plaintext", "rounded": "box"}.get(vertex.shape, vertex.shape)
    label = _label(vertex.label, flush_left=shape == "box")
    attributes = [f"label={label}", f"shape={shape}"]
    if vertex.shape == "plain":
        attributes.append("width=0.2, height=0.2, margin=0.04")
    elif vertex.shape == "rounded":
        attributes.append('style=rounded, class="terminal", width=0.4, height=0.3')
    elif shape == "box":
        attributes.append("width=0.4, height=0.3")
    elif shape.endswith("circle"):
        attributes.append("width=0.4, margin=0.02")
    if vertex.marked:
        attributes.append(_MARKED)
    if vertex.link is not None:
        attributes.append(f"href={_name('#' + vertex.link)}")
    return f"  {_name(vertex.key)} [{', '.join(attributes)}];"


def _entry_arrows(graph: Graph) -> list[str]:
    taken = {vertex.key for vertex in graph.vertices}
    lines = []
    for vertex in graph.vertices:
        if vertex.initial:
            key = f"to {vertex.key}"
            while key in taken:
                key += "'"
            taken.add(key)
            lines.append(f'  {_name(key)} [label="", shape=point, width=0.05];')
            lines.append(_edge(Edge(key, vertex.key)))
    return lines


def _edge(edge: Edge) -> str:
    attributes = [f"label={_label(edge.label)}"] if edge.label else []
    if edge.dashed:
        attributes.append("style=dashed")
    listed = f" [{', '.join(attributes)}]" if attributes else ""
    return f"  {_name(edge.tail)} -> {_name(edge.head)}{listed};"


def _name(text: str) -> str:
    return _quoted(one_line(text), r"\n")


def _label(text: str, flush_left: bool = False) -> str:
    text = visible(text)
    if flush_left and "\n" in text:
        return _quoted(text.rstrip("\n") + "\n", r"\l")
    return _quoted(text, r"\n")


def _quoted(text: str, line_break: str) -> str:
    # Graphviz reads &lt; and its kin as entities even in a plain string.
    escapes = str.maketrans({"\\": r"\\", '"': r"\"", "&": "&amp;", "\n": line_break})
    return " + ".join(
        f'"{text[start : start + _LONGEST_STRING].translate(escapes)}"'
        for start in range(0, len(text) or 1, _LONGEST_STRING)
    )
