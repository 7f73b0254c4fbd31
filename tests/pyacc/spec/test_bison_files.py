"""Grammars as they are written for Bison, with their C, C++ or Java."""

import re
from pathlib import Path

import pytest

from lexyacc._text.diagnostics import Log
from pyacc._grammar.useless import drop_useless
from tests.oracles.bison import run_bison
from tests.support.reading import as_written, errors_of, rule_texts, warnings_of

IN_C = r"""
%require "3.2"
%code requires { #include <map>
                 struct s { char c = '}'; }; // don't }
}
%{
#define CLOSE "%}"  /* %} */
%}
%union value { int i; char *s; }
%define api.pure full
%define api.value.type {union value}
%name-prefix="xx" %pure_parser %locations %parse-param {int *a} {int *b}
%initial-action { @$.first_line = 1; };
%destructor { free ($$); } <s> <*> <> WORD
%printer { fprintf (yyo, "%d", $$); } <i>;
%token <i> NUMBER 300 _("number"), WORD 0x200 <std::map<int, a->b>> PLUS "+"
%token END 0 "end of file"
%type <i> top.level opt-tail
%left '+' "+"
%glr-parser
%%
top.level[t]
  : NUMBER <i>{ $$ = '{'; }[m] opt-tail '+' PLUS { $t = $m; /* } */ } %dprec 1
  | %?{ ready() } WORD %merge <pick>
opt-tail: | "+" WORD = { puts ("\"}"); }
%%
int main (void) { return yyparse (); }
"""
BISON_EXAMPLES = sorted(Path("/usr/share/doc/bison/examples").glob("**/*.y*"))


def test_all_that_concerns_c_is_skipped():
    grammar = as_written(IN_C, ignore_actions=True)
    assert rule_texts(grammar) == [
        "$@1: %empty",
        "top.level: NUMBER $@1 opt-tail '+' PLUS",
        "$@2: %empty",
        "top.level: $@2 WORD",
        "opt-tail: %empty",
        "opt-tail: PLUS WORD",
    ]
    assert all(rule.semantics is None for rule in grammar.rules)
    assert "glr-parser" in grammar.declarations.settings
    assert not grammar.declarations.prologue and not grammar.declarations.epilogue
    assert warnings_of(IN_C, ignore_actions=True) == []


def test_no_two_tokens_share_a_type_when_bison_lets_them_look_alike():
    symbols = as_written(IN_C, ignore_actions=True).symbols
    types = [each for symbol in symbols for each in symbol.types]
    assert len(types) == len(set(types))


@pytest.mark.parametrize(
    "text",
    [
        IN_C,
        "%{\n#include <stdio.h>\n%}\n%%\ns: 'a' { printf(\"%d\", $1); };",
        "%%\ns: 'a' { if ($1) { $$ = $1->next; } } | 'b' { /* it's */ n++; };",
        "%%\ns: 'a';\n%%\nint main(void) { return yyparse(); }",
        "%language \"Java\"\n%%\ns: 'a';",
        "%{\nint n = 0;\n%}\n%%\ns: 'a' { $$ = 1 } | 'b' { $$ = 2 };",
        "%token A\n%destructor { if ($$) { free($$); } } A\n%%\ns: A;",
        "%parse-param {FILE *in} {int n}\n%%\ns: %empty;",
    ],
)
def test_without_the_flag_there_is_one_message(text):
    (error,) = errors_of(text)
    assert "--ignore-actions" in error


def test_type_tags_are_harmless_in_a_python_grammar():
    assert (
        warnings_of("%token <int> N\n%type <str> s\n%%\ns: N { $$ = $<int>1 };") == []
    )


@pytest.mark.parametrize(
    "path", BISON_EXAMPLES, ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_the_examples_that_come_with_bison_have_its_rules(path, tmp_path):
    run_bison("--report=state", "--report-file=report", "-o", "out", path, cwd=tmp_path)
    report = (tmp_path / "report").read_text(encoding="utf-8")
    listed = report[report.index("Grammar\n") : report.index("Terminals, with")]
    rules = re.findall(r"^ +\d+ +\S+ (.*)", listed, re.MULTILINE)
    symbols = re.compile(r"""%empty|ε|("[^"]*"|'.'|\S+)""")
    lengths = [sum(map(bool, symbols.findall(rule))) for rule in rules]
    text = path.read_text(encoding="utf-8")
    grammar = drop_useless(as_written(text, ignore_actions=True), Log())
    assert [len(rule.rhs) for rule in grammar.rules] == lengths


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("s: 'a' { $$ = $1 // 2 } | t { x = '}'; } ;", "undefined symbol t"),
        ("s: 'a' { $$ = 1 } | 'b' { n++; } ;", "Python has no ++"),
    ],
)
def test_a_python_grammar_with_a_mistake_is_not_taken_for_c(rules, message):
    (error,) = errors_of(f"%%\n{rules}")
    assert message in error
