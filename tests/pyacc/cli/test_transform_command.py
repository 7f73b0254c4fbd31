from tests.support.books import (
    pyacc_on_fixture,  # noqa: F401
    read_text,
    rules_of,
)
from tests.support.tools import run_tool

RECURSIVE = "S→Aa|b; A→Ac|Sd|ε"


def test_one_nonterminal_a_line(pyacc_on):
    assert pyacc_on(RECURSIVE, "transform G left-recursion").out == (
        "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n"
    )


def test_the_working_is_in_comments(pyacc_on):
    text = "S→ab|AC; A→AB; B→b; C→cb"
    shown = pyacc_on(text, "transform G useless epsilon --steps").out
    assert "#   generating: N1 = {S, B, C}\n" in shown
    assert "#   not generating: {A}\n" in shown
    assert "#   not reachable: {B, C}\n" in shown
    assert rules_of(read_text(shown)) == {"S": ["a b"]}


def test_words_are_quoted_where_they_would_read_as_letters(pyacc_on):
    shown = pyacc_on("S -> A | a B\nA -> id | x\nB -> B b", "transform G useless").out
    assert shown == 'S -> A\nA -> "id" | x\n'


def test_the_output_is_utf8_in_any_locale(tmp_path):
    (tmp_path / "list.g").write_text("список -> список x | y", encoding="utf-8")
    result = run_tool(
        "pyacc",
        "transform",
        "list.g",
        "left-recursion",
        cwd=tmp_path,
        env={"PYTHONIOENCODING": "ascii"},
    )
    assert result.stdout == "список -> y список'\nсписок' -> x список' | ε\n"


def test_json(pyacc_on):
    result = pyacc_on("S→kSl|kSm|n", "transform G left-factor --format json").json
    assert result["rules"] == {"S": [["k", "S", "S'"], ["n"]], "S'": [["l"], ["m"]]}


def test_what_is_left_out_is_noted(pyacc_on):
    result = pyacc_on("%left '+'\n%%\ne : e '+' e { f() } | 'x' ;", "transform G chain")
    assert result.out == "e -> e + e | x\n"
    assert "actions and translations are left out" in result.err
    assert "precedence is left out" in result.err
    assert not pyacc_on("e -> e + e | x", "transform G chain").err


def test_a_grammar_without_actions_only_recognises(pyacc_on):
    result = pyacc_on("E -> E + id | id", "run G -e id+id")
    assert (result.status, result.out, result.err) == (0, "", "")
    assert pyacc_on("E -> E + id | id", "run G -e id+").status == 1
