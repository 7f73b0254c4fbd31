"""Under `run` and `load`, a spec's code has its own lines, and its results pickle."""

import copy
import gc
import pickle
import traceback
import weakref

import pytest

import pylex
from tests.support.parsers import load
from tests.support.tools import run_python, run_tool

GRAMMAR = """%{
from __future__ import annotations
import dataclasses

@dataclasses.dataclass
class Sum:
    value: int

def fail():
    return [
        1,
        1 / 0,
    ]
%}
%token NUM
%%
s: NUM { $$ = Sum($1) }
 | 'a' {
      x = @1

      y = (x,
           fail())
   }
 | 'b' inner { $$ = 1 } | error ';' { $$ = @1 } ;
%inline inner: 'c' {
      late() } ;
%%
def late():
    # a comment
    raise KeyError
"""


def spec_lines(error):
    frames = traceback.extract_tb(error.__traceback__)
    return [(f.filename, f.lineno, f.line) for f in frames if f.filename[-2:] in ".y.l"]


def test_a_traceback_shows_the_lines_of_the_grammar():
    parser = load(GRAMMAR)
    with pytest.raises(ZeroDivisionError) as caught:
        parser.parse(" a", "in.txt")
    assert spec_lines(caught.value) == [("g.y", 22, "fail())"), ("g.y", 12, "1 / 0,")]
    assert caught.value.__notes__ == [
        "in the code at g.y:22",
        "while reading in.txt:1:2",
    ]
    with pytest.raises(KeyError) as caught:
        parser.parse("bc")
    assert [line for _, line, _ in spec_lines(caught.value)] == [24, 26, 30]


def test_a_traceback_shows_the_lines_of_the_scanner():
    scanner = pylex.load("%%\na {\n  n = 0\n  return 1 / n\n}\n", "s.l", on_warning=id)
    with pytest.raises(ZeroDivisionError) as caught:
        list(scanner.Lexer("a"))
    assert spec_lines(caught.value) == [("s.l", 4, "return 1 / n")]


def test_pdb_stops_in_the_grammar(tmp_path):
    (tmp_path / "g.y").write_text(
        "%%\ns: 'a' {\n  breakpoint()\n  $$ = $1 * 2\n  pass\n}\n"
    )
    commands = "until 5\np yy1, yyval\ncontinue\n"
    shown = run_tool(
        "pyacc", "run", "g.y", "-e", "a", stdin=commands, cwd=tmp_path
    ).stdout
    assert "g.y(5)" in shown and "('a', 'aa')" in shown


def copies(value):
    return [pickle.loads(pickle.dumps(value)), copy.copy(value), copy.deepcopy(value)]


def test_what_a_loaded_parser_gives_can_be_pickled_and_copied():
    for parser in load(GRAMMAR), load(GRAMMAR):
        assert copies(parser) == [parser] * 3
        assert copies(parser.parse("7")) == [parser.Sum(7)] * 3
        with pytest.raises(parser.ParseError) as caught:
            parser.parse("1 22 ;", "in.txt")
        error = caught.value
        for twin in copies(error):
            assert (
                type(twin) is parser.ParseError and twin.describe() == error.describe()
            )
            assert (twin.token.value, twin.expected) == (22, ["$end"])
            assert twin.result.describe("x") == error.result.describe("x")
            assert len(twin.errors) == 1


def test_an_error_pickles_even_if_its_result_does_not():
    parser = load("%%\ns: error { $$ = lambda: 0 }")
    with pytest.raises(parser.ParseError) as caught:
        parser.parse("x")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_loaded_parser_goes_to_another_process(tmp_path):
    parser = load(GRAMMAR)
    (tmp_path / "data").write_bytes(pickle.dumps((parser, parser.parse("7"))))
    program = "import pickle; p, v = pickle.load(open('data', 'rb')); print(v == p.parse('7'))"
    assert run_python("-c", program, cwd=tmp_path).stdout == "True\n"


def test_a_loaded_module_is_freed():
    module = weakref.ref(load("%%\ns: 'f' 'r' 'e' 'e'"))
    gc.collect()
    assert module() is None
