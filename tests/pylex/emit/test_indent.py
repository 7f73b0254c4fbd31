"""%option indent, with Python's own tokenizer as the oracle."""

import io
import random
import tokenize

import pytest

from tests.support.scanners import Trickle, scanner, types
from tests.support.tools import examples

RULES = r"""
[a-z]+          return NAME
\"\"\"[^"]*\"\"\"  return STRING
[][():]         return OP
#.*             ;
\\\n            ;
"""
# However a spec deals with blanks and line ends, the layout is the same.
BLANKS = [
    "",
    "[ \\t\\n]+ ;",
    "[ \\t]+ ;\n\\n return NEWLINE",
    "[ \\t] ;\n\\n return yytext",
]


def indent_scanner(more=""):
    return scanner(f"%option indent\n%x RAW\n%%{RULES}{more}\n")


def random_program(rng):
    margins, lines = [""], ["a"]
    bodies = [
        "a b",
        "a:",
        "a (b\n c\n)",
        "[\n\n# c\n]",
        "a \\\n b",
        '"""\n x""" b',
        "a # c",
    ]
    for _ in range(rng.randint(0, 25)):
        if rng.random() < 0.3:
            margins.append(margins[-1] + rng.choice([" ", "    ", "\t"]))
        elif rng.random() < 0.4:
            del margins[rng.randint(1, len(margins)) :]
        lines.append(margins[-1] + rng.choice(bodies))
        lines += rng.choices(["", "   ", " # c", "#\\"], k=rng.choice([0, 0, 1, 2]))
    return "\n".join(lines).rstrip(" ") + rng.choice(["", "\n"])


@pytest.mark.parametrize("blanks", BLANKS)
def test_the_layout_is_pythons(blanks, capsys):
    module = indent_scanner(blanks)
    rng = random.Random(1)
    for _ in range(examples(100)):
        text = random_program(rng)
        tokens = tokenize.generate_tokens(io.StringIO(text + "\n").readline)
        names = (tokenize.tok_name[token.type] for token in tokens)
        wanted = [n for n in names if n not in ("NL", "COMMENT", "ENDMARKER")]
        assert types(module, text) == wanted, text
        assert types(module, Trickle(text)) == wanted, text
    assert capsys.readouterr().out == ""


def test_where_the_tokens_stand():
    tokens = indent_scanner().Lexer("a\n  b\nc")
    assert [(t.type, t.line, t.column, t.text) for t in tokens] == [
        ("NAME", 1, 1, "a"),
        ("NEWLINE", 1, 2, "\n"),
        ("INDENT", 2, 3, ""),
        ("NAME", 2, 3, "b"),
        ("NEWLINE", 2, 4, "\n"),
        ("DEDENT", 2, 5, ""),
        ("NAME", 3, 1, "c"),
        ("NEWLINE", 3, 2, ""),
    ]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (
            "a\n    b\n  c\n  d\ne",
            "3:3: this line's indentation matches no outer block",
        ),
        ("a\n\tb\n        c\nd", "3:9: tabs and spaces are mixed differently from"),
    ],
)
def test_bad_indentation_is_one_error_and_blocks_still_close(text, error):
    errors = []
    found = types(indent_scanner(), text, on_error=errors.append)
    assert [str(e)[: len(error)] for e in errors] == [error]
    assert found.count("INDENT") == found.count("DEDENT") == 1


def test_blocks_close_before_the_token_of_an_end_rule():
    found = types(indent_scanner("<<EOF>> return END"), "a\n b")
    assert found[-3:] == ["NEWLINE", "DEDENT", "END"]


def test_a_line_end_in_an_exclusive_condition_ends_no_line():
    module = indent_scanner(
        "' BEGIN(RAW)\n<RAW>[^'] ;\n<RAW>' { BEGIN(0); return RAW }"
    )
    wanted = "NAME NEWLINE INDENT RAW NAME NEWLINE DEDENT"
    assert " ".join(types(module, "a\n  'x\ny' b\n")) == wanted


def test_brackets_count_once_in_an_action_that_yields():
    module = indent_scanner("\\{ { yield A; yield B }\n\\} yield C\n[ \\n] yield None")
    wanted = "A B NAME C NEWLINE INDENT NAME NEWLINE DEDENT"
    assert " ".join(types(module, "{\n  a}\n b")) == wanted
