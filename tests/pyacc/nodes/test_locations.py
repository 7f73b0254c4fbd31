"""A pickled location says all that it did."""

import pickle

import pytest

from tests.support.parsers import load
from tests.support.scanners import Trickle

SCANNER = r"""%%
@           { yylineno = 40; yyfilename = "b.c" }
!           unput("zz")
[a-z]+|<[^>]*> return ID
.|\n        ;
"""
GRAMMAR = (
    "%token ID\n%%\ns: pair*[all] -> All;\npair: ID none[n] ID -> Two;\nnone: -> No;"
)


@pytest.mark.parametrize("source", [str, Trickle])
def test_wherever_the_tokens_came_from(source):
    text = "a <\n b> c\n\td ! e f @ ! " + "gg " * 600 + "\n<\n> h"
    tree = load(GRAMMAR, SCANNER).parse(source(text), "a.c")
    twins = zip(tree.walk(), pickle.loads(pickle.dumps(tree)).walk(), strict=True)
    for old, new in twins:
        assert new.location == old.location
        assert new.location.describe("x") == old.location.describe("x")
