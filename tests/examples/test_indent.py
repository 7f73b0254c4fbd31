"""examples/indent, beyond what its README shows."""

import pytest

import pyacc
from tests.support.tools import ROOT


@pytest.fixture(scope="module")
def blocks():
    grammar = ROOT / "examples/indent/blocks.y"
    return pyacc.load(grammar.read_text(encoding="utf-8"), str(grammar))


@pytest.mark.parametrize("margin", [" ", "    ", "\t"])
@pytest.mark.parametrize("end", ["", "\n", "\n\n  # done"])
def test_an_else_belongs_to_the_if_that_it_lines_up_with(blocks, margin, end):
    text = "if a:\n>if b:\n>>x = 1 + \\\n2\nelse:\n>x = 0".replace(">", margin)
    assert " ".join(blocks.parse(text + end).split()) == (
        "if (a) { if (b) { x = 1 + 2; } } else { x = 0; }"
    )


def test_a_block_must_be_indented(blocks):
    with pytest.raises(blocks.ParseError, match="2:1: unexpected .*, expected INDENT"):
        blocks.parse("if a:\nx = 1\n")
