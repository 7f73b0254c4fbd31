"""The views read a file for a scanner of bytes as it is."""

import pytest

from pylex._cli.main import main as pylex
from tests.support.books import pyacc_on_fixture  # noqa: F401

SCANNER = "%option bytes\n%%\n[\\x80-\\xff] return HIGH\n\\r\\n return END\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "s.l").write_text(SCANNER, encoding="utf-8")
    (tmp_path / "in").write_bytes(b"\xff\xfe\r\n")
    return tmp_path / "s.l", tmp_path / "in"


@pytest.mark.parametrize("command", ["trace", "show forest"])
def test_a_parse(command, files, pyacc_on):
    scanner, given = files
    grammar = "%token HIGH END\n%%\ns: HIGH HIGH END;"
    assert pyacc_on(grammar, f"{command} G", given, "--lexer", scanner).status == 0
    wrong = pyacc_on(grammar, f"{command} G -e €", "--lexer", scanner)
    assert "<text>:1:3: error: unexpected HIGH" in wrong.err


def test_a_scan(files, capsys):
    assert pylex(["trace", *map(str, files)]) == 0
    output = capsys.readouterr().out
    assert "'\\r\\n'" in output and "3 matches" in output
