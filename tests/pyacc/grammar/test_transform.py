import random

import pytest

from lexyacc._text.diagnostics import SpecError
from pyacc._grammar.transform.steps import STEPS, transform
from pyacc._spec.book.writer import write_book
from tests.support.books import as_book, language, read_text, rules_of
from tests.support.grammars import random_grammar
from tests.support.tools import examples


def transformed(text, *steps):
    return read_text(write_book(transform(read_text(text), steps)[-1].grammar))


def unordered(grammar):
    return {name: sorted(rights) for name, rights in rules_of(grammar).items()}


@pytest.mark.parametrize(
    ("steps", "given", "result"),
    [
        ("useless", "S→aAB|C; D→cDc|d; C→aCD; A→aA|a|ε; B→b", "S→aAB; A→aA|a|ε; B→b"),
        ("useless", "S→ab|AC; A→AB; B→b; C→cb", "S→ab"),
        ("epsilon useless", "S→BC|Ab; B→ε; C→c; A→Aa|ε", "S→C|b|Ab; C→c; A→Aa|a"),
        ("epsilon", "S→AB; A→0A|ε; B→1B|ε", "S'→S|ε; S→AB|A|B; A→0A|0; B→1B|1"),
        ("chain", "L→M; M→N; N→N+|n", "L→N+|n; M→N+|n; N→N+|n"),
        ("left-factor", "S→kSl|kSm|n", "S→kSS'|n; S'→l|m"),
        ("left-recursion", "S→Aa|b; A→Ac|Sd|ε", "S→Aa|b; A→bdA'|A'; A'→cA'|adA'|ε"),
        ("left-recursion", "S→a; B→Sb", "S→a; B→Sb"),
        ("left-factor", "S→abc|abd|ae|f", "S→aS'|f; S'→bS''|e; S''→c|d"),
    ],
)
def test_worked_examples(steps, given, result):
    actual, expected = transformed(given, *steps.split()), read_text(result)
    assert unordered(actual) == unordered(expected)
    assert list(rules_of(actual)) == list(rules_of(expected))


def closure(pairs):
    while more := {(a, d) for a, b in pairs for c, d in pairs if b == c} - pairs:
        pairs |= more
    return pairs


def has_useless(grammar, rules):
    generating = set(grammar.terminals)
    for _ in rules:
        generating |= {r.lhs for r in rules if generating.issuperset(r.rhs)}
    start = grammar.starts[0].symbol
    reach = closure({(r.lhs, s) for r in rules for s in r.rhs} | {(start, start)})
    return any(r.lhs not in generating or (start, r.lhs) not in reach for r in rules)


def has_epsilon(grammar, rules):
    start = grammar.starts[0].symbol
    excused = {start} - {symbol for rule in rules for symbol in rule.rhs}
    return any(not rule.rhs and rule.lhs not in excused for rule in rules)


def has_chain(grammar, rules):
    return any(len(r.rhs) == 1 and not grammar.is_terminal(r.rhs[0]) for r in rules)


def has_left_recursion(grammar, rules):
    nullable = set()
    for _ in grammar.nonterminals:
        nullable |= {rule.lhs for rule in rules if nullable.issuperset(rule.rhs)}
    corners = {
        (rule.lhs, symbol)
        for rule in rules
        for position, symbol in enumerate(rule.rhs)
        if nullable.issuperset(rule.rhs[:position])
    }
    return any(a == b for a, b in closure(corners))


def has_common_prefix(grammar, rules):
    return len({(rule.lhs, rule.rhs[:1]) for rule in rules}) < len(rules)


FAULTS = {
    "useless": has_useless,
    "epsilon": has_epsilon,
    "chain": has_chain,
    "left-recursion": has_left_recursion,
    "left-factor": has_common_prefix,
}


@pytest.mark.parametrize("step", STEPS)
def test_keeps_the_language_and_removes_what_it_names(step):
    faulty = 0
    for seed in range(examples(200)):
        text = as_book(random_grammar(random.Random(seed), useless=True, size=3))
        before, after = read_text(text), transformed(text, step)
        faulty += FAULTS[step](before, before.rules[1:])
        assert language(after, 5) == language(before, 5), text
        assert not FAULTS[step](after, after.rules[1:]), text
    assert faulty > examples(200) / 10


def test_steps_in_any_order_keep_the_language():
    for seed in range(examples(100)):
        rng = random.Random(seed)
        text = as_book(random_grammar(rng, useless=True, size=3))
        steps = rng.choices(list(STEPS), k=3)
        assert language(transformed(text, *steps), 4) == language(read_text(text), 4)


@pytest.mark.parametrize(
    "text", ["S→BSa|b; B→c|ε", "S→A|a; A→S|Sb", "S→SS|a|ε", "S→SB|a; B→b|ε", "S→S|a"]
)
def test_left_recursion_behind_epsilon_or_in_a_cycle(text):
    after = transformed(text, "left-recursion")
    assert not has_left_recursion(after, after.rules[1:])
    assert language(after, 6) == language(read_text(text), 6)


def test_new_names_avoid_those_in_use():
    after = transformed("E -> E + x | E' E''\nE' -> y", "left-recursion")
    assert list(rules_of(after)) == ["E", "E'''", "E'"]
    after = transformed("<a b> ::= <a b> x | y", "left-recursion")
    assert list(rules_of(after)) == ["<a b>", "<a b'>"]


def test_useless_keeps_precedence():
    text = "%left +\n%right U\nE -> E + E | - E %prec U | x\n"
    assert write_book(transformed(text + "Z -> z", "useless")) == text


def test_yacc_helpers_get_plain_names():
    text = "%token N\n%%\ns: N { f() } ('+' N)* ';'? | error ;"
    after = transformed(text, "left-recursion")
    assert language(after, 5) == language(read_text(text), 5)
    assert all(name.rstrip("'").isidentifier() for name in rules_of(after))


def refusal(text, step):
    with pytest.raises(SpecError) as raised:
        transformed(text, step)
    return str(raised.value)


def test_an_empty_language_is_said_to_be_so():
    assert "the language is empty" in refusal("S→aS|AS; A→a", "useless")


def test_an_explosion_is_refused_with_its_cause():
    names = [f"N{n}" for n in range(40)]
    optional = "".join(f"{name} -> t{name.lower()} | ε\n" for name in names)
    message = refusal(f"S -> {' '.join(names)}\n{optional}", "epsilon")
    assert "40 nullable symbols" in message
    assert message.startswith("test.g:1:1")
    ring = "".join(
        f"N{n} -> N{(n - 1) % 40} a | N{(n - 1) % 40} b | c\n" for n in range(40)
    )
    assert "multiply along the cycle" in refusal(ring, "left-recursion")
    ladder = "".join(f"N{n} -> N{n + 1} | a t{n}\n" for n in range(1500)) + "N1500 -> z"
    assert "by chain rules" in refusal(ladder, "chain")


def test_a_repeated_nullable_symbol_does_not_explode():
    after = transformed("S -> " + "A " * 60 + "\nA -> a | ε", "epsilon")
    assert len(rules_of(after)["S"]) == 60
