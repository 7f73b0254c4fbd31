"""%option trivia: whatever the actions do, the tokens give the input back."""

import io
import pickle
import random

import pytest

from tests.support.random_scanners import new_extra, random_scanner, random_text
from tests.support.scanners import Trickle, scanner
from tests.support.tools import examples

WORDS = "%option trivia\n%%\n[a-z]+ return ID\n#.*|[ \\n] ;\n"


def given_back(module, source, **options):
    lexer = module.Lexer(source, **options)
    return "".join([*(token.unparse() for token in lexer), lexer.trailing])


def test_leading_is_what_was_skipped():
    lexer = scanner(WORDS).Lexer("\ufeff a # one\n b # two\n")
    tokens = pickle.loads(pickle.dumps([*lexer]))
    assert [token.leading for token in tokens] == ["\ufeff ", " # one\n "]
    assert lexer.trailing == " # two\n"


def test_random_scanners_lose_nothing():
    rng = random.Random(1)
    for seed in range(examples(25)):
        spec = random_scanner(seed).python
        module = scanner("%option trivia\n" + spec)
        for _ in range(6):
            text = random_text(rng) * rng.choice([1, 9])
            for source in text, Trickle(text, lambda: rng.randint(1, 5)):
                options = {"extra": new_extra(), "yyout": io.StringIO()}
                assert given_back(module, source, **options) == text, (spec, text)


@pytest.mark.parametrize(
    "more",
    [
        "@ { yield A; yield B }",
        "@ yypush_buffer_state(' x y ')",
        "@ yyterminate()",
        "@ { yylloc = yylloc; yylineno = 9 }",
        "@ { unput('q'); yymore() }",
    ],
)
@pytest.mark.parametrize("option", ["", "%option indent\n"])
def test_unusual_actions_lose_nothing(option, more):
    module, text = scanner(option + WORDS + more), "\ufeffa\n  b @c\n\n # d\ne @ \n"
    assert given_back(module, text) == given_back(module, Trickle(text)) == text


def test_files_that_follow_each_other_are_one_input():
    more = "<<EOF>> {\n if yyextra: yyrestart(yyextra.pop())\n}"
    found = given_back(scanner(WORDS + more), "a ", extra=[" b ", " ", "#"])
    assert found == "a #  b "


def test_bytes():
    lexer = scanner("%option bytes\n" + WORDS).Lexer(b"#\xff\na ")
    assert (next(lexer).unparse(), lexer.trailing) == (b"#\xff\na", b" ")
