import pytest

from lexyacc._base.bitset import members
from tests.support.books import read_text
from tests.support.methods import PRECEDENCE, messages, table_of, trace

SIMPLE, WEAK, OPERATOR = PRECEDENCE
LAYERED = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i"
DECLARED = "%left +\n%left *\nS -> S + S | S * S | ( S ) | x"


def edges(table, sets):
    return {
        table.name(symbol): set(map(table.name, members(sets[symbol])))
        for symbol in table.grammar.nonterminals[1:]
    }


def matrix(table, order):
    cells = {
        tuple(map(table.name, cell)): value for cell, value in table.matrix.items()
    }
    names = order.replace("$", "$end").split()
    return ["".join(cells.get((row, column), ".") for column in names) for row in names]


def test_simple_precedence_worked_example():
    table = table_of(read_text("S -> (R | a\nR -> Sa)"), SIMPLE)
    assert edges(table, table.leftmost) == {"S": set("(a"), "R": set("S(a")}
    assert edges(table, table.rightmost) == {"S": set("Ra)"), "R": set(")")}
    assert matrix(table, "S R ( a ) $") == [
        "...=..",
        "...>.>",
        "<=<<..",
        "...>=>",
        "...>.>",
        "..<<..",
    ]
    assert trace(table, "(((aa)a)a)").accepted
    assert not trace(table, "((aa)a").accepted


def test_weak_precedence_worked_example():
    grammar = read_text("S -> S+A | A\nA -> A*B | B\nB -> x | (S)")
    assert [reason.message for reason in table_of(grammar, SIMPLE).reasons] == [
        "not simple precedence: both + < A and + = A hold",
        "not simple precedence: both ( < S and ( = S hold",
    ]
    table = table_of(grammar, WEAK)
    assert table.in_class
    assert trace(table, "x+x*x").rules == (5, 4, 2, 5, 4, 5, 3, 1)


def test_operator_precedence_worked_example():
    table = table_of(read_text(LAYERED), OPERATOR)
    leading = {"E": set("+*(i"), "T": set("*(i"), "F": set("(i")}
    assert edges(table, table.leftmost) == leading
    trailing = {"E": set("+*)i"), "T": set("*)i"), "F": set(")i")}
    assert edges(table, table.rightmost) == trailing
    actions = [step.action for step in trace(table, "i*(i+i)").steps]
    handles = [a.split("reduce ")[1].replace(" ", "") for a in actions if "reduce" in a]
    assert handles == ["i", "i", "i", "E+E", "(E)", "E*E"]


def test_declarations_give_the_matrix_of_the_layered_grammar():
    expected = ["><<><>", ">><><>", "<<<=<.", ">>.>.>", ">>.>.>", "<<<.<."]
    assert matrix(table_of(read_text(LAYERED), OPERATOR), "+ * ( ) i $") == expected
    assert matrix(table_of(read_text(DECLARED), OPERATOR), "+ * ( ) x $") == expected


@pytest.mark.parametrize(
    "method, text, parts",
    [
        (SIMPLE, "s: 'a' s | %empty;", ["`s: %empty` is an empty rule"]),
        (WEAK, "s: 'a' l; l: 'b'*;", ["`l: 'b'*` can be empty"]),
        (
            SIMPLE,
            "s: a 'x' | b 'y'; a: 'c'; b: 'c';",
            ["`a: 'c'` and `b: 'c'` have the same right side"],
        ),
        (
            SIMPLE,
            "s: '(' l ')'; l: l 'x' | 'y';",
            ["both '(' < l and '(' = l", "--method weak-precedence"],
        ),
        (
            WEAK,
            "s: a 'x'; a: 'y' | 'y' 'x' 'z';",
            ["both 'y' = 'x' and 'y' > 'x'", "rightmost in a"],
        ),
        (
            WEAK,
            "s: 'a' 'b' | 'a' t 'c'; t: 'b';",
            ["ends in the right side of `t: 'b'`", "t can follow 'a'"],
        ),
        (WEAK, "s: t; t: s | 'a';", ["derives s in more than one way"]),
        (
            OPERATOR,
            "s: t t; t: 'a';",
            ["the nonterminals t and t are adjacent in `s: t t`"],
        ),
        (
            OPERATOR,
            "e: e '+' e | 'x';",
            ["both '+' < '+' and '+' > '+'", "declare a precedence for '+'"],
        ),
        (
            OPERATOR,
            "s: '(' t ')' 'x' | u; u: '(' v ')' 'x'; t: v; v: 'a';",
            ["right sides that look alike"],
        ),
        (
            SIMPLE,
            "s: 'a' {print(1)} 'b' 'c' | 'a' 'b' 'd';",
            ["cannot yet know which rule"],
        ),
        (
            WEAK,
            "s: 'a'? t; t: 'b' {print($0)};",
            ["reads values from before its own symbols"],
        ),
        (
            WEAK,
            f"s: 'z' {' '.join(f'{c!r}?' for c in 'abcdefghijk')};",
            ["more than 10 optional"],
        ),
    ],
)
def test_a_grammar_outside_a_class_is_told_which_condition_fails(method, text, parts):
    message = messages(f"%%\n{text}", method)[0]
    assert message.startswith(f"error 2: not {method.replace('-', ' ')}: ")
    assert [part for part in parts if part not in message] == []


def test_declarations_that_one_cell_cannot_hold_are_refused():
    text = "%left '+' %left '*' %left HIGH\n%%\ne: e '+' e | '[' e ']' '+' e %prec HIGH | e '*' e | 'x';"
    (message,) = messages(text, OPERATOR)
    assert (
        "both '+' < '*' and '+' > '*'" in message
        and "do not settle this alike" in message
    )
