"""trace, show forest, show class -k and run --all."""

import random
from itertools import product

import pytest

from pyacc._tables.lr.lrk import lr_k_clash
from pyacc._views.trace.methods import trace_table
from pyacc._views.trace.tokens import split_input
from tests.support.books import pyacc_on_fixture  # noqa: F401
from tests.support.glr import expecting, load, table_of
from tests.support.grammars import random_grammar
from tests.support.tools import examples

SUM = "E -> E + E | n"
TWO_AHEAD = "S -> A a b | B a c; A -> x; B -> x"


def test_a_trace_agrees_with_the_generated_parser():
    outcomes = set()
    for seed in range(examples(20)):
        rng = random.Random(seed)
        grammar = random_grammar(rng, precedence=seed % 2, errors=seed % 3, size=3)
        ranks = rng.sample(range(1, 30), len(grammar.rules))

        def action(number, rule, ranks=ranks):
            return f"%dprec {ranks[number - 1]} {{ yyextra.append({number}) }}"

        text = grammar.text(action)
        parser, table = load(text), table_of(expecting(text))
        for word in grammar.inputs(rng, 12):
            reduced, errors, finished = [], [], True
            try:
                parser.parse(word, extra=reduced, on_error=errors.append)
            except parser.ParseError:
                finished = False
            trace = trace_table(table, split_input(table.grammar, word))
            assert trace.accepted == (not errors), (text, word)
            outcomes.add((trace.accepted, trace.finished))
            if trace.accepted:
                assert list(trace.rules) == reduced, (text, word)
            elif not any("ambiguous" in error.message for error in errors):
                said = [(f.message, trace.place(f).column) for f in trace.faults]
                assert said == [(e.message, e.column or 1) for e in errors], (
                    text,
                    word,
                )
                assert trace.finished == finished, (text, word)
    assert len(outcomes) == 3


def test_a_trace_shows_stacks_that_split_merge_and_die(pyacc_on):
    steps = pyacc_on(SUM, "trace G -e n+n+n --method glr --format json").json["steps"]
    actions = [step["action"] for step in steps]
    assert actions[5] == "split: shift 3, and reduce 1"
    assert steps[9]["stack"] == "0 { E 1 + 3 E 4 + | E 1 + } 3"
    assert actions[-2].endswith("merge, as another stack has this E")
    assert actions[-1].startswith("error: syntax is ambiguous")
    result = pyacc_on(TWO_AHEAD, "trace G -e xac --method glr")
    assert "no action: it dies" in result.out and "accepted" in result.out


def test_the_report_has_the_splits_and_both_trees(pyacc_on):
    page = pyacc_on(SUM, "report G -e n+n+n --method glr -o -").out
    assert "split: shift 3, and reduce 1" in page
    assert (
        page.count("<svg")
        == pyacc_on(SUM, "report G -e n+n+n -o -").out.count("<svg") + 1
    )


def test_a_forest_has_each_phrase_once(pyacc_on):
    data = pyacc_on(SUM, "show forest G -e n+n+n+n --format json").json
    phrases = [node for node in data["nodes"] if "alternatives" in node]
    assert (data["count"], len(phrases)) == (5, 10)
    assert [len(phrases[0]["alternatives"]), phrases[0]["end"]] == [3, 7]
    assert pyacc_on(SUM, "show forest G -e n+n+n --format dot").out.count("dashed") == 2


@pytest.mark.parametrize(
    ("text", "word", "verdict"),
    [
        (TWO_AHEAD, "xac", "1 tree"),
        ("S -> S | a", "a", "infinitely many trees"),
        (
            SUM,
            "+".join("n" * 55),
            "451,959,718,027,953,471,447,609,509,424 trees; with",
        ),
    ],
    ids=["one", "cyclic", "large"],
)
def test_a_forest_is_counted(pyacc_on, text, word, verdict):
    assert verdict in pyacc_on(text, f"show forest G -e {word}").out


def test_a_forest_of_bad_input_is_an_error(pyacc_on):
    result = pyacc_on(SUM, "show forest G -e n++n")
    assert result.out == "" and "1:3: error: unexpected '+', expected n" in result.err
    result = pyacc_on(SUM, "show forest G -e n?")
    assert result.out == "" and "1:2: error: '?' is not a terminal" in result.err


def test_run_prints_every_value(pyacc_on):
    text = "%%\ne: e '-' e { $$ = $1 - $3 } | 'n' { $$ = 1 };"
    assert sorted(pyacc_on(text, "run G -e n-n-n --all").out.split()) == ["-1", "1"]
    assert "--all needs a GLR" in pyacc_on(text, "run G -e n --all --method slr").err


def test_advice_names_glr_only_where_lookahead_would_do(pyacc_on):
    assert "--method glr" in pyacc_on(TWO_AHEAD, "check G").err
    assert "GLR" not in pyacc_on(SUM, "check G").err


@pytest.mark.parametrize("needed", [2, 3, 4])
def test_the_class_of_a_grammar_that_needs_k_tokens(pyacc_on, needed):
    text = TWO_AHEAD.replace("a", "a " * (needed - 1))
    for k in needed - 1, needed:
        data = pyacc_on(text, f"show class G -k {k} --format json").json
        assert data["methods"][f"lr{k}"] == (k == needed)
        if k < needed:
            clash = f"on {' '.join('a' * k)}: reduce A -> x, or reduce B -> x"
            assert clash in data["reasons"][f"lr{k}"]


def violates_lr(grammar, k, longest):
    """Knuth's definition, on the right-sentential forms up to some length."""
    handles, seen = {}, set()
    forms = [(("S", *"$" * k), 1, 0)]  # with the end of the handle, and its rule
    for form, end, number in forms:
        handles.setdefault(form, set()).add((end, number))
        at = max((n for n, s in enumerate(form) if s.isupper()), default=None)
        for number, rule in enumerate(grammar.rules, 1) if at is not None else ():
            new = (*form[:at], *rule.rhs, *form[at + 1 :]), at + len(rule.rhs), number
            if rule.lhs == form[at] and len(new[0]) <= longest + k and new not in seen:
                seen.add(new)
                forms.append(new)
    known = {}
    for form, end, number in forms:
        known.setdefault(form[: end + k], set()).add((end, number))
    return any(
        known.get(form[: end + k], own) != own or len(own) > 1
        for form, own in handles.items()
        for end in range(min(own)[0] + 1)
        if not any(symbol.isupper() for symbol in form[end:])
    )


def test_lr_k_is_decided_as_it_is_defined():
    seen = set()
    for seed, k in product(range(examples(150)), (1, 2)):
        grammar = random_grammar(random.Random(seed), size=2)
        table = table_of(grammar.text())
        if table.conflicts and len(grammar.rules) < 5:
            clash = lr_k_clash(table, k)
            lengths = (6, 9, 12, 15) if clash else (9,)
            is_violated = any(violates_lr(grammar, k, n) for n in lengths)
            assert bool(clash) == is_violated, (grammar.text(), k)
            seen.add(bool(clash))
    assert seen == {True, False}


def test_a_forest_says_that_it_asks_no_predicate(pyacc_on):
    shown = pyacc_on("%%\ns: %?{ False } 'x' | 'x';", "show forest G -e x")
    assert "2 trees" in shown.out and "takes predicates to be true" in shown.err
