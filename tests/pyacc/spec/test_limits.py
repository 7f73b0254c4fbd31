"""Whatever the text, reading ends in a grammar or in located messages."""

import random
import re

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.useless import drop_useless
from pyacc._spec.cursor import MAX_ERRORS
from pyacc._spec.rules import MAX_NESTING
from pyacc._spec.tokens import MAX_LEXICAL_ERRORS
from tests.support.reading import as_written, errors_of
from tests.support.tools import ROOT, examples

EVERY_FEATURE = """%{ import math %}
%token NUM "number" STOP 0
%left '+' '-' %right "**"
%define lr.type ielr
%start s e
%rule twice(X): X X { $$ = [$1, $2] } ;
%%
s: separated_list(',', e)[xs] (NUM '=' e { $$ = $e } | twice(';'))* { f($xs, @$) } e? ;
e: e op e { $$ = $op($1, $3) } | delimited('(', e, ')') | '-' e %prec "**" | error ;
%inline op: '+' { $$ = f"{$1}" } | ioption(NUM) '-' ;
%%
def f(*values): pass
"""
WITH_ATTRIBUTES = """%token D
%synthesized v : n f
%inherited p : f
%%
top: n+ { $$ = [x.v for x in $1] } | error { yyerrok } ;
n: D '.' f { t = $1; $$.v = t + $3.v; $3.p = 1 } ;
f: D f { $$.v = $1 / 10 ** $$.p + $2.v; $2.p = $$.p + 1 } | { $$.v = 0 } ;
"""
PIECES = [
    *"{}()[]<>'\"|;:,*+?=$@%\\#\n\t.-0“я\0",
    *("%%", "%{", "%}", "/*", "*/", "$$", "$0", "$9", "@1", "%prec", "%empty", "error"),
    *("%inline", "%rule", "%start", "%token", "%nterm", "%union", "list(", "'''", "f'"),
    *("return", "YYEOF", "%synthesized v :", "%inherited", ".v", ".p", " 0 "),
]


def mutated(text, rng):
    words = re.findall(r"%?\w+|\s+|.", text)
    for _ in range(rng.choice((1, 1, 1, 2, 4))):
        at = rng.randrange(len(words))
        new = rng.choice(([], [rng.choice(PIECES)], [rng.choice(words)]))
        words[at : at + rng.choice((0, 1, 1, 3))] = new
    return "".join(words)


def seeds():
    paths = sorted(ROOT.glob("examples/**/*.y"))
    texts = [path.read_text(encoding="utf-8") for path in paths]
    return [EVERY_FEATURE, WITH_ATTRIBUTES] * 4 + [text[:5000] for text in texts]


@pytest.mark.parametrize("ignore_actions", [False, True])
def test_mutated_grammars(ignore_actions):
    rng, texts, outcomes = random.Random(ignore_actions), seeds(), set()
    for _ in range(examples(400)):
        text, log = mutated(rng.choice(texts), rng), Log()
        try:
            grammar = as_written(text, log, ignore_actions=ignore_actions)
            drop_useless(grammar, log)
        except SpecError as error:
            errors = [d for d in error.diagnostics if d.severity == "error"]
            assert errors and all(d.line and str(d) for d in errors), text
            outcomes.add("refused")
        else:
            assert not log.has_errors, text
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


def nested(depth):
    return "%%\ns: " + "('a' " * depth + ")*" * depth + ";"


def test_groups_nest_up_to_the_limit():
    assert len(as_written(nested(MAX_NESTING)).rules) > 2 * MAX_NESTING


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (nested(MAX_NESTING + 1), "nested more than"),
        (nested(20_000), "nested more than"),
        ("%%\ns: " + "list(" * 20_000 + "'a'" + ")" * 20_000, "nested more than"),
        ("%%\ns: 'a' { " + "(" * 20_000 + ")" * 20_000 + " }", "Python syntax error"),
        ("%%\ns: f('a'); f(X): X | f(pair(X, X));", "never stops expanding"),
        ("%%\ns: f('a'); f(X): f(X*) | f(X+) | f((X X));", "grow past"),
        ("%%\ns: " + "o " * 40 + "; %inline o: 'a' | 'b';", "grow past"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals(text, message):
    (error,) = errors_of(text)
    assert message in error


def test_long_chains_need_no_recursion():
    chain = "".join(f"%inline s{n}: s{n + 1};\n" for n in range(3000))
    grammar = as_written(f"%%\ntop: s0;\n{chain}s3000: 'a';")
    assert grammar.rule_text(1) == "top: s3000"


def test_reading_gives_up_on_what_is_no_grammar():
    assert len(errors_of("%%\n" + "s: {\n" * 5000)) == MAX_LEXICAL_ERRORS
    assert len(errors_of("%%\n" + "s: =;\n" * 5000)) == MAX_ERRORS
