"""%message, and what is said about the directives of repair."""

import pytest

from tests.support.parsers import load, messages
from tests.support.repairs import SCANNER, grammar, said, statements

WORDED = '%message "a = 1 + ;" "operand"\n%message "ID \'=\' NUM ID" "semicolon"'


@pytest.mark.parametrize("method", ["lalr", "slr", "ielr"])
@pytest.mark.parametrize("repair", [False, True])
def test_a_message_is_for_every_error_in_its_place(method, repair):
    module = statements(WORDED, method=method, repair=repair)
    for text, wanted in [
        ("a = 1 + ;", "operand"),
        ("{ b = (2 * 3 + ) ; }", "operand"),
        ("a = 1 +", "operand"),
        ("a = 1 + 2 * 3 b = 1;", "semicolon"),
        ("a = (1) }", "semicolon"),
    ]:
        assert said(module, text)[1][0] == wanted
    for text in "a = 1 * ;", "a = (1 b", "a 1":
        assert said(module, text)[1][0].startswith(("unexpected", "missing", "expect"))


def test_it_survives_a_change_to_the_grammar():
    module = statements(WORDED, "| '*' ID | '+' '+' e ';'", repair=False)
    assert said(module, "++ 1 + ;")[1] == ["operand"]


def test_a_message_is_text():
    wording = "it's {x} \\\"\\n%s\\\\"
    module = load(f'%message "a a" "{wording}"\n%%\ns : \'a\' ;', None)
    assert said(module, "aa")[1] == ["it's {x} \"\n%s\\"]


def test_an_example_may_be_for_any_start_symbol():
    module = statements('%start block e\n%message "(1" "bracket"', repair=False)
    assert said(module, "(2 + 3", start="e")[1] == ["bracket"]


@pytest.mark.parametrize(
    ("declared", "wanted"),
    [
        ('%message "a = 1;" "m"', "4:10: error: this example has no syntax error"),
        ('%message "" "m"', "4:10: error: this example has no syntax error"),
        (
            '%message "a = 1 + ;" "m"\n%message "b = (2 + )" "n"',
            "5:10: error: this example's error happens at the same place as another's",
        ),
        ('%message "a $" "m"', "4:10: error: '$' in this example is not a token"),
        ('%message "a a"', "5:1: error: expected a message in quotes"),
        ('%message "a a" " "', "4:16: error: the message is empty"),
        ("%message NUM", "4:10: error: expected a wrong input in quotes"),
        ("%missing NUM", "5:1: error: expected a value in braces"),
        ("%missing { 0 }", "4:10: error: expected a token after %missing"),
        ("%missing NUM { }", "4:14: error: %missing needs a value"),
        ("%missing NUM { x = 1 }", "4:14: error: %missing needs a value"),
        ("%missing NUM { $1 }", "4:16: error: %missing has only $$ and @$"),
        ("%missing NUM { 1 + }", "4:"),
        ("%missing NUM { YYABORT }", "4:16: error: %missing cannot use YYABORT"),
        ("%missing NUMB { 0 }", "4:10: error: NUMB is not a token of the grammar"),
        ("%missing e { 0 }", "4:10: error: e is never inserted"),
        ("%missing ID {0}\n%missing ID {1}", "5:10: error: ID already has a %missing"),
        ("%missing NUM { nope }", "4:16: warning: nothing defines the name nope"),
        ("%avoid-insert '?'", "4:15: error: '?' is not a token of the grammar"),
        ("%avoid-insert error", "4:15: error: error is never inserted"),
        ("%define parse.repair yes", "4:22: error: parse.repair cannot be 'yes'"),
        ("%glr-parser", "4:1: error: repair needs a deterministic LR parser"),
    ],
)
def test_mistakes(declared, wanted):
    (message,) = messages(grammar(declared), lexer=SCANNER, repair=True)
    assert message.startswith(wanted)


@pytest.mark.parametrize("method", ["ll1", "descent", "simple-precedence", "glr"])
def test_other_methods_are_refused(method):
    for declared, what in ("%define parse.repair", "repair"), ('%message "" "m"', "%m"):
        (message,) = messages(f"{declared}\n%%\ns : 'a' ;", method=method)
        assert f": error: {what}" in message and message.endswith(f"is {method}")


def test_it_can_be_declared_off():
    module = statements("%define parse.repair false", repair=False)
    assert said(module, "a = 1")[0] == "failed"
