import pytest

import pyacc
from pyacc._explain import explain

DANGLING_ELSE = """\
%token IF THEN ELSE ID
%%
s : IF ID THEN s
  | IF ID THEN s ELSE s
  | ID ;
"""
MERGED = """\
%%
s : 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' ;
x : 'e' ;
y : 'e' ;
"""
# It goes round only where default reductions stand in for an error.
BY_DEFAULT = "%%\ns : a 'x' | b 'y' ;\na : b | 'n' ;\nb : a ;"
TWO_KINDS = "%%\ne : e '+' e | a | b ;\na : 'x' ;\nb : 'x' | 'y' ;\n"


def diagnostics(text, **options):
    return pyacc.check(text, "g.y", **options).diagnostics


def messages(text, severity, **options):
    return [d.message for d in diagnostics(text, **options) if d.severity == severity]


def advice(text, **options):
    found = diagnostics(text, **options)
    return [d.notes[-1].message for d in found if " on " in d.message]


def test_a_whole_message():
    (warning,) = diagnostics(DANGLING_ELSE)
    assert str(warning).splitlines() == [
        "g.y:3:5: warning: shift/reduce conflict on ELSE [-Wconflicts-sr]",
        "    3 | s : IF ID THEN s",
        "      |     ^~~~~~~~~~~~",
        "  note: these compete, and the parser shifts:",
        "    shift   s: IF ID THEN s • ELSE s  line 4",
        "    reduce  s: IF ID THEN s •         line 3",
        "  note: shortest input: IF ID THEN ID • ELSE",
        "  note: the grammar is ambiguous: IF ID THEN IF ID THEN ID • ELSE ID has two trees",
        "    shift   IF ID THEN IF ID THEN s • ELSE s",
        "                       └──────── s ────────┘",
        "            └───────────── s ──────────────┘",
        "    reduce  IF ID THEN IF ID THEN s • ELSE s",
        "                       └──── s ─────┘",
        "            └───────────── s ──────────────┘",
        "  note: to settle it, add before the rules",
        "      %precedence THEN",
        "      %precedence ELSE",
    ]


def test_operators_are_ranked_as_in_arithmetic():
    text = "%%\ne : e '^' e | e '*' e | e '+' e | e '-' e\n  | '-' e | 'n' ;"
    *binary, unary = advice(text)
    lines = (
        "to settle it, add before the rules\n  %left '+' '-'\n  %left '*'\n  %right '^'"
    )
    assert binary == [lines] * 4
    assert (
        unary
        == f"{lines}\n  %precedence UNARY\nand add to the rule on line 3\n  %prec UNARY"
    )


@pytest.mark.parametrize(
    ("operator", "edit"),
    [
        ("+", "add before line 1\n  %left '+'"),
        ("/", "extend line 1 with\n  '/'"),
        ("^", "add after line 1\n  %right '^'"),
    ],
)
def test_a_new_operator_finds_its_place(operator, edit):
    text = f"%left '*'\n%%\ne : e '*' e | e '{operator}' e | 'n' ;"
    assert set(advice(text)) == {f"to settle it, {edit}"}


def test_operators_behind_a_nonterminal_are_brought_out():
    rules = "%%\ne : e op e | 'n' ;\n{}op : '*' | '+' ;"
    (said,) = advice(rules.format(""))
    assert "%inline before the rules of op" in said
    assert said.endswith("\n  %left '+'\n  %left '*'")
    assert not diagnostics("%left '+'\n%left '*'\n" + rules.format("%inline "))


def test_the_weakest_method_that_will_do_is_named():
    assert advice(MERGED)[0].startswith("--method ielr has no such conflict")
    assert not diagnostics(MERGED, method="ielr")
    pointers = "%%\ns : l '=' r | r ;\nl : '*' r | 'i' ;\nr : l ;"
    (warning,) = diagnostics(pointers, method="slr")
    assert "but never before '='" in str(warning)
    assert "--method lalr has no such conflict" in str(warning)
    assert "--method slr" in advice("%%\ns : 'a' | 'a' 'b' ;", method="lr0")[0]


@pytest.mark.parametrize(
    ("rules", "edit", "edited"),
    [
        (
            "s : { pass } 'a' 'b' | 'a' 'c' ;",
            "move the action on line 2 to the end of its rule",
            "s : 'a' 'b' { pass } | 'a' 'c' ;",
        ),
        (
            "s : 'a'? 'a' ;",
            "write each rule that has 'a'? once without it and once with 'a'",
            "s : 'a' | 'a' 'a' ;",
        ),
        (
            "s : 'm'* 'a' 'b' | 'a' 'c' ;",
            "make 'm'* non-empty, and write each rule with it and without it",
            "s : 'm'+ 'a' 'b' | 'a' 'b' | 'a' 'c' ;",
        ),
    ],
)
def test_helpers_are_spoken_of_as_the_user_wrote_them(rules, edit, edited):
    (said,) = advice(f"%%\n{rules}")
    assert said.endswith(edit)
    assert "$@" not in "".join(map(str, diagnostics(f"%%\n{rules}")))
    assert not diagnostics(f"%%\n{edited}")


def test_several_early_reductions_are_put_off_together():
    text = "%%\ns : 'a' 'b'\n  | { pass } 'a' 'c'\n  | { print() } 'a' 'd' ;"
    assert advice(text)[0].endswith(
        "move the action on line 3 to the end of its rule "
        "and move the action on line 4 to the end of its rule"
    )


def test_the_use_of_a_helper_that_is_at_fault_is_the_one_shown():
    (warning,) = diagnostics("%%\ns : 'x' 'a'? 'b'\n  | 'y' 'a'? 'a' ;")
    assert warning.line == 3
    assert "an empty 'a'? in s: 'y' 'a'? 'a' " in str(warning)


def test_examples_do_not_show_how_a_start_symbol_is_selected():
    (warning,) = diagnostics("%start s e\n%%\ns : 'x' ;\ne : e '+' e | 'n' ;")
    assert "shortest input: 'n' '+' 'n' • '+'" in str(warning)
    assert "$start" not in str(warning)


def test_a_book_grammar_is_not_told_to_use_what_its_notation_lacks():
    said = "".join(advice("S -> A a b | a c | S S\nA -> ε"))
    assert "each rule that has A" in said or "two trees" in said
    assert "%inline" not in said
    assert "%prec " not in said


@pytest.mark.parametrize(
    ("declarations", "errors", "explained"),
    [
        ("", [], {"shift", "reduce"}),
        ("%expect 1\n%expect-rr 2\n", [], set()),
        ("%expect 1\n", ["reduce/reduce conflicts: 2 found, 0 expected"], {"reduce"}),
        ("%expect-rr 2\n", ["shift/reduce conflicts: 1 found, 0 expected"], {"shift"}),
        (
            "%expect 3\n%expect-rr 2\n",
            ["shift/reduce conflicts: 1 found, 3 expected"],
            {"shift"},
        ),
    ],
)
def test_expect(declarations, errors, explained):
    assert messages(declarations + TWO_KINDS, "error") == errors
    warnings = messages(declarations + TWO_KINDS, "warning")
    assert {w.split("/")[0].split()[-1] for w in warnings if " on " in w} == explained


def test_expect_without_a_conflict_is_an_error():
    assert messages("%expect 1\n%%\ns : 'a' ;", "error") == [
        "shift/reduce conflicts: 0 found, 1 expected"
    ]


def test_expect_on_a_rule():
    text = "%%\ne : e '+' e %expect {} | e '*' e | 'n' ;"
    assert [d.column for d in diagnostics(text.format(2))] == [25]
    assert messages(text.format(1), "error") == [
        "shift/reduce conflicts for this rule: 2 found, 1 expected"
    ]


def test_useless_precedence():
    text = "%left '+' '-'\n%right NEG\n%%\ne : e '+' e | '-' 'n' %prec NEG ;"
    assert [(d.line, d.message) for d in diagnostics(text)] == [
        (1, "useless precedence for '-'"),
        (2, "useless precedence for NEG"),
    ]


def test_rules_that_are_never_reduced():
    lost = "this rule is never reduced: it loses every conflict that it is in"
    assert lost in messages(TWO_KINDS, "warning")
    text = "%left 'a'\n%%\ns : x 'a' | 'a' 'a' 'b' ;\nx : 'a' ;"
    assert messages(text, "warning") == [
        "this rule is never reduced: precedence has removed every way to its end"
    ]
    assert messages(text.replace("left", "right"), "warning") == [
        "this rule is never reduced: precedence always decides against it"
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%start s\n%%\nb : a ;\ns : a ;\na : b | 'x' ;", "derives itself"),
        (BY_DEFAULT, "derives itself"),
        ("%left 'x'\n%%\ns : n s 'y' | 'x' ;\nn : %prec 'x' ;", "left-recursive"),
    ],
)
def test_endless_reduction_is_an_error(text, cause):
    with pytest.raises(pyacc.SpecError, match=f"(?s)could reduce forever.*{cause}"):
        pyacc.generate(text)


def test_a_cycle_that_the_parser_never_takes_is_no_error():
    assert not messages("%%\ns : a ;\nb : a ;\na : b | 'x' ;", "error")
    assert not messages(BY_DEFAULT, "error", method="lr1")
    assert not messages("%%\ns : ('a'?)* 'b' ;", "error")


def test_an_ambiguity_is_found_behind_a_ladder_of_operators():
    ladder = "".join(f'e{n} : e{n + 1} | e{n} "op{n}" e{n + 1} ;\n' for n in range(15))
    text = f"""%token ID
%%
item : type name ';' | e0 ';' ;
type : ID ;
name : ID | '(' name ')' ;
{ladder}e15 : operand | e15 '(' e0 ')' ;
operand : ID ;"""
    assert "ambiguous: ID • '(' ID ')' ';' has two trees" in str(diagnostics(text)[0])


def test_an_ambiguity_is_found_on_any_token_of_a_message():
    text = "%%\ns : a 'x' 'p' | b 'x' 'q' | a 'y' | b 'y' ;\na : 'n' ;\nb : 'n' ;"
    assert "ambiguous: 'n' • 'y' has two trees" in str(diagnostics(text)[0])


def test_deep_and_huge_examples_stay_short():
    chain = "".join(f"a{n} : '(' a{n + 1} ')' ;\n" for n in range(1500))
    doubling = "".join(f"a{n} : a{n + 1} a{n + 1} ;\n" for n in range(80))
    for text in (
        f"%%\n{chain}a1500 : a1500 '+' a1500 | 'x' ;",
        f"%%\ne : e '+' e | a0 ;\n{doubling}a80 : 'x' ;",
    ):
        (warning,) = diagnostics(text)
        assert "ambiguous" in str(warning)
        assert len(str(warning)) < 3000


def test_conflicts_past_the_limit_are_counted(monkeypatch):
    monkeypatch.setattr(explain, "MAX_EXPLANATIONS", 2)
    *shown, total = diagnostics("%%\ne : e '+' e | e '*' e | e '/' e | 'n' ;")
    assert (len(shown), total.message) == (2, "9 shift/reduce conflicts in all")
    assert "3 of them are not shown" in str(total)


def test_a_search_that_runs_out_still_gives_both_derivations(monkeypatch):
    monkeypatch.setattr(explain, "MAX_TOTAL_SEARCH_STEPS", 3)
    text = str(diagnostics(DANGLING_ELSE)[0])
    assert "shifting is right for" in text
    assert "reducing is right for IF ID THEN IF ID THEN ID • ELSE ID" in text
    assert "%precedence ELSE" in text
