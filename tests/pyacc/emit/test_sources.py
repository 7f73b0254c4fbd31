"""The ways of feeding a parser, and what it gives back."""

import io
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import pylex
from tests.support.parsers import SCANNER, load

SUM = """%token NUM LE "<="
%start e test
%%
test: e "<=" e { $$ = $1 <= $3 } ;
e: e '+' t { $$ = $1 + $3 } | t ;
t: NUM | '(' e ')' { $$ = $2 } ;
"""


@pytest.fixture(scope="module")
def parser():
    return load(SUM)


def test_every_kind_of_source(parser):
    pairs = [("NUM", 1), ("+", None), ("NUM", 2)]
    objects = (SimpleNamespace(type=kind, value=value) for kind, value in pairs)
    scanners = parser.Lexer("1+2"), pylex.load(SCANNER).Lexer("1+2")
    for source in "1+2", io.StringIO("1+2"), pairs, objects, *scanners:
        assert parser.parse(source) == 3


@pytest.mark.parametrize("kind", ["LE", "<="])
def test_an_alias_and_another_start(parser, kind):
    assert parser.parse([("NUM", 1), (kind, None), ("NUM", 2)], start="test") is True


def test_wrong_calls_say_what_is_wrong(parser):
    with pytest.raises(ValueError, match="%start has: e, test"):
        parser.parse("1", start="t")
    with pytest.raises(TypeError, match="decode it first"):
        parser.parse(b"1")
    with pytest.raises(TypeError, match="no .type"):
        parser.parse(["NUM"])
    with pytest.raises(
        parser.ParseError, match="^unexpected 5, expected NUM or '\\('$"
    ):
        parser.parse([(5, 5)])


def test_a_foreign_tokens_place_is_used(parser):
    token = SimpleNamespace(type="+", value=None, line=4, column=2)
    with pytest.raises(parser.ParseError, match="^f:4:2: unexpected"):
        parser.parse([token], "f")


def test_a_token_from_ply_gives_its_line(parser):
    with pytest.raises(parser.ParseError, match="^f:4: unexpected"):
        parser.parse([SimpleNamespace(type="+", value="+", lineno=4)], "f")


def test_without_a_scanner_text_is_split_by_longest_match():
    parser = load("""%%\ns: "if" '<' "<=" '\\n' 'i' { $$ = @5.line }""", None)
    assert parser.parse("if< <=\n i\n".rstrip()) == 2
    with pytest.raises(parser.ParseError, match="1:3: 'zz' is not a terminal"):
        parser.parse("ifzz")


def test_push(parser):
    push = parser.PushParser()
    assert push.expected() == ["NUM", "("]
    push.feed("(")
    push.feed("NUM", 4)
    assert push.expected() == ["+", ")"]
    push.feed((")", None))
    assert push.expected() == ["+", "$end"]
    assert push.finish() == 4
    with pytest.raises(ValueError, match="has ended"):
        push.feed("+")
    with pytest.raises(parser.ParseError):
        parser.PushParser().feed(")")


def test_depth_is_not_limited(parser):
    assert parser.parse("(" * 200_000 + "7" + ")" * 200_000) == 7


def test_threads_and_nested_parses():
    parser = load(
        SUM.replace("t: NUM", "t: NUM '!' { $$ = parse(f'{$1}+{$1}') } | NUM")
    )
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(8) as pool:
            totals = list(
                pool.map(lambda n: parser.parse("+".join([f"({n}!)"] * 200)), range(16))
            )
    finally:
        sys.setswitchinterval(interval)
    assert totals == [400 * n for n in range(16)]


def test_a_tree_has_a_node_for_each_rule_and_runs_no_action():
    parser = load(SUM.replace("$1 + $3", "1 / 0"), tree=True)
    tree = parser.parse("1 + 2")
    assert str(tree) == "e\n  e\n    t\n      NUM 1\n  '+'\n  t\n    NUM 2"
    assert [token.column for token in tree.tokens()] == [1, 3, 5]
    assert tree == parser.parse("1+2") != parser.parse("1+3")
    assert (
        repr(parser.Node("a", [parser.Node("b", []), "[", 2]))
        == "Node('a', [Node('b', []), '[', 2])"
    )


def test_a_tree_has_no_node_that_the_user_did_not_write():
    tree = load("%%\ns: 'a' { x } (',' b)* 'c'? ; b: 'b'", tree=True).parse("a,b,b")
    assert [getattr(child, "name", None) or child.type for child in tree.children] == [
        *"a,b,b"
    ]


def test_a_tree_of_any_depth_can_be_printed_walked_and_compared():
    parser = load("%%\ns: '(' s ')' | 'x'", tree=True)
    text = "(" * 30_000 + "x" + ")" * 30_000
    tree = parser.parse(text)
    assert len(list(tree.walk())) == len(str(tree).splitlines()) == 90_002
    assert repr(tree).count("Node") == 30_001
    assert tree == parser.parse(text)


def test_tracing(capsys):
    parser = load("%%\ns: a 'b' ; a: 'a'", debug=True)
    parser.parse("ab")
    steps = [line.partition(",")[0] for line in capsys.readouterr().err.splitlines()]
    assert [step for step in steps if not step.startswith("go to")] == [
        "read 'a'",
        "shift 'a'",
        "reduce by rule 2",
        "read 'b'",
        "shift 'b'",
        "reduce by rule 1",
        "read end of input",
        "shift end of input",
    ]
    parser.yydebug = False
    parser.parse("ab")
    assert capsys.readouterr().err == ""
