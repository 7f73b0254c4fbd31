"""What a user sees of the top-down and precedence back ends."""

import sys

import pytest

import pyacc
from tests.support.methods import METHODS, TOP_DOWN, load, outcome
from tests.support.tools import run_python

every_method = pytest.mark.parametrize("method", METHODS)
top_down = pytest.mark.parametrize("method", TOP_DOWN)

NESTED = """%%
s: '(' inner ')' { $$ = $2 + 1 } | 'x' { $$ = 0 };
inner: s;
"""

CALC = """%left '+' '-' %left '*' %precedence NEG %right '^'
%%
top: c; c: e;
e: e '+' e { $$ = $1 + $3 } | e '-' e { $$ = $1 - $3 } | e '*' e { $$ = $1 * $3 }
 | e '^' e { $$ = $1 ** $3 } | '-' e %prec NEG { $$ = -$2 } | '(' e ')' { $$ = $2 }
 | '2' { $$ = 2 } | '3' { $$ = 3 };
"""

STATEMENTS = """%%
all: %empty { $$ = [] } | all stmt ';' { $1.append($2) };
stmt: 'p' sum { $$ = $2; yyextra.append($2) } | '{' all '}' { $$ = $2 } MORE;
sum: sum '+' atom { $$ = $1 + $3 } | atom;
atom: '1' { $$ = 1 } | '(' sum ')' { $$ = $2 };
"""


def places(result):
    return [offset for offset, _ in result.errors]


@top_down
def test_descent_worked_example(method):
    parser = load("S -> AB\nA -> a | cA\nB -> bA", method, tree=True, rewrite=False)
    assert [token.text for token in parser.parse("cabca").tokens()] == list("cabca")
    assert outcome(parser, "cabc").errors == [(4, ["a", "c"])]


def test_descent_has_a_function_for_each_nonterminal():
    text = pyacc.generate(NESTED, method="descent")
    assert (
        "def _yy_parse_inner() -> Iterator[Any]:\n    # inner: s\n    yield _yy_parse_s\n"
        in text
    )
    assert "def _yy_parse_s(token: str) -> Iterator[Any]:\n    match token:\n" in text


@pytest.mark.parametrize("method", [*TOP_DOWN, "operator-precedence"])
def test_operators_group_as_declared(method):
    parser = load(CALC, method)
    for text in "3-2-2", "2^3^2", "-2^2", "2*-3+2", "2--3*2", "-(2+3)*2", "3*2^2-2":
        assert parser.parse(text) == eval(text.replace("^", "**")), text


@pytest.mark.parametrize("method", [*TOP_DOWN, "operator-precedence"])
def test_nonassoc_is_one_error(method):
    parser = load("%nonassoc '<' %left '+'\n%%\ne: e '<' e | e '+' e | 'x';", method)
    assert outcome(parser, "x+x<x+x").errors == []
    assert outcome(parser, "x<x<x").errors == [(3, ["+", "$end"])]


@top_down
def test_else_goes_to_the_nearest_if(method):
    text = "%%\ns: 'i' s { $$ = ($2,) } | 'i' s 'e' s { $$ = ($2, $4) } | 'x' | 'y';"
    assert load(text, method).parse("iixey") == (("x", "y"),)


@every_method
def test_depth_is_not_bound_by_the_recursion_limit(method):
    parser, depth = load(NESTED, method), 20_000
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)  # an earlier test may have raised it
    try:
        assert parser.parse("(" * depth + "x" + ")" * depth) == depth
    finally:
        sys.setrecursionlimit(before)


@every_method
def test_an_action_runs_before_the_next_token_is_read(method):
    text = "%%\ns: 'a' { yyextra.append(1) } t 'c'; t: 'b' { yyextra.append(2) };"
    log = []
    tokens = (log.append(kind) or (kind, None) for kind in "abc")
    load(text, method).parse(tokens, extra=log)
    assert log == ["a", 1, "b", 2, "c"]


@every_method
def test_the_push_interface_knows_what_may_come(method):
    push = load(NESTED, method).PushParser()
    expected = [push.expected()]
    for kind in "((x))":
        push.feed(kind)
        expected.append(push.expected())
    assert expected == [["(", "x"]] * 3 + [[")"], [")"], ["$end"]]
    assert push.finish() == 2


@every_method
def test_several_start_symbols_and_aliases(method):
    text = """%token LE "<=" %start pair one\n%%\npair: one "<=" one { $$ = $1, $3 }; one: 'x';"""
    parser = load(text, method)
    for kind in "LE", "<=":
        assert parser.parse([("x", 1), (kind, None), ("x", 2)]) == (1, 2)
    assert parser.parse([("x", 1)], start="one") == 1
    with pytest.raises(parser.ParseError, match="unexpected '<='"):
        parser.parse([("x", 1), ("LE", None)], start="one")
    with pytest.raises(parser.ParseError, match="unexpected 'other'"):
        parser.parse([("x", 1), ("other", None)])


@every_method
def test_a_start_symbol_that_ebnf_makes_empty(method):
    parser = load("%%\ns: 'a'* { $$ = len($1) };", method)
    assert [parser.parse(text) for text in ("", "a", "aaa")] == [0, 1, 3]


@every_method
def test_jumps_and_exceptions(method):
    parser = load(
        """%%
        s: 'a' t 'z';
        t: 'y' { $$ = 7; YYACCEPT } | 'n' { YYABORT } | 'e' { YYERROR }
         | 's' { raise StopIteration(5) } | 'k' { {}[0] };""",
        method,
    )
    assert parser.parse("ay") == 7
    for text in "anz", "aez":
        with pytest.raises(parser.ParseError):
            parser.parse(text)
    for text, kind in ("asz", StopIteration), ("akz", KeyError):
        with pytest.raises(kind):
            parser.parse(text)


@every_method
def test_tracing(method, capsys):
    assert load(NESTED, method, debug=True).parse("(x)") == 1
    lines = capsys.readouterr().err.splitlines()
    assert [line for line in lines if line.startswith("shift")][:3] == [
        "shift '('",
        "shift 'x'",
        "shift ')'",
    ]
    assert [line.split(",")[0][-1] for line in lines if "reduce" in line] == [
        "2",
        "3",
        "1",
    ]


@top_down
def test_rules_may_name_the_end_of_input(method):
    parser = load(
        "%token END 0\n%%\ns: 'a' stop { $$ = $2 }; stop: ';' | END { $$ = 'end' };",
        method,
    )
    assert [parser.parse("a;"), parser.parse("a")] == [";", "end"]


@top_down
@pytest.mark.parametrize(
    "text, errors, value",
    [
        ("p1; p1+; p1+1;", [7], [1, 2]),
        ("p(1+1; p1; p; p1;", [5, 12], [1, 1]),
        ("p1 p1+1;", [3], [2]),
        ("p1; ) } p1+1;", [4], [1, 2]),
        ("{p1; p+; p1;}; p1;", [6], [[1, 1], 1]),
        ("p1 1 +1;", [3], [2]),
    ],
)
def test_panic_mode_finds_each_error_and_keeps_the_good_statements(
    method, text, errors, value
):
    result = outcome(load(STATEMENTS.replace("MORE", ""), method), text)
    assert (places(result), result.value, result.failed) == (errors, value, False)


@top_down
def test_panic_mode_gives_up_at_the_end_of_input(method):
    result = outcome(load(STATEMENTS.replace("MORE", ""), method), "p1; p(1")
    assert (places(result), result.actions, result.failed) == ([7], [1], True)


@top_down
@pytest.mark.parametrize(
    "action", ["", "{ $$ = (@1.start, @1.end) }", "{ yyextra.append(YYRECOVERING()) }"]
)
def test_error_rules_recover_as_in_lalr(method, action):
    text = STATEMENTS.replace("MORE", f"| error {action}")
    ours, theirs = load(text, method), load(text, "lalr")
    for words in (
        "p1;p+;p1;",
        "p1 1;p1;",
        "};p1;",
        "{p(;p1;};p1;",
        "p1;p(1",
        "p;;p;p1;",
        "{p1}p1;};",
    ):
        assert outcome(ours, words) == outcome(theirs, words), words
        assert outcome(ours, words).errors


@every_method
def test_an_error_rule_in_every_method(method):
    text = """%%
    all: all ';' item { $1.append($3) } | first;
    first: '[' item ']' { $$ = [$2] };
    item: '(' 'x' ')' { $$ = 1 } | '(' error ')' { $$ = 0; yyerrok };
    """
    result = outcome(load(text, method), "[(x)];(xx);();(x)")
    assert (places(result), result.value) == ([8, 12], [1, 0, 0, 1])


@pytest.mark.parametrize("method", [*METHODS, "lalr"])
def test_the_end_of_input_is_recovered_from_just_after_another_error(method):
    text = "%%\ns: 'a' | error 'd' t { $$ = $3 }; t: 'b' | error { $$ = 'none' };"
    result = outcome(load(text, method), "d")
    assert (places(result), result.value, result.failed) == ([0], "none", False)


@pytest.mark.parametrize(
    "text, expected",
    [
        (")xx+", ["unmatched )", "missing operator", "missing operand"]),
        ("(x+x)x", ["missing operator"]),
        ("(x+x", ["unclosed ("]),
        ("((x*", ["missing operand", "unclosed (", "unclosed ("]),
        ("x+*x", ["missing operand"]),
        ("()", ["missing operand"]),
        ("", ["missing operand"]),
    ],
)
def test_operator_precedence_names_each_error_and_goes_on(text, expected):
    grammar = "%left +\n%left *\nS -> S + S | S * S | ( S ) | x"
    result = outcome(load(grammar, "operator-precedence"), text)
    assert (result.messages, result.failed) == (expected, False)


def test_operator_precedence_minds_the_nonterminals_that_its_matrix_ignores():
    parser = load(
        "%%\ns: v '=' e; e: e '+' t | t; t: v | 'n'; v: 'x';", "operator-precedence"
    )
    assert outcome(parser, "x=x+n").errors == []
    assert [places(outcome(parser, text))[0] for text in ("n=x", "x+n", "x")] == [
        0,
        1,
        1,
    ]


def lines_run(work):
    count = 0

    def tracer(frame, event, argument):
        nonlocal count
        count += 1
        return tracer

    previous = sys.gettrace()
    sys.settrace(tracer)
    try:
        work()
    finally:
        sys.settrace(previous)
    return count


@pytest.mark.parametrize(
    "method, rules, unit",
    [
        *((m, "s: 'x' s { $$ = 1 } | '(' s ')' | %empty;", "xxx)") for m in TOP_DOWN),
        *(
            (m, "s: 'x' s { $$ = 1 } | '(' s ')' | error s | %empty;", "xxx)")
            for m in TOP_DOWN
        ),
        ("operator-precedence", "s: t '^' s | t; t: 'x' | '(' s ')';", "x^x"),
        ("weak-precedence", "s: 'x' s | 'y' | error s;", "xxxy"),
    ],
)
def test_work_is_linear_in_errors_on_a_deep_stack(method, rules, unit):
    parser = load(f"%%\n{rules}", method)
    assert len(outcome(parser, unit * 40).errors) > 30
    small, large = (lines_run(lambda n=n: outcome(parser, unit * n)) for n in (40, 400))
    assert large < 11 * small


def test_generated_modules_pass_the_linters(tmp_path):
    plain = """%token LONG_NAME_OF_A_TOKEN "é\\""
    %%
    s: '(' inner ')' { $$ = $2 } | 'x' 'y'? | LONG_NAME_OF_A_TOKEN MORE;
    inner: s;
    """
    variants = [
        ("", {}),
        ("{ $$ = @1; yyclearin }", {"debug": True}),
        ("| error ';' { yyerrok; yyclearin }", {}),
        ("| error ';'", {"debug": True, "tree": True}),
    ]
    for method in METHODS:
        for number, (more, options) in enumerate(
            variants[: 1 if "weak" in method else None]
        ):
            text = pyacc.generate(plain.replace("MORE", more), method=method, **options)
            name = f"{method.replace('-', '_')}_{number}.py"
            (tmp_path / name).write_text(text, encoding="utf-8")
    for command in (
        ["ruff", "check", "--isolated", "--select", "B,E4,E7,E9,F,SIM,UP,W"],
        ["black", "--diff", "--check", "--quiet"],
        ["mypy", "--strict"],
    ):
        done = run_python("-m", *command, ".", cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr
