"""What the code in a grammar can do and see."""

import pytest

from tests.support.parsers import load, messages


def test_values_default_and_reach_below():
    parser = load("""%token NUM
%%
s: NUM NUM tail e { $$ = $tail, $e } ;
tail: NUM { $$ = $-1, $0, $1, $-5 } ;
e: %empty ;""")
    assert parser.parse("1 2 3") == ((1, 2, 3, None), None)


@pytest.mark.parametrize("length", range(1, 12))
@pytest.mark.parametrize("where", ["", "@1;"])
def test_rules_of_every_length(length, where):
    symbols = "NUM " * length
    values = ", ".join(f"${n + 1}" for n in range(length))
    grammar = f"%token NUM\n%%\ns: a b {{ {where} $$ = $1, $2 }}; a: {symbols} {{ $$ = [{values}] }}; b: {symbols}"
    numbers = list(range(length * 2))
    assert load(grammar).parse(" ".join(map(str, numbers))) == (
        numbers[:length],
        length,
    )


def test_a_bare_return_leaves_the_action():
    parser = load("%token NUM\n%%\ns: NUM {\n  if $1: return\n  $$ = 'zero'\n}")
    assert [parser.parse("7"), parser.parse("0")] == [7, "zero"]


def test_locations_begin_at_the_first_real_token():
    parser = load("""%token NUM
%%
s: e NUM e NUM e { $$ = @$, @1, @3, @4 } ;
e: %empty ;""")
    places = [
        (p.line, p.column, p.end_line, p.end_column, p.start, p.end)
        for p in parser.parse("  12\n 345 ")
    ]
    assert places == [
        (1, 3, 2, 5, 2, 9),
        (1, 1, 1, 1, 0, 0),
        (1, 5, 1, 5, 4, 4),
        (2, 2, 2, 5, 6, 9),
    ]


def test_a_location_can_be_assigned():
    grammar = "%token NUM\n%%\ns: a { $$ = @1.column, @1.end_column }; a: '(' NUM ')' { @$ = @2 }"
    assert load(grammar).parse("( 42 )") == (3, 5)


def test_the_error_token_spans_what_it_replaces():
    grammar = (
        "%token NUM\n%%\ns: 'a' NUM NUM ';' | 'a' error ';' { $$ = @2.start, @2.end }"
    )
    assert load(grammar).parse("a 1 x y;", on_error=lambda error: None) == (2, 7)


def test_module_variables_are_shared_and_other_names_are_not():
    parser = load(
        "%{\ncount = 0\ndef name(): pass\n%}\n%%\ns: %empty | s 'a' { count += 1; name = 5 }"
    )
    parser.parse("aaa")
    assert parser.count == 3
    assert callable(parser.name)


def test_extra_and_the_scanner_are_shared():
    lexer = """%x RAW
%%
<RAW>.+  { yyextra.append(yytext); return TEXT }
.        { return yytext }
"""
    grammar = "%token TEXT\n%%\ns: '<' { yylexer.begin('RAW') } TEXT { $$ = yyextra }"
    assert load(grammar, lexer).parse("<a<b", extra=[1]) == [1, "a<b"]


@pytest.mark.parametrize(
    "kind", [KeyError, SyntaxError, StopIteration, ZeroDivisionError, GeneratorExit]
)
@pytest.mark.parametrize("text, place", [("p", "g.y:3"), ("s", "s.l:2")])
@pytest.mark.parametrize("where", ["", "@1;"])
def test_an_exception_reaches_the_caller_with_a_note(kind, text, place, where):
    lexer = "%%\ns { raise yyextra }\n.|\\n { return yytext }"
    parser = load(f"%%\n\ns: 'p' {{ {where} raise yyextra }}", lexer)
    thrown = kind("mine")
    with pytest.raises(kind) as caught:
        parser.parse(text, extra=thrown)
    assert caught.value is thrown
    assert thrown.__notes__[0] == f"in the code at {place}"


LONG_ACTIONS = """%{
seen = 0
%}
%%
s: 'p' 'q' {
    seen = 1; words = ["a long list that Black spreads over lines"] * 2 + ["and some more of it"]
    if yyextra == 7: 1 / 0
    elif 1 / (yyextra - 8): yyerrok


    $$ = [1 / (yyextra - n)
          for n in [11]]
    for n in 0, 1:
        try: 1 / (yyextra - 15)
        finally: 1 / (yyextra - 15)
} ;
"""
LONG_SCANNER = """%%
p  return yytext
q  { yylval = 1; yylval += 1
     1 / (yyextra - 4)
     return yytext }
"""


@pytest.mark.parametrize("format", [False, True])
def test_the_note_names_the_line_within_a_long_action(format):
    parser = load(LONG_ACTIONS, LONG_SCANNER, format=format)
    for file, line in ("s.l", 4), ("g.y", 7), ("g.y", 8), ("g.y", 11), ("g.y", 15):
        with pytest.raises(ZeroDivisionError) as caught:
            parser.parse("pq", extra=line)
        assert caught.value.__notes__[0] == f"in the code at {file}:{line}"


def test_except_exception_does_not_swallow_a_jump():
    grammar = (
        "%%\ns: 'a' {\n try:\n  $$ = 1; YYACCEPT\n except Exception:\n  $$ = 2\n} 'b'"
    )
    assert load(grammar).parse("a?") == 1


def test_names_of_the_run_time_are_free_for_the_spec():
    parser = load(
        """%{
len = type = list = max = int = isinstance = 0
re = sys = "mine"
class Token: pass
class Location: pass
%}
%%
s: 'a' { $$ = len, re, Token, @1.column } | error 'b' { $$ = "recovered" } ;""",
        "%%\n.|\\n { return yytext }",
        format=True,
    )
    assert parser.parse("a") == (0, "mine", parser.Token, 1)
    errors = []
    assert parser.parse("xb", on_error=errors.append) == "recovered"
    assert str(errors[0]) == "1:1: unexpected 'x', expected 'a'"


def test_a_spec_may_import_from_the_future_and_define_dataclasses():
    prologue = "from __future__ import annotations\nfrom dataclasses import dataclass\n@dataclass\nclass P:\n  x: int"
    assert load(f"%{{\n{prologue}\n%}}\n%%\ns: 'a' {{ $$ = P(1) }}").parse("a").x == 1


def test_a_function_of_the_spec_can_call_yyerror():
    parser = load(
        "%{\ndef check(at): yyerror('no', at)\n%}\n%%\ns: 'a' 'b' { check(@2) }"
    )
    with pytest.raises(parser.ParseError, match=r"^1:3: no$"):
        parser.parse("a b")


@pytest.mark.parametrize(
    "grammar, message",
    [
        (
            "%%\ns: 'a' { x = yyerrok }",
            "2:14: error: yyerrok must be a statement of its own",
        ),
        (
            "%%\ns: 'a'\n%%\ndef yylex():\n    yylval = 1",
            "5:5: error: this yylval is local",
        ),
        ("%%\ns: 'a'\n%%\ndef yyerror(): pass", "4:1: error: yyerror must take"),
        (
            "%%\ns: 'a'\n%%\nclass ParseError: pass",
            "4:7: warning: this ParseError hides",
        ),
    ],
)
def test_misused_words(grammar, message):
    (found,) = messages(grammar)
    assert found.startswith(message)


def test_the_two_sets_of_tokens_are_compared():
    lexer = "%%\n[0-9]+ { return NUMBR }\n.|\\n ;"
    assert messages("%token NUMBER\n%%\ns: NUMBER", lexer=lexer) == [
        "2:17: warning: the scanner returns NUMBR, which is not a token of the grammar",
        "1:8: warning: the scanner never returns NUMBER",
    ]
