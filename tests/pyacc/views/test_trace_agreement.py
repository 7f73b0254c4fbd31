"""What a trace shows is what a generated parser does."""

import random
from functools import cache
from itertools import product

import pytest

from lexyacc._module.load import load_module
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._pipeline import METHODS, Options, analyse, write_module
from pyacc._views.trace import earley
from pyacc._views.trace.methods import trace_automata, trace_table
from pyacc._views.trace.tokens import split_input
from tests.support.books import as_book, language, read_text
from tests.support.grammars import random_grammar
from tests.support.tools import examples


def fitting(method, count):
    """Random grammars that the method takes, whose actions note their rules."""
    is_lr = METHODS[method] == "lr"
    for seed in range(10**6):
        rng = random.Random(seed)
        grammar = random_grammar(rng, precedence=is_lr, errors=seed % 2, size=3)
        orders = ["", "", "; yyerrok", "; yyclearin"] if is_lr else [""]

        def action(number, rule, rng=rng, orders=orders):
            order = rng.choice(orders) if "error" in rule.rhs else ""
            return f"{{ yyextra.append({number}){order} }}"

        text, log = grammar.text(action), Log()
        analysis = analyse(Source.from_text(text, "test.y"), log, Options(method))
        if not log.has_errors:
            parser = load_module(write_module(analysis, log, format=False), "parser")
            yield text, analysis.table, parser, grammar.inputs(rng, 12)
            if not (count := count - 1):
                return


@pytest.mark.parametrize("method", [name for name in METHODS if name != "glr"])
def test_a_trace_agrees_with_the_generated_parser(method):
    outcomes = set()
    for spec, table, parser, inputs in fitting(method, examples(15)):
        for text in [*inputs, inputs[0] + "?"]:
            reduced, errors, finished = [], [], True
            try:
                parser.parse(text, extra=reduced, on_error=errors.append)
            except parser.ParseError:
                finished = False
            trace = trace_table(table, split_input(table.grammar, text))
            said = [(f.message, trace.place(f).column) for f in trace.faults]
            if "?" not in text:
                assert said == [(e.message, e.column or 1) for e in errors], (
                    spec,
                    text,
                )
            assert trace.accepted == (finished and not errors), (spec, text)
            assert trace.finished == finished, (spec, text)
            if METHODS[method] == "lr":
                assert list(trace.rules) == reduced, (spec, text)
            elif trace.accepted:
                nodes = trace.tree.walk_up()
                assert [node.rule for node in nodes if node.rule] == reduced, (
                    spec,
                    text,
                )
            outcomes.add(trace.accepted)
    assert outcomes == {True, False}


def tree_count(grammar, word):
    """Up to 2, as the least solution of the equations for each stretch of the word."""
    counts = {}
    stretches = [(i, j) for j in range(len(word) + 1) for i in range(j, -1, -1)]
    for start, end in stretches:
        while True:

            @cache
            def ways(symbols, at, end=end, counts=counts):
                if not symbols:
                    return int(at == end)
                if grammar.is_terminal(symbols[0]):
                    matches = at < end and grammar.name(symbols[0]) == word[at]
                    return ways(symbols[1:], at + 1) if matches else 0
                return sum(
                    counts.get((symbols[0], at, k), 0) * ways(symbols[1:], k)
                    for k in range(at, end + 1)
                )

            new = {
                (symbol, start, end): min(
                    2,
                    sum(
                        ways(grammar.rules[n].rhs, start)
                        for n in grammar.rules_of[symbol]
                    ),
                )
                for symbol in grammar.nonterminals[1:]
            }
            if new.items() <= counts.items():
                break
            counts |= new
    return counts[grammar.starts[0].symbol, 0, len(word)]


def check_tree(grammar, tree, word):
    for node in tree.walk():
        if node.rule is not None:
            rule = grammar.rules[node.rule]
            assert (node.symbol, *(c.symbol for c in node.children)) == (
                rule.lhs,
                *rule.rhs,
            )
    assert [grammar.name(n.symbol) for n in tree.walk() if n.rule is None] == list(word)
    return tuple(node.rule for node in tree.walk())


def test_the_search_finds_two_trees_just_where_there_are_two():
    seen = set()
    for seed in range(examples(60)):
        text = as_book(random_grammar(random.Random(seed), useless=True, size=3))
        grammar = read_text(text)
        letters = [grammar.name(terminal) for terminal in grammar.terminals[2:4]]
        words = {word for n in range(4) for word in product(letters, repeat=n)}
        sentences = language(grammar, 5)
        for word in sorted(words) + sorted(sentences)[:10]:
            runs = trace_automata(grammar, split_input(grammar, "".join(word)))
            trees = [tree for tree in (runs.top_down.tree, runs.second_tree) if tree]
            shapes = {check_tree(grammar, tree, word) for tree in trees}
            assert len(shapes) == len(trees) == tree_count(grammar, word), (text, word)
            seen.add(len(trees))
            for run in runs.top_down, runs.bottom_up:
                assert run.accepted == bool(trees)
                reached = run.steps[-1].position
                assert reached == runs.top_down.steps[-1].position
                if reached < len(word):
                    assert not any(
                        s[: reached + 1] == word[: reached + 1] for s in sentences
                    )
    assert seen == {0, 1, 2}


@pytest.mark.parametrize(
    ("text", "sentence", "words"),
    [
        ("S→SS|a", "a" * 3000, "given up"),
        (
            "".join(f"N{n} -> N{n + 1} N{n + 1}\n" for n in range(60)) + "N60 -> ε",
            "",
            "steps",
        ),
    ],
    ids=["cubic work", "exponential tree"],
)
def test_the_search_is_bounded(monkeypatch, text, sentence, words):
    monkeypatch.setattr(earley, "MAX_MOVES", 100_000)
    monkeypatch.setattr(earley, "MAX_STEPS", 10_000)
    grammar = read_text(text)
    with pytest.raises(SpecError, match=words):
        trace_automata(grammar, split_input(grammar, sentence))
