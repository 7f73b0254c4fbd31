"""Seeded comparisons of the top-down and precedence methods with LR(1), and each other."""

import random
from itertools import product

import pytest

from tests.support.books import languages
from tests.support.grammars import read
from tests.support.methods import (
    METHODS,
    PRECEDENCE,
    TOP_DOWN,
    grown,
    grown_operators,
    kind_of,
    load,
    outcome,
    table_of,
    trace,
    with_actions,
)
from tests.support.tools import examples


def seeds(count, *salt):
    return (random.Random(f"{seed} {salt}") for seed in range(examples(count)))


def assert_agree(text, methods, inputs, **options):
    reference = load(text, "lr1", **options)
    for method in methods:
        parser = load(text, method, **options)
        for words in inputs:
            ours = outcome(parser, words).up_to_first_error()
            theirs = outcome(reference, words).up_to_first_error()
            assert repr(ours) == repr(theirs), f"{method} on {words!r}:\n{text}"


@pytest.mark.parametrize("method", METHODS)
def test_values_trees_order_of_actions_and_first_error_are_those_of_lr1(method):
    methods = [method, "lr1"]
    for rng in seeds(6, method):
        grammar = grown(rng, methods)
        text, inputs = with_actions(grammar, rng, methods), [
            "",
            *grammar.inputs(rng, 40),
        ]
        assert_agree(text, [method], inputs)
        assert_agree(text, [method], inputs, tree=True)


def test_all_methods_agree_on_grammars_that_fit_them_all():
    methods = [*PRECEDENCE, "ll1", "lr1"]
    for rng in seeds(3):
        grammar = grown(rng, methods)
        text = with_actions(grammar, rng, methods)
        assert_agree(text, [*METHODS, "lalr", "ielr"], grammar.inputs(rng, 30))


def test_rewriting_keeps_values():
    methods, rewritten = ["ll1", "lr1"], 0
    for rng in seeds(10, "rewrite"):
        grammar = grown(rng, methods)
        text = with_actions(grammar, rng, methods)
        rewritten += not table_of(read(text), "ll1", rewrite=False).in_class
        assert_agree(text, ["ll1"], grammar.inputs(rng, 40))
    assert rewritten >= examples(5)


@pytest.mark.parametrize("method", [*TOP_DOWN, "operator-precedence"])
def test_declared_precedence_groups_as_in_lr1(method):
    methods = [method, "lr1"]
    for rng in seeds(8, method, "operators"):
        grammar = grown_operators(rng, methods)
        text = with_actions(grammar, rng, methods, fancy=False)
        assert_agree(text, [method], grammar.inputs(rng, 60))


@pytest.mark.parametrize("method", ["ll1", "operator-precedence"])
def test_precedence_in_any_grammar_is_obeyed_or_refused(method):
    methods = [method, "lr1"]
    for rng in seeds(8, method, "precedence"):
        grammar = grown(rng, methods, precedence=True)
        assert_agree(
            with_actions(grammar, rng, methods), [method], grammar.inputs(rng, 40)
        )


@pytest.mark.parametrize("method", ["ll1", *PRECEDENCE])
def test_the_language_is_exactly_that_of_the_grammar(method):
    """This takes in the grammars that are not LR(1), and those with a dangling else."""
    for rng in seeds(5, method, "language"):
        grammar = grown(rng, [method], terminals="abcd")
        text = with_actions(grammar, rng, [method])
        parser, model = load(text, method), read(text)
        sentences = languages(model, 4)[model.starts[0].symbol]
        for length in range(5):
            for words in product(grammar.terminals, repeat=length):
                accepted = not outcome(parser, "".join(words)).errors
                assert accepted == (words in sentences), f"{words}:\n{text}"


@pytest.mark.parametrize("errors", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_a_trace_shows_what_the_parser_does(method, errors):
    for rng in seeds(4, method, errors, "trace"):
        grammar = grown(rng, [method], errors=errors)
        assert_traced(
            with_actions(grammar, rng, [method]), method, grammar.inputs(rng, 40)
        )


@pytest.mark.parametrize("method", ["ll1", "operator-precedence"])
def test_a_trace_shows_what_the_parser_does_with_operators(method):
    for rng in seeds(4, method, "trace operators"):
        grammar = grown_operators(rng, [method])
        noise = ["".join(rng.choices(grammar.terminals, k=8)) for _ in range(30)]
        assert_traced(grammar.text(), method, noise + grammar.inputs(rng, 30))


def assert_traced(text, method, inputs):
    parser, table = load(text, method, tree=True), table_of(read(text), method)
    for words in inputs:
        ran, shown = outcome(parser, words), trace(table, words)
        pairs = zip(ran.errors, ran.messages, strict=True)
        faults = [(offset, kind_of(message)) for (offset, _), message in pairs]
        assert [
            (f.position, kind_of(f.message)) for f in shown.faults
        ] == faults, f"{words}:\n{text}"
        assert shown.finished != ran.failed, f"{words}:\n{text}"
        if shown.accepted:
            symbols = (table.grammar.symbols[node.symbol] for node in shown.tree.walk())
            names = [(*s.types, s.name)[0] for s in symbols if not s.helper]
            assert names == [
                getattr(n, "name", None) or n.type for n in ran.value.walk()
            ]


@pytest.mark.parametrize("errors", [False, True])
def test_the_two_top_down_methods_recover_alike(errors):
    jumps = ("yyerrok", "yyclearin", "yyerrok; yyclearin", "YYERROR")
    for rng in seeds(6, errors, "recovery"):
        grammar = grown(rng, ["ll1"], errors=errors)
        text = with_actions(grammar, rng, ["ll1"], jumps=jumps)
        parsers = [load(text, method) for method in TOP_DOWN]
        for words in grammar.inputs(rng, 60):
            assert outcome(parsers[0], words) == outcome(
                parsers[1], words
            ), f"{words}:\n{text}"


@pytest.mark.parametrize("method", METHODS)
def test_recovery_ends_and_is_never_silent(method):
    jumps = (
        "yyerrok",
        "yyclearin",
        "yyerrok; yyclearin",
        "YYERROR",
        "yyerrok; YYERROR",
    )
    for rng in seeds(4, method, "ends"):
        grammar = grown(rng, [method], errors=True, terminals="abcd")
        text = with_actions(grammar, rng, [method], jumps=jumps)
        parser, model = load(text, method), read(text)
        sentences = languages(model, 4)[model.starts[0].symbol]
        for _ in range(60):
            words = rng.choices(grammar.terminals, k=rng.randint(0, 4))
            errors = outcome(parser, "".join(words)).errors
            assert bool(errors) == (tuple(words) not in sentences), f"{words}:\n{text}"
            assert len(errors) < 50
