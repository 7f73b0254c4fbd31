"""The search reads ahead only where that is safe, and its work is bounded."""

import io
import random

import pytest

from tests.support.parsers import load, messages
from tests.support.repairs import SCANNER, grammar, run, said, statements

TYPEDEFS = """%token ID TYPE
%%
s : item* ;
item : "typedef" ID ';' { yyextra.add($2); $$ = "typedef" }
     | TYPE ID ';'      { $$ = "variable" }
     | ID '=' ID ';'    { $$ = "assignment" }
     ;
"""
TYPEDEF_SCANNER = """%%
typedef|[;=]  return yytext
[a-z]+        return TYPE if yytext in yyextra else ID
" "           ;
"""


def test_a_steered_scanner_stays_in_step(engine):
    module = load(TYPEDEFS, TYPEDEF_SCANNER, repair=True)
    assert said(module, "a = b typedef t; t x; ; t y", extra=set()) == (
        ["assignment", "typedef", "variable", "variable"],
        ["missing ';' after 'b'", "unexpected ';'", "missing ';' after 'y'"],
    )


@pytest.mark.parametrize("declared", ["", "%define parse.repair.read-ahead true\n"])
def test_reading_ahead_there_would_be_wrong(declared):
    module = load(declared + TYPEDEFS, TYPEDEF_SCANNER, repair=True)
    value = run(module, "typedef t t; t x;", extra=set())[0]
    assert (value == ["typedef", "variable"]) == (not declared)


def test_a_steering_parser_gives_up_rather_than_stop_or_delete_on_and_on():
    module = load(TYPEDEFS, TYPEDEF_SCANNER, repair=True)
    assert said(module, "typedef ;", extra=set()) == (
        "failed",
        ["unexpected ';', expected ID"],
    )
    value, errors = run(module, "a = b ; ; ; ; ;", extra=set())
    assert (value, [bool(e.repairs) for e in errors]) == ("failed", [True, True, False])


@pytest.mark.parametrize(
    ("prologue", "scanning", "action", "tie"),
    [
        ("", "pass", "yylexer.begin('INITIAL')", "yylexer"),
        ("", "pass", "BEGIN(INITIAL)", "BEGIN"),
        ("", "pass", "print(yylineno)", "yylineno"),
        ("", "print(yyextra.mode)", "yyextra.mode = 1", "yyextra"),
        ("t = set()", "print(yytext in t)", "t.add(1)", "t"),
        ("t = {}\ndef f(): t[1] = 1", "print(t)", "f()", "t"),
        ("t = []\ndef f(x): x.append(1)", "print(t)", "f(t)", "t"),
        ("n = 0", "n += 1", "print(n)", "n"),
        ("n = 0\ndef f():\n global n\n n = 1", "print(n)", "f()", "n"),
        ("class S: on = 0", "print(S.on)", "S.on = 1", "S"),
        ("import table", "table.has(1)", "table.add(1)", "table"),
        ("def yyerror(m): print(yytext)", "pass", "pass", "yytext"),
        ("", "pass", "yyextra.append(1)", None),
        ("", "yyextra.append(1)", "pass", None),
        ("import math", "math.sin(1)", "math.cos(1)", None),
        ("N = 3", "abs(N)", "abs(N)", None),
        ("T = {'a': 1}", "T.get(yytext)", "print('a' in T)", None),
        ("def f(x):\n n = x\n return n\nn = 0", "f(n)", "f(1)", None),
        ("def main():\n global yyin\n yyin = None", "pass", "pass", None),
    ],
)
def test_what_ties_a_parser_to_its_scanner(prologue, scanning, action, tie):
    text = f"%{{\n{prologue}\n%}}\n%%\ns : 'a' {{ {action} }} ;"
    lexer = f"%%\na {{ {scanning}; return 'a' }}\n"
    notes = [
        m.split()[2] for m in messages(text, lexer=lexer, repair=True) if "ties" in m
    ]
    assert notes == ([tie] if tie else [])
    settled = "%define parse.repair.read-ahead false\n" + text
    assert not any("ties" in m for m in messages(settled, lexer=lexer, repair=True))


def test_a_scanner_that_serves_several_parses_loses_no_token():
    text = "%token NUM\n%%\ns : NUM '=' NUM ';' { $$ = $1, $3; YYACCEPT } ;"
    module = load(text, repair=True)
    lexer = module.Lexer("1 = 2 = ; 4 = 5;")
    assert [run(module, lexer)[0] for _ in range(2)] == [(1, 2), (4, 5)]


def test_a_generator_is_not_read_ahead_if_the_grammar_says_so():
    def tokens():
        for number, kind in enumerate(["ID", "=", "NUM", "ID", "=", "NUM", ";"]):
            read.append(number)
            yield kind, 1

    for value, count in ("false", 4), ("true", 6):
        module, read, seen = (
            statements(f"%define parse.repair.read-ahead {value}"),
            [],
            [],
        )
        module.parse(tokens(), on_error=lambda _, s=seen, r=read: s.append(len(r)))
        assert seen == [count]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_no_one_waits_for_the_answer_to_a_line(engine, is_terminal):
    class Prompt(io.StringIO):
        def seekable(self):
            return False

        def isatty(self):
            return is_terminal

        def readline(self, size):
            events.append("read")
            return super().readline(size)

    text = """%token NUM
    %%
    s : %empty | s e '\\n' { yyextra.append($2) } ;
    e : NUM | '(' e ')' { $$ = $2 } ;"""
    scanner = "%%\n[0-9] return NUM\n.|\\n return yytext\n"
    events = []
    load(text, scanner, repair=True).parse(
        Prompt("(((1\n2)\n"), extra=events, on_error=lambda _: events.append("error")
    )
    assert events == ["read", "error", "1", "read", "error", "2", "read"]


def steps_on(module, text):
    """Of the searches; a count, unlike a time, is the same in every run."""
    menders = []

    class Noted(module._YYMender):
        STORE = LONGEST_SEARCH = 20_000

        def __init__(self, *arguments):
            super().__init__(*arguments)
            menders.append(self)

    plain, module._YYMender = module._YYMender, Noted
    value, errors = run(module, text)
    module._YYMender = plain
    return value, errors, menders[0].stacks.steps


def test_junk_takes_steps_in_proportion_to_its_length():
    module = statements("%missing NUM { 0 }", "| error ';'")
    words = random.Random(1).choices(
        ["a", "1", "=", "+", "(", ")", "{", "}", ";", "print"], k=1200
    )
    _, errors, steps = steps_on(module, " ".join(words))
    assert len(errors) > 10 and errors[-1].token.start > len(words) * 2
    assert steps < 20_000 + 7_000 * len(errors)
    assert steps_on(module, " ".join(words))[2] == steps


def test_a_deep_stack_is_not_walked_again_at_each_error():
    text = "%%\ns : '{' list '}' ;\nlist : %empty | 'a' 'b' 'c' ';' list ;"
    module = load(text, None, repair=True)
    value, errors, steps = steps_on(module, "{" + "abc;ab;;abc;" * 500 + "}")
    assert value == "{" and len(errors) == 500 and all(e.repairs for e in errors)
    assert steps < 500 * 400


def test_an_input_that_ends_too_soon_is_completed_however_deep():
    depth = 3000
    value, (error,) = run(statements(), "{" * depth + "a = " + "(" * depth + "1 +")
    wanted = ["NUM", *")" * depth, ";", *"}" * depth]
    assert error.repairs == [[("insert", kind) for kind in wanted]]
    assert value != "failed" and len(error.describe()) < 800


def test_any_number_of_tokens_that_no_rule_has_are_deleted():
    module = statements(
        scanner=SCANNER.replace('yyerror(f"stray {yytext}")', "return yytext")
    )
    value, (error,) = run(module, "a = 1 " + "привет" * 900 + " b = 2;")
    assert value == [("a", 1), ("b", 2)]
    assert error.repairs[0][:2] == [("insert", ";"), ("delete", "п")]
    assert error.describe().endswith("  fix | a = 1; b = 2;")


def test_without_error_rules_a_hopeless_input_ends_as_ever():
    text = "a = 1; b " + ") = " * 20
    value, (error,), _ = steps_on(statements(), text)
    (plain,) = run(load(grammar(), SCANNER), text)[1]
    assert (value, error.repairs, error.describe()) == ("failed", [], plain.describe())
