"""What a view shows, apart from the format that it is shown in."""

from dataclasses import dataclass
from typing import Literal


class ViewError(Exception):
    """A view cannot be had in the format that was asked for."""


@dataclass(frozen=True)
class Table:
    """A cell may span lines."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    title: str = ""

    @property
    def column_count(self) -> int:
        return max(1, *map(len, (self.header, *self.rows)))


@dataclass(frozen=True)
class Text:
    """Lines whose spacing matters, such as a grammar or a drawn tree."""

    text: str
    title: str = ""


@dataclass(frozen=True)
class Vertex:
    key: str
    label: str  # may span lines
    shape: Literal["circle", "doublecircle", "box", "rounded", "ellipse", "plain"] = (
        "ellipse"
    )
    initial: bool = False
    marked: bool = False  # stands out, as a state with a conflict does
    link: str | None = None  # the id of an element of the page that holds the picture


@dataclass(frozen=True)
class Edge:
    tail: str
    head: str
    label: str = ""
    dashed: bool = False


@dataclass(frozen=True)
class Graph:
    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]
    title: str = ""
    is_tree: bool = False  # drawn from the top down, children in order
    downwards: bool = False  # for wide nodes, which would make a row too long


@dataclass(frozen=True)
class View:
    blocks: tuple[Table | Text, ...]  # for text, markdown, csv and latex
    data: object  # for json
    graph: Graph | None = None  # for dot and svg
    svg: str | None = None  # a picture that needs no layout
