"""A recipe means what its action means, whatever the values turn out to be."""

import itertools
import random
import sys

import pytest

from tests.support.engines import on_both, outcome, parser_text, scanner_text
from tests.support.tools import examples, run_tool

ACTIONS = [
    "$$ = $2",
    "$$ = ($1, [$2, -1, 2.5, None, True], {$1: $2, 'k': ()})",
    "$1.append($2)",
    "$1.append($2); $$ = len($1)",
    "$1.append($2); $$ = $1[0]",
    "$1.append($2); $$ = $1 or 0",
    "$1.append($1); $$ = 0",
    "$1[$2] = 1",
    "$$ = [$1]; $$.append($2)",
    "$$ = $1 + $2",
    "$$ = $1 - $2 * 2",
    "$$ = $1 * $2",
    "$$ = $1 + [$2]",
    "$$ = $1 or $2 or 3",
    "$$ = $1[0], $2[1]",
    "$$ = $1[-1]",
    "$$ = int($1), str($2)",
    "$$ = int($1, $2)",
    "$$ = float($1) + len($2)",
    "$$ = $1.get($2, 0)",
    "$$ = $1.replace($2, '-').upper()",
    "$$ = TABLE.get($1)",
    "unused = int($1); $$ = $2",
    "both = []; $$ = both, both; both.append($1)",
    "$$ = $1.line",
]


class Odd(list):
    """Runs Python at every turn."""

    line = 7

    def append(self, item):
        super().append(("appended", item))

    def __bool__(self):
        return True

    def __hash__(self):
        return 1

    def __radd__(self, other):
        return "added"

    def __repr__(self):
        return "Odd"


def values():
    return [
        0,
        16,
        True,
        None,
        -0.0,
        "",
        "10",
        "x",
        b"1",
        [],
        [1, 2],
        (3, 4),
        {"x": 1},
        Odd(),
    ]


@pytest.mark.parametrize("located", [False, True])
def test_reducers_on_all_kinds_of_value(located):
    rules = "".join(f" | T{n} r{n} {{ $$ = $2 }}\n" for n in range(len(ACTIONS)))
    rules += ";\n" + "".join(f"r{n}: V V {{ {a} }} ;\n" for n, a in enumerate(ACTIONS))
    tokens = " ".join(f"T{n}" for n in range(len(ACTIONS)))
    head = f"%{{\nTABLE = {{'x': 5}}\n%}}\n%token V {tokens}\n%%\n"
    modules = on_both(
        parser_text(f"{head}s: {{ $$ = {'@$' if located else 0} }}\n{rules}")
    )
    assert modules[0]._YY_REDUCER_RECIPES.count("_yy_r") >= len(ACTIONS) - 4

    def run(module, number, one, other):
        given = values()[one], values()[other]
        found = outcome(module.parse, [(f"T{number}", 0), *(("V", v) for v in given)])
        return found, repr(given)

    numbers = range(len(values()))
    for case in itertools.product(range(len(ACTIONS)), numbers, numbers):
        assert run(modules[0], *case) == run(modules[1], *case), ACTIONS[case[0]]


CONVERSIONS = [
    "yylval = int(yytext[1:]); return T",
    "yylval = yytext[2:-1], yytext[-3:], yytext[:0], yytext[5:2], yytext[:99]; return T",
    "yylval = len(yytext), ord(yytext[0:1]), yytext.lower(); return T",
    "return WORDS.get(yytext[1:], NAME)",
    "\n if 'é' not in yytext:\n  return T\n if '1' in yytext:\n  yylval = [*yytext]\n  return U\n",
]


def test_actions_on_all_kinds_of_text():
    rules = "".join(
        f"{'vwxyz'[n]}[^ ]*  {{ {a} }}\n" for n, a in enumerate(CONVERSIONS)
    )
    head = "%{\nWORDS = {'1': 'ONE', '2': None, '3': ('A', 1)}\n%}\n%%\n"
    modules = on_both(scanner_text(f'{head}{rules}" " ;'))
    assert modules[0]._YY_ACTION_RECIPES.count(":") == len(CONVERSIONS)
    rng = random.Random(0)
    for _ in range(examples(400)):
        text = rng.choice("vwxyz") + "".join(
            rng.choices("1123_É\0é٣", k=rng.randint(0, 5))
        )
        text += rng.choice(["", " " * 20])
        assert outcome(list, modules[0].Lexer(text)) == outcome(
            list, modules[1].Lexer(text)
        )


def test_numbers_are_pythons_to_the_last_bit():
    spec = "%%\n[^ .eE]+  { yylval = int(yytext); return I }\n"
    spec += '[^ ]+  { yylval = float(yytext); return F }\n" " ;'
    compiled, python = on_both(scanner_text(spec))
    rng = random.Random(0)
    texts = [
        "-0",
        "-0.0",
        ".",
        "-",
        "-.",
        "1.",
        ".5",
        "1.2.3",
        "007",
        "1_0",
        "٣",
        "9" * 5000,
    ]
    for _ in range(examples(3000)):
        digits = "".join(rng.choices("0123456789", k=rng.randint(1, 20)))
        point = rng.randint(0, len(digits))
        texts.append(
            rng.choice(["", "-", "+"])
            + digits[:point]
            + rng.choice([".", ".", "", "e"])
            + digits[point:]
        )
    for text in texts:
        assert outcome(next, compiled.Lexer(text)) == outcome(next, python.Lexer(text))


NUMBERS = "%%\n[0-9]+ { yylval = int(yytext); return N }\n[ \\n] ;\n. return yytext"


def test_a_name_that_is_bound_anew_is_obeyed():
    lexer = (
        "%{\ndef bind(function):\n    global int\n    int = function\n%}\n" + NUMBERS
    )
    for module in on_both(parser_text("%token N\n%%\ns: N ;", lexer)):
        assert module.parse("12") == 12
        module.bind(lambda text: [text])
        assert module.parse("12") == ["12"]
        module.bind(float)
        assert repr(module.parse("12")) == "12.0"


def test_lines_and_columns():
    rules = "s: { $$ = [] } | s N e { $1.append((@2.line, @2.column, @3.line, @$.first_column)) } ;"
    compiled, python = on_both(
        parser_text(f"%token N\n%%\n{rules}\ne: | ';' ;", NUMBERS)
    )
    assert "place" in compiled._YY_REDUCER_RECIPES
    rng = random.Random(0)
    for size in 1, 5, 50, 500, 3:
        gaps = " ", ";", "\n", "\n\n  ;", "\n" * 40
        text = "".join(
            rng.choice(gaps)[:-1] + " 1" + rng.choice(gaps) for _ in range(size)
        )
        assert outcome(compiled.parse, text) == outcome(python.parse, text)
    text = "1;\n  2;\n\n3;"
    assert compiled.parse(text) == [(1, 1, 1, 1), (2, 3, 2, 1), (4, 1, 4, 1)]
    compiled.Token.line = property(lambda token: 9)
    assert compiled.parse("1;") == [(9, 1, 9, 1)]


def test_typed_nodes_are_filled_as_their_class_would():
    grammar = "%token N\n%left '+'\n%%\ne: e[a] '+' e[b] -> Add | N[value] -> Num ;"
    compiled, python = on_both(parser_text(grammar, NUMBERS))
    assert outcome(compiled.parse, "1 +\n 2+3") == outcome(python.parse, "1 +\n 2+3")
    assert calls(compiled.parse, "1+" * 50 + "1") == calls(
        compiled.parse, "1+" * 9 + "1"
    )
    made = compiled.Num.__init__
    compiled.Num.__init__ = lambda node, value, **more: made(node, -value, **more)
    assert compiled.parse("5").value == -5


def calls(work, text):
    """How many Python functions it enters, once the tables are warm."""
    work(text)
    events = []
    sys.setprofile(lambda frame, event, _: events.append(event))
    try:
        work(text)
    finally:
        sys.setprofile(None)
    return events.count("call")


def test_a_debugger_sees_every_action():
    compiled, _ = on_both(parser_text("%token N\n%%\ns: N { $$ = [$1] } ;", NUMBERS))
    names, outer = [], sys.gettrace()
    sys.settrace(lambda frame, *_: names.append(frame.f_code.co_name))
    try:
        compiled.parse("1")
    finally:
        sys.settrace(outer)
    assert {"_yy_action_1", "_yy_s_1"} <= {*names}


def test_v_says_what_runs_in_python_and_why(tmp_path):
    (tmp_path / "s.l").write_text(NUMBERS + "\nx+ REJECT\n")
    (tmp_path / "g.y").write_text(
        '%lexer "s.l"\n%token N\n%%\ns: N { $$ = [$1] }\n| N N { print($1) } ;'
    )
    assert "s.l:5: REJECT" in run_tool("pylex", "-v", "s.l", cwd=tmp_path).stderr
    run_tool("pyacc", "-v", "g.y", cwd=tmp_path)
    report = (tmp_path / "g.output").read_text(encoding="utf-8")
    assert "runs the parse\n  Python runs the action at g.y:5: print(" in report
    run_tool("pyacc", "-v", "--debug", "g.y", cwd=tmp_path)
    report = (tmp_path / "g.output").read_text(encoding="utf-8")
    assert "the parse runs in Python, since it can trace" in report
