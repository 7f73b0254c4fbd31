"""pyacc convert's files, flags and exit status, and a lab under --ignore-actions."""

import pytest

from tests.support.tools import run_tool

SCANNER = """%{
#include "y.tab.h"
int lines;
%}
%x NOTE
%%
[0-9]+    { yylval = atoi(yytext); /* a number */ return NUM; }
"("       BEGIN NOTE;
<NOTE>")" { BEGIN(0); }
<NOTE>.   ;
\\n        { lines++; return 0; }
[-+]      return yytext[0];
"""
GRAMMAR = """%token NUM
%%
top : sum { printf("%d\\n", $1); } ;
sum : NUM | sum '+' NUM { $$ = $1 + $3; } ;
%%
int main() { return yyparse(); }
"""


@pytest.fixture
def pyacc(tmp_path):
    (tmp_path / "lab.l").write_text(SCANNER)
    (tmp_path / "lab.y").write_text(GRAMMAR)
    return lambda line, *more: run_tool("pyacc", *line.split(), *more, cwd=tmp_path)


def test_files_are_replaced_only_by_force(pyacc, tmp_path):
    done = pyacc("convert lab.y lab.l -o new/out")
    assert (done.returncode, done.stderr) == (0, "")
    scanner, grammar = (tmp_path / "new" / "out" / name for name in ("lab.l", "lab.y"))
    assert "yylval = atoi(yytext)  # a number\n" in scanner.read_text()
    assert "{ $$ = int32($1 + $3) }" in grammar.read_text()
    scanner.unlink()
    grammar.write_text("mine")
    done = pyacc("convert lab.l lab.y -o new/out")
    assert (done.returncode, scanner.exists(), grammar.read_text()) == (
        1,
        False,
        "mine",
    )
    assert "--force" in done.stderr
    assert pyacc("convert lab.l lab.y -o new/out --force").returncode == 0
    assert '%lexer "lab.l"' in grammar.read_text()


def test_not_even_force_replaces_an_input(pyacc, tmp_path):
    done = pyacc("convert lab.l lab.y --force")
    assert (done.returncode, (tmp_path / "lab.l").read_text()) == (1, SCANNER)
    assert "would replace this input" in done.stderr


def test_what_is_left_to_do_is_written_and_gives_status_1(pyacc, tmp_path):
    (tmp_path / "lab.y").write_text(GRAMMAR.replace("$1 + $3", "rand()"))
    done = pyacc("convert lab.l lab.y -o out")
    assert (done.returncode, done.stderr[:18]) == (1, "lab.y:4:32: error:")
    assert "# $$ = rand();" in (tmp_path / "out" / "lab.y").read_text()


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("lab.l x.py", 2, "either .py files"),
        ("lab.l --name x", 2, "--name is for .py files"),
        ("lab.l lab.l -o out", 1, "one scanner"),
        ("lab.txt", 1, "not a .l, a .y"),
        ("lab.y -o out", 1, "defines no yylex"),
        ("lab.l lab.y -o lab.l", 1, "cannot make the folder"),
    ],
)
def test_a_wrong_call(pyacc, line, status, message):
    done = pyacc(f"convert {line}")
    assert (done.returncode, message in done.stderr) == (status, True), done.stderr


def test_a_lab_runs_unchanged_without_its_code(pyacc, tmp_path):
    lab = "lab.y --lexer lab.l --ignore-actions -Wnone -e"
    assert pyacc(f"run {lab}", "1+(why not)2\n+").returncode == 0
    assert "unexpected '-'" in pyacc(f"run {lab}", "1-2").stderr
    assert "NUM '+' NUM $" in pyacc(f"trace {lab}", "1+(c)2").stdout
    assert pyacc(f"report {lab}", "1+(c)2").returncode == 0
    page = (tmp_path / "lab.html").read_text(encoding="utf-8")
    assert "accept" in page and "a guess" not in page
