"""Random scanners do just what flex's do. TEST_SCALE=100 tries 3,000 of them."""

import io

import pytest

from tests.oracles.flex import flex_logs
from tests.support.random_scanners import new_extra, random_scanner
from tests.support.scanners import scanner
from tests.support.tools import examples


def log_of(module, text):
    out = io.StringIO()
    for token in module.Lexer(text, extra=new_extra(), yyout=out):
        out.write(f"[{token.type} {token.text}]")
    return out.getvalue()


@pytest.mark.parametrize("seed", range(examples(30)))
def test_a_random_scanner_gives_the_log_of_flex(seed, tmp_path):
    case = random_scanner(seed)
    wanted = flex_logs(case.c, case.texts, tmp_path)
    if wanted is None:
        pytest.skip("flex warns that its trailing context may be wrong")
    module = scanner(case.python)
    for text, log in zip(case.texts, wanted, strict=True):
        assert log_of(module, text) == log, f"{case.python}\non {text!r}"
