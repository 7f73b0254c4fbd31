import random
import re
from itertools import product

import pytest

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pylex._automata.minimise import minimise
from pylex._automata.model import DEAD, Dfa, Split
from pylex._automata.subsets import determinise
from pylex._automata.thompson import from_transitions, thompson
from pylex._spec.charsets import from_text
from pylex._spec.pattern import parse_pattern
from tests.support.lexspecs import machine_of, rules_matching
from tests.support.tools import examples

TEXTS = ["".join(text) for n in range(6) for text in product("ab", repeat=n)]


def book_nfa(regex):
    rule = parse_pattern(Source.from_text(regex, "-r"), Log())
    return thompson([rule.pattern], as_in_books=True)


def random_regex(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "[ab]"])
    left, right = (random_regex(rng, rng.randrange(depth)) for _ in range(2))
    repeat = rng.choice(["*", "+", "?", "{0}", "{2}", "{0,2}", "{2,}", "{1,3}"])
    return rng.choice([left + right, f"({left}|{right}|b)", f"({left}){repeat}"])


def test_the_example_of_the_dragon_book():
    nfa = book_nfa("(a|b)*abb")
    assert nfa.empty_moves[:7] == ((1, 7), (2, 4), (), (6,), (), (6,), (1, 7))
    assert nfa.accepts == {10: 0}
    subsets = determinise(nfa, as_in_books=True)
    assert subsets.members == (
        (0, 1, 2, 4, 7),
        (1, 2, 3, 4, 6, 7, 8),
        (1, 2, 4, 5, 6, 7),
        (1, 2, 4, 5, 6, 7, 9),
        (1, 2, 4, 5, 6, 7, 10),
    )
    assert len(minimise(subsets.dfa).moves) == 4


def test_subsets_of_an_automaton_given_as_transitions():
    start, a, b, n = range(4)
    moves = [(start, "a", a), (start, "a", b), (a, "a", a), (a, "b", n)]
    moves += [(b, "a", n), (b, "b", b)]
    nfa = from_transitions([(p, from_text(c), q) for p, c, q in moves], start, [n])
    found = determinise(nfa, as_in_books=True)
    finals = {
        s for s, rules in zip(found.members, found.dfa.accepts, strict=True) if rules
    }
    assert (len(found.members), finals) == (7, {(n,), (a, n), (b, n)})


def test_both_shapes_of_nfa_match_what_re_matches():
    for seed in range(examples(150)):
        regex = random_regex(random.Random(seed), 4)
        expected = [bool(re.fullmatch(regex, text)) for text in TEXTS]
        for dfa in determinise(book_nfa(regex)).dfa, machine_of(f"%%\n{regex}").dfa:
            assert [bool(rules_matching(dfa, t)) for t in TEXTS] == expected, regex


def behaviours(dfa):
    """What each state does on every text that could tell two states apart."""
    seen = dict(enumerate(dfa.accepts)) | {DEAD: ()}
    rows = dict(enumerate(dfa.moves)) | {DEAD: (DEAD,) * len(dfa.classes)}
    for _ in range(12):
        seen = {s: hash((seen[s], *(seen[t] for t in rows[s]))) for s in rows}
    return seen


def test_minimising_keeps_behaviour_and_leaves_no_two_states_alike():
    for seed in range(examples(500)):
        rng = random.Random(seed)
        states = range(rng.randint(1, 10))
        dfa = Dfa(
            (((0, 0),), ((1, 0x10FFFF),)),
            tuple(tuple(rng.choices([DEAD, *states], k=2)) for _ in states),
            tuple(rng.choice([(), (), (), (0,), (0,), (1,)]) for _ in states),
            (0, states[-1]),
        )
        minimal = minimise(dfa)
        before, after = behaviours(dfa), behaviours(minimal)
        assert [before[s] for s in dfa.starts] == [after[s] for s in minimal.starts]
        assert len({after[s] for s in range(len(minimal.moves))}) == len(minimal.moves)
        assert all(
            after[t] != after[DEAD] for r in minimal.moves for t in r if t != DEAD
        )


@pytest.mark.parametrize(
    ("pattern", "split"),
    [
        ("a+", None),
        ("(ab|cd){2}/x*", Split(head_length=4)),
        ('""/x+', Split(head_length=0)),
        ("a+$", Split(tail_length=1)),
        ("a+/b|c", Split(tail_length=1)),
    ],
)
def test_a_fixed_length_splits_a_match(pattern, split):
    assert machine_of(f"%%\n{pattern} ;\n").splits == (split,)


def test_a_variable_split_has_the_head_and_the_reversed_tail():
    (split,) = machine_of("%%\na+b/(ab)+b ;\n").splits
    assert [t for t in TEXTS if rules_matching(split.head, t)][:2] == ["ab", "aab"]
    tails = [t[::-1] for t in TEXTS if rules_matching(split.reversed_tail, t)]
    assert tails == ["abb", "ababb"]


def test_a_state_lists_rules_up_to_the_first_that_cannot_reject():
    dfa = machine_of("%%\na REJECT\n[ab] ;\n. ;\n").dfa
    assert [rules_matching(dfa, text) for text in "abc"] == [(0, 1), (1,), (2,)]
