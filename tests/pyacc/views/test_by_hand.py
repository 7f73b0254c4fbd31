"""Rounds, operation trees, translation grammars and the other work of a course."""

import json
import random

import pytest

import pyacc
from pyacc._cli.main import main
from pyacc._grammar.sets_k import compute_long_sets
from pyacc._grammar.transform.left import left_recursive, remove_left_recursion
from pyacc._views.rounds import Rounds
from pylex._cli.main import main as pylex
from tests.support.grammars import random_grammar, read
from tests.support.tools import examples


@pytest.fixture
def call(tmp_path, capsys):
    def run(grammar, *words):
        (tmp_path / "g.g").write_text(grammar, encoding="utf-8")
        main([str(tmp_path / "g.g") if word == "G" else word for word in words])
        return capsys.readouterr().out

    return run


def random_grammars(count):
    return (
        read(random_grammar(random.Random(n)).text()) for n in range(examples(count))
    )


@pytest.mark.parametrize("k", [1, 2])
def test_the_last_round_has_the_generators_sets(k):
    for grammar in random_grammars(40):
        rounds, sets = Rounds(grammar, k), compute_long_sets(grammar, k)
        own = slice(grammar.accept + 1, None)
        assert rounds.first[-1][own] == [*sets.first[own]]
        assert rounds.follow[-1][own] == [*sets.follow[own]]


def test_left_recursion_goes_with_no_empty_rule_and_the_same_language():
    for grammar in random_grammars(40):
        result = remove_left_recursion(grammar, no_epsilon=True).grammar
        start = result.starts[0].symbol
        assert not left_recursive(result)
        assert all(rule.rhs or rule.lhs == start for rule in result.rules)
        before, after = (
            compute_long_sets(g, 3).first[g.starts[0].symbol] for g in (grammar, result)
        )
        assert before == after


@pytest.mark.parametrize(
    "grammar, text, tree",
    [
        ("E→E-T|T; T→T*F|F; F→(E)|a|b", "a-(b)*a-b", "-(-(a *(b a)) b)"),
        ("E→TR; R→-TR|ε; T→FQ; Q→*FQ|ε; F→(E)|a|b", "a-(b)*a-b", "-(-(a *(b a)) b)"),
        ("E -> E op a | a\nop -> + | -", "a+a-a", "-(+(a a) a)"),
        (
            "S -> if E then S | id := E ;\nE -> id | - E",
            "if id then id := - id ;",
            "if then(id :=(id -(id)))",
        ),
    ],
)
def test_the_operation_tree(call, grammar, text, tree):
    shown = call(
        grammar, "trace", "G", "-e", text, "--operation-tree", "--format", "json"
    )
    nodes = json.loads(shown)["operation_tree"]

    def written(node):
        operands = " ".join(written(nodes[n]) for n in node["children"])
        return node["label"] + (operands and f"({operands})")

    assert written(nodes[0]) == tree


@pytest.mark.parametrize(
    "grammar",
    ["E→E∨T[∨]|T; T→a[a]|(E)", "E -> T R\nR -> ∨ T [∨] R | ε\nT -> [a] a | ( E )"],
)
def test_a_translation_grammar(grammar):
    assert pyacc.load(grammar, action_symbols=True).parse("a∨(a∨a)∨a") == "aaa∨∨a∨"


def test_action_symbols_are_suggested_and_checked():
    def said(text, **options):
        return " ".join(d.message for d in pyacc.check(text, **options).diagnostics)

    assert "--action-symbols makes it output" in said("E -> E + a [+] | a")
    assert "this [ has no ]" in said("E -> a [a", action_symbols=True)
    assert "not a .y file" in said("%%\ns: 'a'", action_symbols=True)


def test_the_end_markers_column_says_where_a_parse_is_accepted(call):
    shown = call(
        "S→S+A|A; A→x|(S)",
        "show",
        "table",
        "G",
        "--method",
        "weak-precedence",
        "--format",
        "csv",
    )
    matrix = shown[shown.index(",S,A,") :].splitlines()
    assert {
        row.split(",")[0]: row.split(",")[-1] for row in matrix[1:] if row[-1] != ","
    } == {"S": "acc", "A": ">", "x": ">", ")": ">"}


def test_plus_as_union(capsys):
    pylex(["show", "min", "-r", "(a+b)*a^+\\+", "--plus-is-union"])
    union = capsys.readouterr().out
    pylex(["show", "min", "-r", "(a|b)*a+\\+"])
    assert union == capsys.readouterr().out
