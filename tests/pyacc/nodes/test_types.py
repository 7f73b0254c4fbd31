"""The inferred types of fields: they are right, and mypy uses them."""

import random
import types
import typing

import pytest

import pyacc
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._nodes.module import typed_nodes
from pyacc._pipeline import Options
from pyacc._sample.sampler import Sampler
from pylex._door import Settings, to_machine
from tests.support import parsers
from tests.support.grammars import read
from tests.support.parsers import load, messages
from tests.support.tools import examples, run_python

SCANNER = r"""%{
WORDS = {"on": "ON"}
%}
%%
[0-9]+          { yylval = int(yytext); return NUM }
[0-9]+\.[0-9]+  { return REAL, float(yytext) }
yes|no          { yylval = yytext == "yes"; return yytext }
[a-z]+          { return WORDS.get(yytext, ID) }
'[a-z]*'        { yylval = yytext[1:-1].upper(); return TEXT }
@               { yylval = object(); return THING }
[ \n]           ;
.               return yytext
"""
MACHINE = to_machine(Source.from_text(SCANNER, "s.l"), Settings(), Log())
HEAD = """%{
class Scope: ...
def depth(x: object) -> int | None: return None
def helper(x): return x
%}
%token NUM REAL ID TEXT THING ON
"""
EXPR = "expr: NUM[n] -> Num | '-' expr[e] -> Neg | '(' expr ')' { $$ = $2 } ;"


def fields_of(text):
    """Of the class S."""
    grammar = read(text)
    code = grammar.declarations.prologue
    nodes = typed_nodes(grammar, MACHINE, code, Log(), tree=False)
    return next(each.fields for each in nodes.classes if each.name == "S")


@pytest.mark.parametrize(
    "rules, expected",
    [
        ("x: NUM", "int"),
        ("x: NUM | REAL", "float | int"),
        ("x: ID | TEXT | ON | '+'", "str"),
        ('x: "yes"', "bool"),
        ("x: THING", "Any"),
        ("x: expr", "Expr"),
        ("x: expr?", "Expr | None"),
        ("x: expr* | '[' ID+ { $$ = $2 }", "list[Expr | str]"),
        ("x: boption('!')", "bool"),
        ("x: loption(delimited('[', separated_list(',', expr), ']'))", "list[Expr]"),
        ("x: separated_pair(ID, '=', expr)*", "list[tuple[str, Expr]]"),
        ("x: (ID NUM)", "list[int | str]"),
        ("x: error", "None"),
        ("x: NUM %merge <helper> | ID", "int | str | Any"),
        ("x: expr { $$ = [$1] } | x ',' ID { $1.append($3) }", "list[Expr | str]"),
        ("x: { $$ = [] } | x expr { $$ = $1 + [$2] }", "list[Expr]"),
        ("x: { $$ = [] } | ID x { $$ = [$1, *$2] }", "list[str]"),
        ("x: { $$ = [] } | NUM x { $2.insert(0, $1); $$ = $2 }", "list[int]"),
        ("x: { $$ = [] } | x NUM { $$ += [$2] }", "list[int]"),
        ("x: { $$ = [] } | x expr? ';' { if $2: $$.append($2) }", "list[Expr | None]"),
        ("x: { $$ = {} } | x ID NUM { $$[$2] = $3 }", "dict[str, int]"),
        ("x: { $$ = [] }", "list[Any]"),
        ("x: option(ID+) { $$ = $1 or [] }", "list[str]"),
        ("x: ID | x '.' ID { $$ = $1 + '.' + $3 }", "str"),
        ("x: '-' NUM { $$ = -$2 }", "int"),
        ("x: ID {\n if $1: $$ = 1\n else: $$ = 2.0\n}", "float | int"),
        ("x: ID {\n if $1: YYERROR\n else: $$ = 1\n}", "int"),
        ("x: ID {\n for $$ in $1: pass\n}", "Any"),
        ("x: ID { $$ = Scope() } | NUM { $$ = depth($1) }", "Scope | int | None"),
        ("x: expr | ID { $$ = helper($1) }", "Expr | Any"),
        ("x: ID { $$: list[Scope] = helper($1) }", "list[Scope]"),
        ("x: ID { $$ = @1 }", "Location"),
        ("x: ID { $$ = Num(1) }", "Num"),
        ("x: ID[name] -> Only", "Only"),
        (
            "x: NUM | '[' x ']' { $$ = [$2] }",
            "int | list[int | list[int | list[int | list[int | Any]]]]",
        ),
        (
            "%type <dict[str, Scope] | None> x;\nx: ID { $$ = helper($1) }",
            "dict[str, Scope] | None",
        ),
        ("%token <Scope> THING;\nx: THING*", "list[Scope]"),
    ],
)
def test_the_type_of_a_field(rules, expected):
    text = f"{HEAD}%%\ns: x[f] '$' expr -> S ;\n{EXPR}\n{rules}"
    assert fields_of(text) == {"f": expected}


def test_a_node_that_an_action_builds_counts_too():
    rules = "s: NUM[n] -> Box | ID { $$ = Box($1) } | THING { $$ = Box(n=$1) } ;"
    assert load(f"{HEAD}%%\n{rules}", SCANNER).Box.__annotations__ == {"n": "int | str"}


@pytest.mark.parametrize("tag", ["ival", "char *", "print('x')", "1"])
def test_a_tag_that_is_no_type_is_set_aside(tag):
    text = f"%token <{tag}> NUM\n%%\ns: NUM[n] -> S;"
    assert f"warning: <{tag}> is not a Python type" in messages(text)[0]
    assert load(text).S.__annotations__ == {"n": "int"}


def fits(value, hint):
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return any(fits(value, each) for each in arguments)
    if origin is list:
        return type(value) is list and all(fits(item, *arguments) for item in value)
    if origin is tuple and ... not in arguments:
        return type(value) is tuple and all(map(fits, value, arguments))
    return hint is typing.Any or isinstance(value, origin or hint)


def random_typed_grammar(rng):
    """Each alternative has its own brackets, so there is no conflict."""
    letters = iter("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    forms = "{}", "{}?", "{}*", "pair(NUM, {})", "(',' {})", "loption({}+)"
    actions = (
        *["-> N{0}"] * 5,
        "{{ $$ = $a }}",
        "{{ $$ = [$a, $b] }}",
        "{{ $$ = ($a, $b) }}",
        "{{ $$ = $a or $b }}",
        "{{ x = [$a]; $$ = x; x.append($b) }}",
    )
    lines = ["%token NUM", "%%", "s: x[a] -> Top ;", "x: y ;"]
    for lhs in "xyz":
        lines.append(f"{lhs}: '{next(letters)}' NUM[n] -> Leaf ;")
        for letter in [next(letters) for _ in range(3)]:
            a, b = (rng.choice(forms).format(rng.choice("xyz")) for _ in "ab")
            action = rng.choice(actions).format(letter)
            lines.append(f"{lhs}: '{letter}' {a}[a] ';' {b}[b] '.' {action} ;")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(examples(3)))
def test_values_have_the_types_that_were_inferred(seed):

    text = random_typed_grammar(random.Random(seed))
    m = load(text)
    options = Options(lexer=Source.from_text(parsers.SCANNER, "s.l"))
    sampler = Sampler(Source.from_text(text, "g.y"), options, Log())
    for sentence in sampler.sentences(15, 60):
        for node in m.parse(sentence).walk():
            for name, hint in type(node).__annotations__.items():
                assert fits(getattr(node, name), eval(hint, vars(m))), (text, sentence)


PROGRAM = """
from dataclasses import fields, replace
from typing import assert_type
from typed import *

class Names(Visitor):
    def Call(self, node: Call) -> None:
        assert_type(node.arguments, list[Expr])
        assert_type(node.list, list[str])
        assert_type(node.location.describe("here"), str)

def total(node: Expr) -> int:
    match node:
        case Neg(inner):
            return -total(inner)
        case Num(n):
            return n
    return 0

assert_type(parse("1"), Expr)
assert_type(replace(Num(1, location=parse("1").location), n=len(fields(Num))), Num)
Neg(1)  # type: ignore[arg-type]
Num(1).m  # type: ignore[attr-defined]
"""


@pytest.mark.parametrize(
    "checker",
    [
        "black --check typed.py tree.py",
        "ruff check --isolated typed.py tree.py",
        "mypy --strict .",
    ],
)
def test_checkers_accept_the_module_and_use_its_types(checker, tmp_path):
    text = (
        f"%token NUM ID\n%%\n{EXPR}\nexpr: '<' ID*[list] expr*[arguments] '>' -> Call"
    )
    scanner = "%option trivia\n%%\n[0-9]+  { yylval = int(yytext); return NUM }\n[a-z]+  return ID\n"
    for name in "typed", "tree":
        module = pyacc.generate(text, lexer=scanner, tree=name == "tree", on_warning=id)
        (tmp_path / f"{name}.py").write_text(module, encoding="utf-8")
    (tmp_path / "program.py").write_text(PROGRAM, encoding="utf-8")
    run = run_python("-m", *checker.split(), cwd=tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
