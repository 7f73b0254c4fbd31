"""What a view shows, apart from the format that it is shown in."""

from typing import Literal

from lexyacc._base.record import record


class ViewError(Exception):
    """A view cannot be had in the format that was asked for."""


@record
class Table:
    """A cell may span lines."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    title: str = ""

    @property
    def column_count(self) -> int:
        return max(1, *map(len, (self.header, *self.rows)))


@record
class Text:
    """Lines whose spacing matters, such as a grammar or a drawn tree."""

    text: str
    title: str = ""


@record
class Vertex:
    key: str
    label: str  # may span lines
    shape: Literal["circle", "doublecircle", "box", "rounded", "ellipse", "plain"] = (
        "ellipse"
    )
    initial: bool = False
    marked: bool = False  # stands out, as a state with a conflict does
    link: str | None = None  # the id of an element of the page that holds the picture


@record
class Edge:
    tail: str
    head: str
    label: str = ""
    dashed: bool = False


@record
class Graph:
    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]
    title: str = ""
    is_tree: bool = False  # drawn from the top down, children in order
    downwards: bool = False  # for wide nodes, which would make a row too long


@record
class View:
    blocks: tuple[Table | Text, ...]  # for text, markdown, csv and latex
    data: object  # for json
    graph: Graph | None = None  # for dot and svg
    svg: str | None = None  # a picture that needs no layout
