"""A quick fix makes the text that its note asks for, and the message goes away."""

import random

import pytest

import pyacc
from pyacc._lsp.answers.fixes import fixes
from pyacc._lsp.answers.rename import applied
from pyacc._lsp.outline.model import Stretch
from tests.support.editing import Buffers
from tests.support.tools import examples


def mended(buffers, **settings):
    """Each problem with each text that a fix gives."""
    files = {file.path: (name, file) for name, file in buffers.files.items()}
    for problem in buffers.problems(**settings):
        name, file = files[problem.where.path]
        for fix in fixes(file.outline, problem, Stretch(*problem.where[1:])):
            yield problem, {name: applied(file.text, fix.edits)}


# ⟦old→new⟧ is the fix.
CASES = [
    ("g.y", "⟦→%token NUM\n⟧%%\ns: NUM;"),
    ("g.y", "%%\ns: ⟦exrp→expr⟧;\nexpr: ;"),
    ("g.y", "⟦%tokn→%token⟧ A\n%%\ns: ;"),
    ("g.y", "%define ⟦lr.typo→lr.type⟧ ielr\n%%\ns: ;"),
    ("g.y", "%%\ns: 'a'[left] { $$ = ⟦$lfet→$left⟧ };"),
    ("g.y", "%%\ns: a.b { $$ = ⟦$a.b→$[a.b]⟧ };\na.b: ;"),
    ("g.y", "%%\ns: ⟦ε→%empty⟧;"),
    ("g.y", "%%\ns: ⟦'if'→\"if\"⟧;"),
    ("g.y", "%%\ns: 'a' ⟦-→'-'⟧ 'a';"),
    ("g.y", "%%\ns: 'a' ⟦+→'+'⟧ 'a';"),
    ("g.y", "%%\ns ⟦::=→:⟧ 'a';"),
    ("g.y", "%%\ns:⟦\u00a0→ ⟧'a';"),
    ("g.y", "%%\ns: ⟦\u200b→⟧'a';"),
    ("g.y", "%%\ns: 'a'\nt⟦→:⟧ 'b'"),
    ("g.y", "%synthesized value: s\n%%\ns: { $$.value = 1; print($$.⟦vale→value⟧) };"),
    ("g.y", "⟦→%left '+'\n⟧%%\ne: e '+' e | 'n';"),
    ("g.y", "%left '+' // add\n⟦→%left '*'\n⟧%%\ne: e '+' e | e '*' e | 'n';"),
    ("g.y", "⟦→%left '+'\n⟧%left\n '*'\n%%\ne: e '+' e | e '*' e | 'n';"),
    ("g.y", "%left '+'⟦→ '-'⟧\n%%\ne: e '+' e | e '-' e | 'n';"),
    ("g.y", "⟦%precedence→%right⟧ '+'\n%%\ne: e '+' e | 'n';"),
    ("g.y", "%left '+' '*'\n%%\ne: e op e | 'n';\n⟦→%inline ⟧op: '+' | '*';"),
    ("g.y", "⟦→%glr-parser\n⟧%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'a';\nb: 'a';"),
    (
        "g.y",
        "%glr-parser\n⟦→%expect-rr 1\n⟧%%\ns: a 'x' 'y' | b 'x' 'z';\na: 'a';\nb: 'a';",
    ),
    (
        "g.y",
        "⟦→%define lr.type ielr\n⟧%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd';\n"
        "e: 'e';\nf: 'e';",
    ),
    ("g.g", "# sums\n⟦→%left +\n⟧E -> E + E | id"),
    ("s.l", "⟦→%x STRING\n⟧%%\n<STRING>a ;\nb BEGIN STRING\n"),
    ("s.l", "DIGIT [0-9]\n%%\n⟦{DIGT}→{DIGIT}⟧ ;\n"),
    ("s.l", "⟦→%import <common.l>\n⟧%%\n{FLOAT} ;\n"),
    ("s.l", "%option ⟦noyywarp→noyywrap⟧\n%%\na ;\n"),
    ("s.l", "%%\na  { print(⟦yytxet→yytext⟧) }\n"),
]


def sides(text):
    before, rest = text.split("⟦")
    change, after = rest.split("⟧")
    return [before + side + after for side in change.split("→")]


@pytest.mark.parametrize("name, text", CASES)
def test_each_wording(name, text, tmp_path):
    before, after = sides(text)
    found = {texts[name]: p for p, texts in mended(Buffers(tmp_path, {name: before}))}
    assert after in found
    if "%glr-parser" not in text.partition("⟦")[2]:
        left = Buffers(tmp_path, {name: after}).problems()
        assert found[after].message not in [problem.message for problem in left]


def test_a_slip_in_a_scanners_token_or_a_files_name(tmp_path):
    grammar = '%lexer "s.l"\n%token NUMBER\n%%\ns: NUMBER "++";'
    scanner = '%%\n1 return NUMBR\n"+" return yytext\n'
    ((_, texts),) = mended(Buffers(tmp_path, {"g.y": grammar, "s.l": scanner}))
    assert texts == {"s.l": scanner.replace("NUMBR", "NUMBER")}
    (tmp_path / "calc.l").write_text("%%\n")
    ((_, texts),) = mended(Buffers(tmp_path, {"g.y": '%lexer "clac.l"\n%%\ns: ;'}))
    assert texts == {"g.y": '%lexer "calc.l"\n%%\ns: ;'}


def conflicts(buffers):
    result = pyacc.check(buffers.root.text)
    assert result.ok, buffers.root.text
    return result.shift_reduce + result.reduce_reduce


def test_following_the_fixes_settles_a_grammar_of_operators(tmp_path):
    rng = random.Random(3)
    forms = ["e '+' e", "e '-' e", "e '*' e", "e '^' e", "e '<' e", "'-' e", "'!' e"]
    forms += ["e '?' e ':' e", "e e", "IF e e", "e '[' e ']'", "e '%'"]
    for _ in range(examples(15)):
        chosen = [f + rng.choice(["", " { $$ = 1 }"]) for f in rng.sample(forms, 3)]
        text = "%token IF N\n%%\ne: " + "\n | ".join([*chosen, "N"]) + "\n ;\n"
        buffers = Buffers(tmp_path, {"g.y": text})
        while before := conflicts(buffers):
            notes = [n for p in buffers.problems() for n, _ in p.notes if "add " in n]
            fixed = [t for _, t in mended(buffers) if "%glr" not in t["g.y"]]
            assert fixed or not notes, buffers.root.text
            if not fixed:
                break
            buffers = Buffers(tmp_path, fixed[0])
            assert conflicts(buffers) < before, fixed[0]["g.y"]
