import re

import pytest

from lexyacc._code.braces import closing_brace
from lexyacc._code.foreign import looks_foreign
from lexyacc._code.lift import check_syntax, lift
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source


def action(text):
    source = Source.from_text(text, "spec")
    opening = text.index("{")
    return lift(source.span(opening + 1, closing_brace(source, opening)))


@pytest.mark.parametrize(
    "written, code",
    [
        ("a { x = 1 } b", "x = 1"),
        ("a { ; }", ""),
        ("a { /* it's } nothing */ }", ""),
        ("a { x = {1: '}'} # }\n }", "x = {1: '}'} # }"),
        ('a { f"{ {1: 2}[1]:>{w}} }}" }', 'f"{ {1: 2}[1]:>{w}} }}"'),
        ("a { r'\\'}' }", "r'\\'}'"),
        ("a { if x:\n        y\n    z }", "if x:\n    y\nz"),
        ("a {\n\tif x:\n\t\ty\n}", "if x:\n        y"),
        ("abc\t{ x\n\t  y }", "x\ny"),
        ("名前 { x\n       y }", "x\ny"),
        ("a long rule { x\n  y }", "x\ny"),
        ("rule { f(1,\n  2) }", "f(1,\n2)"),
        ("a {\n    x = '''\n  kept\n''' }", "x = '''\n  kept\n'''"),
        ("a {\n# comment\n    x\n}", "# comment\nx"),
    ],
)
def test_an_action_is_cut_out_and_dedented(written, code):
    assert action(written).text == code


def test_indenting_leaves_strings_alone():
    assert action("{ x = '''a\nb'''\n  y }").indented(4) == "    x = '''a\nb'''\n    y"


def test_only_code_and_fields_are_searched():
    code = action("""{ $1 + "$2" + f"{$3!r:>{$4}} $5 {{$6}} {'$7'}" # $8\n }""")
    assert [m[0] for m in code.find(re.compile(r"\$\d"))] == ["$1", "$3", "$4"]


@pytest.mark.parametrize(
    "written, place, words",
    [
        ("\n\nrule { x = = 1 }", (3, 12), "invalid syntax"),
        ("r {\n    имя = 1\n    break\n}", (3, 5), "'break' outside loop"),
        ("r { x = “a” }", (1, 9), "LEFT DOUBLE QUOTATION MARK"),
        ("\nr { if x:\n    y }", (3, 5), "on line 2"),
        ("r { " + "-" * 5000 + "1 }", (1, 5), "nested too deeply"),
    ],
)
def test_a_syntax_error_is_located_in_the_spec(written, place, words):
    log = Log()
    assert not check_syntax(action(written), log, in_function=True)
    (error,) = log.diagnostics
    assert (error.line, error.column) == place
    assert words in error.message


@pytest.mark.parametrize(
    "written, message",
    [
        ("a { x # }\n", "inside a Python comment"),
        ("a { 'x }\n", "string is never closed"),
    ],
)
def test_an_unclosed_action_is_explained(written, message):
    with pytest.raises(SpecError, match=message):
        action(written)


def test_c_braces_skip_comments_and_characters():
    text = "{ c = '}'; /* } it's */ s = \"}\"; // }\n n = 1'000; } rest"
    assert (
        text[closing_brace(Source.from_text(text, "c"), 0, foreign=True) :] == "} rest"
    )


@pytest.mark.parametrize(
    "code, foreign",
    [
        ("int n = 0;", True),
        ("p->next = NULL;", True),
        ("if (x) { y(); }", True),
        ("count++;", True),
        ("x = = 1;", False),
        ("print 'int x;'", False),
        ("if x\n    y", False),
    ],
)
def test_c_is_told_from_broken_python(code, foreign):
    assert looks_foreign(code) == foreign
