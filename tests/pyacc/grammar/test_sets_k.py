import random
from itertools import combinations

import pytest

from lexyacc._base.bitset import members
from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.model import END
from pyacc._grammar.sets import compute_sets
from pyacc._grammar.sets_k import compute_long_sets
from pyacc._tables.ll.build import build_ll
from tests.support.books import as_book, read_text
from tests.support.grammars import random_grammar
from tests.support.tools import examples


def grammars(count, **options):
    for seed in range(examples(count)):
        yield read_text(as_book(random_grammar(random.Random(seed), **options)))


def test_for_one_terminal_they_are_the_usual_sets_and_test():
    for grammar in grammars(300):
        usual, long = compute_sets(grammar), compute_long_sets(grammar, 1)
        for symbol in grammar.nonterminals[1:]:
            first = {(t,) for t in members(usual.first[symbol])}
            assert long.first[symbol] - {()} == first
            assert (() in long.first[symbol]) == (symbol in usual.nullable)
            assert long.follow[symbol] == {(t,) for t in members(usual.follow[symbol])}
        assert (long.clash is None) == build_ll(grammar, Log()).in_class


def beginnings(grammar, form, k):
    """By leftmost derivations. These grammars have no ε, so k symbols are enough."""
    forms, seen = [form[:k]], {form[:k]}
    for form in forms:
        at = next((i for i, s in enumerate(form) if not grammar.is_terminal(s)), None)
        if at is None:
            yield form
            continue
        for number in grammar.rules_of[form[at]]:
            new = (form[:at] + grammar.rules[number].rhs + form[at + 1 :])[:k]
            if new not in seen:
                seen.add(new)
                forms.append(new)


def contexts(grammar, k):
    """Each nonterminal with the first k symbols after it in some sentential form."""
    found = [(grammar.starts[0].symbol, (END,))]
    for symbol, after in found:
        for rule in map(grammar.rules.__getitem__, grammar.rules_of[symbol]):
            for at, used in enumerate(rule.rhs):
                entry = used, (rule.rhs[at + 1 :] + after)[:k]
                if not grammar.is_terminal(used) and entry not in found:
                    found.append(entry)
    return found


@pytest.mark.parametrize("k", [2, 3])
def test_they_follow_the_definitions(k):
    verdicts = set()
    for grammar in grammars(60, empty=False, size=3):
        sets = compute_long_sets(grammar, k)
        follow = {symbol: set() for symbol in grammar.nonterminals[1:]}
        is_ll = True
        for symbol, after in contexts(grammar, k):
            follow[symbol] |= set(beginnings(grammar, after, k))
            choices = [
                set(beginnings(grammar, grammar.rules[number].rhs + after, k))
                for number in grammar.rules_of[symbol]
            ]
            is_ll &= not any(a & b for a, b in combinations(choices, 2))
        for symbol, strings in follow.items():
            assert sets.first[symbol] == set(beginnings(grammar, (symbol,), k))
            assert sets.follow[symbol] == strings
        assert (sets.clash is None) == is_ll
        verdicts.add(is_ll)
    assert verdicts == {True, False}


def test_ll2_need_not_be_strong():
    grammar = read_text("S→aAaa|bAba; A→b|ε")
    assert compute_long_sets(grammar, 1).clash
    sets = compute_long_sets(grammar, 2)
    assert sets.strong_clash
    assert not sets.clash
    assert not compute_long_sets(grammar, 3).strong_clash


@pytest.mark.parametrize(
    ("text", "k"), [("S→aS|bS|cS|dS|eS|fS|gS|hS|ε", 12), ("S→aS|ε", 10**9)]
)
def test_work_is_bounded(text, k):
    with pytest.raises(SpecError, match="smaller -k"):
        compute_long_sets(read_text(text), k)
