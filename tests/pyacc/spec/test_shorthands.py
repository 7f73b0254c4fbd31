"""EBNF, parameterised rules and %inline: the rules they become, and their values."""

import random

import pytest

import pyacc
from tests.support.reading import as_written, letters, rule_texts, value_of
from tests.support.tools import examples


def rules(text):
    return rule_texts(as_written(f"%token NUM\n%%\n{text}"))


def value(text, sentence, **options):
    return value_of(f"%token NUM\n%%\n{text}", sentence, **options)


def test_helpers_are_named_as_written_and_come_after_the_users_rules():
    assert rules("s: (',' t)* ; t: NUM+ ;") == [
        "s: (',' t)*",
        "t: NUM+",
        "(',' t): ',' t",
        "(',' t)*: %empty",
        "(',' t)*: (',' t)* (',' t)",
        "NUM+: NUM",
        "NUM+: NUM+ NUM",
    ]


def test_identical_helpers_are_shared():
    text = "s: NUM* ('a' NUM { f($2) }) 'x' | list(NUM) ('a' (NUM) { f($2) }) 'y';"
    first, second = as_written(f"%token NUM\n%%\n{text}").rules[1:3]
    assert first.rhs[:2] == second.rhs[:2]


def test_groups_with_different_actions_stay_apart():
    assert rules("s: ('a' { f() }) ('a' { g() });")[0] == "s: ('a') ('a')#2"


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("s: NUM(',' NUM);", "s: NUM (',' NUM)"),
        ("s: list (',' NUM); list: NUM;", "s: list (',' NUM)"),
        ("s: list(list); list: NUM;", "s: list(list)"),
        ("s: option (NUM);", "s: option(NUM)"),
    ],
)
def test_a_bracket_after_a_symbol_starts_a_group(text, first):
    assert rules(text)[0] == first


@pytest.mark.parametrize("method", ["lalr", "ll1"])
@pytest.mark.parametrize(
    ("body", "sentence", "expected"),
    [
        ("NUM?", "", None),
        ("NUM?", "1", 1),
        ("NUM*", "", []),
        ("NUM*", "123", [1, 2, 3]),
        ("NUM+", "12", [1, 2]),
        ("('a' | NUM)+", "a1", ["a", 1]),
        ("('a' NUM)*", "a1a2", [["a", 1], ["a", 2]]),
        ("('a' NUM | %empty)", "", None),
        ("('a' NUM { $$ = -$NUM })*", "a1a2", [-1, -2]),
        ("('a' { $$ = 5 } NUM { $$ = $2 + $3 })?", "a1", 6),
        ("('a' { pass } NUM)", "a1", ["a", 1]),
        ("('(' NUM* ')' { $$ = $2 })*", "(12)()", [[1, 2], []]),
        ("option(NUM)", "1", 1),
        ("ioption(NUM)", "", None),
        ("boption('a')", "a", True),
        ("boption('a')", "", False),
        ("loption(NUM+)", "", []),
        ("nonempty_list(NUM)", "12", [1, 2]),
        ("separated_list(',', NUM)", "", []),
        ("separated_list(',', NUM)", "1,2,3", [1, 2, 3]),
        ("separated_nonempty_list(',' | ';', 'a' NUM)", "a1;a2", [["a", 1], ["a", 2]]),
        ("pair('a', NUM)", "a1", ("a", 1)),
        ("separated_pair(NUM, ':', NUM)", "1:2", (1, 2)),
        ("preceded('a', NUM)", "a1", 1),
        ("terminated(NUM, 'a')*", "1a2a", [1, 2]),
        ("delimited('(', preceded('a', NUM+), ')')", "(a12)", [1, 2]),
    ],
)
def test_values(body, sentence, expected, method):
    assert value(f"s: {body};", sentence, method=method) == expected


def test_each_parse_has_lists_of_its_own():
    parser = pyacc.load("%token NUM\n%%\ns: NUM*;")
    assert [parser.parse(letters(text)) for text in ("1", "2")] == [[1], [2]]


def test_a_long_list():
    assert len(value("s: separated_list(',', NUM);", "1," * 100_000 + "1")) == 100_001


@pytest.mark.parametrize(
    "text",
    [
        "%rule twice(X): X[a] X[b] { $$ = $a + $b } ;\n%%\ns: twice(twice(NUM));",
        "%%\n%rule twice(X) <t>: X X { $$ = $1 + $2 }\ns: twice(twice(NUM))",
        "%%\ns: sum(NUM); sum(X): X; sum(Y): sum(Y) Y { $$ += $Y };",
        "%%\ns: apply(list, NUM) { $$ = sum($1) }; apply(F, X): F(X);",
        "%%\ns: list(NUM); list(X): X* { $$ = sum($X) };",
    ],
)
def test_parameterised_rules(text):
    assert value_of(f"%token NUM\n{text}", "1234") == 10


OPERATORS = """%token NUM
%left '+' '-'
%left '*'
%precedence SIGN
%%
e: e op e { $$ = f"({$1}{$op}{$3})" } | sign e { $$ = f"({$1}{$2})" } | NUM;
%inline op: additive | '*' { $$ = "x" };
%rule %inline additive: '+' | '-';
%inline sign: '-' %prec SIGN;
"""


def test_inlined_operators_bring_their_precedence():
    warnings = []
    parser = pyacc.load(OPERATORS, on_warning=warnings.append)
    assert parser.parse(letters("-1*2-3*4+5")) == "((((-1)x2)-(3x4))+5)"
    assert warnings == []


def test_copies_of_a_host_share_its_midrule_action():
    assert rules("s: { f() } o; %inline o: 'a' | 'b';") == [
        *("$@1: %empty", "s: $@1 'a'", "s: $@1 'b'")
    ]


def test_a_midrule_action_finds_its_operands_after_inlining():
    text = "s: NUM ioption('a') NUM { $$ = $1, $2, $3 } 'z' { $$ = $4 };"
    assert value(text, "12z") == (1, None, 2)
    assert value(text, "1a2z") == (1, "a", 2)


SCANNER = "%%\n[a-z] { return yytext }\n"


def random_layers(rng):
    """Rules that use only later ones, and a sentence; `%inline` may go before any."""
    fresh = iter("abcdefghijklmnopqrstuvwxyz")
    bodies, sentences = {}, {}
    for name in "DCBA":
        symbols = [rng.choice([None, *bodies]) for _ in range(rng.randint(0, 3))]
        symbols = [symbol or next(fresh) for symbol in symbols]
        sentences[name] = "".join(sentences.get(s, s) for s in symbols)
        picks = [f"${n}" for n in range(1, len(symbols) + 1) if rng.random() < 0.8]
        if sentences[name]:
            picks += ["@$.start", "@$.end"]
        for n, symbol in enumerate(symbols, 1):
            picks += [f"@{n}.start", f"@{n}.end"] * bool(sentences.get(symbol, symbol))
        action = f"{{ $$ = [{name!r}, $$, {', '.join(picks)}] }}"
        written = " ".join(s if s.isupper() else f"'{s}'" for s in symbols)
        bodies[name] = f"{name}: {written} {action * (rng.random() < 0.7)};"
    return list(bodies.values())[::-1], sentences["A"]


def test_inlining_changes_no_value_and_no_location():
    rng = random.Random(7)
    for _ in range(examples(40)):
        (top, *others), sentence = random_layers(rng)
        inlined = [rng.choice(("", "%inline ", "%inline ")) + rule for rule in others]
        plain, changed = (
            pyacc.load(
                "\n".join(["%%", top, *layers]),
                lexer=SCANNER,
                on_warning=lambda warning: None,
            ).parse(sentence)
            for layers in (others, inlined)
        )
        assert changed == plain, (top, inlined)
