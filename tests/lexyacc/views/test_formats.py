import csv
import io
import json
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from wcwidth import wcswidth

from lexyacc._views.formats import render_view
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View, ViewError
from lexyacc._views.svg import to_svg
from tests.support.tools import require

AWKWARD = ["<script>", '"', "\\", 'a\\"', "&lt;", "\\N", "\\l", "{a|b}", "]]>", "漢字"]


def written(format, *blocks):
    return render_view(View(blocks, None), format)


def texts_of(svg):
    root = ElementTree.fromstring(svg)
    return [text.text for text in root.iter("{http://www.w3.org/2000/svg}text")]


def test_text_is_aligned_under_its_title():
    table = Table(("state", "a"), (("0", "s12"), ("10", "")), "ACTION")
    assert written("text", table, Text("S -> a")) == (
        "ACTION\nstate  a\n-----  ---\n0      s12\n10\n\nS -> a\n"
    )


def test_wide_and_combining_characters_line_up():
    rows = tuple((name, "|") for name in ["漢字", "e\u0301", "abcde", "😀"])
    lines = written("text", Table((), rows)).splitlines()
    assert {wcswidth(line) for line in lines} == {8}


def test_a_cell_may_span_lines():
    table = Table((), (("1", "a\nbb", "x"), ("2", "c", "y")))
    assert written("text", table) == "1  a   x\n   bb\n2  c   y\n"


def test_one_huge_cell_does_not_widen_the_other_rows():
    table = Table((), (("x" * 500, "1"), ("y", "2")))
    assert written("text", table).splitlines()[1] == "y  2"


@pytest.mark.parametrize("format", ["text", "markdown", "csv", "latex"])
def test_control_characters_are_spelled_out(format):
    text = "\x1b[2J\r\u202e\ud800"
    output = written(format, Table((text,), ((text,),), text), Text(text))
    assert output.replace("\n", "").isprintable()
    assert "x1b" in output


def test_json_is_the_data():
    data = {"first": {"<script>": ["ε", "\ud800"]}}
    assert json.loads(render_view(View((), data), "json").encode()) == data


def test_markdown_keeps_cells_in_their_columns():
    table = Table(("a|b", "<i>"), (("*x* _y_ a_b", "E * T\n$ &lt;"),))
    assert written("markdown", table).splitlines() == [
        r"| a\|b | &lt;i> |",
        "| --- | --- |",
        r"| \*x\* \_y\_ a_b | E * T<br>\$ \&lt; |",
    ]


def test_markdown_fence_outlasts_the_text():
    assert written("markdown", Text("```")) == "````text\n```\n````\n"


@given(st.lists(st.text('ab,"\n; ', min_size=1), min_size=2, max_size=4))
def test_csv_reads_back(cells):
    output = written("csv", Table(tuple(cells), (tuple(cells),), "title"))
    assert list(csv.reader(io.StringIO(output))) == [cells, cells]


def test_csv_has_signs_but_no_formulas():
    table = Table(("+", "=", "=A1", "@SUM(1)", "- 2"), ())
    assert written("csv", table) == "+,=, =A1, @SUM(1), - 2\n"


def test_csv_titles_several_tables_and_falls_back_on_text():
    tables = Table(("a",), (), "One"), Text("skipped"), Table(("b",), (), "Two")
    assert written("csv", *tables) == "One\na\n\nTwo\nb\n"
    assert written("csv", Text("S -> a, b\nT -> c")) == '"S -> a, b"\nT -> c\n'


def test_latex_escapes_what_it_would_obey():
    table = Table(("$", "a_b"), (("[x]", r"\input{f} & 5% ε --"),))
    assert written("latex", table).splitlines()[2:5] == [
        r"\$ & a\_b \\",
        r"\hline",
        r"{}[x] & \textbackslash{}input\{f\} \& 5\% $\varepsilon$ -{}- \\",
    ]


def test_latex_text_cannot_end_its_environment():
    output = written("latex", Text("\\end{flushleft}\n  └─ x"))
    assert output.count(r"\end{") == 1
    assert output.isascii()


def test_graphviz_draws_awkward_names_as_they_are():
    require("dot")
    vertices = tuple(Vertex(name, name, initial=True) for name in AWKWARD)
    edges = tuple(Edge(name, AWKWARD[0], name) for name in AWKWARD)
    svg = render_view(View((), None, Graph(vertices, edges, '"\\')), "svg")
    assert sorted(texts_of(svg)) == sorted(AWKWARD * 2)


def test_graphviz_reads_a_very_long_label():
    require("dot")
    lines = [f'{number} "é\\' * 5 for number in range(1500)]
    graph = Graph((Vertex("0", "\n".join(lines), "box"),), ())
    assert texts_of(to_svg(graph)) == lines


def test_entry_arrow_takes_no_name_of_the_users():
    graph = Graph((Vertex("A", "A", initial=True), Vertex("to A", "B")), ())
    dot = render_view(View((), None, graph), "dot")
    assert len(set(re.findall(r'^  ("[^"]*") \[', dot, re.MULTILINE))) == 3


def test_without_graphviz_svg_says_how_to_get_it_and_dot_works(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    view = View((), None, Graph((Vertex("A", "A"),), ()))
    assert render_view(view, "dot").startswith("digraph")
    with pytest.raises(ViewError, match="apt install graphviz"):
        render_view(view, "svg")


def test_a_slow_layout_is_given_up():
    require("dot")
    keys = [str(number) for number in range(80)]
    edges = tuple(Edge(tail, head, "x") for tail in keys for head in keys)
    with pytest.raises(ViewError, match="6,400 edges within 0.1 seconds"):
        to_svg(Graph(tuple(Vertex(key, key) for key in keys), edges), seconds=0.1)


def test_a_table_is_no_graph():
    with pytest.raises(ViewError, match="its formats are text, json"):
        written("dot", Text("x"))
