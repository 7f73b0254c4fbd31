"""What a repair says, and where."""

import copy
import io
import pickle
import random

import pytest

from tests.support.parsers import load
from tests.support.repairs import SCANNER, grammar, run, said, statements
from tests.support.tools import examples, run_tool

LOCATED = "%missing NUM { @$.line }"


@pytest.mark.parametrize(
    ("text", "place", "message", "fixed"),
    [
        ("a = 1 # c\n\nb = 2;", "1:6", "missing ';' after '1'", "a = 1; # c"),
        ("a = 1", "1:6", "missing ';' after '1'", "a = 1;"),
        ("a = (1 + 2\n\n", "1:11", "missing ')' and ';' after '2'", "a = (1 + 2);"),
        ("a = 1 + + 2;", "1:9", "unexpected '+'", "a = 1 + 2;"),
        ("a 1;", "1:2", "missing '=' after 'a'", "a = 1;"),
        ("a = (1};", "1:7", "expected ')' instead of '}'", "a = (1);"),
        ("= 1;", "1:1", "missing ID before '='", "<ID> = 1;"),
        ('"x";', "1:1", "missing 'print' before '\"x\"'", 'print "x";'),
        ("\ta = 1", "1:7", "missing ';' after '1'", "        a = 1;"),
        (
            "a = 1;; b 2;",
            "1:7",
            "unexpected ';', and missing '=' after 'b'",
            "a = 1; b = 2;",
        ),
        (
            f'print "{"x" * 40}" a = 1;',
            "1:49",
            "missing ';' before 'a'",
            f'print "{"x" * 40}"; a = 1;',
        ),
        ('print "x\ny" a = 1;', "2:3", "missing ';' after '\"x\\ny\"'", 'y"; a = 1;'),
    ],
)
@pytest.mark.parametrize("declared", ["%missing NUM { 0 }", LOCATED])
def test_wording(engine, declared, text, place, message, fixed):
    (error,) = run(statements(declared, engine=engine), text)[1]
    heading, _, _, last, *notes = error.describe().splitlines()
    assert notes == ["  note: from here on, the input is only checked"] * (
        "ID" in message
    )
    assert (heading, last) == (f"{place}: error: {message}", f"  fix | {fixed}")
    assert f"{error.caret.line}:{error.caret.column}" == place


def test_the_error_keeps_the_place_of_the_offending_token():
    module = statements()
    with pytest.raises(module.ParseError) as caught:
        module.parse("a = 1\n  b = 2", "in.txt")
    error = caught.value
    assert str(error) == "in.txt:2:3: missing ';' after '1'"
    assert (error.token.text, error.expected) == ("b", ["+", "-", "*", ";"])
    assert error.repairs == [[("insert", ";")]]
    assert (len(error.errors), error.result) == (2, [("a", 1), ("b", 2)])
    assert error.describe().startswith("in.txt:1:6: error:")
    for twin in pickle.loads(pickle.dumps(error)), copy.deepcopy(error):
        assert (twin.describe(), twin.repairs) == (error.describe(), error.repairs)


def test_the_token_before_is_found_in_every_way_of_scanning(engine):
    """A parser without locations reads bare pairs, in batches."""
    rules = r"""
"/*"        { BEGIN(C) }
<C>"*/"     { BEGIN(INITIAL) }
<C>.|\n     ;
@           { yymore() }
"""
    scanner = SCANNER.replace("%%\n", f"%x C\n%%{rules}")
    scanner = scanner.replace(
        "#.*         ;", "#.* { pass }\n7 { yyless(1); return NUM }"
    )
    bare, located = (
        statements(declared, engine=engine, scanner=scanner)
        for declared in ("%missing NUM { 0 }", LOCATED)
    )
    rng = random.Random(1)
    for _ in range(examples(6)):
        lines, wanted = [], []
        for _ in range(rng.randint(1, 400)):
            lines.append(f"{'@' * (rng.random() < 0.01)}a = 1 + {rng.randrange(90)};")
        lines[-1] = lines[-1][:-1]
        wanted = len(lines), len(lines[-1]) + 1
        lines[-1] += rng.choice(["", " # 1;", " /* 1 ; */", "\n# 1\n" * 300])
        text = "\n".join([*lines, *["b = 1;"] * rng.choice((0, 50))])
        for source in text, io.StringIO(text):
            (error,) = run(bare, source)[1]
            assert (error.caret.line, error.caret.column) == wanted
            assert error.describe() == run(located, text)[1][0].describe()


def test_a_long_line_is_cut_short():
    (error,) = run(statements(), "a = 1; " * 900 + "b = 2 " + "c = 3; " * 900)[1]
    _, line, caret, fixed = error.describe().splitlines()
    assert len(fixed) < 230 and fixed.index("2;") + 1 == caret.index("^")
    assert line[:50] == "    1" + fixed[5:50]


def test_the_scanners_errors_keep_their_order():
    assert said(statements(), "a = 1 b $ = 2 ?; c = 3")[1] == [
        "missing ';' after '1'",
        "stray $",
        "stray ?",
        "missing ';' after '3'",
    ]


def test_the_scanners_exception_waits_until_the_parser_gets_there():
    errors = []
    with pytest.raises(KeyError, match="bang"):
        statements().parse("a = 1 b = !", on_error=errors.append)
    assert [error.message for error in errors] == ["missing ';' after '1'"]


def test_tokens_that_have_no_places():
    pairs = [("ID", "a"), ("=", "="), ("?", None), ("NUM", 1), ("+", "+"), ("NUM", 2)]
    value, errors = run(statements(), pairs)
    assert value == [("a", 3)]
    assert [error.describe() for error in errors] == [
        "error: unexpected '?'",
        "error: missing ';' after NUM",
    ]


def test_a_newline_is_a_token_like_others():
    scanner = "%%\n[0-9] return NUM\n.|\\n return yytext\n"
    text = "%token NUM\n%%\ns : (NUM ';' '\\n')* ;"
    module = load(text, scanner, repair=True)
    first, second, third = run(module, "1;2;\n3;\n;\n4;\n5;")[1]
    assert first.describe().splitlines()[::3] == [
        "1:3: error: missing '\\n' after ';'",
        "  fix | 1; \\n 2;",
    ]
    assert second.describe().startswith("3:1: error: missing NUM before ';'")
    assert third.message == "missing '\\n' after ';'"


def test_bytes():
    scanner = "%option bytes\n%%\n[0-9] return NUM\n; return ';'\n"
    module = load("%token NUM\n%%\ns : (NUM ';')* ;", scanner, repair=True)
    (error,) = run(module, b"1;2;3")[1]
    assert error.describe().splitlines()[::3] == [
        "1:6: error: missing ';' after '3'",
        "  fix | 1;2;3;",
    ]


def test_run_and_trace_show_repairs(tmp_path):
    (tmp_path / "g.y").write_text(grammar())
    (tmp_path / "s.l").write_text(SCANNER)
    words = "g.y", "--lexer", "s.l", "--repair", "-e", "a = 1 + + 2"
    ran, traced = (run_tool("pyacc", c, *words, cwd=tmp_path) for c in ("run", "trace"))
    assert (ran.returncode, ran.stdout, traced.returncode) == (1, "[('a', 3)]\n", 1)
    kept = [line for line in ran.stderr.splitlines() if not line.startswith("  fix")]
    assert traced.stderr.splitlines() == kept and len(kept) < ran.stderr.count("\n")
    for part in "delete '+'", "insert ';'", "';' (missing)", "the parser recovered":
        assert part in traced.stdout
