"""On random grammars: no repair is cheaper, each makes progress, and values are right."""

import random
from itertools import pairwise

import pytest

import pyacc
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._pipeline import Options, analyse
from pyacc._views.trace.methods import trace_table
from pyacc._views.trace.tokens import split_input
from tests.support.grammars import random_grammar
from tests.support.lr_machine import run_table, terminals_of
from tests.support.tools import examples

MOST = 3  # changes that brute force tries
STEPS = 20_000


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    """Conflicts and hopeless inputs are common here, and would take most of the time."""
    monkeypatch.setattr("pyacc._explain.explain.MAX_TOTAL_SEARCH_STEPS", 1000)
    monkeypatch.setattr("pyacc._repair.search._YYMender.LONGEST_SEARCH", STEPS)


def noting(number, rule):
    parts = "".join(f"${n + 1}, " for n in range(len(rule.rhs)))
    return f"{{ $$ = ({number}, {parts}); yyextra.append({number}) }}"


def usable_grammar(rng, **options):
    """One whose parser does not reduce for ever, and accepts something."""
    while True:
        grammar = random_grammar(rng, precedence=rng.random() < 0.5, **options)
        text, log = grammar.text(noting), Log()
        method = rng.choice(["lalr", "lalr", "lalr", "slr", "ielr", "lr1"])
        source = Source.from_text(text, "g.y")
        table = analyse(source, log, Options(method, repair=True)).table
        if not log.has_errors and any(
            outcome(table, word)[0] and len(word) > 2 for word in grammar.inputs(rng, 9)
        ):
            return grammar, table, {"text": text, "method": method, "on_warning": id}


def outcome(table, word):
    """Whether it is accepted, and how many letters are shifted."""
    run = run_table(table, terminals_of(table.grammar, word))
    return run.outcome == "accepted", run.position


def brute_force(table, letters, done, rest, cost, repair=()):
    """Every repair of just that cost after which three tokens, or all, are taken."""
    if not cost:
        is_accepted, shifted = outcome(table, done + rest)
        return {repair} if is_accepted or shifted >= len(done) + 3 else set()
    found = set()
    for shifts in range(min(3, len(rest) + 1) if repair else 1):
        before, after = done + rest[:shifts], rest[shifts:]
        if outcome(table, before)[1] < len(before):
            break
        so_far = (*repair, *(("shift", letter) for letter in rest[:shifts]))
        steps = [(before, after[1:], ("delete", after[0]))] if after else []
        if not so_far or so_far[-1][0] != "delete":  # insertions are listed first
            steps += [(before + new, after, ("insert", new)) for new in letters]
        for left, right, edit in steps:
            found |= brute_force(table, letters, left, right, cost - 1, (*so_far, edit))
    return found


def applied(repair, rest):
    """What a repair gives for the tokens that it covers, and those that are left."""
    covered = [kind for verb, kind in repair if verb != "insert"]
    assert list(rest[: len(covered)]) == covered
    return "".join(k for verb, k in repair if verb != "delete"), rest[len(covered) :]


def parsed(module, word):
    errors, reductions = [], []
    try:
        value = module.parse(word, extra=reductions, on_error=errors.append)
    except module.ParseError:
        value = "failed"
    return value, reductions, errors


def pushed(module, word):
    errors, reductions = [], []
    parser = module.PushParser(extra=reductions, on_error=errors.append)
    try:
        for letter in word:
            parser.feed(letter, letter)
        value = parser.finish()
    except module.ParseError:
        value = "failed"
    return value, reductions, [error.repairs for error in errors]


@pytest.mark.parametrize("seed", range(examples(20)))
def test_repairs_are_the_cheapest_and_make_progress(seed):
    rng = random.Random(seed)
    grammar, table, options = usable_grammar(rng)
    module = pyacc.load(**options, repair=True)
    module._YYMender.LONGEST_SEARCH = STEPS
    checker = seed % 2 and pyacc.load(**options, repair=True, ignore_actions=True)
    if checker:
        checker._YYMender.LONGEST_SEARCH = STEPS
    letters = sorted({s for r in grammar.rules for s in r.rhs} & {*grammar.terminals})
    words = grammar.inputs(rng, 20)
    words += ["".join(rng.choices(grammar.terminals, k=n)) for n in range(7)]
    mended_words = 0
    for word in (word for word in words if len(word) < 16):
        value, reductions, errors = parsed(module, word)
        done, rest = "", word
        for error in errors:
            kept = (error.token.start or 0) - (len(word) - len(rest))
            done, rest = done + rest[:kept], rest[kept:]
            assert outcome(table, done + rest) == (False, len(done))
            costs = {sum(verb != "shift" for verb, _ in r) for r in error.repairs}
            (cost,) = costs or {MOST + 1}
            for cheaper in range(1, min(cost, MOST + 1)):
                assert not brute_force(table, letters, done, rest, cheaper), word
            if cost <= MOST:
                everyone = brute_force(table, letters, done, rest, cost)
                assert len(error.repairs) == min(100, len(everyone))
                assert {*map(tuple, error.repairs)} <= everyone
            if error.repairs:
                made, rest = applied(error.repairs[0], rest)
                done += made
        for earlier, later in pairwise(errors):
            assert later.token.start >= earlier.token.start + 3
        if value != "failed":
            # Actions ran as if the input had been right: none more, and in that order.
            assert parsed(module, done + rest) == (value, reductions, [])
            run = run_table(table, terminals_of(table.grammar, done + rest))
            assert reductions == run.rules
            mended_words += bool(errors)
        if checker:  # it has no actions, so its states are not split
            found = parsed(checker, word)[2]
            assert [e.repairs for e in found] == [e.repairs for e in errors]
        assert pushed(module, word) == (value, reductions, [e.repairs for e in errors])
        trace = trace_table(table, split_input(table.grammar, word))
        assert [f.message for f in trace.faults] == [e.message for e in errors]
        assert value == "failed" or list(trace.rules) == reductions
    assert mended_words or all(outcome(table, word)[0] for word in words)


@pytest.mark.parametrize("seed", range(examples(8)))
def test_when_the_search_gives_up_error_rules_work_as_ever(seed):
    rng = random.Random(seed)
    grammar, _, options = usable_grammar(rng, errors=True)
    plain, module = pyacc.load(**options), pyacc.load(**options, repair=True)
    module._YYMender.mend = lambda *_: []
    for word in grammar.inputs(rng, 60):
        ours, theirs = (parsed(each, word) for each in (module, plain))
        assert ours[:2] == theirs[:2], word
        assert [*map(str, ours[2])] == [*map(str, theirs[2])]
