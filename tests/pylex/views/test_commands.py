import json

import pytest

from pyacc._cli.main import main as pyacc
from pylex._cli.main import main
from tests.support.tools import require, run_tool

AUTOMATON = "S -a-> A, B; A -a-> A; A -b-> N; B -a-> N; B -b-> B; N final"


@pytest.fixture
def pylex(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", ["subsets.txt", "subsets.l"])
def test_worked_example_of_subsets(pylex, tmp_path, name):
    (tmp_path / name).write_text(AUTOMATON, encoding="utf-8")
    data = json.loads(pylex("show", "dfa", name, "--format", "json")[1])
    assert len(data["states"]) == 7
    assert sorted(data["finals"]) == ["{A,N}", "{B,N}", "{N}"]


def test_worked_example_of_a_minimal_dfa(pylex):
    _, output, _ = pylex("show", "min", "-r", "(a|b)*a(a|b)(a|b)", "--format=json")
    assert len(json.loads(output)["states"]) == 8


@pytest.mark.parametrize("what", ["nfa", "dfa", "min", "grammar"])
@pytest.mark.parametrize(
    ("format", "sign"),
    [
        ("json", '"states"'),
        ("markdown", "\n"),
        ("csv", "\n"),
        ("latex", "\\begin"),
        ("dot", "digraph"),
        ("svg", "<svg"),
    ],
)
def test_every_view_in_every_format(pylex, what, format, sign):
    if format == "svg":
        require("dot")
    status, output, _ = pylex("show", what, AUTOMATON, "--steps", "--format", format)
    assert status == 0
    assert sign in output


def test_pyacc_reads_the_grammar_that_pylex_writes(pylex, capsys):
    pylex("show", "grammar", "-r", r'(a|"|"|\()*B[01]', "-o", "g.g")
    statuses = [pyacc(["run", "g.g", "-qe", text]) for text in ("a|(B1", "aB")]
    assert statuses == [0, 1]


def test_a_pattern_and_a_text_may_begin_with_a_dash(pylex):
    assert "is accepted" in pylex("trace", "-r", "-?1", "-e", "-1")[1]


def test_a_file_of_input_is_taken_as_it_is_by_a_scanner_only(pylex, tmp_path):
    (tmp_path / "x.l").write_text("%%\n.|\\n ;\n", encoding="utf-8")
    (tmp_path / "in").write_text("ab\n", encoding="utf-8")
    assert "3 matches" in pylex("trace", "x.l", "in")[1]
    assert "is accepted" in pylex("trace", "-r", "ab", "in")[1]


def test_start_condition_and_nodefault(pylex, tmp_path):
    spec = "%option nodefault\n%x S\n%%\n<S>a ;\n"
    (tmp_path / "x.l").write_text(spec, encoding="utf-8")
    assert pylex("trace", "x.l", "-e", "a")[0] == 1
    assert pylex("trace", "x.l", "-e", "a", "--start", "S")[0] == 0
    assert pylex("trace", "x.l", "-e", "a", "--start", "T")[0] == 2


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["show", "min"], 2, "give a file X or -r REGEX"),
        (["show", "min", "x.l", "-r", "a"], 2, "not both"),
        (["show", "min", "absent.l"], 1, "cannot read the file"),
        (["show", "min", "-r", "a(b"], 1, "<regex>:1:2: error"),
        (["show", "min", "-r", ".*a.{9}", "--max-states", "99"], 1, "--max-states"),
        (["show", "dfa", AUTOMATON, "--max-states", "3"], 1, "--max-states"),
    ],
)
def test_wrong_calls(pylex, words, status, said):
    result = pylex(*words)
    assert (result[0], result[1]) == (status, "")
    assert said in result[2]


@pytest.mark.parametrize(
    ("name", "start"), [("x.dot", "// Generated"), ("x.csv", "state,")]
)
def test_the_output_file_chooses_the_format_and_is_guarded(
    pylex, tmp_path, name, start
):
    (tmp_path / name).write_text("mine", encoding="utf-8")
    assert pylex("show", "min", "-r", "a", "-o", name)[0] == 1
    assert (tmp_path / name).read_text(encoding="utf-8") == "mine"
    assert pylex("show", "min", "-r", "a", "-o", name, "--force")[0] == 0
    assert pylex("show", "min", "-r", "a", "-o", name)[0] == 0
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_without_graphviz_svg_says_how_to_get_it(pylex, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, _, said = pylex("show", "min", "-r", "a", "--format", "svg")
    assert status == 1
    assert "apt install graphviz" in said


def test_a_terminal_without_our_signs_gets_plain_ones():
    ascii = {"PYTHONIOENCODING": "ascii"}
    done = run_tool("pyacc", "show", "diagram", "-", stdin="S -> a b", env=ascii)
    assert done.stdout.splitlines()[2] == "+-+ a +-+ b +-+"


def test_an_nfa_is_shown_even_if_its_dfa_is_too_large(pylex):
    status, output, _ = pylex("show", "nfa", "-r", "(a|b)*a(a|b){30}")
    assert status == 0
    assert "NFA: 159 states" in output
