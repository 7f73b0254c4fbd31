"""examples/arrows: no fixed lookahead would do."""

import pyacc
from tests.support.tools import ROOT

GRAMMAR = ROOT / "examples/arrows/arrows.y"


def test_the_last_tokens_decide_what_a_long_list_was():
    parser = pyacc.load(GRAMMAR.read_text(encoding="utf-8"), str(GRAMMAR))
    names = f"({', '.join(['[a, b]'] * 500)})"
    assert {type(p) for p in parser.parse(f"{names} => 1").parameters} == {
        parser.Unpack
    }
    assert {type(item) for item in parser.parse(f"{names} + 1").left.items} == {
        parser.Array
    }
