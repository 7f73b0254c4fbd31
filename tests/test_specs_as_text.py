"""Whatever a spec holds or is called, it stays text until someone runs it."""

import os

import pytest

import pyacc
import pylex
from pyacc._cli.main import main as pyacc_main
from pyacc._pipeline import METHODS
from pylex._cli.main import main as pylex_main

AWKWARD = ['"', "'", "\\", "\n", "\r", '"""', "'''", "{{ 6*7 }}", "{% x %}", "\\N{"]
AWKWARD += ["\f", "\u2028", "\x85", "# coding: hex", "\n_yy_section_0\n", "{0}", "%s"]
FILE_NAME = "".join(AWKWARD) + "\nraise SystemExit\n\udcff\0<\0>\\"
TRAP = "open('ran', 'w')"


def quoted(text):
    escaped = (f"\\{ord(c):03o}" if c in '"\\\n\r' else c for c in text)
    return f'"{"".join(escaped)}"'


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("tree", [False, True])
def test_tokens_and_the_name_of_a_grammar(method, tree):
    choices = " | ".join(f"{quoted(text)} {{ $$ = $1, 1 / $1 }}" for text in AWKWARD)
    parser = pyacc.load(
        f"%%\ns: {choices}", FILE_NAME, method=method, tree=tree, debug=True
    )
    for text in AWKWARD:
        result = parser.parse([(text, 2)])
        assert result.children[0].type == text if tree else result == (2, 0.5)
    with pytest.raises(parser.ParseError) as caught:
        parser.parse([])
    assert sorted(caught.value.expected) == sorted(AWKWARD)


def test_patterns_and_the_name_of_a_scanner():
    rules = "".join(f"{quoted(text)} return {text!a}\n" for text in AWKWARD)
    spec = f"%option debug\n%%\n{rules}.|\\n 1 / 0\n"
    scanner = pylex.load(spec, FILE_NAME)
    for text in AWKWARD:
        assert [token.type for token in scanner.Lexer(text)] == [text]
    with pytest.raises(ZeroDivisionError) as caught:
        list(scanner.Lexer("z"))
    assert FILE_NAME in caught.value.__notes__[0]


@pytest.mark.parametrize(
    "line",
    [
        "pyacc g.y -v -g -d",
        "pyacc check g.y",
        "pyacc show table g.y",
        "pyacc show class g.y",
        "pyacc report g.y",
        "pyacc report g.y -e a",
        "pyacc build",
        "pylex g.l -v",
        "pylex check g.l",
        "pylex show dfa g.l",
        "pylex trace g.l -e a",
        "pylex report g.l -e a",
    ],
)
def test_only_run_runs_the_code(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = f"%{{\nNAMES = {{'a': {TRAP}}}\n%}}\n"
    files = {
        "g.l": f"{code}%%\n  {TRAP}\n.|\\n {TRAP}; return 'a'\n%%\n{TRAP}\n",
        "g.y": f"%lexer \"g.l\"\n{code}%%\ns: 'a' {{ {TRAP} }}\n%%\n{TRAP}\n",
        "pyproject.toml": "[tool.pyacc]\nspecs = ['g.y', 'g.l']\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    tool, *words = line.split()
    assert {"pyacc": pyacc_main, "pylex": pylex_main}[tool](words) == 0
    assert not os.path.exists("ran")
