"""Copies, paths and streams behave as a Python programmer expects."""

import copy
import io
import os
import sys
from types import SimpleNamespace

import pytest

from lexyacc._command.script import _yy_open
from tests.support.parsers import load

LISTS = "%%\ns: '[' xs ']' { $$ = $2 } ; xs: 'x' { $$ = [[]] } | xs ',' 'x' { ACTION }"


@pytest.mark.parametrize(
    "method", ["lalr", "ll1", "descent", "weak-precedence", "operator-precedence"]
)
@pytest.mark.parametrize(
    "copier, action",
    [
        (copy.copy, "$1.append(0)"),
        (copy.copy, "$1.append(@2.line)"),
        (copy.deepcopy, "$1[0].append(0)"),
    ],
)
def test_a_copy_of_a_push_parser_goes_its_own_way(method, copier, action):
    parser = load(
        LISTS.replace("ACTION", action),
        None,
        method=method,
        rewrite=method in ("ll1", "descent"),
    )

    def fed(push, text):
        for kind in text:
            push.feed(kind)
        return push

    first = fed(parser.PushParser(), "[x,x,")
    second = copier(first)
    assert (
        fed(second, "x,x]").finish() == fed(parser.PushParser(), "[x,x,x,x]").finish()
    )
    assert first.expected() == ["x"]
    assert fed(first, "x]").finish() == fed(parser.PushParser(), "[x,x,x]").finish()


def test_a_deep_stack_can_be_copied():
    push = load("%%\ns: 'x' s | ';'").PushParser()
    for _ in range(5000):
        push.feed("x")
    assert copy.deepcopy(push).expected() == ["x", ";"]


@pytest.mark.parametrize("lexer", [None, "%%\n. return yytext"])
def test_parse_takes_a_path_and_drops_a_byte_order_mark(lexer, tmp_path):
    parser, path = (
        load("%%\ns: 'я' { $$ = @1.filename, @1.column }", lexer),
        tmp_path / "in",
    )
    path.write_text("я", encoding="utf-8-sig")
    assert parser.parse(path) == (str(path), 1)
    assert parser.parse("\ufeffя", "name") == ("name", 1)


STDIN = SimpleNamespace(input=None, encoding=None)


def test_a_console_decodes_its_own_input(monkeypatch):
    """On Windows, the bytes of descriptor 0 are in a code page."""

    class Console(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdin", Console("привет"))
    assert _yy_open(STDIN).read() == "привет"


def test_answers_come_at_once_through_a_pipe_that_claims_to_seek(monkeypatch):
    """As on Windows."""
    reading, writing = os.pipe()
    os.write(writing, b"1\n")

    class Pipe(io.FileIO):
        def __init__(self, *arguments, **options):
            super().__init__(reading)

        def seekable(self):
            return True

        def tell(self):
            return 0

        def seek(self, *arguments):
            return 0

    monkeypatch.setattr(io, "FileIO", Pipe)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO()))
    with _yy_open(STDIN) as stream:
        assert stream.readline() == "1\n" and sys.stdout.line_buffering
    os.close(writing)
