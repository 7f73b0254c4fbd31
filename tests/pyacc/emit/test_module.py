"""A generated module as a file in somebody's project."""

import ast
import sys
from collections import Counter

import pytest

import pyacc
from tests.support.parsers import CALC, SCANNER
from tests.support.tools import ROOT, run_python

CLASSIC = """%{
def YYLLOC_DEFAULT(current: Location, rhs: list[Location], n: int) -> None:
    print(YYRHSLOC(rhs, n), yynerrs)

def yyreport_syntax_error(context: ParseError) -> None:
    print(yypcontext_location(context), yypcontext_token(context))
%}
%define parse.lac full
%parse-param {depth: int = 0}
%initial-action { depth += 1 }
%destructor { print($$, @$) } 'a'
%fallback 'a' 'b'
%%
s: 'a'* { $1 = 0 } 'b' { YYBACKUP('a', $1) } | error { yychar = 'a' } ;
"""
TYPED = """%{
import sys
from dataclasses import dataclass

total: int = 0

@dataclass
class Pair:
    left: int
    right: int
%}
%token NUM "a number"
%%
type: NUM+ { $$ = sum($1) }
    | '(' NUM op NUM ')' { total += 1; $$ = Pair( $2,$4 ) }
    | error { yyclearin; print(@1.line, YYRECOVERING(), file=sys.stderr) }
    ;
%inline op: '+' { print($1) } | '-' ;
"""
HOOKS = """%token NUM
%%
s: NUM { $$: int = $1 }
%%
def yylex() -> str | None:
    global yylval
    yylval = 1
    return NUM
def yyerror(message: str, where: Location) -> None:
    print(message)
def line_of(where: Location) -> object:
    return where.line
"""
CALLS_YYERROR = (
    "%{\ndef bad() -> None:\n    yyerror('bad')\n%}\n%%\ns: %empty { bad() }"
)


def generate(text, filename="g.y", **options):
    return pyacc.generate(text, filename, on_warning=lambda warning: None, **options)


@pytest.fixture(scope="module")
def modules(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    json = ROOT / "examples/json/json.y"
    sources = {
        "calc": generate(CALC.read_text(), str(CALC)),
        "rfc": generate(json.read_text(), str(json)),
        "typed": generate(TYPED, lexer=SCANNER),
        "bare": generate(TYPED),
        "traced": generate(TYPED, lexer=SCANNER, debug=True),
        "tree": generate(TYPED, lexer=SCANNER, tree=True),
        "traced_tree": generate(TYPED, tree=True, debug=True),
        "hooks": generate(HOOKS),
        "hooks_and_scanner": generate(HOOKS, lexer=SCANNER),
        "calls": generate(CALLS_YYERROR),
        "classic": generate(CLASSIC),
        "classic_tree": generate(CLASSIC, lexer=SCANNER, tree=True),
        "book": generate("S -> a S | b"),
    }
    for name, source in sources.items():
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    "checker",
    [
        "black --check --diff",
        "ruff check --isolated --output-format=concise",
        "mypy --strict",
    ],
)
def test_it_passes_the_usual_checkers(modules, checker):
    run = run_python("-m", *checker.split(), ".", cwd=modules)
    assert run.returncode == 0, run.stdout + run.stderr


def test_it_imports_only_the_standard_library_and_defines_nothing_twice(modules):
    for path in modules.glob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        imported = {n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
        imported |= {
            a.name for n in ast.walk(tree) if isinstance(n, ast.Import) for a in n.names
        }
        assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
        targets = [
            t
            for n in tree.body
            for t in getattr(n, "targets", [getattr(n, "target", n)])
        ]
        names = Counter(
            getattr(t, "id", None) or getattr(t, "name", None) for t in targets
        )
        assert [name for name, count in names.items() if name and count > 1] == []


def test_an_error_can_cross_to_another_process(modules):
    program = """import calc, pickle
try: calc.parse("1/0\\n", "f")
except calc.ParseError as error: print(pickle.loads(pickle.dumps(error)))"""
    assert run_python("-c", program, cwd=modules).stdout == "f:1:3: division by zero\n"


def test_it_runs_alone_and_under_optimisation(modules):
    run = run_python("-OO", "-I", "-S", "calc.py", stdin="1+2\n*\n", cwd=modules)
    assert (run.returncode, run.stdout) == (1, "= 3\n")
    assert run.stderr.startswith("<stdin>:2:1: error: unexpected '*'")


@pytest.mark.parametrize(
    "name", ['a"""b', "a\nimport nonesuch", "{{ x }}\\", "coding:nonesuch", "'\r\x0c"]
)
def test_names_stay_text(name):
    alias = name.encode("unicode_escape").decode().replace('"', '\\"')
    grammar = f'%token A "{alias}"\n%%\ns: A {{ 1 / 0 }}'
    namespace = {"__name__": "made"}
    exec(generate(grammar, name, debug=True).encode(), namespace)
    namespace["yydebug"] = False
    with pytest.raises(ZeroDivisionError) as caught:
        namespace["parse"]([(name, None)])
    assert caught.value.__notes__ == [f"in the code at {name.rpartition('/')[2]}:3"]


def test_a_template_can_be_overridden(tmp_path):
    (tmp_path / "pyacc").mkdir()
    template = tmp_path / "pyacc/module.py.j2"
    template.write_text(
        '{% extends "built-in/pyacc/module.py.j2" %}{% block header %}# Ours\n{% endblock %}'
    )
    assert "\n# Ours\n" in generate("S -> a", template_dir=tmp_path)
    template.write_text("\n{% if %}")
    with pytest.raises(pyacc.SpecError, match="module.py.j2:2:1: error: bad template"):
        generate("S -> a", template_dir=tmp_path)
