"""What `-> Name` builds, and what is said of its misuse."""

import dataclasses

import pytest

import pyacc
from tests.support.parsers import SCANNER, load, messages

SUMS = """%token NUM
%left '+'
%%
expr: expr[left] '+' expr[right] -> Add
    | NUM[value] -> Num
    | '(' expr ')' { $$ = $2 }
    ;
"""
LAYERS = """%token NUM
%%
program: stmt*[body] -> Program ;
stmt: '!' separated_list(',', expr)[values] ';' -> Print
    | '?' expr[test] '{' program[body] '}' preceded(':', stmt)?[other] ';' -> If
    ;
expr: expr[left] ('+' | '-')[op] term[right] -> Binary | term ;
term: term[left] '*'[op] atom[right] -> Binary | atom ;
atom: NUM[value] -> Num | '_' -> Hole | '(' expr ')' { $$ = $2 } ;
"""


def test_a_node_is_a_dataclass_whose_location_does_not_count():
    m = load(SUMS)
    tree = m.parse("1 +\n (22)", "in.txt")
    assert tree == m.Add(m.Num(1), right=m.Num(22)) != m.Add(m.Num(1), m.Num(2))
    assert tree != 1 and m.Num(1).location is None
    assert repr(tree) == "Add(left=Num(value=1), right=Num(value=22))"
    assert m.Add.__match_args__ == ("left", "right") and not hasattr(tree, "__dict__")
    assert [f.name for f in dataclasses.fields(tree)] == ["left", "right", "location"]
    assert dataclasses.replace(tree, left=5).location is tree.location
    place = tree.right.location
    assert (place.filename, place.line, place.column) == ("in.txt", 2, 3)
    assert (tree.location.start, tree.location.end) == (0, 9)
    assert [type(node) for node in tree.walk()] == [m.Add, m.Num, m.Num]
    assert {"Add", "Expr", "Node", "Location", "Transformer", "Visitor"} < {*m.__all__}


@pytest.mark.parametrize("method", ["lalr", "lr1", "glr", "ll1", "descent"])
def test_every_method_builds_the_same_nodes_in_the_same_places(method, engine):
    m = load(LAYERS, method=method, rewrite=method in ("ll1", "descent"))
    tree = m.parse("!1-2-3*_,4; ?5{}:!;;")
    assert repr(tree) == (
        "Program(body=[Print(values=[Binary(left=Binary(left=Num(value=1), op='-', "
        "right=Num(value=2)), op='-', right=Binary(left=Num(value=3), op='*', "
        "right=Hole())), Num(value=4)]), "
        "If(test=Num(value=5), body=Program(body=[]), other=Print(values=[]))])"
    )
    assert [(n.location.start, n.location.end) for n in tree.walk()] == [
        *[(0, 20), (0, 11), (1, 8), (1, 4), (1, 2), (3, 4), (5, 8), (5, 6), (7, 8)],
        *[(9, 10), (12, 20), (13, 14), (15, 15), (17, 19)],
    ]


def test_a_rule_that_hands_values_on_makes_a_base_of_bases():
    m = load(LAYERS)
    assert m.Num.__mro__[:5] == (m.Num, m.Atom, m.Term, m.Expr, m.Node)
    assert m.Binary.__bases__ == (m.Term,) and m.Program.__bases__ == (m.Node,)
    assert not issubclass(m.Expr, m.Stmt)


def test_a_class_may_serve_two_rules_a_group_and_a_parameterised_rule():
    m = load("""%token NUM
%%
s: case_pattern[a] (',' value[v] -> Item)*[b] twice(value)[c] -> S ;
case_pattern: NUM[n] -> Num | '_' -> Any ;
value: NUM[n] -> Num | sign[s] { $$ = 7 }[mid] NUM -> Signed %prec NUM ;
twice(X): '<' X[x] X[y] -> Pair ;
%inline sign: '-' -> Minus ;
""")
    assert repr(m.parse("_, -1 < 2 3")) == (
        "S(a=Any(), b=[Item(v=Signed(s=Minus(), mid=7))], c=Pair(x=Num(n=2), y=Num(n=3)))"
    )
    assert m.Num.__bases__ == (m.CasePattern, m.Value)
    assert m.Pair.__bases__ == (m.Twice,)


def test_code_anywhere_can_use_the_classes_and_tree_still_works():
    text = "%{\nZERO = Num(0)\nclass V(Visitor): pass\n%}\n" + SUMS
    text += "expr: '-' expr { $$ = Add(ZERO, $2, location=@$) } ;"
    assert repr(load(text).parse("-1")) == "Add(left=Num(value=0), right=Num(value=1))"
    assert load(text, tree=True).parse("1+2").name == "expr"
    assert messages(text, lexer=SCANNER, ignore_actions=True) == messages(
        text, lexer=SCANNER
    )


@pytest.mark.parametrize("name", ["Node", "Iterator", "Callable", "Exception", "add"])
def test_a_class_may_have_a_name_that_the_run_time_uses(name):
    m = load(f"%token NUM\n%%\ns: NUM[input] NUM[self] NUM[list] -> {name} ;")
    assert repr(m.parse("1 2 3")) == f"{name}(input=1, self=2, list=3)"
    with pytest.raises(m.ParseError):
        m.parse("1")


def test_a_base_gives_way_to_another_name():
    text = "%{\nclass Expr: pass\n%}\n%%\nexpr: token -> A;\ntoken: 'a' { $$ = 1 } | 'b' -> B;"
    m = load(text)
    assert (m.A.__base__, m.B.__base__) == (m.ExprNode, m.TokenNode)
    assert "5:1: warning: the base class of expr is ExprNode" in "".join(messages(text))


def test_a_grammar_without_arrows_has_none_of_this():
    text = pyacc.generate("%%\ns: 'a';", format=False)
    assert not any(word in text for word in ("dataclass", "Visitor", "_YYTree"))


@pytest.mark.parametrize(
    "rules, expected",
    [
        ("s: 'a' -> ;", "3:8: error: expected the name of a class"),
        ("s: 'a' ->\nt: 'b';", "3:8: error: expected the name of a class"),
        ("s: 'a' -> A 'b';", "3:13: error: -> A takes the place of the action"),
        ("s: 'a' -> A { $$ = 1 };", "3:13: error: -> A takes the place of the action"),
        ("s: 'a' -> A -> B;", "3:13: error: -> A takes the place"),
        ("s: 'a' { $$ = 1 } -> A;", "3:8: error: an alternative has an action or -> A"),
        ("s: 'a' -> None;", "3:11: error: None is a Python keyword"),
        ("s: 'a' -> a.b;", "3:11: error: a.b is no Python name"),
        ("s: 'a' -> yyval;", "3:11: error: yyval cannot name a class"),
        ("s: 'a' -> int;", "3:11: error: int cannot name a class"),
        ("s: 'a' -> Visitor;", "3:11: error: Visitor cannot name a class"),
        ("s: NUM -> NUM;", "3:11: error: NUM cannot name a class: it is a token"),
        (
            "s: 'a' -> A;\n%%\nA = 1",
            "3:11: error: A cannot name a class: it is defined",
        ),
        (
            "s: 'a' -> S | 'b' -> B;",
            "3:11: error: S is the base class of the nodes of s",
        ),
        ("s: 'a'[if] -> A;", "3:8: error: if is a Python keyword"),
        ("s: 'a'[a-b] -> A;", "3:8: error: a-b is no Python name"),
        ("s: 'a'[__x] -> A;", "3:8: error: __x cannot name a field"),
        ("s: 'a'[location] -> A;", "3:8: error: every node has a location"),
        ("s: 'a'[x] 'b'[x] -> A;", "3:15: error: two fields of A are named x"),
        ("s: 'a'[x] -> A | 'b'[y] -> A;", "3:28: error: A has other fields here: (y)"),
        ("s: ('a' 'b'[x])? -> A;", "3:13: error: x is inside brackets"),
        ("s: '-' s -> Neg | NUM[n] -> Num;", "3:13: warning: Neg has no fields"),
        ("%synthesized v: s;\ns: 'a' -> A;", "4:11: error: an attribute grammar"),
        ("s: 'a';\nt -> 'b';", "4:3: error: write ':' after a rule's name"),
    ],
)
def test_misuse(rules, expected):
    (found,) = messages(f"%token NUM\n%%\n{rules}")
    assert found.startswith(expected)
