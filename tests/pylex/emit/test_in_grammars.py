"""What a scanner and the grammar that it serves can tell of each other."""

import pytest

import pyacc
from tests.support.parsers import load


def warnings(grammar, rules):
    found = pyacc.check(grammar, "g.y", lexer=f"%%\n{rules}\n").diagnostics
    return [str(d) for d in found if d.category != "unmatched"]


@pytest.mark.parametrize(
    ("name", "code", "meaning"),
    [
        ("None", "", "Python's constant"),
        ("True", "", "Python's constant"),
        ("int", "", "built into Python"),
        ("Token", "", "a name of the generated module"),
        ("Number", "class Number: pass", "the class on line 2 of g.y"),
        ("Number", "from numbers import Number", "the import on line 2"),
        ("name", "def name(): pass", "the function on line 2"),
        ("NUM", "NUM = 258", "the variable on line 2"),
        ("NUM", "NUM = 'NUM'", None),
        ("NUM", "from elsewhere import NUM", None),
        ("Num", "from g_tokens import Num", None),
    ],
)
def test_a_token_whose_name_means_another_thing(name, code, meaning):
    grammar = f"%{{\n{code}\n%}}\n%token {name}\n%%\ns: {name} ;"
    found = warnings(grammar, f"a return {name}")
    assert [meaning in each for each in found] == [True] * bool(meaning)
    assert warnings(grammar, f'a return "{name}"') == []


@pytest.mark.parametrize(
    ("terminal", "rules", "is_returned"),
    [
        ('"let"', "[a-z]+ return NAME", False),
        ("'+'", '[a-z]+|"+" return NAME', False),
        ('"=="', "[a-z]+ return NAME", False),
        ("'+'", "[a-z]+ return NAME", True),
        ('"let"', "let return yytext\n[a-z]+ return NAME", True),
        ('"let"', "[a-z]+ return yytext if yytext == 'let' else NAME", True),
        ('"let"', "[a-z]+/: return yytext\n[a-z]+ return NAME", True),
        ('"let"', "[a-z]+ return yytext.lower()", True),
    ],
)
def test_a_catch_all_hides_no_missing_keyword(terminal, rules, is_returned):
    grammar = f"%token NAME\n%%\ns: {terminal} NAME ;"
    found = warnings(grammar, f"{rules}\n. return yytext")
    assert ["never returns" in each for each in found] == [True] * (not is_returned)


@pytest.mark.parametrize(
    "code", ["++n; print(n)", "print(--n)", "if ++n > 1: pass", "++n", "x = [1][++n]"]
)
def test_an_increment_of_c_is_pointed_out_in_both_specs(code):
    for action, rule in (code, "pass"), ("pass", code):
        grammar = f"%{{\nn = 0\n%}}\n%%\ns: 'a' {{ {action} }} ;"
        (found,) = warnings(grammar, f"a return yytext\nb {{ {rule} }}")
        assert "changes nothing in Python" in found


@pytest.mark.parametrize("code", ["print(yy2)", "print(yyloc_1)", "count += 1"])
def test_a_name_like_the_generators_is_still_undefined(code):
    (found,) = warnings(f"%%\ns: 'a' {{ print($1, @1); {code} }} ;", "a return yytext")
    assert "nothing defines the name" in found


@pytest.mark.parametrize(
    "action", ["return yytext", "return yytext.upper()", "return yytext, 1"]
)
@pytest.mark.parametrize("word", ["YYEOF", "$end", "YYerror", "YYEMPTY"])
def test_a_scanned_text_is_no_reserved_type(action, word):
    parser = load("%%\ns: '.' ;", f'%%\n"!" return YYEOF\n[A-Za-z$]+|"." {action}')
    assert parser.parse(".!.") is not None
    with pytest.raises(parser.ParseError, match="unexpected"):
        parser.parse(f".{word}")
