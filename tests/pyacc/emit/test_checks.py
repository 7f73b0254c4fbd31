"""Warnings about a grammar's code that is valid Python, but cannot be what was meant."""

import pytest

import pyacc
from tests.support.parsers import SCANNER


def warnings(action, epilogue="", **options):
    text = f"%token NUM\n%%\ns: NUM NUM {{ {action} }}\n%%\n{epilogue}"
    return [
        f"{d.line}:{d.column}: {d.message} | {d.notes[0].message}"
        for d in pyacc.check(text, **options).diagnostics
    ]


@pytest.mark.parametrize(
    "action, epilogue, start, hint",
    [
        ("$$ = Num($1)", "", "3:19: nothing defines the name Num", "mean NUM?"),
        ("$$ = f'{math.pi}'", "", "3:22: nothing defines the name math", "import it"),
        ("p[0] = p[2]", "", "3:14: nothing defines the name p", "write $$ for p[0]"),
        ("yyerrorok", "", "3:14: nothing defines the name yyerrorok", "mean yyerr"),
        ("$$ = yytext", "", "3:19: nothing defines the name yytext", "%lexer"),
        ("f()", "def f(): YYABORT", "5:10: nothing defines", "only in an action"),
        ("$1 + $2", "", "3:14: this value is thrown away", "write $$ ="),
        ("$2", "", "3:14: this value is thrown away", "write $$ ="),
        ("$$ == 1", "", "3:14: this value is thrown away", "write = for =="),
    ],
)
def test_a_slip_is_named(action, epilogue, start, hint):
    (warning,) = warnings(action, epilogue)
    assert warning.startswith(start)
    assert hint in warning


def test_the_lookaheads_value_is_not_in_yylval_under_a_scanner():
    (warning,) = warnings("$$ = yylval", lexer=SCANNER)
    assert "a symbol's value is $1" in warning


@pytest.mark.parametrize(
    "action, epilogue",
    [
        ("$$ = [x for x in (NUM, len, parse, ParseError, sys, __name__)]", ""),
        ("$$ = pi", "from math import *"),
        ("$$ = late", "def f():\n    global late\n    late = 1"),
        ("$$ = yylval, yylloc", "def yylex(): yylloc.last_line += 1"),
        ("$1.append($2)", ""),
        ("$1 << $2", ""),
    ],
)
def test_sound_code_gets_no_warning(action, epilogue):
    assert warnings(action, epilogue) == []


def test_a_scanners_names_are_known():
    lexer = "%{\nimport os\n%}\n%x RAW\n" + SCANNER
    action = "BEGIN(RAW); $$ = os, yytext, yylineno, yyin, Token"
    assert warnings(action, lexer=lexer) == []
