"""Mistakes in a spec's code are found before it runs. ☞ marks the place."""

import pytest

import pylex

ERRORS = [
    ("a  f()\n%%\ndef f(): ☞REJECT", "REJECT must be a statement"),
    ("a  yyleng and ☞REJECT", "REJECT must be a statement"),
    ("a  ☞yyerror('%s', yytext)", "called as yyerror(message)"),
    ("a  ☞yyless()", "called as yyless(length)"),
    ("a  ☞BEGIN", "called as BEGIN(condition)"),
    ("a  ☞yymore(1)", "called as yymore()"),
    ("a  f()\n%%\ndef f(): ☞unput()", "called as unput(text)"),
]
WARNINGS = [
    ("a  print(☞yytex)", "did you mean yytext?"),
    ("a  ☞prnt(yytext)", "did you mean print?"),
    ("a  print(☞YY_STRAT)", "did you mean YY_START?"),
    ("a  ☞FAIL('no')", "nothing defines the name FAIL"),
    ("a  return ☞number", 'in quotes: "number"'),
    ("a  ☞t.value = int(t.value); return t", "no token object"),
    ("a  print(☞t.line)", "no token object"),
    ("a  ☞words += 1", "words = 0"),
    ("a  seen = 1\nb  print(☞seen)", "actions share"),
    ("a  ☞yyval = 1; return A", "did you mean yylval?"),
    ("a  { ☞NAME }", "return NAME"),
    ("a  ☞ECH0", "did you mean ECHO?"),
    ("a  ☞yylval.num = 1; return A", "no member num"),
    ("a  ☞yylval += yytext", "this value is lost"),
    ("a  ;\n%%\n☞#define LIMIT 10", "LIMIT = ..."),
    ("a  ;\n%%\n☞#define YY_USER_ACTION n++;", "def YY_USER_ACTION()"),
    ("a  ;\n%%\ndef ☞YY_INPUT(size): pass", "never calls YY_INPUT"),
]


def diagnostics(rules):
    found = pylex.check("%%\n" + rules.replace("☞", "")).diagnostics
    return [d for d in found if d.category != "unmatched"]


@pytest.mark.parametrize(
    ("marked", "words", "severity"),
    [(*case, "error") for case in ERRORS] + [(*case, "warning") for case in WARNINGS],
)
def test_one_message_at_the_right_place(marked, words, severity):
    lines = marked.partition("☞")[0].split("\n")
    (found,) = diagnostics(marked)
    assert words in str(found)
    place = len(lines) + 1, len(lines[-1]) + 1
    assert (found.severity, found.line, found.column) == (severity, *place)


@pytest.mark.parametrize(
    "rules",
    [
        "a  yylval = Box(); yylval.n = 1; return A\n%%\nclass Box: pass",
        "a  yylval = 1; print(yylval)",
        "a  n = 0; n += 1; yylineno += n; print(sys.argv, __name__, input('?'))",
        "a  for c in yytext: print(c, [d for d in c])",
        "a  output = []; print(output)",
        "a  global n; n += 1",
        "a  yyerror(1, 2)\n%%\ndef yyerror(*parts): pass",
        "a  anything(YY_A)\n%%\nfrom os import *",
        "a  print('#define A 1')  # define a thing",
    ],
)
def test_nothing_to_say(rules):
    assert diagnostics(rules) == []
