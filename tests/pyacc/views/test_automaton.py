from lexyacc._text.diagnostics import Log
from pyacc._tables.lr.build import build_lr
from pyacc._views.automaton import automaton_graph
from tests.support.grammars import read


def graph_of(text):
    return automaton_graph(build_lr(read(text), "lalr", Log()))


def test_states_edges_and_conflicts():
    graph = graph_of("%%\ne : e '+' e | 'n' ;")
    assert [(e.tail, e.label, e.head, e.dashed) for e in graph.edges] == [
        ("0", "'n'", "2", False),
        ("0", "e", "1", True),
        ("1", "$end", "5", False),
        ("1", "'+'", "3", False),
        ("3", "'n'", "2", False),
        ("3", "e", "4", True),
        ("4", "'+'", "3", False),
    ]
    assert [vertex.label for vertex in graph.vertices if vertex.marked] == [
        "State 4\n1 e: e • '+' e\n1 e: e '+' e •\nreduce 1 by default"
    ]
    assert graph.vertices[-1].label.endswith("\naccept")


def test_a_shift_that_precedence_removes_is_not_drawn():
    graph = graph_of("%nonassoc '+'\n%%\ne : e '+' e | 'n' ;")
    assert "4" not in {edge.tail for edge in graph.edges}
    assert "error on '+'" in graph.vertices[4].label
    assert not graph.vertices[4].marked
