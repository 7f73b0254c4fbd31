"""GLR parsers of small random grammars, against every tree found by brute force."""

import random
from collections import Counter
from itertools import product
from math import inf

import pytest

from tests.support.brute_force import Trees, may_follow
from tests.support.glr import load
from tests.support.grammars import random_grammar
from tests.support.tools import examples

LR_TYPES = "lalr", "lalr", "ielr", "lr1", "slr", "lr0"
MERGING = """%{
from itertools import product
def both(one, other): return one + other
def trees(number, *parts): return [(number, *each) for each in product(*parts)]
%}
"""


def values(rule):
    return "".join(f", ${n}" for n in range(1, len(rule.rhs) + 1))


def tree_action(number, rule):
    return f"{{ $$ = ({number}{values(rule)},) }}"


def cases(count, action, prologue=""):
    for seed in range(examples(count)):
        rng = random.Random(seed)
        grammar = random_grammar(rng, size=rng.randint(1, 4))
        text = f"{prologue}%define lr.type {rng.choice(LR_TYPES)}\n"
        text += grammar.text(action)
        short = ("".join(w) for n in range(3) for w in product("ab", repeat=n))
        words = [*short, *(word for word in grammar.inputs(rng, 12) if len(word) < 8)]
        yield grammar, text, load(text), words


def test_trees_are_counted_and_listed(engine):
    seen = Counter()
    for grammar, text, parser, words in cases(36, tree_action):
        for word in words:
            trees = Trees(grammar, word)
            seen[trees.count if trees.count == inf else min(trees.count, 2)] += 1
            if not trees.count:
                with pytest.raises(parser.ParseError, match="unexpected"):
                    parser.parse_all(word)
                with pytest.raises(parser.ParseError):  # an ambiguity may come first
                    parser.parse(word)
                continue
            forest = parser.parse_all(word)
            assert forest.count() == trees.count, (text, word)
            if trees.count == inf:
                with pytest.raises(parser.AmbiguityError, match="infinitely"):
                    list(forest)
            elif trees.count < 300:
                assert Counter(forest) == Counter(trees.all()), (text, word)
            if trees.count == 1:
                assert [parser.parse(word)] == trees.all(), (text, word)
                continue
            with pytest.raises(parser.AmbiguityError) as caught:
                parser.parse(word)
            place = caught.value.location
            start, end = place.start or 0, place.end or 0
            phrase = Trees(grammar, word[start:end], caught.value.symbol)
            assert phrase.count > 1, (text, word)
    assert min(seen[count] for count in (0, 1, 2, inf)) >= 10


def test_merging_every_rule_gathers_every_tree():
    def action(number, rule):
        return f"%merge <both> {{ $$ = trees({number}{values(rule)}) }}"

    merged = 0
    for grammar, text, parser, words in cases(20, action, MERGING):
        for word in words:
            trees = Trees(grammar, word)
            if trees.count == inf:
                with pytest.raises(parser.AmbiguityError, match="infinitely"):
                    parser.parse(word)
            elif 0 < trees.count < 300:
                assert Counter(parser.parse(word)) == Counter(trees.all()), (text, word)
                merged += trees.count > 1
    assert merged >= 10


def test_expected_tokens_are_exact():
    def action(number, rule):
        return "%merge <min> { $$ = 0 }"

    for grammar, text, parser, words in cases(15, action):
        for word in words[-4:]:
            pushed = parser.PushParser()
            for length in range(len(word) + 1):
                expected = may_follow(grammar, word[:length])
                assert pushed.expected() == expected, (text, word, length)
                try:
                    pushed.feed(word[length]) if word[length:] else pushed.finish()
                except parser.AmbiguityError:
                    break
                except parser.ParseError as error:
                    assert error.expected == expected, (text, word, length)
                    assert (word[length : length + 1] or "$end") not in expected
                    break
