"""What actions and trees get from a repair."""

import copy
import pickle

import pytest

import pyacc
from tests.support.parsers import load
from tests.support.repairs import SCANNER, grammar, run, said, statements
from tests.support.tools import run_python


def test_no_action_runs_on_the_wrong_token(engine):
    """With ';' next, plain LALR would add 1 and 2 before it saw the error."""
    assert run(statements(engine=engine), "a = (1 + 2; * 3);")[0] == [("a", 7)]


def test_a_missing_value_is_made_anew_each_time():
    module = statements("%missing NUM TEXT { [] }")
    (_, first), second = run(module, "a = ; b = 1; print ;")[0][::2]
    assert first == second == [] and first is not second


def test_a_missing_value_may_be_an_action():
    module = statements("%missing NUM { yyextra.append(@$.column); $$ = 7 }")
    noted = []
    assert (run(module, "a = 1 + ;", extra=noted)[0], noted) == ([("a", 8)], [8])


def test_without_one_actions_stop_and_errors_are_still_reported(engine):
    module = statements("", "| error ';'", engine=engine)
    module._YYMender.LONGEST_SEARCH = 10_000
    value, messages = said(module, f"a = 1 + ; b = 2 + 3 c = 4; {') = ' * 9}; d = 5")
    assert value is None  # None + 1 would have raised
    assert [message[:15] for message in messages] == [
        "missing NUM aft",
        "missing ';' aft",
        "unexpected ')',",
        "missing ';' aft",
    ]
    assert module.parse("a = 1;") == [("a", 1)]


@pytest.mark.parametrize(
    ("declared", "rule", "value"),
    [
        ('%token T "<="', '"<=" return T', "<="),
        ('%token T "then"', "then return T", "then"),
        ('%token T "then"', '"then"|"THEN" return T', "then"),
        ('%token T "name"', "[a-z]+ return T", None),
        ('%token T "name"', "name return 'b'\n[a-z]+ return T", None),
        ("%token T", "then return T", None),
    ],
)
def test_which_aliases_are_texts(declared, rule, value):
    text = f"{declared}\n%%\ns : '(' T ')' {{ $$ = $2 }} ;"
    module = load(text, f"%%\n{rule}\n. return yytext\n", repair=True)
    assert run(module, "()")[0] == value


@pytest.mark.parametrize(
    ("avoided", "best"), [("A", "B"), ("B", "A"), ("A B", "C"), ("A, B C", "A")]
)
def test_avoid_insert(avoided, best):
    text = f"%token A B C\n%avoid-insert {avoided}\n%%\ns : '(' (A | B | C) ')' ;"
    (error,) = run(load(text, None, repair=True), "()")[1]
    assert (error.repairs[0], len(error.repairs)) == ([("insert", best)], 3)


def test_a_tie_goes_to_the_repair_that_parses_furthest():
    text = "%%\ns : '(' '[' 'x'* ']' | '(' '{' 'x'* '}' ;"
    module = load(text, None, repair=True)
    for closer, opener in "][", "}{":
        assert said(module, f"({'x' * 900}{closer}")[1] == [
            f"missing {opener!r} after '('"
        ]


def test_a_tree_marks_inserted_tokens_and_keeps_its_text(engine):
    module = statements(tree=True, scanner=f"%option trivia\n{SCANNER}", engine=engine)
    text = " = 1 + ; # c\nb = 2 2; { c = (3 "
    tree = run(module, text)[0]
    for each in tree, pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree):
        made = [(t.type, t.value, t.start, t.end) for t in each.tokens() if t.missing]
        assert made == [
            ("ID", None, 1, 1),
            ("NUM", 0, 6, 6),
            *((sign, sign, 30, 30) for sign in ");}"),
        ]
        assert each.unparse() == text
    assert (tree.location.end, str(tree).count("(missing)")) == (30, 5)


def test_the_terminals_of_a_book_are_literals():
    module = load("E -> E + a | a | ( E )", None, repair=True, tree=True)
    assert [token.value for token in run(module, "(a+")[0].tokens()] == [*"(a+a)"]


def test_typed_nodes():
    text = "%token NUM\n%missing NUM { -1 }\n%%\ne : '(' NUM[n] ')' -> Group ;"
    module = load(text, repair=True)
    node = run(module, "(")[0]
    assert (node, node.location.end) == (module.Group(-1), 1)


def test_a_fallback_is_followed_by_the_search():
    module = statements('%fallback TEXT "print"')
    assert said(module, "a = 1 print print;") == (
        [("a", 1), "print"],
        ["missing ';' after '1'"],
    )


@pytest.mark.parametrize(
    ("text", "destroyed"),
    [
        ("a = 1 2;", [2]),
        ("a = 1 + ; b = 2 3; c = 4;", [1, "a", "b", 2, 3, "c", 4]),
        ("a = 1 ) 2 " + ") = " * 9, [1, "a", 2]),
    ],
)
def test_each_discarded_value_is_destroyed_once(text, destroyed):
    module, found = statements("%destructor { yyextra.append($$) } NUM ID e"), []
    module._YYMender.LONGEST_SEARCH = 10_000
    run(module, text, extra=found)
    assert found == destroyed


def test_yyerror_and_yynerrs(capsys):
    code = "%%\ndef yyerror(message):\n    print(message.line, message, yynerrs)\n"
    module = load(grammar() + code, SCANNER, repair=True)
    assert module.parse("a = 1\nb = 2") == [("a", 1), ("b", 2)]
    assert capsys.readouterr().out.splitlines() == [
        "2 missing ';' after '1' 1",
        "2 missing ';' after '2' 2",
    ]


def test_several_start_symbols():
    assert said(statements("%start block e"), "(1 + 2", start="e") == (
        3,
        ["missing ')' after '2'"],
    )


def test_a_copy_of_a_push_parser_mends_in_its_own_way():
    errors = []
    first = statements().PushParser(on_error=errors.append)
    for pair in ("ID", "a"), ("=", "="), ("NUM", 1), ("NUM", 2):
        first.feed(pair)
    second = copy.deepcopy(first)
    for pair in (";", ";"), ("ID", "b"), ("=", "="), ("NUM", 3), (";", ";"):
        second.feed(pair)
    assert second.finish() == [("a", 1), ("b", 3)]
    assert first.finish() == [("a", 1)]
    assert [error.repairs[0] for error in errors] == [
        [("delete", "NUM")],
        [("insert", ";"), ("delete", "NUM")],
    ]


def test_modules_are_clean_and_hold_only_what_they_use(tmp_path):
    everything = (
        '%missing NUM { @$.line }\n%message "a 1" "m"\n%fallback ID "print"\n'
        "%destructor { print($$) } ID\n%define parse.trace"
    )
    modules = {
        "plain": (grammar(), {}),
        "worded": (grammar('%message "a 1" "m"'), {}),
        "mending": (grammar(), {"repair": True}),
        "trees": (grammar(), {"repair": True, "tree": True}),
        "checking": (grammar(), {"repair": True, "ignore_actions": True}),
        "rich": (grammar(everything, "| error ';'"), {"repair": True}),
    }
    texts = {}
    for name, (text, options) in modules.items():
        texts[name] = pyacc.generate(text, lexer=SCANNER, **options)
        (tmp_path / f"{name}.py").write_text(texts[name], encoding="utf-8")
    assert [n for n in texts if "_YYStacks" not in texts[n]] == ["plain"]
    assert [n for n in texts if "repair" not in texts[n]] == ["plain", "worded"]
    files = [f"{name}.py" for name in modules if name != "plain"]
    for tool in ("black", "--diff", "--check"), ("ruff", "check"), ("mypy", "--strict"):
        done = run_python("-m", *tool, *files, cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr
