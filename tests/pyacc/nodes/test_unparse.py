"""Under %option trivia a tree gives its whole input back."""

import io
import pickle
import random

import pytest

import pylex
from tests.support.parsers import load
from tests.support.tools import examples

SCANNER = r"""%option trivia
%%
[a-z]+      return ID
#.*|[ \n]+  ;
[;{}=]      return yytext
.           yyerror("stray")
"""
BLOCKS = "%token ID\n%%\ns: item*;\nitem: ID '=' ID ';' | '{' s '}' "


def random_texts(count):
    rng = random.Random(1)
    pieces = *["a = b;"] * 6, "{", "}", "a", "=", ";", " ", "\n", "# c\n", "?", "{ }"
    return ["".join(rng.choices(pieces, k=rng.randrange(9))) for _ in range(count)]


@pytest.mark.parametrize(
    "method, recovery",
    [
        ("lalr", ""),
        ("lalr", "| error ';'"),
        ("lalr", "| error"),
        ("lalr", ";\n%define parse.repair"),
        ("glr", "| error ';'"),
        ("ll1", "| error ';'"),
        ("descent", ""),
    ],
)
def test_no_text_is_lost_even_after_errors(method, recovery, engine):
    m = load(BLOCKS + recovery, SCANNER, tree=True, method=method)
    parsed = 0
    for text in random_texts(examples(80)):
        try:
            tree = m.parse(io.StringIO(text), on_error=id)
        except m.ParseError:
            continue
        parsed += 1
        assert tree.unparse() == text
    assert parsed > 15


def test_an_edit_changes_only_its_own_text():
    m = load(BLOCKS, SCANNER, tree=True)
    tree = m.parse(" a=b; # one\n{ c = a; } # two\n")
    assert tree.children[1].unparse() == " # one\n{ c = a; }"
    for token in tree.tokens():
        token.text = token.text.replace("a", "new")
    for twin in pickle.loads(pickle.dumps(tree)), m.Transformer().transform(tree):
        assert twin.unparse() == " new=b; # one\n{ c = new; } # two\n"


def test_a_rule_may_name_the_end():
    m = load("%token ID\n%%\ns: ID YYEOF;", SCANNER, tree=True)
    assert m.parse(" a # end").unparse() == " a # end"


@pytest.mark.parametrize("text", [b"", b" ", b" a b "])
def test_bytes(text):
    m = load("%token ID\n%%\ns: ID*;", "%option bytes\n" + SCANNER, tree=True)
    assert m.parse(text).unparse() == text


def test_tokens_may_come_from_a_scanner_module():
    m = load(BLOCKS, None, tree=True)
    assert m.parse(pylex.load(SCANNER).Lexer(" a=b; ")).unparse() == " a=b; "
    with pytest.raises(ValueError, match="%option trivia"):
        m.parse("ID = ID ;").unparse()


TYPED = """%token ID
%%
s: item*[items] -> All;
item: ID[name] '=' ID ';' -> Set | '{' s[body] '}' -> Block """


@pytest.mark.parametrize(
    "method, recovery",
    [
        ("lalr", "| error ';' -> Bad"),
        ("lalr", ";\n%define parse.repair\n%missing ID { '?' }"),
        ("glr", "| error ';' -> Bad"),
        ("ll1", ""),
    ],
)
def test_typed_nodes_give_their_text(method, recovery):
    parser = load(TYPED + recovery + ";", SCANNER, method=method)
    tree = pickle.loads(pickle.dumps(parser.parse("a=b; # c\n{ x = y;} {}\n")))
    texts = [node.unparse() for node in tree.walk()][1:]
    assert texts == ["a=b;", " # c\n{ x = y;}", " x = y;", " x = y;", " {}", ""]
    whole = 0
    for text in random_texts(examples(100)):
        try:
            tree = parser.parse(text, on_error=id)
        except parser.ParseError:
            continue
        assert tree.unparse() == text
        assert all(node.unparse() in text for node in tree.walk())
        whole += 1
    assert whole > 10


def test_a_typed_node_that_was_not_parsed_has_no_text():
    parser = load(TYPED + ";", SCANNER)
    for node in parser.Set("a"), parser.Transformer().transform(parser.parse("a=b;")):
        with pytest.raises(ValueError, match="has a text"):
            node.unparse()
