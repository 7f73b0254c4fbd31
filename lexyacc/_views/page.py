"""The parts that both reports are made of: tables, pictures, messages, the stepper.

Markup is HTML that is safe as it stands. The templates escape everything else.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import PurePath

import jinja2
from markupsafe import Markup, escape

from lexyacc._base.record import record
from lexyacc._module.templates import template_folder
from lexyacc._text.diagnostics import Diagnostic
from lexyacc._text.source import Source
from lexyacc._views.dot import to_dot
from lexyacc._views.model import Graph, Table, Text, ViewError
from lexyacc._views.svg import to_svg
from lexyacc._views.text import visible

# What a page holds at most. Beyond these it says what it leaves out.
MAX_DRAWN_EDGES = 400
MAX_DOT_EDGES = 20_000
MAX_CELLS = 150_000  # in one table
MAX_STEPS = 5_000
MAX_SOURCE_LINES = 20_000
_LAYOUT_SECONDS = 10

_NOT_FOR_A_PAGE = re.compile(r"<!--.*?-->\n?|<title>.*?</title>\n?|<[^<>]*>", re.DOTALL)
_FILE_ATTRIBUTE = re.compile(r'\s(?:id|xmlns|xmlns:xlink|xlink:title)="[^"]*"')

# Quoted text is the user's; a quote after a word is a prime.
_ARROW = re.compile(r"""(?<![\w'])(['"])(?:\\.|(?!\1).)+\1|(?:(?<= )|^)->(?= |$)""")
# Browsers would break these short words after the sign.
_BREAKABLE = re.compile(r"(?<!\S)(?=\S{0,24}(?!\S))\S*[-/?|!→]\S+")

# Given a column's number and a cell's text, the cell's HTML.
CellWriter = Callable[[int, str], Markup]


@record
class Picture:
    svg: Markup | None
    dot: str | None
    remark: str = ""


@record
class Moment:
    """One step of a trace. Tokens before `done` are consumed, and `at` is the next."""

    row: int  # of the trace's table
    stack: Sequence[str]
    done: int
    at: int
    action: str
    focus: str | None = None  # the id of the state that the machine is in


def text_html(text: str) -> Markup:
    return escape(visible(text))


def with_arrows(text: str) -> str:
    """A terminal shows ->, and a page has → throughout."""
    return _ARROW.sub(lambda found: found[0] if found[1] else "→", text)


def notation_html(text: str) -> Markup:
    """Symbols and rules: a line breaks only between two symbols."""
    return link_words(with_arrows(text), _BREAKABLE, _unbroken)


def _unbroken(word: re.Match[str]) -> Markup:
    return Markup('<span class="word">{}</span>').format(text_html(word[0]))


def link(anchor: str, text: str, kind: str = "") -> Markup:
    style = f' class="{kind}"' if kind else ""
    return Markup(f'<a href="#{anchor}"{style}>{text_html(text)}</a>')


def link_words(
    text: str,
    pattern: re.Pattern[str],
    linked: Callable[[re.Match[str]], Markup | None],
) -> Markup:
    """The text, in which each match that `linked` has a link for is replaced by it."""
    pieces: list[str] = []
    done = 0
    for found in pattern.finditer(text):
        if html := linked(found):
            pieces += text_html(text[done : found.start()]), html
            done = found.end()
    return Markup("".join([*pieces, text_html(text[done:])]))


def line_link(line: int) -> Markup:
    return link(f"line-{line}", str(line)) if line <= MAX_SOURCE_LINES else escape(line)


def rows_shown(table: Table) -> int:
    return min(len(table.rows), MAX_CELLS // table.column_count)


def _plain_cell(column: int, text: str) -> Markup:
    return notation_html(text)


def table_html(
    table: Table,
    cell: CellWriter = _plain_cell,
    *,
    heading: CellWriter = _plain_cell,
    anchor: str | None = None,
) -> Markup:
    """With `anchor`, row n has that and n as its id."""
    shown = table.rows[: rows_shown(table)]
    lines = ['<div class="scroll"><table>']
    if any(table.header):
        cells = "".join(f"<th>{heading(*each)}" for each in enumerate(table.header))
        lines.append(f"<thead><tr>{cells}</thead>")
    lines.append("<tbody>")
    for number, row in enumerate(shown):
        start = f'<tr id="{anchor}{number}">' if anchor else "<tr>"
        lines.append(
            start + "".join(f"<td>{t and cell(c, t)}" for c, t in enumerate(row))
        )
    lines[-1] += "</tbody></table></div>"
    if len(shown) < len(table.rows):
        lines.append(
            f'<p class="remark">The first {len(shown):,} of {len(table.rows):,} rows.</p>'
        )
    return Markup("".join(lines))


def blocks_html(
    blocks: Iterable[Table | Text],
    cell: CellWriter = _plain_cell,
    heading: CellWriter = _plain_cell,
) -> Markup:
    pieces = []
    for block in blocks:
        if block.title:
            pieces.append(f"<h3>{text_html(block.title)}</h3>")
        if isinstance(block, Table):
            pieces.append(table_html(block, cell, heading=heading))
        elif block.text:
            pieces.append(f"<pre>{cell(-1, block.text)}</pre>")
    return Markup("\n".join(pieces))


def picture(drawn: Graph, whole: Graph | None, remark: str = "") -> Picture:
    """`drawn` may be simpler than `whole`, which is given as DOT."""
    dot = to_dot(whole) if whole and len(whole.edges) <= MAX_DOT_EDGES else None
    if len(drawn.edges) > MAX_DRAWN_EDGES:
        size = f"{len(drawn.vertices):,} nodes"
        return Picture(None, dot, f"With {size}, a picture would be too dense to read.")
    try:
        svg = to_svg(drawn, _LAYOUT_SECONDS)
    except ViewError as error:
        return Picture(None, dot, f"No picture: {error}.")
    return Picture(Markup(_NOT_FOR_A_PAGE.sub(_inlined, svg)), dot, remark)


def _inlined(found: re.Match[str]) -> str:
    """Several pictures share the page, so Graphviz's ids must go."""
    if found[0].startswith(("<!--", "<title>")):
        return ""
    tag = _FILE_ATTRIBUTE.sub("", found[0]).replace(" xlink:href=", " href=")
    return tag.replace('pt"', '"') if tag.startswith("<svg") else tag


def stepper_data(tokens: Sequence[str], moments: Sequence[Moment]) -> dict[str, object]:
    shown = moments[:MAX_STEPS]
    last = max((moment.at for moment in shown), default=0)
    return {
        "tokens": [visible(token) for token in tokens[: last + 100]],
        "steps": [
            [m.row, [*map(visible, m.stack)], m.done, m.at, visible(m.action), m.focus]
            for m in shown
        ],
    }


def render_page(
    tool: str,
    source: Source,
    diagnostics: Sequence[Diagnostic],
    context: Mapping[str, object],
) -> str:
    folders = {name: template_folder(name) for name in ("lexyacc", tool)}
    environment = jinja2.Environment(
        loader=jinja2.PrefixLoader(
            {name: jinja2.FileSystemLoader(path) for name, path in folders.items()}
        ),
        autoescape=True,
        finalize=lambda value: visible(value) if type(value) is str else value,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    lines = source.text[:-1].expandtabs().split("\n")
    return environment.get_template(f"{tool}/report.html.j2").render(
        {
            "tool": tool,
            "title": PurePath(source.name).name,
            "diagnostics": diagnostics,
            "source_name": source.name,
            "source_lines": lines[:MAX_SOURCE_LINES],
            "source_length": len(lines),
            **context,
        }
    )
