import pytest

import pyacc
from tests.support.books import pyacc_on_fixture  # noqa: F401

SWAPPING = "S→xAS ⇒ SA0; A→xSA ⇒ AS0; S→y ⇒ 1; A→y ⇒ 1"
POSTFIX = """E -> E + T => E T + | T
T -> T * F => T F * | F => F
F -> ( E ) => E | a => a | b => b
"""


@pytest.mark.parametrize("method", ["lr0", "slr", "lalr", "lr1", "ll1", "descent"])
def test_worked_example(pyacc_on, method):
    assert pyacc_on(SWAPPING, f"run G --method {method} -e xxyyy").out == "11100\n"


@pytest.mark.parametrize(
    "method",
    [
        "ielr",
        "ll1 --rewrite",
        "descent --rewrite",
        "weak-precedence",
        "operator-precedence",
    ],
)
def test_run_and_trace_translate_alike(pyacc_on, method):
    line = f"G --method {method} -e a*(b+a)+b"
    assert pyacc_on(POSTFIX, f"run {line}").out == "aba+*b+\n"
    assert (
        pyacc_on(POSTFIX, f"trace {line} --format json").json["translation"]
        == "aba+*b+"
    )


@pytest.mark.parametrize(
    ("scheme", "text", "result"),
    [
        ("S -> A.1 , A.2 => A.2 A.1\nA -> a => 0 | b => 1", "a,b", "10"),
        ("S→A.1,A.2⇒A.2A.10; A→a⇒0|b⇒1", "a,b", "100"),
        ("S -> A , A => A - A\nA -> a => 0 | b => 1", "a,b", "0-1"),
        ("S -> a S => S a | ε => ε", "", ""),
        ("S -> id + id => id id add", "id+id", "id id add"),
        ('S -> a S => "{0} \'" S "\\n" | b => ε', "ab", "{0} '\n"),
    ],
)
def test_outputs(scheme, text, result):
    assert pyacc.load(scheme).parse(text) == result


def test_a_named_token_is_written_as_its_value():
    lexer = "%option nodefault\n%%\n[0-9]+ { yylval = int(yytext); return NUM }\n- return '-'\n"
    parser = pyacc.load("E -> E - NUM => E NUM - | NUM => NUM", lexer=lexer)
    assert parser.parse("10-2-3") == "10 2 - 3 -"


def test_any_depth():
    parser = pyacc.load("S -> a S => S 0 | b S => S 1 | ε")
    assert parser.parse("ab" * 20_000) == "10" * 20_000


@pytest.mark.parametrize(
    ("scheme", "simple", "postfix"),
    [
        (SWAPPING, False, False),
        (POSTFIX, True, True),
        ("S -> a S => 0 S | ε", True, False),
    ],
)
def test_class(pyacc_on, scheme, simple, postfix):
    answer = pyacc_on(scheme, "show class G --format json").json
    assert answer["scheme"] == {"simple": simple, "postfix": postfix}
