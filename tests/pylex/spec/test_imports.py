"""%import and %override in a .l file, and the library of patterns."""

import itertools
import json
import re

import pytest

import pylex
from tests.support.scanners import pairs, types
from tests.support.tools import run_tool

BASE = r"""%x C
NAME [a-z]+
UNUSED x
%{
seen = ["base"]
%}
%%
    depth = 0
if          return IF
{NAME}      return ID
"("         BEGIN(C)
<C>.|\n     ;
<C><<EOF>>  { BEGIN(INITIAL); return OPEN }
<<EOF>>     return END
.|\n        return other()
%%
def other(): return "OTHER"
if __name__ != "": pass
if __name__ == "__main__": print("base")
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.l").write_text(text, encoding="utf-8")

    write(base=BASE)
    return write


def loaded(text):
    return pylex.load(
        text, "top.l", on_warning=lambda warning: pytest.fail(str(warning))
    )


def test_the_importer_wins_ties_and_shares_all_else(write):
    module = loaded(
        '%import "base.l"\n  seen.append("top")\n%%\n'
        "pi return PI\n#{NAME} { depth += 1; return TAG, depth }"
    )
    assert types(module, "pi pit if") == ["PI", "OTHER", "ID", "OTHER", "IF", "END"]
    assert pairs(module, "#a#b")[:2] == [("TAG", 1), ("TAG", 2)]
    assert module.seen == ["base", "top"]


def test_an_overriding_definition_reaches_the_imported_rules(write):
    module = loaded('%override NAME [a-z_]+\n%import "base.l"\n%%')
    assert types(module, "a_b") == ["ID", "END"]


def test_an_overriding_rule_keeps_its_place(write):
    module = loaded('%import "base.l"\n%%\n%override [a-z]+ return WORD\n')
    assert types(module, "if a") == ["IF", "OTHER", "WORD", "END"]


def test_the_same_pattern_replaces_a_rule_in_silence(write):
    module = loaded('%import "base.l"\n%%\nif return WHEN\n<<EOF>> return STOP')
    assert types(module, "if(") == ["WHEN", "OPEN", "STOP"]


def test_in_a_diamond_each_file_wins_over_those_that_it_imports(write):
    write(
        left='%import "base.l"\n%%\nif return LEFT\nl|both return LEFT',
        right='%import "./base.l"\n%%\nr|both return RIGHT',
    )
    module = loaded('%import "left.l"\n%import "right.l"\n%%')
    assert types(module, "if r both")[::2] == ["LEFT", "RIGHT", "LEFT"]


def test_options_are_inherited_but_not_those_for_the_output(write):
    write(
        case='%option caseless outfile="no.py"\nA a', top='%import "case.l"\n%%\n{A} ;'
    )
    assert run_tool("pylex", "top.l").returncode == 0
    assert run_tool("pylex", "run", "top.l", "-e", "aAb").stdout == "b"
    assert run_tool("pylex", "top.l", "--verify", "-o", "top_lexer.py").returncode == 0
    write(case="A b")
    assert run_tool("pylex", "top.l", "--verify").returncode == 1


def test_an_imported_file_is_not_the_program(write):
    assert 'print("base")' not in pylex.generate('%import "base.l"\n%%', "top.l")


def test_an_exception_names_the_imported_file(write):
    write(bad="%%\n\n.|\\n 1 / 0")
    with pytest.raises(ZeroDivisionError) as caught:
        types(loaded('%import "bad.l"\n%%'), "a")
    assert caught.value.__notes__[0] == "in the code at bad.l:3"


@pytest.mark.parametrize(
    ("top", "other", "wanted"),
    [
        ('%import "none.l"\n%%', "", "top.l:1:9: error: cannot read none.l"),
        ('%import "top.l"\n%%', "", "top.l:1:9: error: a file cannot import itself"),
        ('%import "other.l"\n%%', '%import "top.l"', "other.l:1:9: error: these"),
        ('%import "other.l"\n%%\n{A} ;', "\nA [a", "other.l:2:3: error: this char"),
        ('%import "other.l"\n%%\n{A} ;', "A a b", "other.l:1:4: error: the defin"),
        ('%import "other.l"\n%%', "%%\na f(\n", "other.l:2:4: error: Python syntax"),
        ('%import "other.l"\nA b\n%%\n{A} ;', "A a", "write %override A"),
        ('%import "other.l"\n%override B b\n%%', "A a", "top.l:2:11: error: no imp"),
        ('%import "base.l"\n%%\n%override x ;', "", "top.l:3:11: error: no imported"),
        ('%import "base.l"\n%%\n[a-y]+ ;', "", "the rule on line 3 of top.l hides"),
        ('%import "base.l"\n%s C\n%%', "", "C is already declared"),
        ("%import other\n%%", "", "top.l:1:1: error: %import needs the name"),
        ('%import "x.y"\n%%', "", "top.l:1:9: error: a scanner can import only"),
        ("%import <nothing.l>\n%%", "", "it has <common.l>"),
        ('%%\n%import "base.l"', "", "top.l:2:1: error: %import belongs before"),
        ("%%\n{INT} ;", "", "%import <common.l>"),
    ],
)
def test_messages(write, top, other, wanted):
    write(top=top, other=other)
    (found,) = pylex.check(top, "top.l").diagnostics
    assert wanted in str(found)


def test_a_spec_may_define_a_name_of_the_library():
    for first in "INT x\n%import <common.l>", "%import <common.l>\nINT x":
        module = loaded(first + "\n%%\n{INT} return I\n{FLOAT} return F\n.|\\n ;")
        assert types(module, "x1.5") == ["I", "F"]


def accepts(function):
    def test(text):
        try:
            return text == text.strip() and function(text) is not None
        except (ValueError, SyntaxError):
            return False

    return test


def matching(regex):
    return re.compile(regex, re.DOTALL).fullmatch


def closed_by(opening, closing):
    return lambda text: text.startswith(opening) and (
        text.find(closing, len(opening)) == len(text) - len(closing) >= len(opening)
    )


@pytest.mark.parametrize(
    ("name", "alphabet", "length", "oracle"),
    [
        ("SIGNED_NUMBER", "1.e-", 6, accepts(float)),
        ("NUMBER", "1.E+", 6, lambda t: t[0] != "+" and accepts(float)(t)),
        ("FLOAT", "1.e", 6, lambda t: not t.isdigit() and accepts(float)(t)),
        ("GROUPED_INT", "1_", 6, accepts(int)),
        ("JSON_NUMBER", "01.e-", 5, accepts(json.loads)),
        ("JSON_STRING", '"\\na\t', 5, accepts(json.loads)),
        ("STRING", '"\\a\n', 6, matching(r'"([^"\\\n]|\\.)*"')),
        ("SINGLE_STRING", "'\\a\n", 6, matching(r"'([^'\\\n]|\\.)*'")),
        ("TRIPLE_STRING", '"\n', 11, closed_by('"""', '"""')),
        ("SQL_STRING", "'a", 7, matching(r"('[^']*')+")),
        ("C_COMMENT", "/*\n", 7, closed_by("/*", "*/")),
        ("PASCAL_COMMENT", "(*)", 7, closed_by("(*", "*)")),
        ("UNICODE_NAME", "é_1·-", 3, str.isidentifier),
        ("C_NAME", "a_1é", 3, lambda t: t.isascii() and t.isidentifier()),
    ],
)
def test_the_library_against_python(name, alphabet, length, oracle):
    module = loaded(f"%import <common.l>\n%%\n{{{name}}} return A\n.|\\n return B")
    for size in range(1, length + 1):
        for text in map("".join, itertools.product(alphabet, repeat=size)):
            assert (types(module, text) == ["A"]) == bool(oracle(text)), text
