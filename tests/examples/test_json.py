"""The standard library's json is the oracle."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyacc
from tests.support.tools import ROOT

VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(st.characters()),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=15,
)
PIECES = [
    *'[]{}:,"\\-+.eE01 \n\t\f',
    "true",
    "null",
    "NaN",
    '"a"',
    "\\u",
    "d83d",
    "\\uDE00",
    "\\/",
    "٣",
]


@pytest.fixture(scope="module")
def parser(engine):
    grammar = ROOT / "examples/json/json.y"
    return pyacc.load(grammar.read_text(encoding="utf-8"), str(grammar))


def strict_loads(text):
    def refuse(name):
        raise ValueError(name)

    return json.loads(text, parse_constant=refuse)


def outcome(parse, text, refusal):
    try:
        return repr(parse(text))
    except refusal:
        return "refused"


@given(VALUES, st.booleans(), st.sampled_from([None, 1]))
def test_valid_text(parser, value, ensure_ascii, indent):
    text = json.dumps(value, ensure_ascii=ensure_ascii, indent=indent)
    assert repr(parser.parse(text)) == repr(json.loads(text))


@given(
    VALUES,
    st.lists(st.sampled_from(PIECES), max_size=3),
    st.integers(0, 40),
    st.integers(0, 2),
)
def test_damaged_text(parser, value, pieces, at, cut):
    text = json.dumps(value)
    at %= len(text)
    text = text[:at] + "".join(pieces) + text[at + cut :]
    assert outcome(parser.parse, text, parser.ParseError) == outcome(
        strict_loads, text, ValueError
    )


@pytest.mark.parametrize(
    "text",
    ["01", "1.", ".5", "+1", "[1,]", '{"a":1,}', '"\t"', '"\\x"', "", "1 2", "NaN"],
)
def test_it_is_strict(parser, text):
    assert outcome(parser.parse, text, parser.ParseError) == "refused"
