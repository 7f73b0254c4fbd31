"""Errors in the input, exceptions in actions, and scans that overlap."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import pyacc
from tests.support.scanners import pairs, scanner, types

STRICT = "%%\n[a-z]+ return WORD\n[ \\n] ;\n"
REPORTING = STRICT + '. yyerror(f"stray {yytext}")\n'


def test_yyerror_raises_at_the_current_text_and_the_scan_can_go_on():
    module = scanner(REPORTING)
    lexer = module.Lexer("a b c d\ne $ f", "in.txt")
    with pytest.raises(module.LexError, match=r"^in.txt:2:3: stray \$$") as caught:
        list(lexer)
    assert caught.value.token.text == "$"
    assert [token.text for token in lexer] == ["f"]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (REPORTING, "stray $"),
        ("%option nodefault\n" + STRICT, "unexpected character '$'"),
    ],
)
def test_on_error_gets_each_error(spec, message):
    errors = []
    assert types(scanner(spec), "a$$ b", on_error=errors.append) == ["WORD"] * 2
    assert [(e.column, e.message) for e in errors] == [(2, message), (3, message)]


def test_the_specs_own_yyerror_gets_the_message():
    module = scanner(
        REPORTING
        + "%%\nseen = []\ndef yyerror(m): seen.append((m, yylineno, yytext))\n"
    )
    assert types(module, "a\n$") == ["WORD"]
    assert module.seen == [("stray $", 2, "$")]


@pytest.mark.parametrize("kind", [KeyError, SyntaxError, IndexError, RuntimeError])
@pytest.mark.parametrize("before", ["", "yield A; "])
def test_an_exception_reaches_the_caller_with_a_note(kind, before):
    module = scanner(STRICT + f"! {{ {before}raise yyextra }}\n")
    error = kind("mine")
    with pytest.raises(kind) as caught:
        types(module, "a b c ! d", extra=error)
    assert caught.value is error
    assert error.__notes__ == ["in the code at scan.l:4", "while reading 1:7"]


@pytest.mark.parametrize("before", ["", "yield A; "])
def test_stop_iteration_never_ends_a_scan_in_silence(before):
    module = scanner(STRICT + f"! {{ {before}next(iter(())) }}\n")
    with pytest.raises(RuntimeError) as caught:
        types(module, "a ! b")
    notes = ["in the code at scan.l:4", "while reading 1:3"]
    assert caught.value.__cause__.__notes__ == caught.value.__notes__ == notes
    module.yyin = "! b"
    with pytest.raises(StopIteration):
        module.yylex(), module.yylex()


NESTING = r"""
%%
\[[a-z ]*\]  { inner = [t.value for t in Lexer(yytext[1:-1])]; return LIST, (inner, text()) }
[a-z]+       return WORD, text()
.            ;
%%
def text():
    return yytext
"""


def test_an_action_may_run_another_scan():
    assert pairs(scanner(NESTING), "a [b c] d") == [
        ("WORD", "a"),
        ("LIST", (["b", "c"], "[b c]")),
        ("WORD", "d"),
    ]


def test_a_grammar_sees_its_own_scanner_after_a_nested_parse():
    grammar = """%token WORD
%%
words : %empty      { $$ = [] }
      | words WORD  { parse("\\n\\n"); $1.append((yytext, yylineno)) }
      ;
"""
    module = pyacc.load(grammar, lexer=REPORTING)
    assert module.parse("a b\nc") == [("a", 1), ("b", 1), ("c", 2)]


def test_threads_do_not_see_each_others_text():
    module = scanner(NESTING)
    words = [letter * 3 for letter in "abcdef"]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(len(words)) as pool:
            found = [*pool.map(lambda word: pairs(module, f"{word} " * 2000), words)]
    finally:
        sys.setswitchinterval(interval)
    assert found == [[("WORD", word)] * 2000 for word in words]


def test_a_token_can_be_copied_and_pickled(monkeypatch):
    module = scanner(STRICT)
    monkeypatch.setitem(sys.modules, module.__name__, module)
    token = list(module.Lexer("a b\nc d e"))[3]
    for twin in copy.deepcopy(token), pickle.loads(pickle.dumps(token)):
        assert repr(twin) == "Token('WORD', 'd', line=2, column=3)"
