import csv
import io
import json
from xml.etree import ElementTree

import pytest

from pyacc._spec.book.build import quote
from tests.support.books import pyacc_on_fixture  # noqa: F401
from tests.support.tools import require, shared

EXPRESSIONS = "E→E+T|T; T→T*F|F; F→(E)|i"
AMBIGUOUS = "%left +\n%left *\nS→S+S|S*S|(S)|x"


def test_grammar_keeps_useless_rules_and_their_numbers(pyacc_on):
    text = "S→aB|b; U→u; S→c"
    rules = pyacc_on(text, "show grammar G --format json").json["rules"]
    assert [(r["number"], r["lhs"], r["rhs"]) for r in rules] == [
        (1, "S", ["a", "B"]),
        (2, "S", ["b"]),
        (3, "U", ["u"]),
        (4, "S", ["c"]),
    ]
    assert pyacc_on(text, "trace G -e c --format json").json["rules"] == [4]
    assert "r4" in pyacc_on(text, "show table G").out


def test_sets(pyacc_on):
    result = pyacc_on("S→TR; R→ε|+TR|-TR; T→(S)|a|b", "show sets G --format json")
    assert result.json == {
        "nullable": ["R"],
        "first": {"S": ["(", "a", "b"], "R": ["+", "-"], "T": ["(", "a", "b"]},
        "follow": {"S": [")", "$"], "R": [")", "$"], "T": ["+", "-", ")", "$"]},
    }
    assert "each letter" in result.err


def test_longer_sets(pyacc_on):
    text = "S→aAaa|bAba; A→b|ε"
    assert pyacc_on(text, "show sets G -k 2 --format json").json == {
        "nullable": ["A"],
        "first": {"S": ["a a", "a b", "b b"], "A": ["b"]},
        "follow": {"S": ["$"], "A": ["a a", "b a"]},
        "k": 2,
        "ll": True,
        "strong_ll": False,
    }
    shown = pyacc_on(text, "show sets G -k 2").out
    assert "strong LL(2): no, the lookahead b a fits both A -> b and A -> ε" in shown


@pytest.mark.parametrize("view", ["items", "table"])
@pytest.mark.parametrize(
    ("text", "count"), [("S→SaSb|ε", 8), ("E→E+T|T; T→T*F|F; F→i", 9)]
)
def test_a_book_has_no_state_for_the_end(pyacc_on, view, text, count):
    states = pyacc_on(text, f"show {view} G --method lr1 --format json").json["states"]
    assert [state["number"] for state in states] == list(range(count))


def test_the_slr_table_of_the_dragon_book(pyacc_on):
    states = pyacc_on(EXPRESSIONS, "show table G --method slr --format json").json[
        "states"
    ]
    assert len(states) == 12
    assert states[0]["action"] == {"(": "s4", "i": "s5"}
    assert states[0]["goto"] == {"E": 1, "T": 2, "F": 3}
    assert states[1]["action"] == {"+": "s6", "$": "acc"}
    assert states[9]["action"] == {"+": "r1", "*": "s7", ")": "r1", "$": "r1"}


def test_items_have_lookaheads_where_the_method_has(pyacc_on):
    def first_state(method):
        result = pyacc_on(
            "S→CC; C→cC|d", f"show items G --format json --method {method}"
        )
        return [
            (i["item"], i.get("lookaheads")) for i in result.json["states"][0]["items"]
        ]

    assert first_state("lr1") == [
        ("S' -> • S", ["$"]),
        ("S -> • C C", ["$"]),
        ("C -> • c C", ["c", "d"]),
        ("C -> • d", ["c", "d"]),
    ]
    assert first_state("slr") == [(item, None) for item, _ in first_state("lr1")]


def test_a_conflict_is_shown_in_its_cell(pyacc_on):
    dangling = "S→iSR|a; R→eS|ε"
    result = pyacc_on(dangling, "show table G --method ll1 --format json")
    assert result.json["table"]["R"]["e"] == ["R -> e S", "R -> ε"]
    states = pyacc_on(dangling, "show table G --format json").json["states"]
    assert [c for s in states for c in s["action"].values() if "/" in c] == ["s6/r4"]
    result = pyacc_on(EXPRESSIONS, "show table G --method ll1")
    assert result.status == 0
    assert "left recursion" in result.out


def as_sets(lists):
    return {name: set(members) for name, members in lists.items()}


def precedence(pyacc_on, text, kind):
    return pyacc_on(text, f"show table G --format json --method {kind}-precedence").json


def test_simple_precedence(pyacc_on):
    table = precedence(pyacc_on, "S→(R|a; R→Sa)", "simple")
    assert as_sets(table["leftmost"]) == as_sets({"S": "(a", "R": "S(a"})
    assert as_sets(table["rightmost"]) == as_sets({"S": "Ra)", "R": ")"})
    assert not table["conflicts"]


def test_weak_precedence(pyacc_on):
    text = "S→S+A|A; A→A*B|B; B→x|(S)"
    matrix = precedence(pyacc_on, text, "weak")["matrix"]
    double = {(r, c): v for r in matrix for c, v in matrix[r].items() if len(v) > 1}
    assert double == {("+", "A"): "<=", ("(", "S"): "<="}
    methods = pyacc_on(text, "show class G --format json").json["methods"]
    assert methods["weak-precedence"]
    assert not methods["simple-precedence"]


def test_operator_precedence(pyacc_on):
    table = precedence(pyacc_on, EXPRESSIONS, "operator")
    assert as_sets(table["leading"]) == as_sets({"E": "+*(i", "T": "*(i", "F": "(i"})
    assert as_sets(table["trailing"]) == as_sets({"E": "+*)i", "T": "*)i", "F": ")i"})
    matrix = precedence(pyacc_on, AMBIGUOUS, "operator")["matrix"]
    assert [matrix[row][column] for row in "+*" for column in "+*"] == list("><>>")
    assert "x" not in matrix["x"]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("S→aS|bA; A→ab|ε", 3),
        ("S→Sa|Ab; A→b", 3),
        ("S→aA; A→Sb|c", 2),
        ("S→aSb|ε", 2),
        ("S→aSBC|aBC; CB→BC; aB→ab; bB→bb; bC→bc; cC→cc", 1),
        ("S -> A B | ε\nA B -> B A\nA -> a\nB -> b", 1),
        ("S→AB; AB→BA; A→a; B→b", 1),
        ("S -> a S B | ε\na B -> a b", 0),
        ("S→aAb; aAb→ab", 0),
    ],
)
def test_chomsky_type(pyacc_on, text, number):
    answer = pyacc_on(text, "show class G --format json").json
    assert answer["chomsky"] == number
    assert any(answer["methods"].values()) == (number > 1)


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("S→(S)|a", "ll1 lr0 slr lalr lr1"),
        (EXPRESSIONS, "slr lalr lr1"),
        ("S→L=R|R; L→*R|i; R→L", "lalr lr1"),
        ("S→aAd|bBd|aBe|bAe; A→c; B→c", "lr1"),
        ("S→AaAb|BbBa; A→ε; B→ε", "ll1 lalr lr1"),
        ("S→iS|iSeS|a", ""),
        ("S→aSa|bSb|ε", ""),
        (AMBIGUOUS, ""),
    ],
)
def test_classes(pyacc_on, text, classes):
    answer = pyacc_on(text, "show class G --format json").json
    found = [m for m, holds in answer["methods"].items() if holds and "-" not in m]
    assert found == classes.split()
    assert set(answer["reasons"]) == {m for m, v in answer["methods"].items() if not v}
    assert answer["empty"] is False


def test_reasons(pyacc_on):
    shown = pyacc_on("S→L=R|R; L→*R|i; R→L", "show class G").out
    assert "after L, on =: shift, or reduce R -> L" in shown
    assert "declared precedence settles" in pyacc_on(AMBIGUOUS, "show class G").out
    shown = pyacc_on("S→S+A|A; A→A*B|B; B→x|(S)", "show class G").out
    assert "both + < A and + = A hold" in shown
    assert "both ( < S and ( = S hold" in shown


def test_an_empty_language(pyacc_on):
    result = pyacc_on("S→aS|A; A→Ab", "show class G --format json")
    assert (result.status, result.json["empty"]) == (0, True)


def test_graph_and_pda(pyacc_on):
    text = "S→S+A|A; A→(S)|a"
    uses = pyacc_on(text, "show graph G --format json").json["uses"]
    assert uses == {"S": ["S", "+", "A"], "A": ["(", "S", ")", "a"]}
    shown = " ".join(pyacc_on(text, "show pda G").out.split())
    assert "δ(q, ε, S) {(q, S + A), (q, A)}" in shown
    assert "δ(q, ε, ( S )) {(q, A)}" in shown
    assert "δ(q, ε, $ S) {(r, ε)}" in shown


@pytest.mark.parametrize(
    "line",
    ["show table G -k 2", "show sets G -k 0", "show items G --method ll1", "show G"],
)
def test_a_wrong_call(pyacc_on, line):
    assert pyacc_on(EXPRESSIONS, line).status == 2


@pytest.mark.parametrize("view", ["items", "table"])
def test_what_is_too_large_to_show_is_refused(pyacc_on, view):
    tail, count = ("S", 600) if view == "items" else ("x", 2300)
    words = " | ".join(f"t{n} {tail}" for n in range(count))
    result = pyacc_on(f"S -> {words} | x", f"show {view} G")
    assert result.status == 1
    assert "too large to show" in result.err


HOSTILE = [
    '"',
    "<script>",
    "|",
    "\\",
    "&",
    "a,b",
    "{",
    "%",
    "_",
    "\n",
    "\x1b",
    "漢",
    "`",
]
HOSTILE_GRAMMAR = f"<b> -> <b> {' '.join(map(quote, HOSTILE))} | x"
LINES = [
    *(
        f"show {view} G"
        for view in ("grammar", "sets", "class", "graph", "items", "pda")
    ),
    *(f"show table G --method {m}" for m in ("lalr", "ll1", "weak-precedence")),
    "trace G",
    "trace G --method pda",
    "transform G left-recursion --steps",
]


@pytest.mark.parametrize("line", LINES)
def test_names_stay_text_in_every_format(pyacc_on, line):
    more = ["-e", "x" + "".join(HOSTILE)] if line.startswith("trace") else []

    def shown(format):
        result = pyacc_on(HOSTILE_GRAMMAR, line, "--format", format, *more)
        assert result.status == 0, result.err
        assert "\x1b" not in result.out
        return result.out

    shown("text")
    json.loads(shown("json"))
    cells = [cell for row in csv.reader(io.StringIO(shown("csv"))) for cell in row]
    assert any("<b" in cell for cell in cells)
    assert "<script>" not in "".join(shown("markdown").split("```")[::2]).replace(
        "\\<", ""
    )
    assert "<script>" not in shown("latex")
    if line.split()[1] in ("graph", "items", "pda") or more:
        require("dot")
        picture = ElementTree.fromstring(shown("svg"))
        assert not [node for node in picture.iter() if node.tag.endswith("script")]
        assert "<script>" in "".join(picture.itertext())


@pytest.mark.parametrize("view", ["grammar", "sets", "class", "graph", "table", "pda"])
def test_a_real_grammar(pyacc_on, view):
    result = pyacc_on("", f"show {view} --ignore-actions", shared("corpus/awk.y"))
    assert result.status == 0
    assert ("LALR(1)" if view == "class" else "pa_stats") in result.out


def test_rewrite_shows_the_rules_behind_the_ll1_table(pyacc_on):
    sets = pyacc_on(EXPRESSIONS, "show sets G --rewrite --format json").json
    assert sets["nullable"] == ["E'", "T'"]
    assert sets["follow"]["T'"] == ["+", ")", "$"]
    line = "show table G --method ll1 --rewrite --format json"
    assert list(pyacc_on(EXPRESSIONS, line).json["table"]) == [
        "E",
        "E'",
        "T",
        "T'",
        "F",
    ]
    assert pyacc_on(EXPRESSIONS, "show class G --rewrite").status == 2
