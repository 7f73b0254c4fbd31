"""A view in each of the formats that `--format` names."""

import json

from lexyacc._views.dot import to_dot
from lexyacc._views.latex import to_latex
from lexyacc._views.markup import to_csv, to_markdown
from lexyacc._views.model import View, ViewError
from lexyacc._views.svg import to_svg
from lexyacc._views.text import to_text

TABLE_FORMATS = ("text", "json", "markdown", "csv", "latex")
FORMATS = (*TABLE_FORMATS, "dot", "svg")


def formats_of(view: View) -> tuple[str, ...]:
    if view.graph is not None:
        return FORMATS
    return TABLE_FORMATS if view.svg is None else (*TABLE_FORMATS, "svg")


def render_view(view: View, format: str) -> str:
    """The text ends in a newline. Raises ViewError if the view has no such format."""
    if format not in formats_of(view):
        raise ViewError(
            f"this view cannot be written as {format}; "
            f"its formats are {', '.join(formats_of(view))}"
        )
    if format == "json":
        return json.dumps(view.data, indent=2) + "\n"
    if format == "svg" and view.svg is not None:
        return view.svg
    if format in ("dot", "svg") and view.graph is not None:
        return to_dot(view.graph) if format == "dot" else to_svg(view.graph)
    if format == "csv":
        return to_csv(view.blocks)
    writers = {"text": to_text, "markdown": to_markdown, "latex": to_latex}
    return writers[format](view.blocks)
