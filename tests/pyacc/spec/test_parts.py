"""A file of declarations, given on its own, is not taken for a book's grammar."""

import pytest

import pyacc


@pytest.mark.parametrize(
    "text", ["%token ARROW \"->\"\n%left '+'", "%{\ndef f() -> int: ...\n%}\n"]
)
def test_one_message_says_what_it_is(text):
    [error] = pyacc.check(text, "part.y").diagnostics
    assert "has declarations, but no %%" in error.message
