import pytest

from tests.support.books import pyacc_on_fixture  # noqa: F401

EXPRESSIONS = "E→E+T|T; T→T*F|F; F→(E)|a"
LEFT_PARSE = [2, 3, 4, 6, 5, 1, 2, 4, 6, 4, 6]
RIGHT_PARSE = [6, 4, 6, 4, 2, 6, 4, 1, 5, 3, 2]


@pytest.fixture
def trace(pyacc_on):
    def run(grammar, text, method="lalr", *more):
        result = pyacc_on(
            grammar, f"trace G --format json --method {method} -e", text, *more
        )
        assert result.status == (0 if result.json["accepted"] else 1)
        return result.json

    return run


@pytest.mark.parametrize("method", ["slr", "lalr", "ielr", "lr1", "weak-precedence"])
def test_right_parse(trace, method):
    found = trace(EXPRESSIONS, "a*(a+a)", method)
    assert found["rules"] == found["right_parse"] == RIGHT_PARSE
    assert found["left_parse"] == LEFT_PARSE
    assert found["derivation"][:4] == ["E", "T", "T * F", "T * ( E )"]


@pytest.mark.parametrize("method", ["pda", "ll1 --rewrite", "descent --rewrite"])
def test_left_parse(trace, method):
    found = trace(EXPRESSIONS, "a*(a+a)", method)
    assert found["rules"] == LEFT_PARSE
    assert found["derivation"][:4] == ["E", "T", "T * F", "F * F"]


@pytest.mark.parametrize(
    ("grammar", "text", "method"),
    [
        ("S→AB; A→a|cA; B→bA", "cabca", "descent"),
        ("S→(R|a; R→Sa)", "(((aa)a)a)", "simple-precedence"),
        ("S→S+A|A; A→A*B|B; B→x|(S)", "x+x*x", "weak-precedence"),
        ("S→aSb|ε", "", "ll1"),
        ("E -> - E | id | i", "-id", "lr0"),
    ],
)
def test_accepted(trace, grammar, text, method):
    assert trace(grammar, text, method)["accepted"]


def test_lr1_fails_at_the_last_b(trace):
    found = trace("S→SaSb|ε", "ababb", "lr1")
    assert [(e["position"], e["column"]) for e in found["errors"]] == [(4, 5)]
    assert found["steps"][-1]["input"] == "b $"


def test_operator_precedence_reduces_skeletons(trace):
    found = trace(EXPRESSIONS, "a*(a+a)", "operator-precedence")
    assert found["rules"] == [6, 6, 6, 1, 5, 3]


@pytest.mark.parametrize(
    ("text", "errors"),
    [
        (")xx+", ["unmatched", "missing operator", "missing operand"]),
        ("(x+x)x", ["missing operator"]),
        ("(x", ["unclosed"]),
    ],
)
def test_operator_precedence_goes_on_after_errors(trace, text, errors):
    found = trace("%left +\n%left *\nS→S+S|S*S|(S)|x", text, "operator-precedence")
    assert len(found["errors"]) == len(errors)
    assert all(
        words in e["message"] for words, e in zip(errors, found["errors"], strict=True)
    )


def test_both_automata_accept_despite_left_recursion(trace):
    found = trace("S→S+A|A; A→(S)|a", "(a)", "pda")
    assert found["accepted"] and found["bottom_up"]["accepted"]
    assert not found["ambiguous"]
    down = [step["stack"] for step in found["steps"]]
    assert down == ["S", "A", "( S )", "S )", "A )", "a )", ")", "ε"]
    up = [step["stack"] for step in found["bottom_up"]["steps"]]
    assert up == ["$", "$ (", "$ ( a", "$ ( A", "$ ( S", "$ ( S )", "$ A", "$ S"]


def test_two_trees(pyacc_on):
    result = pyacc_on("E→E+E|a", "trace G --method pda -e a+a+a")
    assert result.status == 0
    assert "ambiguous" in result.out
    parses = {line for line in result.out.splitlines() if line.startswith("left parse")}
    assert parses == {"left parse   1 1 2 2 2", "left parse   1 2 1 2 2"}


def test_a_reduction_from_a_blank_cell_says_so(trace):
    actions = [step["action"] for step in trace(EXPRESSIONS, "a+aa")["steps"]]
    assert actions[1] == "reduce 6: F -> a"
    assert actions[-2] == "reduce 1: E -> E + T (by default)"
    assert actions[-1] == "error: unexpected a, expected '+', '*' or end of input"


def test_text_that_is_no_terminal(pyacc_on):
    result = pyacc_on(EXPRESSIONS, "trace G -e", "a+\n 12")
    assert result.status == 1
    assert "<text>:2:2: error: '12' is not a terminal" in result.err
    assert "the terminals are + * ( ) a" in result.err


def test_a_grammar_outside_the_class_is_told_why(pyacc_on):
    result = pyacc_on(EXPRESSIONS, "trace G --method ll1 -e a")
    assert (result.status, result.out) == (1, "")
    assert "left recursion" in result.err


SCANNER = """%%
[0-9]+ { yylval = int(yytext); return NUM }
[+;] return yytext
"?" yyerror("no questions")
"""
LINES = """%lexer "scan.l"
%token NUM "number"
%%
all : %empty | all sum ';' { print("an action") } | all error ';' { yyerrok } ;
sum : NUM | sum '+' NUM ;
"""


@pytest.mark.parametrize("method", ["lalr", "pda"])
def test_with_a_scanner(trace, tmp_path, method):
    (tmp_path / "scan.l").write_text(SCANNER, encoding="utf-8")
    found = trace(LINES, "12 + 3;", method)
    assert [node["text"] for node in found["tree"] if "text" in node] == [
        "12",
        "+",
        "3",
        ";",
    ]
    assert found["steps"][0]["input"] == "NUM '+' NUM ';' $"
    (error,) = trace(LINES, "1?;", method)["errors"]
    assert (error["message"], error["column"]) == ("no questions", 2)


def test_recovery_follows_yyerrok(trace, tmp_path):
    (tmp_path / "scan.l").write_text(SCANNER, encoding="utf-8")
    found = trace(LINES, "1++2;+;")
    assert [error["column"] for error in found["errors"]] == [3, 6]
    actions = [step["action"] for step in found["steps"]]
    assert {"pop sum", "skip +", "skip 2", "accept"} <= set(actions)


def test_a_failing_scanner_is_located(pyacc_on, tmp_path):
    (tmp_path / "scan.l").write_text("%%\n. { 1 / 0; return NUM }\n", encoding="utf-8")
    result = pyacc_on(LINES, "trace G -e x")
    assert result.status == 1
    assert "scan.l:2" in result.err
    assert "ZeroDivisionError" in result.err


def test_with_a_hand_written_yylex(trace):
    grammar = """%{
import sys
def yylex():
    return "D" if sys.stdin.read(1).isdigit() else None
%}
%token D
%%
n : D | n D ;
"""
    assert trace(grammar, "123")["rules"] == [1, 2, 2]


@pytest.mark.parametrize("method", ["lalr", "ll1", "pda", "simple-precedence"])
def test_several_start_symbols(trace, method):
    grammar = "%start a b\n%%\na : 'x' ;\nb : 'y' a ;"
    assert trace(grammar, "x", method)["left_parse"] == [1]
    found = trace(grammar, "yx", method, "--start", "b")
    assert found["left_parse"] == [2, 1]
    assert found["steps"][0]["input"] == "'y' 'x' $"


def test_input_from_a_file_has_no_newline_added(pyacc_on, tmp_path):
    path = tmp_path / "input"
    path.write_bytes(b"a")
    assert pyacc_on('S -> a "\\n"', "trace G", path).status == 1
    path.write_bytes(b"a\r\n")
    assert pyacc_on('S -> a "\\n"', "trace G", path).status == 0


def test_an_action_that_steers_gets_a_note(pyacc_on):
    result = pyacc_on("%%\ns : 'a' { YYABORT } ;", "trace G -e a")
    assert "this YYABORT has no effect" in result.err


@pytest.mark.parametrize("method", ["lalr", "ll1", "pda"])
def test_output_grows_linearly_with_depth(pyacc_on, method):
    depth = 2000
    result = pyacc_on(
        "S→(S)|a", f"trace G --method {method} -e", "(" * depth + "a" + ")" * depth
    )
    assert result.status == 0
    assert len(result.out) < 4000 * depth


def test_attributes_are_shown_in_the_tree(pyacc_on):
    grammar = """%synthesized v : Num Int Frac
%synthesized n : Int
%inherited p : Frac
%%
Num : Int '.' Frac { $$.v = $1.v + $3.v; $3.p = 1 } ;
Int : digit Int { $$.v = $1.v * 10 ** $2.n + $2.v; $$.n = $2.n + 1 }
    | { $$.v = 0; $$.n = 0 } ;
Frac : digit Frac { $$.v = $1.v / 10 ** $$.p + $2.v; $2.p = $$.p + 1 } | { $$.v = 0 } ;
digit : '1' { $$.v = 1 } | '2' { $$.v = 2 } | '3' { $$.v = 3 } | '4' { $$.v = 4 } ;
""".replace("Num Int Frac", "Num Int Frac digit")
    tree = pyacc_on(grammar, "trace G --format json -e 12.34").json["tree"]
    assert tree[0]["attributes"]["v"] == pytest.approx(12.34)
    assert [n["attributes"]["p"] for n in tree if n["symbol"] == "Frac"] == [1, 2, 3]
    assert "Num  v = 12.34" in pyacc_on(grammar, "trace G -e 12.34").out
    assert (
        pyacc_on(grammar, "show class G --format json").json["attributes"]
        == "L-attributed"
    )


def test_a_sentence_that_a_conflict_loses_points_to_the_search(pyacc_on):
    palindromes = "S→aSa|bSb|ε"
    assert "--method pda" in pyacc_on(palindromes, "trace G -e abba").err
    assert pyacc_on(palindromes, "trace G -e abba --method pda").status == 0
    assert "--method pda" not in pyacc_on("S→aSb|ε", "trace G -e abb").err


def test_the_end_marker_and_epsilon_are_not_typed(pyacc_on):
    assert "added for you" in pyacc_on("S→aSb|ε", "trace G -e ab$").err
    assert "-e ''" in pyacc_on("S→aSb|ε", "trace G -e ε").err
