"""What a GLR parser does with actions, %dprec, %merge, predicates and errors."""

import copy
from contextlib import suppress
from math import comb

import pytest

import pyacc
from tests.support.glr import load
from tests.support.parsers import SCANNER, messages

# It takes three tokens to tell an `a` from a `b`.
LATE = """%%
list : %empty | list s ;
s : a 'y' 'y' '1' { yyextra.append("s1") } | b 'y' 'y' '2' { yyextra.append("s2") }
  | error ';' { yyextra.append("error") } ;
a : 'x' { yyextra.append("a") } ;
b : 'x' { yyextra.append("b") } ;
"""
SUM = "%%\ne: e '+' e {} {{ $$ = f'({{$1}}+{{$3}})' }} | 'n';\n"


def events(parser, text):
    found = []
    parser.parse(text, extra=found, on_error=lambda error: found.append(str(error)))
    return found


def test_actions_wait_until_one_stack_is_left(engine):
    found, parser = [], load(LATE)
    pushed = parser.PushParser(extra=found)
    for letter in "xyy":
        pushed.feed(letter)
    assert (found, pushed.expected()) == ([], ["1", "2"])
    pushed.feed("2")
    assert found == ["b", "s2"]
    assert events(parser, "xyy1xyy2") == ["a", "s1", "b", "s2"]


def test_recovery_runs_no_action_of_what_it_drops(engine):
    assert events(load(LATE), "xyy1 xyyy; xyy2") == [
        *("a", "s1", "1:9: unexpected 'y', expected '1' or '2'"),
        *("error", "b", "s2"),
    ]


@pytest.mark.parametrize("order", ["a 'y' 'z' | b 'y' c", "b 'y' c | a 'y' 'z'"])
def test_the_stack_that_loses_least_recovers(order):
    parser = load(
        f"%%\ns: {order};\na: 'x'; b: 'x' {{ $$ = 'b' }}; c: 'w' | error ';';"
    )
    assert parser.parse("xy;", on_error=id) == "b"


def test_the_place_of_error_covers_what_was_dropped():
    parser = load(LATE.replace('"error"', "(@1.column, @1.end_column)"))
    assert events(parser, "xyy1 xyyyy;")[-1] == (6, 11)


@pytest.mark.parametrize(
    ("jump", "outcome"), [("YYERROR", "recovered"), ("YYACCEPT", "x")]
)
def test_an_action_that_was_put_off_can_jump(jump, outcome):
    parser = load(
        "%%\ns: a 'y' '1' ';' | b 'y' '2' ';' | error ';' { $$ = 'recovered' };\n"
        f"a: 'x' {{ {jump} }}; b: 'x';"
    )
    assert parser.parse("xy1;", on_error=id) == outcome


def test_an_action_sees_its_own_lookahead_and_what_lies_below_it():
    parser = load(
        "%%\ns: 'p' a { $$ = $1 + $2 } 'y' '1' { $$ = $3 } | 'p' b 'y' '2';\n"
        "a: 'x' { $$ = $0 + yychar }; b: 'x';"
    )
    assert parser.parse("pxy1") == "ppy"


def test_code_may_read_the_lookahead():
    parser = load(
        "%%\ns: a 'y' '1' | b 'y' '2'; b: 'x';\n"
        "a: 'x' { if yychar == 'y': $$ = ahead() };\n"
        "%%\ndef ahead(): return yychar\ndef yyerror(message): print(yychar)"
    )
    assert parser.parse("xy1") == "y"


@pytest.mark.parametrize("mention", ["", "yychar; ", "yyclearin; "])
def test_no_token_is_read_twice_after_a_late_jump(mention):
    parser = load(
        "%%\ns: a 'y' '1' ';' | b 'y' '2' ';' | error ';' { $$ = 'recovered' }\n"
        f" | error 'y' ';'; a: 'x' {{ {mention}YYERROR }}; b: 'x';"
    )
    assert parser.parse("xy1;", on_error=id) == "recovered"


@pytest.mark.parametrize("tail", ["", " | 'p' 'x' 'z'"], ids=["at once", "read ahead"])
def test_an_action_that_was_put_off_complains_at_its_own_place(tail, engine):
    rules = f"c: 'p' 'x' {{ yyextra(yyerror) }}{tail};"
    single = load(f"%%\ns: c 'y'* '1'; {rules}")
    split = load(f"%%\ns: a c 'y'* '1' {{ $$ = $2 }} | b c 'y'* '2'; a:; b:; {rules}")
    text, place = "p\nx\ny\ny\ny\n1", f"{3 if tail else 2}:1"
    for parse in single.parse, split.parse, lambda *a, **k: [*split.parse_all(*a, **k)]:
        with pytest.raises(Exception, match=f"^{place}: no$"):
            parse(text, extra=lambda yyerror: yyerror("no"))
        with pytest.raises(ZeroDivisionError) as caught:
            parse(text, extra=lambda yyerror: 1 / 0)
        assert place in "".join(caught.value.__notes__)


@pytest.mark.parametrize("ranks", ["112", "121", "211"])
def test_the_highest_dprec_wins_in_any_order(ranks):
    rules = (f"'x' %dprec {rank} {{ $$ = {rank} }}" for rank in ranks)
    assert load(f"%%\ns: {' | '.join(rules)};").parse("x") == 2


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("%dprec 1", ""),
        ("%dprec 1", "%dprec 1"),
        ("%merge <min>", ""),
        ("%merge <min>", "%merge <max>"),
    ],
)
def test_marks_that_do_not_match_settle_nothing(one, other):
    parser = load(f"%%\ns: 'x' {one} | 'x' {other};")
    with pytest.raises(parser.AmbiguityError):
        parser.parse("x")


def test_merging_is_polynomial_and_runs_each_action_once():
    parser = load(
        "%{\nimport operator\n%}\n%%\n"
        "e: e '+' e %merge <operator.add> { $$ = $1 * $3 }\n"
        " | 'n' { $$ = 1; yyextra.append(@1.start) };"
    )
    leaves = []
    assert parser.parse("+".join("n" * 30), extra=leaves) == comb(58, 29) // 30
    assert leaves == [*range(0, 60, 2)]


def test_a_merge_function_may_come_last_and_have_a_name_of_the_run_time():
    text = SUM.format("%merge <len>") + "%%\ndef len(a, b): return f'{a} or {b}'"
    assert load(text).parse("n+n+n") == "((n+n)+n) or (n+(n+n))"


def test_readings_do_not_share_the_lists_that_they_append_to():
    parser = load(
        "%{\ndef both(a, b): return a + b\n%}\n%%\n"
        "s: 'a'* 'a'* %merge <both> { $$ = [(len($1), len($2))] };"
    )
    assert sorted(parser.parse("aaa")) == [(0, 3), (1, 2), (2, 1), (3, 0)]


def test_a_shared_mid_rule_action_runs_for_each_context():
    parser = load(
        "%{\ndef both(a, b): return a + b\n%}\n%%\n"
        "s: p p { $$ = $2 } '.' %merge <both> { $$ = [$3] };\n"
        "p: 'a' | 'a' 'a' { $$ = 'aa' };"
    )
    assert sorted(parser.parse("aaa.")) == ["a", "aa"]


@pytest.mark.parametrize("place", ["%?{{ {} }} 'w' 'x'", "'w' 'x' %?{{ {} }}"])
@pytest.mark.parametrize("location", ["", "; @$"])
def test_a_predicate_chooses_among_stacks(place, location):
    parser = load(
        f"%%\ns: new {{ $$ = 'new'{location} }} | old {{ $$ = 'old' }};\n"
        f"new: {place.format('yyextra == 2')}; old: {place.format('yyextra == 1')};"
    )
    assert [parser.parse("wx", extra=n) for n in (1, 2)] == ["old", "new"]
    assert [*parser.parse_all("wx", extra=1)] == ["old"]
    with pytest.raises(parser.ParseError, match="unexpected"):
        parser.parse("wx", extra=3)


@pytest.mark.parametrize("test", ["$2 == 'aa'", "@2.end - @2.start == 2"])
@pytest.mark.parametrize("body", ["p p %?{{ {} }} '.'", "p p '.' %?{{ {} }}"])
def test_a_predicate_judges_each_way_to_its_place(test, body):
    parser = load(
        f"%%\ns: {body.format(test)};\n"
        "p: 'a' { yyextra.append(1) } | 'a' 'a' { $$ = 'aa'; yyextra.append(2) };"
    )
    ran = []
    assert parser.parse("aaa.", extra=ran) == "a"
    assert ran.count(2) == 1
    assert parser.parse_all("aaa.", extra=[]).count() == 1


def test_a_predicate_works_in_a_plain_parser_too():
    parser = pyacc.load("%%\ns: 'a' %?{ yyextra } 'b';")
    assert parser.parse("ab", extra=True) == "a"
    with pytest.raises(parser.ParseError):
        parser.parse("ab", extra=False)


def test_nothing_recurses_on_the_input():
    parser = load(
        "%%\ns: a '1' | b '2';\n"
        "a: 'x' a { $$ = $2 + 1 } | 'y' { $$ = 0 }; b: 'x' b | 'y';"
    )
    text = "x" * 5000 + "y1"
    assert [parser.parse(text)] == [*parser.parse_all(text)] == [5000]


def test_a_copy_of_a_split_parse_goes_on_by_itself():
    parser = load(
        "%%\ns: 'p'* a 'y' '1' { $1.append($2) } | 'p'* b 'y' '2' { $1.append($2) };\n"
        "a: 'x' %?{ True } | 'z'; b: 'x' { $$ = 'b' };"
    )
    pushed = parser.PushParser()
    for letter in "pxy":
        pushed.feed(letter, letter)
    twin = copy.copy(pushed)
    pushed.feed("1")
    twin.feed("2")
    assert (pushed.finish(), twin.finish()) == (["p", "x"], ["p", "b"])


def test_trees_have_no_node_for_ebnf_and_one_for_a_merge():
    parser = load(
        "%%\ns: 'a'* b 'y' '1' | 'a'* c 'y' '2' | d %merge <f> { pass } | e %merge <f>;\n"
        "b: 'x'; c: 'x'; d: 'z'; e: 'z';",
        tree=True,
    )
    assert str(parser.parse("aaxy2")).split() == [
        "s",
        "'a'",
        "'a'",
        "c",
        "'x'",
        "'y'",
        "'2'",
    ]
    merged = parser.parse("z")
    assert merged.name == "<f>"
    assert sorted(s.children[0].name for s in merged.children) == ["d", "e"]


def test_typed_nodes_get_their_places():
    parser = load(
        "%token NUM\n%%\ne: e[left] '-' e[right] -> Minus | NUM[n] -> Number;",
        lexer=SCANNER,
    )
    trees = parser.parse_all("1 - 2 - 3")
    assert {(t.left.location.end, t.right.location.start) for t in trees} == {
        (1, 4),
        (5, 8),
    }


def test_a_keyword_falls_back_while_the_stack_is_split():
    parser = load(
        "%fallback 'i' 'k'\n%%\ns: a 'y' 'i' | b 'y' 'z' | 'k';\n"
        "a: 'x' { $$ = 'a' }; b: 'x';"
    )
    assert parser.parse("xyk") == "a"


def test_parameters_and_the_initial_action():
    parser = load(
        "%parse-param {base: int}\n%initial-action { $$ = base + 1 }\n%%\n"
        "s: 'x' %dprec 2 { $$ = $0 } | 'x' %dprec 1 { $$ = base };"
    )
    assert parser.parse("x", base=1) == 2
    assert sorted(parser.parse_all("x", base=1)) == [1, 2]


def test_with_lac_no_action_runs_for_a_wrong_token():
    text = "%%\ns: t '.' | '(' t ')'; t: a 'y' | b 'y' 'z'; a: 'x' { yyextra.append(1) }; b: 'x';"
    parser, ran = load("%define parse.lac full\n" + text), []
    with pytest.raises(parser.ParseError, match="expected '.' or 'z'"):
        parser.parse("xy)", extra=ran)
    assert (ran, parser.parse("xy.", extra=ran), ran) == ([1], "x", [1])


@pytest.mark.parametrize("failure", ["pass", "YYERROR", "YYABORT", "raise KeyError"])
def test_each_value_is_used_or_destroyed_once(failure):
    parser = load(
        "%destructor { yyextra.append($$) } 'p' 'x' 'y' '1' '2' '3' ';' a b q\n%%\n"
        "s: q a 'y' 'y' '1' { yyextra += [$1, $2, $3, $4, $5] }\n"
        " | q b 'y' 'y' '2' { yyextra += [$1, $2, $3, $4, $5] }\n"
        " | q c '3' { yyextra += [$1, $3] } | q d '3' { yyextra += [$1, $3] }\n"
        " | error ';' { yyextra.append($2) };\n"
        "q: 'p'; a: 'x'; c: 'x' 'y' 'y'; d: 'x' 'y' 'y';\n"
        f"b: 'x' {{\n if {failure != 'pass'}: yyextra.append($1)\n {failure}\n}};"
    )
    for text in "pxyy1", "pxyy2", "pxyy3", "pxyyy", "pxyy", "pxyyy;":
        seen = []
        with suppress(parser.ParseError, KeyError):
            parser.parse(zip(text, range(9), strict=False), extra=seen)
        assert sorted(seen) == [*range(len(text))], text


@pytest.mark.parametrize("cut", ["YYABORT", "print(yychar); raise KeyError"])
def test_a_merge_that_is_cut_short_destroys_what_it_has(cut):
    parser = load(
        "%destructor { yyextra.append($$) } m 'y'\n%%\ns: m 'y';\n"
        f"m: %merge <max> {{ $$ = 'first' }} | c %merge <max>; c: {{ {cut} }};"
    )
    seen = []
    with pytest.raises((parser.ParseError, KeyError)):
        parser.parse("y", extra=seen)
    assert seen == ["y", "first"]


def test_what_a_predicate_has_had_built_is_destroyed_in_place_of_its_tokens():
    parser = load(
        "%destructor { yyextra.append($$) } 'x' c\n%%\n"
        "s: a c %?{ $2 } 'y' 'y' | b c 'y' 'z'; a:; b:; c: 'x' { $$ = 'made' };"
    )
    seen = []
    with pytest.raises(parser.ParseError):
        parser.parse("xyx", extra=seen)
    assert seen == ["made", "x"]  # the last token


def test_the_debugging_trace_tells_of_splits(capsys):
    events(load(LATE, debug=True), "xyy2")
    steps = capsys.readouterr().err
    assert steps.index("split in") < steps.index("one stack is") < steps.index("b: 'x'")
    assert "shift '2', go to" in steps


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("%%\ns: 'a' %dprec 0;", "2:8: error: %dprec needs a number above 0"),
        ("%%\ns: 'a' %dprec 1 %dprec 2;", "2:17: error: a rule can have only one"),
        ("%%\ns: 'a' %merge <a b>;", "2:15: error: %merge needs the name of"),
        ("%%\ns: 'a' %merge <pick>;", "2:8: warning: nothing defines the name pick"),
        ("%%\ns: 'a' %?{ x = 1 };", "2:10: error: a predicate must be one Python"),
        ("%%\ns: 'a' %?{ };", "2:10: error: a predicate must be one Python"),
        ("%%\ns: 'a' %?{ $0 };", "2:11: error: in a GLR parser, a predicate cannot"),
        ("%%\ns: i %?{ 1 }; %inline i: 'a' { print() };", "2:9: error: in a GLR"),
        ("%%\ns: 'a' { YYBACKUP('a', 1) };", "2:10: error: a GLR parser cannot have"),
        ("%%\ns: 'a' { yychar = 'a' };", "2:10: error: a GLR parser cannot have"),
        ("%%\ns: 'a' { print(yychar); yylval = 1 };", "2:25: error: a GLR parser"),
        ("%%\ns: 'a';\n%%\ndef f():\n yychar = 0", "5:2: error: a GLR parser cannot"),
        ("%%\ns: 'a' t; t: 'b' { $0 = 1 };", "2:19: error: a GLR parser cannot have"),
        ("%define parse.repair\n%%\ns: 'a';", "1:9: error: repair needs a determ"),
    ],
)
def test_what_is_refused(text, expected):
    (message,) = messages(text, method="glr")
    assert message.startswith(expected)


def test_marks_are_idle_in_other_parsers():
    text = "%%\ns: 'a' %dprec 1;"
    assert messages(text) == ["2:8: warning: %dprec affects only GLR parsers"]
    assert messages(text, method="glr") == []
