import itertools
import random
from types import SimpleNamespace

import pytest

import pyacc
from tests.support.reading import as_written, errors_of, letters, value_of
from tests.support.tools import examples, run_python, run_tool

NUMBER = """%token NUM
%synthesized v : Num Int Frac
%synthesized n : Int
%inherited p : Frac
%%
Num : Int '.' Frac { $$.v = $1.v + $3.v; $3.p = 1 } ;
Int : NUM Int { $$.v = $1 * 10 ** $2.n + $2.v; $$.n = $2.n + 1 } | { $$.v = $$.n = 0 } ;
Frac : NUM Frac { $$.v = $1 / 10 ** $$.p + $2.v; $2.p = $$.p + 1 } | { $$.v = 0 } ;
"""
# Knuth's binary numerals: the scale of the fraction needs its own length.
BINARY = """%token NUM
%synthesized v : N L
%synthesized length : L
%inherited scale : L
%%
N : L '.' L { $$.v = $1.v + $3.v; $1.scale = 0; $3.scale = -$3.length } ;
L : L NUM { $$.v = $1.v + $2 * 2 ** $$.scale; $1.scale = $$.scale + 1
            $$.length = $1.length + 1 }
  | NUM { $$.v = $1 * 2 ** $$.scale; $$.length = 1 } ;
"""
HEAD = "%token NUM\n%synthesized v : s a\n%inherited i : a\n%%\n"
A = "\na: NUM { $$.v = $$.i + $1 };"


def kind(text):
    return as_written(text).declarations.attributes.kind


@pytest.mark.parametrize("method", ["lalr", "slr", "ielr", "lr1", "ll1", "descent"])
def test_the_worked_example(method):
    assert value_of(NUMBER, "12.34", method=method) == 12.34


@pytest.mark.parametrize(
    "method", ["lr0", "simple-precedence", "weak-precedence", "operator-precedence"]
)
def test_the_other_methods(method):
    text = HEAD + "s: '<' a '>' { $$.v = $a.v; $a.i = 10 };"
    text += "a: '(' a ')' { $$.v = $2.v; $2.i = $$.i * 2 };" + A
    assert value_of(text, "<((3))>", method=method) == 43


def test_classes():
    assert kind("%synthesized v : s\n%%\ns: 'a' { $$.v = 1 };") == "S-attributed"
    assert kind(NUMBER) == "L-attributed"
    assert kind(BINARY) == "neither"
    assert as_written("%%\ns: 'a';").declarations.attributes is None


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("$1.i = 0; $3.i = $1.v + $2", "L-attributed"),
        ("$3.i = 0; $1.i = $3.v", "neither"),
        ("$3.i = 0; $1.i = $2", "neither"),
        ("$3.i = 0; t = $3.v; $1.i = t", "neither"),
        ("$3.i = 0; $1.i = $$.v", "neither"),
    ],
)
def test_what_is_l_attributed(equations, expected):
    assert kind(f"{HEAD}s: a NUM a {{ $$.v = 0; {equations} }};{A}") == expected


def test_a_grammar_that_needs_two_passes():
    assert value_of(BINARY, "1101.01") == 13.25


def test_a_deep_tree_needs_no_recursion():
    assert value_of(BINARY, "0" * 30 + "1." + "0" * 20_000) == 1


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("s: a { t: int = 2; $a.i = t; u = [t]; u.append($a.v); $$.v = u };", [2, 5]),
        ("s: a {\n if $1.v > 3: $$.v = 'big'\n else: $$.v = 0\n $1.i = 1\n};", "big"),
        ("s: a { $$.v, $1.i = 7, 0 };", 7),
        ("s: a { $$.v = f'{$1.v:02}'; $1.i = 0 };", "03"),
        ("s: p { $$.v = $p * 2 }; p: a { $$ = $a.v; $a.i = 1; $$ += 1 };", 10),
        ("s: NUM { yyextra = [$1]; $$.v = yyextra };", [3]),
        ("s: d { $$.v = $d }; d: NUM;", 3),
    ],
)
def test_equations(rule, expected):
    assert value_of(HEAD + rule + A, "3") == expected


def test_what_parse_returns():
    rules = "%%\ntop: s; s: NUM { $$.v = $1; $$.w = -$1 };"
    text = f"%token NUM\n%synthesized v, w : s\n{rules}"
    assert value_of(text, "3") == SimpleNamespace(v=3, w=-3)
    assert value_of(text.replace("top: s;", "top: s { $$ = $s.w };"), "3") == -3
    assert value_of("%start s\n" + text, "3") == SimpleNamespace(v=3, w=-3)


def test_lists_of_nodes():
    text = """%token NUM\n%synthesized v : s a\n%%
    s: separated_list(',', a)[all] preceded('!', a)? { $$.v = [x.v for x in $all], $2.v };
    a: NUM { $$.v = -$1 };"""
    assert value_of(text, "1,2!3") == ([-1, -2], -3)


def test_effects_come_in_the_order_of_reductions_and_share_module_variables():
    parser = pyacc.load(
        """%{\nseen = []\ncount = 0\n%}\n%token NUM\n%inherited type : names\n%%
        declaration: names ':' NUM { $names.type = $NUM; $$ = count };
        names: names ',' NUM { $1.type = $$.type; seen.append(($3, $$.type)); count += 1 }
             | NUM { seen.append(($1, $$.type)); count += 1 };"""
    )
    assert parser.parse(letters("1,2,3:9")) == 3
    assert parser.seen == [(1, 9), (2, 9), (3, 9)]


def test_errors_and_recovery():
    parser = pyacc.load("""%token NUM\n%synthesized v : all line\n%%
        all: { $$.v = [] } | all line { $$.v = [*$1.v, $2.v] };
        line: NUM ';' { $$.v = $1
                        if $$.v == 0: yyerror("zero") }
            | error ';' { $$.v = None; yyerrok };""")
    with pytest.raises(parser.ParseError) as raised:
        parser.parse(letters("1;;;0;"))
    assert raised.value.result == [1, None, None, 0]
    assert [error.message for error in raised.value.errors][2:] == ["zero"]


def test_an_exception_in_an_equation_names_the_line_of_its_rule():
    parser = pyacc.load(f"{HEAD}s: a {{ $$.v = 0; $1.i = 'x' }};{A}", filename="g.y")
    with pytest.raises(TypeError) as raised:
        parser.parse(letters("1"))
    assert "g.y:6" in raised.value.__notes__[0]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("s: a { $$.v = 1 };", "5:4: missing definition of $1.i (a) in this rule of s"),
        ("s: a { $1.i = 1 };", "5:4: missing definition of $$.v (s)"),
        ("s: a* { $$.v = 1 };", "5:4: missing definition of $2.i (a) in a*"),
        ("s: NUM { $$.v = 1; $$.v += 2 };", "5:20: $$.v is defined twice"),
        ("s: NUM {\n if $1: $$.v = 1\n};", "6:9: $$.v is not defined on every branch"),
        ("s: a { $$.v = $1.v = $1.i = 1 };", "5:15: $1.v cannot be defined here"),
        ("s: NUM { $$.v = 1 }; a: 'x' { $$.v = $$.i = 1 };", "5:38: $$.i cannot be"),
        ("s: NUM { $$.v = $$.v };", "5:10: circular definition: $$.v needs $$.v"),
        (
            "s: a { $$.v = 1; $1.i = $1.v };",
            "5:18: circular definition: $1.i needs $1.v",
        ),
        ("s: NUM { $$.v = $1.v };", "5:17: NUM has no attribute v | a token's value"),
        ("s: a { $$.v = $1.w; $1.i = 1 };", "5:15: a has no attribute w"),
        ("s: a { $$.v = $1; $1.i = 1 };", "5:15: a has attributes, not a value"),
        (
            "s: { $2.i = 1 } a { $$.v = 1 };",
            "5:4: an attribute grammar has no mid-rule",
        ),
        ("s: NUM { $$.v = $0 };", "5:9: $0 cannot be used"),
        ("s: NUM { $$.v = 1; return };", "5:20: equations have no order"),
        ("s: NUM {\n $$.v = 1\n if $$.v: YYERROR\n};", "7:2: YYERROR acts during"),
        ("s: NUM { $$.v = 1; YYACCEPT };", "5:20: YYACCEPT would leave"),
        ("s: o { $$.v = $1 }; %inline o: NUM { f() };", "5:4: an %inline rule cannot"),
    ],
)
def test_bad_equations(rule, message):
    (error,) = errors_of(HEAD + rule + A)
    assert error.startswith(message)


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("%inherited i : s", "the start symbol s cannot inherit i"),
        ("%synthesized v : 'a'", "'a' cannot have attributes"),
        ("%synthesized v : ss", "undefined symbol ss"),
        ("%synthesized v : s s", "s already has an attribute v"),
        ("%synthesized in : s", "in is a Python keyword"),
        ("%synthesized v s", "expected ':' and the symbols"),
    ],
)
def test_bad_declarations(declaration, message):
    (error,) = errors_of(f"{declaration}\n%%\ns: 'a';")
    assert message in error


def test_an_equation_as_books_write_it_is_told_what_to_write():
    text = "%synthesized v : E\n%%\nE: E '1' { E.v = E1.v + 1 } | { $$.v = 0 };"
    (error,) = pyacc.check(text).diagnostics
    assert "write $$.v for E.v" in str(error)


def test_a_cycle_that_no_single_tree_has_is_allowed():
    text = """%synthesized x y : a\n%inherited i j : a\n%%
    s: a { $a.i = $a.y; $a.j = $a.x; $$ = $a.x + $a.y };
    a: 'l' { $$.x = $$.i + "x"; $$.y = "y" } | 'r' { $$.x = "x"; $$.y = $$.j + "y" };"""
    assert [value_of(text, side) for side in "lr"] == ["yxy", "xxy"]


SHAPES = {"l": 0, "r": 0, "u": 1, "b": 2}  # a: 'l' | 'r' | 'u' a | 'b' a a


def random_equations(rng, children, top=False):
    """What each (position, attribute) that the rule must define reads."""
    own = [(0, "x")] if top else [(0, "x"), (0, "y")]
    places = range(2, 2 + children)
    targets = own + [(at, name) for at in places for name in "ij"]
    sources = [(at, name) for at in places for name in "xy"]
    sources += [] if top else [(0, "i"), (0, "j")]
    return {t: rng.sample(sources, rng.choice((0, 1, 1, 1, 2))) for t in targets}


def written(equations):
    def name(occurrence):
        return f"${occurrence[0] or '$'}.{occurrence[1]}"

    return "; ".join(
        f"{name(target)} = [{target[1]!r}, {', '.join(map(name, sources))}]"
        for target, sources in equations.items()
    )


def trees(depth):
    below = list(trees(depth - 1)) if depth else []
    for letter, count in SHAPES.items():
        for children in itertools.product(below, repeat=count):
            yield (letter, *children)


def spelled(tree):
    return tree[0] + "".join(map(spelled, tree[1:]))


def by_definition(rules, tree, path, attribute, open_=()):
    """The attribute of the node at `path`, straight from the equations; None in a cycle."""
    if (path, attribute) in open_:
        return None
    at, owner = (path[-1], path[:-1]) if attribute in "ij" else (0, path)
    node = tree
    for step in owner:
        node = node[step - 1]
    open_ = (*open_, (path, attribute))
    values = [
        by_definition(rules, tree, (*owner, p) if p else owner, name, open_)
        for p, name in rules[node[0]][at, attribute]
    ]
    return None if None in values else [attribute, *values]


def has_cycle(rules, tree):
    pending = [((2,), tree[1])]
    for path, node in pending:
        if any(by_definition(rules, tree, path, name) is None for name in "ij"):
            return True
        pending += [((*path, at), child) for at, child in enumerate(node[1:], 2)]
    return False


def test_random_grammars_are_judged_and_evaluated_as_their_trees_say():
    rng, verdicts = random.Random(3), set()
    all_trees = [("s", tree) for tree in trees(3)]
    for _ in range(examples(40)):
        rules = {letter: random_equations(rng, n) for letter, n in SHAPES.items()}
        rules["s"] = random_equations(rng, 1, top=True)
        text = "%synthesized x : s a\n%synthesized y : a\n%inherited i j : a\n%%\n"
        text += f"s: 's' a {{ {written(rules['s'])} }};\n"
        for letter, count in SHAPES.items():
            text += f"a: '{letter}' {'a ' * count} {{ {written(rules[letter])} }};\n"
        circular = any(has_cycle(rules, tree) for tree in all_trees)
        verdicts.add(circular)
        if circular:
            assert "circular definition" in errors_of(text)[0], text
            continue
        parser = pyacc.load(text)
        for tree in rng.sample(all_trees, 10):
            expected = by_definition(rules, tree, (), "x")
            assert parser.parse(letters(spelled(tree))) == expected, text
    assert verdicts == {True, False}


DIGITS = "%%\n[0-9] { yylval = int(yytext); return NUM }\n.|\\n { return yytext }\n"


def test_yyerror_points_to_the_rule():
    text = """%token NUM\n%synthesized v : a\n%%
    s: a a a; a: NUM { $$.v = $1\n                       if not $1: yyerror("zero") };"""
    parser = pyacc.load(text, lexer=DIGITS)
    with pytest.raises(parser.ParseError, match="1:2: zero"):
        parser.parse("101")


def trace(folder, grammar, text, *flags):
    (folder / "g.y").write_text(grammar, encoding="utf-8")
    (folder / "g.l").write_text(DIGITS, encoding="utf-8")
    return run_tool("pyacc", "trace", "g.y", "-e", text, *flags, cwd=folder)


@pytest.mark.parametrize("method", ["lalr", "ll1"])
def test_trace_shows_the_attributes_of_each_node(tmp_path, method):
    done = trace(tmp_path, '%lexer "g.l"\n' + NUMBER, "12.34", "--method", method)
    for label in ("Num  v = 12.34", "Int  v = 12, n = 2", "Frac  p = 2, v = 0.04"):
        assert label in done.stdout


def test_trace_gives_equations_their_locations(tmp_path):
    text = "%synthesized v : s\n%%\ns: 'a' e \"bb\" { $$.v = @2.column, @$.end_column }; e: ;"
    assert "s  v = (2, 5)" in trace(tmp_path, text, "a bb").stdout


def test_trace_reports_an_equation_that_raises(tmp_path):
    done = trace(tmp_path, "%synthesized v : s\n%%\ns: 'a' { $$.v = 1 / 0 };", "a")
    assert done.returncode == 1
    assert "ZeroDivisionError" in done.stderr and "g.y:3" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("text", [NUMBER, BINARY])
def test_the_generators_own_names_are_not_reported_as_undefined(text):
    text = text.replace("%%", "%%\nall: (S ';' { n = $1.v; $$ = [n] })*;")
    text = text.replace("(S", "(Num" if "Frac" in text else "(N")
    assert not pyacc.check(text).diagnostics


@pytest.mark.parametrize(
    "tool", [("mypy", "--strict"), ("ruff", "check"), ("black", "--check")], ids=str
)
def test_the_module_is_a_good_neighbour(tmp_path, tool):
    text = NUMBER.replace("%%", "%%\nall: (Num ';' { n = $1.v; $$ = [n] })*;")
    (tmp_path / "parser.py").write_text(pyacc.generate(text), encoding="utf-8")
    done = run_python("-m", *tool, "parser.py", cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_exact_test_gives_up_where_it_would_take_exponential_time():
    """Each x needs its own i or its own j, as a chain of choices says; never both."""
    bits = range(14)

    def chain(bit):
        equations = []
        for n in bits:
            equations += [f"$2.i{n} = $$.i{n}", f"$2.j{n} = $$.j{n}"]
            equations += [f"$$.{a}{n} = $2.{a}{n}" for a in "xy" if n != bit]
        body = "; ".join(equations)
        return (
            f"a{bit}: 'l' a{bit + 1} {{ {body}; $$.x{bit} = $$.i{bit}; $$.y{bit} = 0 }}"
            f" | 'r' a{bit + 1} {{ {body}; $$.x{bit} = 0; $$.y{bit} = $$.j{bit} }};\n"
        )

    symbols = " ".join(f"a{n}" for n in range(len(bits) + 1))
    text = "".join(
        f"%synthesized x{n} y{n} : {symbols}\n%inherited i{n} j{n} : {symbols}\n"
        for n in bits
    )
    feedback = "; ".join(f"$1.i{n} = $1.y{n}; $1.j{n} = $1.x{n}" for n in bits)
    zeros = "; ".join(f"$$.x{n} = $$.y{n} = 0" for n in bits)
    text += f"%%\ns: a0 {{ {feedback}; $$ = 0 }};\n{''.join(map(chain, bits))}"
    (error,) = errors_of(f"{text}a{len(bits)}: {{ {zeros} }};")
    assert "too many cases" in error
