"""Each name of Bison's manual works, or gets a message."""

import io

import pytest

from tests.support.parsers import load, messages
from tests.support.tools import run_python, run_tool

METHODS = ["lalr", "ll1", "descent", "operator-precedence"]


@pytest.mark.parametrize("method", ["lalr", "ll1", "descent"])
def test_a_value_below_a_rule_can_be_assigned(method):
    grammar = """%%
s: 'a' y { $$ = [$1] } | 'c' { $1 += "!" } 'd' { $$ = $1 } | 'e' z { $$ = $1 } ;
y: 'b' { $0 = $0 * 2 } ;
%inline z: 'f' { $0 = 7 } ;"""
    parser = load(grammar, method=method)
    assert [*map(parser.parse, ["ab", "cd", "ef"])] == [["aa"], "c!", 7]


def test_an_action_can_give_a_lookahead_where_there_is_none():
    grammar = (
        "%token NUM\n%%\ns: a NUM 'b' { $$ = $2 }; a: 'a' { yylval = 5; yychar = NUM }"
    )
    for method in "lalr", "ll1":
        assert load(grammar, method=method).parse("ab") == 5


def test_a_function_shares_yychar_and_yynerrs_with_the_parse():
    parser = load("""%%
s: 'a' 'b' { $$ = count() } | 'a' error 'b' { $$ = count() } ;
%%
def count():
    return yynerrs
def yyerror(message):
    yynerrs += 10
    yychar = "b"
""")
    assert (parser.parse("ab"), parser.parse("ax")) == (0, 11)


def test_yynerrs_counts_syntax_errors_and_yyerror_but_no_messages():
    parser = load("""%%
s: t* { $$ = yynerrs } ;
t: 'm' { yyerror("m") } | 'e' { YYERROR } | error ';' { yyerrok } ;""")
    assert [parser.parse(t, on_error=id) for t in ("m", "e;", "?;e;m")] == [0, 1, 2]


def test_assigning_yydebug_traces(capsys):
    parser = load("%%\ns: 'a' on 'b' ; on: %empty { yydebug = 1 }")
    parser.parse("ab")
    trace = capsys.readouterr().err
    assert "shift 'b'" in trace and "shift 'a'" not in trace


def test_yybackup():
    parser = load(
        """%token NUM
%%
s: NUM { $$ = $1 } | 'x' { YYBACKUP(NUM, 42) } | 'y' { YYBACKUP(NUM, 1) } | 'y' 'y' ;"""
    )
    assert parser.parse("x") == 42
    with pytest.raises(parser.ParseError, match="syntax error: cannot back up"):
        parser.parse("y")


@pytest.mark.parametrize("method", METHODS[:3])
def test_the_initial_action_runs_before_each_parse(method):
    parser = load(
        """%{
runs = 0
%}
%initial-action { runs += 1; $$ = runs; @$.last_line = 9 }
%%
s: e 'a' ; e: %empty { $$ = $0, @$.line } ;""",
        method=method,
    )
    assert [parser.parse("a"), parser.parse("a")] == [(1, 9), (2, 9)]


def test_the_parts_of_a_location_can_be_assigned():
    parser = load("""%%
s: t 'c' { $$ = @1.first_line, @1.kind, @$.line, @$.end_column } ;
t: 'a' u { @$.first_line = 7; @$.kind = "t" } ;
%inline u: 'b' { pass } ;""")
    assert parser.parse("abc") == (7, "t", 7, 4)


DESTROYING = """%{
gone = []
%}
%token <n> NUM
%destructor { gone.append($$) } <n>
%destructor { gone.append(f"s at {@$.column}") } s
%%
s: '(' (NUM ',')* ')' | '[' NUM NUM { 1 / 0 } | '{' NUM t | '<' NUM error '>' ;
t: NUM { YYABORT } ;
"""


@pytest.mark.parametrize(
    "text, gone",
    [
        ("(1, 2,)", []),
        ("(1, 2, 3 4", [3, 2, 1, 4]),
        ("{1 2", [1]),
        ("<1 2 3>", [2, 3]),
        ("[1 2", []),
    ],
)
def test_destructors_get_what_no_action_and_no_caller_does(text, gone):
    parser = load(DESTROYING)
    try:
        parser.parse(text)
    except (parser.ParseError, ZeroDivisionError):
        assert text != "(1, 2,)"
    assert parser.gone == gone


def test_destructors_run_after_an_exception_and_after_yyparse():
    parser = load(
        DESTROYING, "%%\n[0-9] yylval = 6 // int(yytext); return NUM\n. return yytext"
    )
    with pytest.raises(ZeroDivisionError):
        parser.parse("(1,2,0")
    parser.yyin = io.StringIO("()")
    assert (parser.yyparse(), parser.gone) == (0, [3, 6, "s at 1"])


PARAMETERS = """%parse-param {out} {step: int = 1}
%%
s: %empty | s 'a' { step += 1; out.append(dict(step=step)) } | s 'b' { yyerror(out, "b") } ;
%%
def yyerror(out, message):
    out.append(message)
"""


def test_parse_params():
    parser, out = load(PARAMETERS), []
    parser.parse("aab", out=out)
    parser.yyin = io.StringIO("a")
    parser.yyparse(out, 5)
    parser.PushParser(out=out, step=0).feed("a")
    assert out == [{"step": 2}, {"step": 3}, "b", {"step": 6}, {"step": 1}]
    assert messages(PARAMETERS) == []
    with pytest.raises(TypeError, match="parse.. missing 1 required .* 'out'"):
        parser.parse("")


def test_yylex_gets_the_parameters_that_it_names():
    grammar = (
        "%param {words}\n%%\ns: 'a' 'b'\n%%\ndef yylex(words): return next(words, 0)"
    )
    assert load(grammar, None).yyparse(iter("ab")) == 0


def test_yyreport_syntax_error():
    parser = load("""%define parse.error custom
%token NUM "number"
%%
s: 'a' NUM | 'a' 'b' { yyerror("own") } | error ;
%%
log = []
def yyerror(message):
    log.append(str(message))
def yyreport_syntax_error(context):
    names = [*map(yysymbol_name, yypcontext_expected_tokens(context))]
    log.append((yypcontext_location(context).column, yypcontext_token(context), names))
""")
    parser.parse("a ?")
    parser.parse("a b")
    assert parser.log == [(3, "?", ["number", "'b'"]), "own"]


def test_parse_error_simple():
    parser = load("%define parse.error simple\n%%\ns: 'a'")
    with pytest.raises(parser.ParseError, match="^1:1: syntax error$") as caught:
        parser.parse("b")
    assert caught.value.expected == ["a"]


@pytest.mark.parametrize(
    "head, action, start",
    [
        ("", "yyerror = 1", "3:10: error: yyerror cannot be assigned"),
        ("", "YYRECOVERING = 0", "3:10: error: YYRECOVERING cannot be assigned"),
        ("", "yylloc.first_line = 1", "3:10: error: yylloc cannot be assigned"),
        ("%code { YYMAXDEPTH = 9 }", "", "1:9: warning: defining YYMAXDEPTH has no"),
        (
            "%union { int n; }",
            "$$ = 1",
            "1:1: error: %union is for parsers in C, C++ or Java: delete it",
        ),
        ("%printer { fputs($$, yyo); } <>", "", "1:1: error: %printer is for"),
        ("%define parse.error custom", "", "1:21: warning: parse.error custom goes"),
        ('%defines "calc.h"', "", "1:1: warning: the token types go to a Python"),
        ("%lex-param {x}", "", "1:1: error: only a yylex that the grammar defines"),
        ("%parse-param {int *x}", "", "1:14: error: this code looks like C"),
        ("%parse-param {a, b}", "", "1:15: error: expected one parameter"),
        ("%parse-param {start}", "", "1:15: error: the name start is the parser's"),
        ("%parse-param {a} {a}", "", "1:19: error: duplicate argument 'a'"),
        ("%destructor { id($1) } s", "", "1:18: error: %destructor has only $$"),
        ("%destructor { YYABORT } s", "", "1:15: error: a %destructor cannot use"),
        ("%destructor { id($$) } t", "", "1:24: error: t is no token"),
        ("%destructor { id($$) } s s", "", "1:26: error: s already has a"),
        ("%destructor { id($$) } <*>", "", "1:24: warning: no symbol is left"),
        ("%destructor { id($$) }", "", "2:1: error: expected a symbol or a <tag>"),
        ("%initial-action {} %initial-action {}", "", "1:20: error: there is already"),
        ("%fallback 'a'", "", "1:1: error: %fallback needs a token, and then"),
        ("%fallback s 'a'", "", "1:11: error: %fallback needs a token, and s is"),
        ("%fallback 'a' 'a'", "", "1:15: error: a token cannot both"),
    ],
)
def test_what_cannot_work_gets_a_message(head, action, start):
    found = messages(f"{head}\n%%\ns: 'a' {{ {action} }}")
    assert found and found[0].startswith(start), found


def test_what_needs_an_lr_stack_is_refused_elsewhere():
    found = messages("%destructor { id($$) } s\n%%\ns: 'a'", method="ll1")
    assert found == [
        "1:1: error: %destructor needs an LR parser, and the method is ll1"
    ]


def test_a_grammar_that_has_parsed_is_not_run_again(tmp_path):
    (tmp_path / "g.y").write_text("%%\ns: 'a' { print('ok') }\n%%\nyyparse()\n")
    run_tool("pyacc", "g.y", cwd=tmp_path)
    for words in ["g_parser.py"], ["-m", "pyacc", "run", "g.y"]:
        run = run_python(*words, stdin="a", cwd=tmp_path)
        assert (run.returncode, run.stdout, run.stderr) == (0, "ok\n", "")
