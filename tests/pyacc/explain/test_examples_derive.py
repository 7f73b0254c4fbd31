"""Every example, and every fix, is checked against the grammar that it is about."""

import random
import re
from itertools import product

import pytest

from lexyacc._text.diagnostics import Log
from pyacc._explain import explain
from pyacc._explain.disputes import disputes_of
from pyacc._explain.explain import explain_conflicts
from pyacc._explain.loops import find_loops
from pyacc._explain.model import DOT, AddPrecedence, Inline, UseMethod
from pyacc._explain.wording import describe
from pyacc._grammar.model import END, ERROR
from pyacc._grammar.sets import nullable_symbols
from pyacc._tables.lr.build import LR_METHODS, build_lr
from tests.support.grammars import random_grammar, read
from tests.support.lr_machine import run_table
from tests.support.tools import examples, shared


def random_tables(name, count, methods=LR_METHODS, **options):
    for seed in range(examples(count)):
        rng = random.Random(f"{name} {seed}")
        text = random_grammar(rng, precedence=rng.random() < 0.5, **options).text()
        yield text, build_lr(read(text), rng.choice(methods), Log())


@pytest.fixture
def short_searches(monkeypatch):
    monkeypatch.setattr(explain, "MAX_SEARCH_STEPS", 2_000)


def derives(grammar, symbols, word):
    """Earley's recogniser, which shares nothing with the code under test."""
    nullable = nullable_symbols(grammar)
    charts = [set() for _ in range(len(word) + 2)]
    charts[0].add((None, tuple(symbols), 0))
    for at, token in enumerate([*word, None]):
        pending = list(charts[at])
        while pending:
            lhs, rest, origin = pending.pop()
            if not rest:
                new = {(a, r[1:], o) for a, r, o in charts[origin] if r[:1] == (lhs,)}
            else:
                rules = grammar.rules_of[rest[0]]
                new = {(rest[0], grammar.rules[n].rhs, at) for n in rules}
                if rest[0] in nullable:
                    new.add((lhs, rest[1:], origin))
                if rest[0] == token:
                    charts[at + 1].add((lhs, rest[1:], origin))
            pending += new - charts[at]
            charts[at] |= new
    return (None, (), 0) in charts[len(word)]


def check_reading(table, dispute, reading, rule):
    grammar, tree = table.grammar, reading.derivation
    assert tree.symbol == grammar.accept
    nodes = [tree]
    for node in nodes:
        nodes += node.children
        body = tuple(child.symbol for child in node.children if child.symbol != DOT)
        if node.rule is not None:
            assert (node.symbol, body) == (
                grammar.rules[node.rule].lhs,
                grammar.rules[node.rule].rhs,
            )
        elif node.vanishes:
            assert node.symbol in nullable_symbols(grammar)
    leaves, sentence = tree.leaves(), reading.sentence
    assert leaves.count(DOT) == 1
    cut, middle = leaves.index(DOT), sentence.index(DOT)
    assert derives(grammar, leaves[:cut], sentence[:middle])
    assert derives(grammar, leaves[cut + 1 :], sentence[middle + 1 :])
    assert all(grammar.is_terminal(symbol) for symbol in sentence)
    state = 0
    for symbol in leaves[:cut]:
        state = table.states[state].transitions[symbol]
    assert state == dispute.state
    holder = tree.spine()[-1]
    if rule is None:
        body = [child.symbol for child in holder.children]
        assert (reading.action, body[body.index(DOT) + 1]) == (
            "shift",
            dispute.terminal,
        )
    else:
        assert (reading.action, holder.rule) == ("reduce", rule)
        assert holder.children[-1].symbol == DOT
    if reading.has_terminal:
        assert sentence[middle + 1] == dispute.terminal
    else:
        assert table.method in ("lr0", "slr") or table.resolutions


def check_explanation(table, explanation):
    dispute, (one, other) = explanation.disputes[0], explanation.readings
    check_reading(table, dispute, one, dispute.winner)
    check_reading(table, dispute, other, dispute.loser)
    if explanation.ambiguous:
        assert one.derivation.leaves() == other.derivation.leaves()
        assert one.sentence == other.sentence
        assert one.has_terminal
    message = str(describe(table, explanation))
    word = explanation.reached_by
    assert " ".join([*map(table.grammar.name, word), "•"]) in message
    if ERROR not in word:
        assert meets(table, word, dispute) == explanation.is_reached


def meets(table, word, dispute):
    return (len(word), dispute.state) in run_table(
        table, [*word, dispute.terminal]
    ).cells


def short_words(table, below):
    letters = table.grammar.terminals[2:]
    return (word for n in range(below) for word in product(letters, repeat=n))


def test_examples_of_random_grammars(short_searches):
    ambiguous = []
    for text, table in random_tables("examples", 150, errors=True):
        explanations = explain_conflicts(table)
        covered = [dispute for each in explanations for dispute in each.disputes]
        if len(explanations) < explain.MAX_EXPLANATIONS:
            assert sorted(covered, key=str) == sorted(disputes_of(table), key=str)
            assert len(covered) == table.shift_reduce + table.reduce_reduce
        for explanation in explanations:
            print(text, table.method)
            check_explanation(table, explanation)
            ambiguous.append(explanation.ambiguous)
    assert min(ambiguous.count(True), ambiguous.count(False)) > 30


def test_no_shorter_input_meets_the_conflict(short_searches):
    for text, table in random_tables("shortest", 60, size=3):
        for explanation in explain_conflicts(table):
            word, dispute = explanation.reached_by, explanation.disputes[0]
            shorter = short_words(
                table, min(4, len(word)) if explanation.is_reached else 4
            )
            assert not any(meets(table, each, dispute) for each in shorter), text


def test_examples_of_awk():
    grammar = read(shared("corpus/awk.y").read_text(encoding="utf-8"))
    table = build_lr(grammar, "lalr", Log())
    explanations = explain_conflicts(table)
    assert sum(len(each.disputes) for each in explanations) == 44 + 85
    assert len(explanations) < 20
    assert sum(not each.ambiguous for each in explanations) <= 1
    for explanation in explanations:
        assert explanation.is_reached
        check_explanation(table, explanation)


def follow_advice(text, advice):
    """Edit a grammar, one rule a line, by the words of the message."""
    lines = ["", *text.splitlines()]
    body = r"((?:\n  .*)+)"
    for at, more in re.findall(r"extend line (\d+) with" + body, advice):
        lines[int(at)] += more
    for at in re.findall(r"change %precedence on line (\d+)", advice):
        lines[int(at)] = lines[int(at)].replace("%precedence", "%left")
    for at, more in re.findall(r"add before line (\d+)" + body, advice):
        lines[int(at)] = f"{more}\n{lines[int(at)]}"
    for at, more in re.findall(r"add after line (\d+)" + body, advice):
        lines[int(at)] += more
    for more in re.findall("add before the rules" + body, advice):
        lines[lines.index("%%")] = f"{more}\n%%"
    for at, more in re.findall(r"add to the rule on line (\d+)" + body, advice):
        lines[int(at)] = lines[int(at)].replace(";", f"{more};")
    for name in re.findall(r"write %inline before the rules of (\w+)", advice):
        lines = [re.sub(f"^(?={name} :)", "%inline ", line) for line in lines]
    for name in re.findall(r"make (\w+) non-empty", advice):
        lines = [new for line in lines for new in with_and_without(name, line)]
    return "\n".join(lines[1:])


def with_and_without(name, line):
    lhs, colon, body = line.partition(" : ")
    if lhs == name and "%empty" in body:
        return []
    options = [(word, "") if word == name else (word,) for word in body.split()]
    return [lhs + colon + " ".join(each) for each in product(*options)]


def named(table, disputes):
    return {(table.grammar.name(d.terminal), d.winner, d.loser) for d in disputes}


def test_fixes_work_when_followed_to_the_letter(short_searches):
    kinds = []
    for text, table in random_tables("fixes", 250):
        for explanation in explain_conflicts(table):
            fix, advice = (
                explanation.fix,
                describe(table, explanation).notes[-1].message,
            )
            if fix is None:
                continue
            kinds.append(type(fix))
            method = fix.method if isinstance(fix, UseMethod) else table.method
            after = build_lr(read(follow_advice(text, advice)), method, Log())
            if isinstance(fix, AddPrecedence):
                left = named(after, disputes_of(after))
                assert not named(table, explanation.disputes) & left, text + advice
            elif isinstance(fix, Inline):
                others = set(disputes_of(table)) - set(explanation.disputes)
                tokens = {name for name, _, _ in named(after, disputes_of(after))}
                assert tokens <= {name for name, _, _ in named(table, others)}, (
                    text + advice
                )
            else:
                assert not cells(table, explanation.disputes) & cells(after), text
    assert min(map(kinds.count, (AddPrecedence, Inline, UseMethod))) >= 3


def cells(table, disputes=None):
    disputes = disputes or disputes_of(table)
    return {(table.states[d.state].kernel, *d[1:]) for d in disputes}


def test_endless_reduction_is_found_exactly():
    endless = 0
    for text, table in random_tables("loops", 400, size=3):
        loops = find_loops(table)
        for loop in loops:
            run = run_table(table, [*loop.word, loop.terminal])
            assert (run.outcome, run.position) == ("endless", len(loop.word)), text
            assert set(run.rules[-200:]) == set(loop.rules), text
        if not loops:
            lasts = END, table.grammar.terminal_count
            for word, last in product(short_words(table, 4), lasts):
                assert run_table(table, [*word, last]).outcome != "endless", text
        endless += bool(loops)
    assert endless > 20
