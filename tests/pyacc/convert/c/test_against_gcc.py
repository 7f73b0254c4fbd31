"""A converted lab does what flex, Bison and gcc make of it."""

import random
from pathlib import Path

import pytest

from tests.oracles.c_labs import assert_same, converted
from tests.support.tools import examples

LABS = Path(__file__).parent / "labs"
INPUTS = {
    "language": ["12 ! abc 99999 zzzzzzzzzz é\r\n"],
    "scanning": [
        'a /* b /* c\n */ d */ "str" she\n12x x 7; ds => да ééé ü # // end\nlast\r\n;z',
        b"'ab' \xff // no newline",
    ],
    "asking": [
        "2 1.1 x,name\nlonger than 9\nab\nrest of it\n",
        "1 2e1 y,z ab1F\n?",
        "",
        "x",
    ],
    "stale": [
        "7-20/3*2\n(1-8)%3\n99999*99999\n5+a\n#2\n#0\n1\n4/0\n!",
        "$4 a b\n1+A\n1?+2\n2^3\n2=3\n1 é 2\n3\n",
        "",
    ],
    "edges": [
        b'a\0b\nc\0d -Inf nan 0x1.8p1 int "e\0z" \0\xe9\xff a!b?c; # d\ne # f',
        "\nx 1 2 3 infinity (",
    ],
    "quads": ["x = a + b * (c - 1.5); A & B & C; @here; y = z;", "x = ;"],
    "alone": ["1.5 * -2e1 + .25\n0/0\n1/0\n\n1++\n2\n", "1 é\n"],
}


def files_of(name):
    return {
        (
            f"lab{path.suffix}" if path.suffix in (".l", ".y") else path.name
        ): path.read_text("utf-8")
        for path in sorted(LABS.glob(f"{name}.*"))
    }


@pytest.mark.parametrize("name", INPUTS)
def test_a_lab(name, tmp_path):
    assert_same(files_of(name), INPUTS[name], tmp_path, ["in.txt", "out.txt"])


def test_a_grammar_that_includes_its_scanner(tmp_path):
    scanner = "%%\n[a-z]+ { yylval = strdup(yytext); seen++; return W; }\n\\n ;\n"
    grammar = """%{
#include <stdio.h>
#define YYSTYPE char *
static int seen;
%}
%token W
%%
s : W | s W { printf("%s %s %d\\n", $1, $2, seen); $$ = $2; } ;
%%
#include "lex.yy.c"
yyerror(s) char *s; { printf("%s\\n", s); }
main() { yyparse(); }
"""
    assert_same({"lab.l": scanner, "lab.y": grammar}, ["a b\nc", ""], tmp_path)


def test_a_lab_in_a_code_page_reads_and_prints_that_code_page(tmp_path):
    text = '%%\n[а-я]+ printf("слово %s, %d\\n", yytext, yyleng);\n'
    files = {"lab.l": text.encode("cp1251")}
    assert_same(files, ["да и Нет".encode("cp1251")], tmp_path, encoding="cp1251")


def test_a_lab_that_is_not_in_utf8_prints_the_same_bytes(tmp_path):
    files = {"lab.l": b'%%\n\xe9+ printf("\x91%s\x81", yytext); /* \xf1 */\n'}
    assert_same(files, [b"a\xe9\xe9"], tmp_path)
    (warning,) = converted(files, tmp_path)[1]
    assert "read as latin-1" in warning.message


def test_the_count_of_errors_goes_on_in_the_next_parse(tmp_path):
    grammar = """%%
s : 'a' ;
%%
int yylex() { return getchar(); }
int yyerror(char *s) { printf("%d ", yynerrs); }
int main() { for (int i = 0; i < 3; i++) yyparse(); return yynerrs; }
"""
    assert_same({"lab.y": grammar}, ["bba"], tmp_path)


def test_a_long_chain_of_calls(tmp_path):
    """It is deeper than Python lets calls go, and its last link changes the limit."""
    links = "".join(f"void f{n + 1}() {{ f{n}(); }}\n" for n in range(1010))
    code = f"%{{\nint n = 9; void f0() {{ n--; }}\n{links}%}}\n"
    action = 'for (int i = 0; i < n; i++) { f1010(); printf("%d", i); }'
    assert_same({"lab.l": f"{code}%%\nx {action}\n"}, ["x"], tmp_path)


def test_arguments_that_depend_on_each_other_go_in_the_order_of_gcc(tmp_path):
    code = "int n; int next() { return ++n; }\n"
    action = 'printf("%d %d %d %d", next(), n, next(), next() - next());'
    assert_same({"lab.l": f"%{{\n{code}%}}\n%%\nx {action}\n"}, ["x"], tmp_path)


def program(statements):
    return {"lab.l": f"%%\n%%\nint main() {{\n{statements}\nreturn 0;\n}}\n"}


INTEGERS = [
    "char",
    "unsigned char",
    "short",
    "int",
    "int",
    "unsigned",
    "long",
    "unsigned long",
]
NUMBERS = [0, 1, -1, 2, 7, -9, 65, 127, 200, 65535, 2**31 - 1, -(2**31), 3**30]


def expression(rng, depth):
    if depth == 0:
        return rng.choice(
            [f"v{rng.randrange(8)}"] * 4 + ["'a'", "3", "0x80000000", "5u", "9L"]
        )
    a, b, c = (expression(rng, rng.randrange(depth)) for _ in range(3))
    sign = rng.choice([*"+-*&|^<>", "==", "!=", "<=", ">=", "&&", "||"])
    return rng.choice(
        [f"({a} {sign} {b})"] * 6
        + [
            f"({a} {rng.choice('/%')} (({b} & 6) * 2 - 5))",
            f"({a} {rng.choice('/%')} 7)",
        ]
        + [f"({rng.choice('-~!')}{a})", f"(({rng.choice(INTEGERS)}){a})"]
        + [f"({a} {rng.choice(['<<', '>>'])} ({b} & 15))", f"({a} ? {b} : {c})"]
        + [f"(int)((float)(short){a} / 3 + {rng.choice(['.5', '1.5f'])} * (char){b})"]
    )


@pytest.mark.parametrize("seed", range(examples(2)))
def test_random_arithmetic(seed, tmp_path):
    rng = random.Random(seed)
    lines = [f"{kind} v{n} = {rng.choice(NUMBERS)};" for n, kind in enumerate(INTEGERS)]
    for _ in range(60):
        target, sign = f"v{rng.randrange(8)}", rng.choice(["", "", *"+-*^"])
        lines += [
            f"{target} {sign}= {expression(rng, 3)}; {target}{rng.choice(['++', '--', ''])};"
        ]
        lines += [f'printf("%ld %ld\\n", (long){target}, (long){expression(rng, 3)});']
    files = program("\n".join(lines))
    # Signed overflow is undefined, and gcc folds some of it unless it is told to wrap.
    files["lab.l"] = '%top{\n#pragma GCC optimize "wrapv"\n}\n' + files["lab.l"]
    assert_same(files, [""], tmp_path)


@pytest.mark.parametrize("seed", range(examples(1)))
def test_random_formats(seed, tmp_path):
    rng, lines = random.Random(seed), []
    for _ in range(200):
        letter = rng.choice("dddiuoxXcssfegG")
        given = rng.choice(
            {"c": ["'x'", "66", "200"], "s": ['""', '"text"', '"é"']}.get(letter)
            or (
                ["0.0", "-2.5", "1234567.891", "1e-7", "-1/0.0"]
                if letter in "fegG"
                else ["0", "-42", "70000"]
            )
        )
        flags = "".join(
            rng.sample(
                "-" if letter in "cs" else "-+ #0",
                rng.randrange(2) * rng.randint(1, 1 if letter in "cs" else 3),
            )
        )
        width = rng.choice(["", "", "1", "9", "*"])
        digits = rng.choice(["", "", ".", ".0", ".3"]) * (letter != "c")
        size = rng.choice(["", "", "h", "hh"]) * (letter in "diuoxX")
        star = f"{rng.choice([-8, 8])}, " * (width == "*")
        lines.append(
            f'printf("[%{flags}{width}{digits}{size}{letter}]\\n", {star}{given});'
        )
    assert_same(program("\n".join(lines)), [""], tmp_path)
