"""%fallback: a keyword is a name exactly where it would be a syntax error."""

import random
from contextlib import suppress

import pytest

import pyacc
from tests.support.grammars import random_grammar
from tests.support.parsers import load
from tests.support.tools import examples

SCANNER = '%%\non|type return yytext\n[a-z]+ return ID\n" " ;\n. return yytext'
GRAMMAR = """%token ID
%fallback ID "on" "type"
%%
s: "type" ID '=' names { $$ = $2, $4 } | '(' one "on" ')' ;
names: one ID { $$ = $1, $2 } ;
one: ID | ID '!' ;
"""


@pytest.mark.parametrize("method", ["lalr", "slr", "ll1", "descent"])
def test_also_after_a_default_reduction(method):
    parser = load(GRAMMAR, SCANNER, method=method, rewrite=method in ("ll1", "descent"))
    assert parser.parse("type type = on on") == ("type", ("on", "on"))
    with pytest.raises(parser.ParseError, match="unexpected \"?'?on"):
        parser.parse("on")


def test_a_tree_has_the_type_that_was_taken():
    tree = load(GRAMMAR, SCANNER, tree=True).parse("( on on )")
    assert [token.type for token in tree.tokens()] == ["(", "ID", "on", ")"]


def test_it_agrees_with_asking_a_push_parser():
    fell = 0
    for seed in range(examples(25)):
        rng = random.Random(f"fallback {seed}")
        grammar = random_grammar(rng, precedence=seed % 2, size=rng.randint(2, 4))
        name, keyword = rng.sample(grammar.terminals, 2)
        try:
            plain = load(grammar.text(), None, tree=True)
        except pyacc.SpecError:
            continue  # it could reduce for ever
        soft = load(
            f"%fallback '{name}' '{keyword}'\n{grammar.text()}", None, tree=True
        )
        for word in grammar.inputs(rng, 20):
            word = [keyword if c == name and rng.random() < 0.5 else c for c in word]
            push, wanted, got = plain.PushParser(), None, None
            with suppress(plain.ParseError):
                for kind in word:
                    falls = kind == keyword and kind not in push.expected()
                    push.feed(name if falls else kind, "")
                wanted = str(push.finish())
                fell += wanted.count(f"{keyword} ''") < word.count(keyword)
            with suppress(soft.ParseError):
                got = str(soft.parse([(kind, "") for kind in word]))
            assert got == wanted, (word, grammar.text())
    assert fell > 20
