import random

import pytest

from lexyacc._base.bitset import members
from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.model import END
from pyacc._grammar.sets import compute_sets
from pyacc._tables.lr.build import LR_METHODS, build_lr
from pyacc._tables.lr.closure import ItemSets
from tests.support.grammars import random_grammar, read
from tests.support.tools import examples, shared

EXPRESSIONS = "%%\nE : E '+' T | T ;\nT : T '*' F | F ;\nF : '(' E ')' | 'i' ;"


def test_states_are_numbered_as_in_the_dragon_book():
    table = build_lr(read(EXPRESSIONS), "slr", Log())
    moves = {
        (number, table.grammar.name(symbol).strip("'")): target
        for number, state in enumerate(table.states)
        for symbol, target in state.transitions.items()
    }
    assert [moves[0, name] for name in "ETF(i"] == [1, 2, 3, 4, 5]
    later = [(1, "+"), (2, "*"), (4, "E"), (6, "T"), (7, "F"), (8, ")"), (1, "$end")]
    assert [moves[each] for each in later] == [6, 7, 8, 9, 10, 11, 12]


@pytest.mark.parametrize(
    ("text", "weakest"),
    [
        ("%%\ns : '(' s ')' | 'x' ;", "lr0"),
        (EXPRESSIONS, "slr"),
        ("%%\ns : l '=' r | r ;\nl : '*' r | 'i' ;\nr : l ;", "lalr"),
        (
            "%%\ns : 'a' x 'c' | 'a' y 'd' | y 'c' | x 'd' ;\nx : 'e' ;\ny : 'e' ;",
            "ielr",
        ),
    ],
)
def test_each_method_is_stronger_than_the_last(text, weakest):
    fits = [m for m in LR_METHODS if not build_lr(read(text), m, Log()).conflicts]
    assert fits == list(LR_METHODS[LR_METHODS.index(weakest) :])


def textbook_item_sets(grammar):
    """Knuth's construction, on sets of (rule, dot, lookahead)."""
    sets = compute_sets(grammar)

    def closure(kernel):
        items = list(kernel)
        for rule, dot, lookahead in items:
            symbol, *rest = grammar.rules[rule].rhs[dot:] or [END]
            for terminal in members(sets.first_of(rest, 1 << lookahead)):
                new = {(each, 0, terminal) for each in grammar.rules_of[symbol]}
                items += new.difference(items)
        return frozenset(items)

    states = [closure([(0, 0, END)])]
    for state in states:
        for symbol in range(len(grammar.symbols)):
            moved = closure(
                (rule, dot + 1, lookahead)
                for rule, dot, lookahead in state
                if grammar.rules[rule].rhs[dot : dot + 1] == (symbol,)
            )
            if moved and moved not in states:
                states.append(moved)
    return states


def test_canonical_item_sets_are_the_textbooks():
    for seed in range(examples(60)):
        grammar = read(random_grammar(random.Random(seed), size=3).text())
        table = build_lr(grammar, "lr1", Log())
        item_sets, items = ItemSets(table), table.items
        ours = [
            frozenset(
                (items.rule[item], items.dot(item), terminal)
                for item, terminals in item_sets.lookaheads(state).items()
                for terminal in members(terminals if items.rule[item] else 1 << END)
            )
            for state in range(len(table.states))
        ]
        expected = textbook_item_sets(grammar)
        assert (len(ours), set(ours)) == (len(expected), set(expected))
        assert table.states[-1].reductions == (0,)


def test_too_many_canonical_states_are_refused():
    grammar = read(shared("corpus/postgres.y").read_text(encoding="utf-8"))
    statuses = []
    with pytest.raises(SpecError, match="(?s)more than 100,000 states.*--method ielr"):
        build_lr(grammar, "lr1", Log(progress=statuses.append))
    assert len(statuses) > 3


@pytest.mark.parametrize("method", LR_METHODS)
def test_the_limit_holds_for_every_method(method):
    with pytest.raises(SpecError, match="(?s)more than 12 states.*--max-states"):
        build_lr(read(EXPRESSIONS), method, Log(), max_states=12)
    assert build_lr(read(EXPRESSIONS), method, Log(), max_states=23).states
