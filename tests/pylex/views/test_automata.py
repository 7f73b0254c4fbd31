import random
import re

import pytest

from lexyacc._text.diagnostics import SpecError
from pylex._views import shown, steps
from pylex._views.automata import automaton_data, automaton_view
from pylex._views.grammar import grammar_view
from pylex._views.shown import shown_dfa, shown_minimal, shown_nfa
from tests.support.automata import language, random_regex, regex, strings, typed
from tests.support.tools import examples

SUBSETS = "S -a-> A, B; A -a-> A; A -b-> N; B -a-> N; B -b-> B; N final"


def run(data, text):
    """Whether the automaton that the JSON describes accepts the text."""
    states = {state["name"]: state for state in data["states"]}

    def targets(names, fits):
        moves = (m for name in names for m in states[name]["moves"].items())
        found = [target for label, target in moves if fits(label)]
        return {
            t for each in found for t in ([each] if isinstance(each, str) else each)
        }

    def closed(names):
        while more := targets(names, "ε".__eq__) - names:
            names = names | more
        return names

    now = closed(set(data["starts"]))
    for character in text:
        now = closed(targets(now, lambda label, c=character: re.fullmatch(label, c)))
    return bool(now & set(data["finals"]))


def test_worked_example_of_subsets():
    data = automaton_data(shown_dfa(typed(SUBSETS)))
    assert len(data["states"]) == 7
    assert set(data["finals"]) == {"{N}", "{A,N}", "{B,N}"}


def test_worked_example_of_a_minimal_dfa():
    assert len(shown_minimal(regex("(a|b)*a(a|b)(a|b)")).states) == 8


def test_the_dragon_books_example_stage_by_stage():
    subject = regex("(a|b)*abb")
    assert len(shown_nfa(subject).states) == 11
    assert [state.members for state in shown_dfa(subject).states] == [
        (0, 1, 2, 4, 7),
        (1, 2, 3, 4, 6, 7, 8),
        (1, 2, 4, 5, 6, 7),
        (1, 2, 4, 5, 6, 7, 9),
        (1, 2, 4, 5, 6, 7, 10),
    ]
    assert steps.nfa_steps(subject)[0].rows[3] == ("(a|b)*", "repetition", "0", "7")
    assert steps.dfa_steps(subject)[0].rows[1] == (
        ("A", "a", "{3,8}", "{1,2,3,4,6,7,8}", "B (new)")
    )
    assert [row[1:] for row in steps.minimal_steps(subject)[0].rows] == [
        ("{A,B,C,D} {E}", "final or not"),
        ("{A,B,C} {D} {E}", "{A,B,C,D} splits on b"),
        ("{A,C} {B} {D} {E}", "{A,B,C} splits on b"),
        ("{A,C} {B} {D} {E}", "no symbol splits a block"),
    ]


@pytest.mark.parametrize("seed", range(examples(60)))
def test_every_stage_has_the_language_that_re_gives(seed):
    pattern = random_regex(random.Random(seed))
    subject = regex(pattern)
    wanted = {text for text in strings("abc") if re.fullmatch(pattern, text)}
    for stage in shown_nfa, shown_dfa, shown_minimal:
        data = automaton_data(stage(subject))
        assert {text for text in strings("abc") if run(data, text)} == wanted
    assert language(subject, "abc") == wanted
    assert language(typed(grammar_view(subject).blocks[0].text), "abc") == wanted


@pytest.mark.parametrize("seed", range(examples(100)))
def test_moores_rounds_end_in_the_generators_minimal_dfa(seed):
    rng = random.Random(seed)
    moves = [
        f"{rng.choice('PQRST')} -{rng.choice('aabbε')}-> {rng.choice('PQRST')}"
        for _ in range(rng.randint(4, 12))
    ]
    subject = typed(
        "; ".join([*moves, f"{moves[0][0]} start", f"{moves[0][-1]} final"])
    )
    last = steps.minimal_steps(subject)[-1].rows[-1][1]
    minimal = shown_minimal(subject)
    merged = [shown.braced(minimal.members_of(state)) for state in minimal.states]
    assert sorted(last.split()) == sorted(merged)
    assert language(typed(grammar_view(subject).blocks[0].text)) == language(subject)


def test_minimising_drops_trap_and_unreachable_states_and_says_so():
    subject = typed("S -a-> N; S -b-> T; T -a,b-> T; U -a-> N; N final")
    assert len(shown_minimal(subject).states) == 2
    assert steps.minimal_steps(subject)[0].text == (
        "No input leads to U.\nNo final state can be reached from T."
    )


def test_a_typed_automaton_keeps_its_names_in_its_grammar():
    assert grammar_view(typed(SUBSETS)).blocks[0].text == (
        "S -> a A | a B\nA -> a A | b\nB -> a | b B"
    )


@pytest.mark.parametrize("symbol", '|;#" A\n\\ε')
def test_a_grammar_reads_back_whatever_its_terminals(symbol):
    written = grammar_view(regex(f"\\u{{{ord(symbol):x}}}+")).blocks[0].text
    assert language(typed(written), symbol + "x", 2) == {symbol, symbol * 2}


def test_a_scanners_states_name_their_conditions_and_rules():
    subject = typed("%x S\n%%\nif ;\n[a-z]+ ;\n^# ;\n<S>x ;\n")
    states = automaton_data(shown_minimal(subject))["states"]
    assert [s["conditions"] for s in states if s["start"]] == [
        ["INITIAL"],
        ["^INITIAL"],
        ["S"],
    ]
    assert sorted(s["rule"] for s in states if s["final"]) == [1, 2, 2, 3, 4]


def test_many_symbols_are_listed_rather_than_given_columns():
    table = automaton_view(shown_minimal(regex("abcdefghijklmnopq"))).blocks[0]
    assert table.rows[0][:3] == ("0", "start", "a -> 1")


def test_a_view_that_would_be_huge_is_refused(monkeypatch):
    monkeypatch.setattr(shown, "MAX_SHOWN_ENTRIES", 1000)
    with pytest.raises(SpecError, match="at most 1,000 can be shown"):
        steps.minimal_steps(regex("a{100}"))
