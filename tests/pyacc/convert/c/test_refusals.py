"""What has no faithful translation is marked and reported, and the rest is converted."""

import random
import re
import subprocess

import pytest

import pyacc
import pylex
from lexyacc._text.diagnostics import SpecError
from tests.oracles.c_labs import converted, in_python
from tests.pyacc.convert.c.test_against_gcc import INPUTS, files_of
from tests.support.tools import examples

DECLARED = "int n, a[3]; char *p; double d; int f() { return n++; }"


def errors(diagnostics):
    return [each for each in diagnostics if each.severity == "error"]


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("goto end;", "goto"),
        ("n = rand();", "rand is not defined"),
        ("n = nothing;", "nothing is not defined"),
        ("p = yytext;", "flex's buffer"),
        ("{ char b[9]; p = b; }", "C soon reuses"),
        ("n = yytext;", "char * is used as int"),
        ('printf("%d", d);', "%d is given double"),
        ('printf("%s");', "no value for %s"),
        ('printf("5%");', "the format '%'"),
        ('printf("%ld", n - 1);', "not a long"),
        ('scanf("%f", &d);', "the address of double"),
        ('if (yytext == "a") n++;', "compares addresses"),
        ("a[n] = n++;", "evaluated first"),
        ("n = n + f();", "evaluated first"),
        ("n = n++;", "changes a variable twice"),
        ("{ int k; k++; }", "never given a value"),
        ("{ union { int i; } u; }", "union"),
        ("{ int (*g)() = f; }", "pointer to a function"),
        ("{ void *v; }", "pointer to void"),
        ("{ unput('a'); puts(yytext); }", "spoilt yytext"),
        ("{ extern char yytext[]; }", "but is char *"),
        ("n = yylex();", "from within an action"),
        ("yyin = stdin;", "changing yyin"),
        ('{ char b[9] = "a"; sprintf(b, "<%s>", b); }', "string that it is writing"),
        ("{ char *s = strdup(yytext); free(s); puts(s); }", "has been freed"),
        ("{ int b[2] = {n, n++}; }", "parts change something"),
        ("return;", "returns no token"),
    ],
)
def test_a_statement_of_the_scanner(code, reason, tmp_path):
    text = f'%{{\n{DECLARED}\n%}}\n%%\nx  {{ puts("before");\n  {code}\n}}\n'
    texts, diagnostics = converted({"lab.l": text}, tmp_path)
    (error,) = errors(diagnostics)
    assert (reason in error.message, error.line) == (True, 6), error
    assert 'print("before")' in texts["lab.l"]
    assert f"# TODO(convert): {error.message}" in texts["lab.l"]
    pylex.generate(texts["lab.l"], format=False, on_warning=id)


@pytest.mark.parametrize(
    ("head", "reason"),
    [
        ("#include <iostream>", "C++"),
        ('#include "y.tab.h"', "give its .y file too"),
        ('#include "mine.h"', "cannot read"),
        ("#define YY_USER_ACTION n++;", "YY_USER_ACTION"),
        ("#define JOIN(a, b) a ## b", "##"),
        ("#if 1 / 0\n#endif", "cannot be worked out"),
        ("int broken(;", "cannot be read as C"),
        ("int f(int n, ...) { }", "..."),
        ("int n = 1; int n = 2;", "two ways"),
        ("int n = " + "(" * 900 + "1" + ")" * 900 + ";", "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_declaration(head, reason, tmp_path):
    texts, diagnostics = converted({"lab.l": f"%{{\n{head}\n%}}\n%%\n"}, tmp_path)
    (error,) = errors(diagnostics)
    assert (reason in error.message, error.line) == (True, 2), error
    assert "TODO(convert)" in texts["lab.l"]


SCANNER = """%{
#include "y.tab.h"
%}
%%
[0-9]+ { yylval.n = atoi(yytext); return N; }
[a-z]+ { yylval.s = yytext; return S; }
. return *yytext;
"""


@pytest.mark.parametrize(
    ("declarations", "rules", "reason"),
    [
        ("", "s : S ';' { puts($1); }", "flex's buffer"),
        ("", "s : S { puts($1); } | S ';'", "flex's buffer"),
        ("", "s : N { puts($<s>1); }", "read as char *, but may hold int"),
        (
            "%type <n> e",
            "s : e { exit($1); } ; e : N | N N { $<s>$ = 0; }",
            "may hold char *",
        ),
        ("%type <n> e", "s : e { exit($1); } ; e : N |", "may have no value"),
        ("", "s : N { exit(@1.first_line); }", "locations"),
        ("", "s : N { return 2; }", "only 0 or 1"),
        ("%parse-param {int n}", "s : N", "%parse-param"),
        ("%define parse.error verbose", "s : N", "verbose messages"),
    ],
)
def test_a_grammar(declarations, rules, reason, tmp_path):
    grammar = f"""%union {{ int n; char *s; }}
%token <n> N <s> S
{declarations}
%%
{rules}
%%
int main() {{ return yyparse(); }}
"""
    texts, diagnostics = converted({"lab.l": SCANNER, "lab.y": grammar}, tmp_path)
    (error,) = errors(diagnostics)
    assert (reason in error.message, error.line) == (
        True,
        3 if declarations[:2] in ("%p", "%d") else 5,
    ), error
    pyacc.generate(texts["lab.y"], lexer=texts["lab.l"], format=False, on_warning=id)


def test_a_value_type_that_only_the_grammar_knows(tmp_path):
    files = {
        "lab.l": '%{\n#include "y.tab.h"\n%}\n%%\n. { yylval = 1; return N; }\n',
        "lab.y": '%{\n#define YYSTYPE double\n%}\n%token N\n%%\ns : N { printf("%f", $1); }',
    }
    (error,) = errors(converted(files, tmp_path)[1])
    assert error.message == "N is read as double, but may hold int"


@pytest.mark.parametrize(("count", "is_refused"), [(20, False), (90, True)])
def test_cases_that_fall_into_each_other_meet_a_limit(count, is_refused, tmp_path):
    cases = "".join(f"case {n}: n++;\n" for n in range(count))
    text = f"%{{\nint n;\n%}}\n%%\nx switch (yyleng) {{\n{cases}}}\n"
    texts, diagnostics = converted({"lab.l": text}, tmp_path)
    assert [(d.line, d.message) for d in diagnostics if d.severity == "error"] == [
        (5, "too many cases fall into each other here")
    ] * is_refused
    assert texts["lab.l"].count("n += 1") == (not is_refused) * sum(range(count + 1))


def test_the_status_of_a_void_main_gets_a_warning(tmp_path):
    (warning,) = converted({"lab.l": "%%\n%%\nvoid main() { }\n"}, tmp_path)[1]
    assert (warning.line, warning.severity) == (3, "warning")
    assert "exit status" in warning.message


def test_macros_that_multiply_meet_a_limit(tmp_path):
    macros = "".join(f"#define M{n + 1} M{n} M{n} M{n} M{n}\n" for n in range(20))
    with pytest.raises(SpecError, match="over 200,000 words"):
        converted({"lab.l": f"%{{\n{macros}%}}\n%%\nx M20;\n"}, tmp_path)


@pytest.mark.parametrize(
    ("action", "complaint"),
    [
        ("{ char b[3]; strcpy(b, yytext); }", "overflows its 3 chars"),
        ("{ char *b = malloc(3); strcpy(b, yytext); }", "overflows its 3 chars"),
        ("{ int a[2]; a[yyleng] = 1; }", "IndexError"),
        ("{ int a[2]; a[3 - yyleng] = 1; }", "index -1 is outside its array"),
        ("{ int k; if (!yyleng) k = 1; exit(k); }", "k has no value yet"),
        ('{ int k; sscanf(yytext, "%d", &k); }', "k has no value yet"),
        ("{ int k, *p = &k; exit(k); }", "k has no value yet"),
        ("{ char b[9]; strcat(b, yytext); }", "b has no value yet"),
        ("{ char b[9]; strncpy(b, yytext, 2); puts(b); }", "an item of b has no value"),
        ("{ int m[2][2]; m[0][1] = 1; exit(m[1][1]); }", "an item of m has no value"),
        ("{ struct { int x, y; } s; s.x = 1; exit(s.y); }", "the field y has no value"),
        (
            "{ int *p = malloc(8); free(p); p = malloc(8); exit(p[1]); }",
            "malloc's memory has no",
        ),
        ("exit(f(yyleng));", "f has ended with no value"),
        ("exit(1 / (yyleng - 4));", "ZeroDivisionError"),
    ],
)
def test_what_is_undefined_only_on_some_input_is_not_silent(
    action, complaint, tmp_path
):
    text = f"%{{\nint f(int n) {{ if (!n) return 1; }}\n%}}\n%%\n.+ {action}\n"
    command = in_python({"lab.l": text}, tmp_path)
    done = subprocess.run(command, input="long", capture_output=True, text=True)
    assert complaint in done.stderr


@pytest.mark.parametrize("seed", range(examples(12)))
def test_a_damaged_lab_gets_messages_and_no_traceback(seed, tmp_path):
    rng = random.Random(seed)
    files = files_of(rng.choice([*INPUTS][1:]))
    name = rng.choice(sorted(files))
    words = re.findall(r"\w+|\s+|.", files[name])
    for _ in range(rng.randint(1, 4)):
        words[rng.randrange(len(words))] = rng.choice(words)
    files[name] = "".join(words)
    try:
        _, diagnostics = converted(files, tmp_path)
    except SpecError as error:
        diagnostics = error.diagnostics
    assert all(each.filename for each in diagnostics)
