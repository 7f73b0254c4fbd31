import pytest

from pyacc._grammar.model import END, ERROR
from pyacc._grammar.semantics import Extent, Value
from tests.support.reading import as_written, rule_texts, warnings_of
from tests.support.tools import shared


def names(grammar):
    return [symbol.name for symbol in grammar.symbols]


def symbol(grammar, name):
    return grammar.symbols[names(grammar).index(name)]


def step(text, rule=-1):
    (only,) = as_written(f"%token A B\n%%\n{text}").rules[rule].semantics.steps
    return only.code.text, dict(only.bindings)


def test_tokens_come_first_and_nonterminals_in_the_order_of_their_rules():
    grammar = as_written("%token B A\n%%\ns: u '+' t \"if\" error; t: A; u: B;")
    assert names(grammar) == [
        *("$end", "error", "B", "A", "'+'", '"if"'),
        *("$accept", "s", "t", "u"),
    ]
    assert grammar.rule_text(0) == "$accept: s $end"
    assert grammar.rules[1].rhs[-1] == ERROR


def test_an_alias_is_the_same_token_even_before_its_declaration():
    grammar = as_written('%left "<="\n%token LE "<=" N\n%%\ne: e "<=" e | e LE N | N;')
    assert rule_texts(grammar)[:2] == ["e: e LE e", "e: e LE N"]
    le = symbol(grammar, "LE")
    assert (le.types, le.alias, le.precedence.level) == (("LE", "<="), "<=", 1)


def test_all_spellings_of_a_character_are_one_token():
    grammar = as_written(r"""%% s: '\n' '\12' '\x0a' '\u000A' '\'' '\\' "a\"b";""")
    assert len(set(grammar.rules[1].rhs[:4])) == 1
    assert [s.types[0] for s in grammar.symbols[2:6]] == ["\n", "'", "\\", 'a"b']


def test_each_precedence_line_is_one_level():
    grammar = as_written("%left A B\n%right C\n%nonassoc D\n%precedence E\n%%\ns: A;")
    found = [s.precedence for s in grammar.symbols if s.precedence]
    assert [(p.level, p.associativity) for p in found] == [
        *((1, "left"), (1, "left"), (2, "right")),
        *((3, "nonassoc"), (4, "precedence")),
    ]


@pytest.mark.parametrize(
    ("directive", "expected"),
    [("", ["'b'", "'a'", None]), ("%no-default-prec", [None, "'a'", None])],
)
def test_a_rule_has_the_precedence_of_its_last_token_or_its_prec(directive, expected):
    text = f"{directive}\n%left 'a'\n%%\ns: 'a' 'b' s | 'b' {{ }} %prec 'a' | %empty;"
    grammar = as_written(text)
    found = [rule.precedence_symbol for rule in grammar.rules[1:]]
    assert [number and grammar.name(number) for number in found] == expected


def test_semicolons_are_optional_and_may_be_repeated():
    grammar = as_written("%%\na: b c\nb[x]: 'b' |\nc: 'c';; | 'd'; a: 'a'")
    assert rule_texts(grammar) == [
        *("a: b c", "b: 'b'", "b: %empty", "c: 'c'", "c: 'd'", "a: 'a'")
    ]


def test_comments_of_all_three_kinds():
    grammar = as_written(
        "/* %% ' */ %token A // don't\n# it's\n%%\ns /* : */ : A # |\n"
    )
    assert rule_texts(grammar) == ["s: A"]


def test_declarations_may_stand_among_the_rules():
    grammar = as_written("%%\nt: A;\n%token A;\n%start s;\ns: t;")
    assert grammar.rule_text(0) == "$accept: s $end"


def test_a_named_end_token():
    grammar = as_written('%token N STOP 0 _("end of file")\n%%\ns: N STOP | YYEOF;')
    assert grammar.symbols[END].types == ("$end", "STOP", "end of file")
    assert [rule.rhs[-1] for rule in grammar.rules] == [END] * 3


def test_several_start_symbols_each_get_a_selector():
    grammar = as_written("%start a b\n%start c\n%%\na: 'a'; b: 'b'; c: a b;")
    assert [grammar.name(start.symbol) for start in grammar.starts] == ["a", "b", "c"]
    for start, rule in zip(grammar.starts, grammar.rules[:3], strict=True):
        assert rule.rhs == (start.selector, start.symbol, END)
        assert grammar.is_terminal(start.selector)


def test_settings():
    grammar = as_written(
        '%expect 2 %expect-rr 0x10 %lexer "a\\b.l" %glr-parser %header "x.h"\n'
        '%define lr.type canonical-lr %define lr.default-reduction "accepting"\n'
        "%define lr.keep-unreachable-state %define parse.trace\n"
        "%%\ns: 'a' %expect 1 %expect-rr 3;"
    )
    assert {k: v.value for k, v in grammar.declarations.settings.items()} == {
        "expect": "2",
        "expect-rr": "16",
        "lexer": "a\\b.l",
        "glr-parser": "",
        "defines": "x.h",
        "lr.type": "canonical-lr",
        "lr.default-reduction": "accepting",
        "lr.keep-unreachable-state": "true",
        "parse.trace": "true",
        "debug": "",
    }
    assert (grammar.rules[1].expect, grammar.rules[1].expect_rr) == (1, 3)


def test_module_level_code():
    text = '%{\n  x = "%}"\n%}\n%code top { y = {1: 2} }\n%%\ns: ;\n%%\nz = 5 %2\n'
    declarations = as_written(text).declarations
    assert [code.text for code in declarations.prologue] == ['x = "%}"', "y = {1: 2}"]
    assert declarations.epilogue.text == "z = 5 %2"


def test_a_midrule_action_is_an_empty_rule_before_its_host():
    text = "s: A { $$ = $1, $0, @1, @$ } B { } { f($2) };"
    grammar = as_written(f"%token A B\n%%\n{text}")
    assert rule_texts(grammar) == ["$@1: %empty", "$@2: %empty", "s: A $@1 B $@2"]
    assert step(text, 1)[1] == {
        "yyval": None,
        "yy1": Value(0),
        "yy0": Value(-1),
        "yyloc1": Extent(0, 0),
        "yyloc": Extent(1, 0),
    }


def test_only_what_the_code_uses_is_bound():
    assert step("s: A B A { f($3, $-1) };") == (
        "f(yy3, yy_1)",
        {"yyval": Value(1), "yy3": Value(3), "yy_1": Value(-1)},
    )


@pytest.mark.parametrize(
    ("rule", "code"),
    [
        ("s: A B { $s = $A.x-$B };", "yyval = yy1.x-yy2"),
        ("s[r]: A[x] s { $r = $x + $s + $[x] };", "yyval = yy1 + yy2 + yy1"),
        ("s: a.b-c { f($[a.b-c], @[a.b-c]) }; a.b-c: A;", "f(yy1, yyloc1)"),
        ("s: A { $<t>$ = $<a<b>>1 };", "yyval = yy1"),
        ("s: A { f('$1 }', \"@1\") # $9 }\n};", "f('$1 }', \"@1\") # $9 }"),
        (
            's: A { f"$1 {$1!r:>{$A}} {@1.line}" };',
            'f"$1 {yy1!r:>{yy1}} {yyloc1.line}"',
        ),
        ("s: A { $$ = not$1 };", "yyval = not yy1"),
        ("s: A { $$ = m @ n @other, @A };", "yyval = m @ n @other, yyloc1"),
        ("s: A {\n @A\n def f(): pass\n };", "@A\ndef f(): pass"),
        ("s: A {\n def f(): yield $1\n return\n };", "def f(): yield yy1\nreturn"),
        ("s: A* B? { f($A, $B) };", "f(yy1, yy2)"),
    ],
)
def test_references(rule, code):
    assert step(rule, 1)[0] == code


@pytest.mark.parametrize("action", ["{}", "{ ; }", "{ /* don't */ }"])
def test_empty_actions(action):
    assert as_written(f"%%\ns: 'a' {action};").rules[1].semantics is None


def test_names_in_any_script():
    text = "%token ЧИСЛО 数\n%%\nвыражение: 式[左] ЧИСЛО नाम { $$ = $左 + $ЧИСЛО }; 式: 数; नाम: 'я';"
    grammar = as_written(text)
    assert rule_texts(grammar) == ["выражение: 式 ЧИСЛО नाम", "式: 数", "नाम: 'я'"]
    assert grammar.rules[1].semantics.steps[0].code.text == "yyval = yy1 + yy2"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("%left MINUS\n%%\ns: 'a' %prec MINSU;", "3:14: MINSU has no precedence"),
        ('%token A "x" B "x"\n%%\ns: A B;', '1:16: "x" is already the alias of A'),
        ("%type <t> ghost\n%%\ns: 'a';", "1:11: ghost has a %type, but"),
        ("%define api.pure full\n%%\ns: 'a';", "1:9: %define api.pure has no effect"),
        (
            "%expect 1\n%expect 2\n%%\ns: 'a';",
            "2:1: this replaces the %expect of line 1",
        ),
        ("%%\ne: e + e | 'n';", "2:6: this + is a suffix of e, not a token"),
        ("%%\ns: 'a'; f(X): X;", "2:9: f(X) is never used"),
        ("%%\ns: 'a'; %inline o: 'b';", "2:17: o is never used"),
    ],
)
def test_warnings(text, expected):
    (warning,) = warnings_of(text)
    assert warning.startswith(expected)


@pytest.mark.parametrize(
    ("name", "rules"),
    [("postgres", 3402), ("plpgsql", 253), ("yosys", 739), ("awk", 187), ("jq", 168)],
)
def test_real_grammars(name, rules):
    text = shared(f"corpus/{name}.y").read_text(encoding="utf-8")
    assert len(as_written(text).rules) == rules
