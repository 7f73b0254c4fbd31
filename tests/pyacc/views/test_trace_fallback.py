"""A trace takes a keyword for a name just where the parser does."""

import pytest

from pyacc._pipeline import METHODS
from tests.support.books import pyacc_on_fixture  # noqa: F401

GRAMMAR = "%fallback 'i' 'k'\n%%\ns: 'k' 'i' ';' | 'i' '=' 'i' ';';"


@pytest.mark.parametrize("method", [*METHODS, "pda"])
def test_every_method_falls_back(pyacc_on, method):
    def trace(text):
        return pyacc_on(GRAMMAR, f"trace G -e {text} --method {method} --format json")

    leaves = [node["symbol"] for node in trace("kk;").json["tree"] if "text" in node]
    assert leaves == ["'k'", "'i'", "';'"]
    assert trace("i=k;").json["accepted"] and not trace("k=i;").json["accepted"]
