"""Graphs laid out by Graphviz."""

import shutil
import subprocess
from collections.abc import Callable

from lexyacc._views.dot import to_dot
from lexyacc._views.model import Graph, ViewError

MAX_LAYOUT_SECONDS = 60

NO_GRAPHVIZ = (
    "pictures need Graphviz, and its program dot is not on PATH; get it with "
    "'apt install graphviz', 'brew install graphviz' or 'winget install graphviz', "
    "or from https://graphviz.org/download/"
)

# From DOT to SVG, where no program can be run: the playground has Graphviz built in.
built_in_layout: Callable[[str], str] | None = None


def find_graphviz() -> str | None:
    return shutil.which("dot")


def to_svg(graph: Graph, seconds: float = MAX_LAYOUT_SECONDS) -> str:
    if built_in_layout:
        return built_in_layout(to_dot(graph))
    program = find_graphviz()
    if program is None:
        raise ViewError(NO_GRAPHVIZ)
    try:
        done = subprocess.run(
            [program, "-Tsvg"],
            input=to_dot(graph).encode(),
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise ViewError(
            f"Graphviz did not lay out {len(graph.vertices):,} nodes and "
            f"{len(graph.edges):,} edges within {seconds:g} seconds"
        ) from None
    except OSError as error:
        raise ViewError(f"cannot run {program}: {error.strerror}") from None
    if done.returncode or b"<svg" not in done.stdout:
        reason = done.stderr.decode(errors="replace").strip()
        raise ViewError(f"Graphviz failed: {reason or f'status {done.returncode}'}")
    svg = done.stdout[done.stdout.index(b"<svg") :]  # a page cannot hold the prologue
    return svg.decode(errors="replace").replace("\r\n", "\n")
