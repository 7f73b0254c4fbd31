import random
import re

from lexyacc._text.diagnostics import Log
from pyacc._grammar.useless import drop_useless
from tests.oracles.bison import bison_report
from tests.support.grammars import random_grammar
from tests.support.reading import as_written, errors_of, rule_texts, warnings_of
from tests.support.tools import examples

BOOK = "%%\ns: a c | 'a' 'b';\na: a b;\nb: 'b';\nc: 'c' { } 'b'*;"


def test_symbols_that_derive_nothing_go_first_and_then_those_out_of_reach():
    grammar = drop_useless(as_written(BOOK), Log())
    assert rule_texts(grammar) == ["s: 'a' 'b'"]
    assert grammar.rules[1].number_as_read == 2
    assert [s.name for s in grammar.symbols[2:]] == [
        "'a'",
        "'b'",
        "'c'",
        "$accept",
        "s",
    ]


def test_warnings_name_only_what_the_user_wrote():
    assert warnings_of(BOOK) == [
        "3:1: nonterminal a is useless: it derives no string of tokens",
        "4:1: nonterminal b is useless: the start symbol never leads to it",
        "5:1: nonterminal c is useless: the start symbol never leads to it",
        "2:4: rule s: a c is useless: a derives no string of tokens",
    ]


def test_a_clean_grammar_is_left_alone():
    grammar = as_written("%token UNUSED\n%%\ns: 'a';")
    assert drop_useless(grammar, Log()) is grammar


def test_every_start_symbol_must_derive_a_sentence():
    (error,) = errors_of("%nterm c\n%start a b\n%%\na: 'a'; b: c;")
    assert error.endswith("b does not derive any sentence | c has no rules")


def test_the_same_is_dropped_as_by_bison(tmp_path):
    rng, dropped = random.Random(1), 0
    for _ in range(examples(40)):
        text = random_grammar(rng, useless=True, size=6).text()
        report, _ = bison_report(text, "lalr", tmp_path)
        listed = report[report.index("Grammar\n") : report.index("Terminals, with")]
        bodies = re.findall(r"^ +\d+ +\S+ (.*)", listed.replace("ε", "%empty"), re.M)
        written = as_written(text)
        grammar = drop_useless(written, Log())
        assert [rule.partition(": ")[2] for rule in rule_texts(grammar)] == bodies[1:]
        dropped += len(written.rules) - len(grammar.rules)
    assert dropped
