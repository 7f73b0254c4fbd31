"""What typed nodes and those of --tree share, at any depth."""

import copy
import pickle
import random

import pytest

from lexyacc._text.diagnostics import Log
from pyacc._tables.lr.build import build_lr
from tests.support.grammars import random_grammar, read
from tests.support.parsers import load, messages
from tests.support.tools import examples

LISTS = """%token NUM
%%
expr: '[' expr*[items] ']' -> List | NUM[value] -> Num | expr[of] '!' -> Bang ;
"""
DEPTH = 1_500
COPIERS = copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))


@pytest.fixture(scope="module", params=[False, True], ids=["typed", "tree"])
def m(request):
    return load(LISTS, tree=request.param)


@pytest.mark.parametrize(
    "shape", ["[" * DEPTH + "{}" + "]" * DEPTH, "{}" + "!" * DEPTH], ids=len
)
def test_depth_is_no_limit(m, shape):
    tree, other = (m.parse(shape.format(n), "in.txt") for n in (1, 2))
    assert tree != other and len(repr(tree)) > DEPTH < len(str(tree))
    nodes = []

    class Collect(m.Visitor):
        def Node(self, node):
            nodes.append(node)

    Collect().visit(tree)
    assert len(nodes) == DEPTH + 1
    for copier in *COPIERS, m.Transformer().transform:
        twin = copier(tree)
        assert twin == tree and twin is not tree
        twins = [node for node in twin.walk() if isinstance(node, m.Node)]
        assert not {*map(id, twins)} & {*map(id, nodes)}
        assert [n.location for n in twins] == [n.location for n in nodes]
        assert twin.location.describe("x") == tree.location.describe("x")


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_keeps_sharing_and_cycles(copier):
    m = load(LISTS)
    leaf = m.Num((1, (m.Num(2),)))
    tree = m.List([leaf, {"k": leaf}])
    tree.items.append(tree)
    twin = copier(tree)
    assert twin.items[0] is twin.items[1]["k"] is not leaf and twin.items[2] is twin
    assert repr(twin) == (
        "List(items=[Num(value=(1, (Num(value=2),))), "
        "{'k': Num(value=(1, (Num(value=2),)))}, ...])"
    )
    assert copy.copy(tree).items is tree.items
    twin, table = copy.deepcopy((tree, {"x": leaf}))
    assert table["x"] is twin.items[0]


def test_a_visitor_goes_down_leaves_and_skips():
    m, seen = load(LISTS), []

    class Trace(m.Visitor):
        def List(self, node):
            seen.append("[")

        def leave_List(self, node):
            seen.append("]")

        def Bang(self, node):
            return False

        def Expr(self, node):
            seen.append(node.value)

    Trace().visit([m.parse("[1 [2] 3! 4]"), None, m.parse("5")])
    assert seen == ["[", 1, "[", 2, "]", 4, "]", 5]


def test_a_transformer_leaves_its_input_and_keeps_places():
    m = load(LISTS)

    class Double(m.Transformer):
        def Num(self, node):
            node.value *= 2
            return node

        def Bang(self, node):
            return m.List([node.of])

    tree = m.parse("[1 2!]")
    new = Double().transform(tree)
    assert (new, tree) == (m.parse("[2 [4]]"), m.parse("[1 2!]"))
    assert new.items[1].location == tree.items[1].location


def test_methods_for_rules_with_awkward_names():
    text = (
        "%%\nvisit: if a-b two('x') mro;\nif: 'i';\na-b: 'a';\ntwo(X): X X;\nmro: 'm';"
    )
    m = load(text, None, tree=True)

    class Words(m.Transformer):
        def __init__(self):
            self.mro = []

        def visit_(self, node):
            return node.children[:3]

        def if_(self, node):
            return "if"

        def a_b(self, node):
            return "a-b"

        def two(self, node):
            return [token.text for token in node.children]

    assert Words().transform(m.parse("i a x x m")) == ["if", "a-b", ["x", "x"]]
    assert m.Visitor().visit(m.parse("i a x x m")) is None


def test_a_spec_keeps_its_own_names():
    code = "class Visitor: own = 1\nTransformer = Location = Expr = 2\n"
    text = f"%{{\n{code}%}}\n%%\nexpr: 'a';"
    m = load(text, None, tree=True)
    assert (m.Visitor.own, m.Transformer, m.Location, m.Expr) == (1, 2, 2, 2)
    assert m.parse(" a").location.column == 2 and messages(text) == []


def test_a_spec_keeps_tokens_with_those_names():
    names = "Location Transformer Visitor"
    text = f"%token {names}\n%%\ns: {names};\n%%\nTYPES = {names.replace(' ', ', ')}"
    m = load(text, None, tree=True)
    assert list(m.TYPES) == names.split() and m.parse(names).location.end == len(names)


@pytest.mark.parametrize("seed", range(examples(6)))
def test_a_nodes_location_is_that_of_its_rule(seed, engine):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    while build_lr(read(grammar.text()), "lalr", Log()).conflicts:
        grammar = random_grammar(rng)
    text = grammar.text(lambda number, rule: "{ yyextra.append(@$) }")
    plain, tree = load(text, None), load(text, None, tree=True)

    class Places(tree.Visitor):
        def leave_Node(self, node):
            found.append(node.location)

    for _ in range(5):
        sentence, expected, found = "  ".join(grammar.sentence(rng)), [], []
        try:
            plain.parse(sentence, extra=expected)
        except plain.ParseError:
            continue
        Places().visit(tree.parse(sentence))
        assert [*map(repr, found)] == [*map(repr, expected)], (text, sentence)


@pytest.mark.parametrize("method", ["lalr", "glr", "ll1", "descent"])
def test_an_empty_node_stands_after_the_token_before_it(method, engine):
    m = load("%%\ns: e 'a' 'x'* 'y'* e 'b';\ne: 'z'*;", None, tree=True, method=method)
    tree = m.parse(" a x  b")
    places = [
        (n.location.start, n.location.end) for n in tree.walk() if hasattr(n, "name")
    ]
    assert places == [(1, 7), (0, 0), (4, 4)]
