import pytest

from lexyacc._text.diagnostics import Diagnostic
from lexyacc._text.source import Source
from tests.support.parsers import load

LINES = [
    ("a\tX", "a       X", 8),
    ("名前 X", "名前 X", 5),
    ("e\u0301 X", "e\u0301 X", 2),
    ("\x1b X", "\\x1b X", 5),
    ("a" * 300 + "X" + "b" * 300, "..." + "a" * 100 + "X" + "b" * 99 + "...", 103),
]


@pytest.mark.parametrize("line, shown, column", LINES)
def test_a_caret_lines_up_in_a_spec(line, shown, column):
    text = str(Diagnostic("bad", Source.from_text(line, "f").span(line.index("X"))))
    assert text.split("\n")[1:] == [f"    1 | {shown}", f"      | {' ' * column}^"]


@pytest.mark.parametrize("line, shown, column", LINES)
def test_a_caret_lines_up_in_the_input(line, shown, column):
    parser = load("%%\ns: %empty", "%%\nX { return yytext }\n.|\\n ;")
    with pytest.raises(parser.ParseError) as caught:
        parser.parse(line)
    assert caught.value.describe().splitlines()[1:] == [
        f"    1 | {shown}",
        f"      | {' ' * column}^",
    ]
