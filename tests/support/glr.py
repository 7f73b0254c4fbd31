"""GLR parsers for tests."""

import pyacc
from lexyacc._text.diagnostics import Log
from pyacc._pipeline import method_of
from pyacc._tables.lr.build import build_lr
from tests.support.grammars import read


def table_of(text):
    grammar = read(text)
    return build_lr(grammar, method_of(grammar, None), Log())


def expecting(text):
    """With its conflicts declared, as explaining them would take most of the time."""
    table = table_of(text)
    counts = f"%expect {table.shift_reduce} %expect-rr {table.reduce_reduce}"
    return f"%glr-parser {counts} {text}"


def load(text, **options):
    """Unless it is given a scanner, its tokens are the letters in its rules."""
    return pyacc.load(
        expecting(text), "g.y", on_warning=lambda warning: None, **options
    )
