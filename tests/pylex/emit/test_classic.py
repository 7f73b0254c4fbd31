"""What C's globals hold around the calls of yylex()."""

import io

import pytest

from tests.support.parsers import load
from tests.support.scanners import scanner


@pytest.mark.parametrize("ending", ["return 0", "yyterminate()"])
@pytest.mark.parametrize("option", ["", "%option bytes"])
def test_the_match_that_ends_a_scan_stays_in_yytext(ending, option):
    module = scanner(f"{option}\n%%\nstop {ending}\n[a-z] return A\n. ;")
    encoded = str.encode if option else str
    module.yyin = encoded("a " * 50 + "stop b")
    seen = [(module.yylex(), module.yytext, module.yyleng) for _ in range(53)]
    last = [("A", "a"), (None, "stop"), ("A", "b"), (None, "")]
    assert seen[49:] == [(kind, encoded(text), len(text)) for kind, text in last]


def test_and_yyerror_sees_it():
    parser = load(
        "%%\ns: 'a' 'a';\n%%\nseen = []\ndef yyerror(m): seen.append((yytext, yyleng))",
        "%%\nst yymore()\nop return 0\n. return yytext",
    )
    for text in "astop", "a":
        with pytest.raises(parser.ParseError):
            parser.parse(text)
    assert parser.seen == [("stop", 4), ("", 0)]


def test_the_last_assignment_to_yyout_holds():
    module = scanner("""
        %{
        import io
        one, two = io.StringIO(), io.StringIO()
        def back(): yyout = two
        %}
        %%
        1  yyout = one
        2  back()
        """)
    list(module.Lexer("2a1b2c1d2e"))
    assert (module.one.getvalue(), module.two.getvalue()) == ("bd", "ace")


def test_an_action_sets_the_yyout_of_its_own_lexer_or_of_yylex():
    module = scanner("%{\nimport io\none = io.StringIO()\n%}\n%%\n1 yyout = one")
    list(module.Lexer("1a"))
    assert module.yyout is None
    module.yyin = "1b"
    module.yylex()
    module.yyin, module.yyout = "c", io.StringIO()
    module.yylex()
    assert (module.one.getvalue(), module.yyout.getvalue()) == ("ab", "c")


def test_yyerror_sees_the_value_of_the_token_at_fault():
    parser = load(
        "%token NUM\n%%\ns: NUM;\n%%\nseen = []\ndef yyerror(m): seen.append(yylval)"
    )
    parser.yyin = "1 23"
    assert (parser.yyparse(), parser.seen) == (1, [23])
