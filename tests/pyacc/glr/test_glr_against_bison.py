"""GLR parsers do what Bison's do, event by event, but as docs/glr.md lists."""

import random
import subprocess
from collections import Counter

import pytest

from tests.oracles.bison import run_bison
from tests.oracles.bison_glr import python_events, random_subject
from tests.oracles.bison_parsers import bison_events
from tests.support.glr import load
from tests.support.tools import examples, require


def is_action(event):
    return "=" in event


def until_error(events):
    return events[: events.index("error") + 1]


def difference(subject, word, ours, value, theirs):
    """Which of the known differences this is; any other fails."""
    if ours == theirs:
        return "none"
    if theirs[-1] == "endless" or "exhausted" in theirs:
        return "Bison does not end"
    if "error" in ours:
        # Bison runs the actions of the stack that died last, and recovers on it.
        if "error" not in theirs:
            assert "ambiguous" in theirs
            return "the stack that recovers"
        ours, theirs = until_error(ours), until_error(theirs)
        reads = ([e for e in each if not is_action(e)] for each in (ours, theirs))
        assert next(reads) == next(reads)
        return "the stack that recovers"
    assert "error" not in theirs
    if "ambiguous" in ours and "ambiguous" in theirs:
        return "the ambiguity that is reported"
    assert "%" in "".join(subject.marks)
    if subject.has_all_trees:
        assert value == subject.value(word)
    return "the order of alternatives"


@pytest.mark.parametrize("errors", [False, True], ids=["locations", "error rules"])
def test_random_grammars(errors, tmp_path):
    cases = []
    for seed in range(examples(14)):
        rng = random.Random(seed)
        subject = random_subject(rng, errors)
        words = [word for word in subject.grammar.inputs(rng, 25) if len(word) < 9]
        cases.append((subject, words))
    seen = Counter()
    for (subject, words), runs in zip(
        cases, bison_events(cases, tmp_path), strict=True
    ):
        module = subject.load()
        for word, theirs in zip(words, runs, strict=True):
            ours, value = python_events(module, word)
            print(subject.text(in_c=False), word, ours, theirs[:200], sep="\n")
            seen[difference(subject, word, ours, value, theirs)] += 1
    assert seen["none"] > 0.75 * seen.total()


# The shape of the example in Bison's manual. Values are strings in both languages.
DECLARATIONS = """%token TYPENAME ID
%right '='
%left '+'
%%
prog : %empty | prog stmt { SHOW($2, @2.first_column, @2.last_column); } ;
stmt : expr ';' MARK1 | decl MARK2 | error ';' { $$ = J("error", "", "", ""); } ;
expr : ID
     | TYPENAME '(' expr ')'  { $$ = J("cast", $3, $1, ""); }
     | expr '+' expr          { $$ = J("+", $1, $3, ""); }
     | expr '=' expr          { $$ = J("=", $1, $3, ""); } ;
decl : TYPENAME declarator ';'           { $$ = J("declare", $1, $2, ""); }
     | TYPENAME declarator '=' expr ';'  { $$ = J("declare", $1, $2, $4); } ;
declarator : ID | '(' declarator ')' { $$ = $2; } ;
"""
IN_C = r"""%glr-parser %locations %define api.value.type {char *}
%code top { #define _GNU_SOURCE }
%code {
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#define SHOW(value, first, last) printf("%s %d %d\n", value, first, last)
char *J(char *a, char *b, char *c, char *d) {
    char *s; asprintf(&s, "%s(%s,%s,%s)", a, b, c, d); return s; }
char *either(char *a, char *b) { return J("or", a, b, ""); }
void yyerror(const char *message) { printf("error at %d\n", yylloc.first_column); }
int yylex(void) {
    static int column; int c = getchar(); char word[2] = {c, 0};
    yylval = strdup(word); yylloc.last_column = (yylloc.first_column = ++column) + 1;
    return c == EOF ? 0 : isupper(c) ? TYPENAME : islower(c) ? ID : c; }
int main(void) { return yyparse(); } }
"""
IN_PYTHON = """%{
SHOW = print
def J(a, b, c, d): return f"{a}({b},{c},{d})"
def either(a, b): return J("or", a, b, "")
%}
"""
SCANNER = "%%\n[A-Z] return TYPENAME\n[a-z] return ID\n.|\\n return yytext\n"
STATEMENTS = (
    "z+q; Tx; Tx=y; x=y; T(x)+y; T(x); T(y)=z+q; T((x))=T(y)=z; T(y)=zq; T(x)y;"
)


@pytest.mark.parametrize(
    "marks", [("%dprec 1", "%dprec 2"), ("%merge <either>", "%merge <either>")]
)
def test_declarations_and_expressions(marks, tmp_path, capsys):
    text = DECLARATIONS.replace("MARK1", marks[0]).replace("MARK2", marks[1])
    (tmp_path / "g.y").write_text(IN_C + text, encoding="utf-8")
    assert run_bison("-Wnone", "-o", "g.c", "g.y", cwd=tmp_path).returncode == 0
    subprocess.run([require("cc"), "-w", "-o", "g", "g.c"], cwd=tmp_path, check=True)
    program = "".join(random.Random(0).choices(STATEMENTS.split(), k=200))
    theirs = subprocess.check_output(tmp_path / "g", input=program, encoding="utf-8")
    parser = load(IN_PYTHON + text, lexer=SCANNER)
    parser.parse(program, on_error=lambda error: print("error at", error.column))
    assert capsys.readouterr().out == theirs
    assert "error at" in theirs and ("or(declare(" in theirs) == ("merge" in text)
