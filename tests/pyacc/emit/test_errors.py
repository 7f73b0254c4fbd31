"""Syntax errors and recovery, as callers see them. tests/oracles compares with Bison."""

import pytest

from tests.support.parsers import load

LINES = """%token NUM "number"
%left '+'
%%
lines: %empty { $$ = [] } | lines line { $1.append($2) } ;
line: e ';' | error ';' { yyerrok } ;
e: e '+' e { $$ = $1 + $3 } | '(' e ')' { $$ = $2 } | NUM ;
"""


def failure(parser, *arguments, **options):
    with pytest.raises(parser.ParseError) as caught:
        parser.parse(*arguments, **options)
    return caught.value


def test_the_first_error_is_raised_with_the_others_and_the_value():
    error = failure(load(LINES), "1;\n2 +;\n3 3;4;", "in.txt")
    assert str(error) == "in.txt:2:4: unexpected ';', expected number or '('"
    assert (error.filename, error.line, error.column) == ("in.txt", 2, 4)
    assert (error.token.type, error.expected) == (";", ["NUM", "("])
    assert [e.line for e in error.errors] == [2, 3]
    assert error.result == [1, None, None, 4]


def test_a_handler_gets_each_error_and_only_failure_raises():
    parser, seen = load(LINES), []
    assert parser.parse("+;1;", on_error=seen.append) == [None, 1]
    assert failure(parser, "1", on_error=seen.append) is seen[1]
    assert seen[1].message == "unexpected end of input, expected '+' or ';'"


def test_default_reductions_do_not_hide_or_add_expected_tokens():
    parser = load("%%\ns: 'a' x 'b' | 'c' x 'd' ; x: 'x' | 'x' 'y' ;")
    assert failure(parser, "axd").expected == ["b", "y"]
    assert failure(parser, "cxb").expected == ["d", "y"]


def test_a_scanners_error_goes_the_same_way():
    parser = load(
        "%%\ns: 'a' 'b'", "%%\n[ab] { return yytext }\n.|\\n { yyerror('stray') }"
    )
    error = failure(parser, "a?b")
    assert isinstance(error, parser.LexError)
    assert (str(error), error.result) == ("1:2: stray", "a")


@pytest.mark.parametrize("word", ["YYERROR", "YYABORT"])
def test_a_jump_without_a_message_is_not_lost(word):
    parser = load(f"%%\ns: a ';' | error ';' ; a: 'a' {{ {word} }}")
    assert failure(parser, "a;").line == 1


@pytest.mark.parametrize(
    "rules",
    [
        "s: %empty | s 'a' | s error { yyerrok }",
        "s: 'a' | error { yyerrok } s",
        "s: 'a' | error { YYERROR }",
        "s: 'a' | error { yyclearin; yyerrok } s",
    ],
)
@pytest.mark.parametrize("text", ["", "??", "a?a"])
def test_recovery_ends_where_bisons_would_not(rules, text):
    parser, seen = load(f"%%\nt: s ';' ; {rules}"), []
    failure(parser, text, on_error=seen.append)
    assert 1 <= len(seen) <= 2000


def test_an_error_under_a_deep_stack_lists_what_a_shallow_one_does():
    parser = load("%%\ns: %empty | x s ; x: 'a' ';' | error ';' { yyerrok }")
    seen = []
    parser.parse("a;" * 500 + "?;" * 500, on_error=seen.append)
    assert [error.expected for error in seen] == [["a", "$end"]] * 500


def test_a_cycle_that_only_the_error_token_could_enter_is_not_followed():
    grammar = "%start s\n%%\nb: a; s: c error | 'z'; c: a; a: b | 'a';"
    assert failure(load(grammar, method="lr1"), "a z").expected == []


def test_recovery_goes_on_where_it_comes_back_to_a_state_on_another_stack():
    parser = load("""%%
s: 'a' x x x { $$ = "reached" } ;
x: m e ; m: %empty ;
e: error { yyerrok } ;""")
    assert parser.parse("a", on_error=lambda error: None) == "reached"
