import pytest

from lexyacc._base.bitset import members
from tests.support.books import read_text
from tests.support.grammars import read
from tests.support.methods import messages, table_of

DANGLING = "%token IF ELSE X\n%%\ns: IF s rest | X;\nrest: ELSE s\n | %empty;"


def rules(table):
    grammar = table.rewritten
    return [grammar.rule_text(number) for number in range(1, len(grammar.rules))]


def test_the_table_of_the_textbook_grammar():
    table = table_of(read_text("S -> TR\nR -> ε | +TR | -TR\nT -> (S) | a | b"), "ll1")
    name = table.grammar.name
    cells = {
        name(symbol): {name(terminal): cell for terminal, cell in row.items()}
        for symbol, row in enumerate(table.cells)
        if symbol > table.grammar.accept
    }
    assert cells == {
        "S": {"(": (1,), "a": (1,), "b": (1,)},
        "R": {"$end": (2,), ")": (2,), "+": (3,), "-": (4,)},
        "T": {"(": (5,), "a": (6,), "b": (7,)},
    }
    assert table.in_class and table.rewritten is table.grammar


def test_rewriting_gives_the_textbook_forms():
    table = table_of(read_text("S -> S + T | T\nT -> k S l | k S m | n"), "ll1")
    assert rules(table) == [
        "S -> T S'",
        "S' -> + T S'",
        "S' -> ε",
        "T -> k S T'",
        "T -> n",
        "T' -> l",
        "T' -> m",
    ]
    assert table.in_class


def test_a_cycle_is_shown_rule_by_rule():
    (message,) = messages(
        "%%\na: b 'x' | 'z';\nb: o c;\nc: a 'y';\no: %empty;", "ll1", True
    )
    assert message.startswith(
        "error 2: not LL(1): left recursion a -> b -> c -> a"
        " | `a: b 'x'` can begin with b"
        " | `b: o c` can begin with c"
        " | `c: a 'y'` can begin with a"
    )
    assert "--rewrite" not in message


@pytest.mark.parametrize(
    "text, expected",
    [
        ("e: e '-' 'n' | 'n';", "left recursion in `e: e '-' 'n'`"),
        ("e: 'a' 'b' | 'a' 'c';", "two alternatives of e can begin with 'a'"),
    ],
)
def test_rewrite_is_advised_where_it_helps(text, expected):
    (message,) = messages(f"%%\n{text}", "ll1")
    assert expected in message and "--rewrite mends this" in message
    assert messages(f"%%\n{text}", "ll1", rewrite=True) == []


@pytest.mark.parametrize("rewrite", [False, True])
@pytest.mark.parametrize(
    "text, parts",
    [
        ("s: a | b; a: 'x' 'y'; b: 'x';", ["`s: a` can begin with 'x'", "`s: b` can"]),
        (
            "s: a 'x'; a: 'x' | %empty;",
            ["FIRST/FOLLOW", "`s: a 'x'` lets 'x' come next"],
        ),
        ("s: a | b; a: %empty; b: %empty;", ["can end before the end of input"]),
        ("s: 'x'* 'x';", ["'x'* can go on with 'x'", "`s: 'x'* 'x'` lets"]),
        ("s: a* 'y'; a: %empty;", ["a* repeats something that can be empty"]),
    ],
)
def test_other_faults_name_the_rules_and_the_token(text, parts, rewrite):
    (message,) = messages(f"%%\n{text}", "ll1", rewrite)
    assert message.startswith("error 2: not LL(1)") and "--rewrite" not in message
    assert [part for part in parts if part not in message] == []


def test_a_dangling_else_is_a_warning_and_stays_in_the_table():
    (message,) = messages(DANGLING, "ll1")
    assert message.startswith("warning 4: ELSE can belong to an inner or an outer rest")
    table = table_of(read(DANGLING), "ll1")
    (conflict,) = table.conflicts
    assert [table.grammar.name(t) for t in members(conflict.terminals)] == ["ELSE"]
    assert not table.in_class


@pytest.mark.parametrize(
    "declarations, expected",
    [
        ("%expect 1", []),
        ("%expect 2", ["warning"]),
        ("%precedence IF %precedence ELSE", []),
        ("%left IF ELSE", ["error"]),
    ],
)
def test_declarations_about_a_dangling_else(declarations, expected):
    text = f"%token IF ELSE X {declarations}\n%%\ns: IF s | IF s ELSE s | X;"
    assert [m.split()[0] for m in messages(text, "ll1", rewrite=True)] == expected


def test_an_operator_without_precedence_is_told_which_line_to_add():
    (message,) = messages("%%\ne: e '-' e | 'n';", "ll1", rewrite=True)
    assert message.startswith("warning") and "%left '-' or %right '-'" in message


def test_precedence_that_holds_in_some_contexts_only_is_refused():
    text = "%left 'f' %left 'a'\n%%\ns: 'x' | 'a' s l; l: %empty | l 'f';"
    (message,) = messages(text, "ll1", rewrite=True)
    assert message.startswith("error") and "cannot give it to the outer one" in message


def test_ebnf_needs_no_flag():
    assert messages("%%\ns: 'a'* 'b'+ separated_list(',', 'c') 'd'?;", "ll1") == []


def test_the_number_of_messages_is_bounded():
    names = [f"n{number}" for number in range(80)]
    text = f"%%\ns: {' '.join(names)};\n" + "".join(
        f"{n}: {n} 'x' | 'y';" for n in names
    )
    found = messages(text, "ll1")
    assert len(found) == 51 and found[-1].endswith("30 more such faults not shown")
