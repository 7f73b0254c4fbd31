"""The manual's ways of writing a lexer and a parser, and the messages about broken ones."""

import copy
import gc
import io
import logging
import pickle
import re
import sys
import textwrap
import threading
import types
from pathlib import Path

import pytest

import pyacc.ply
from tests.support.ply_programs import OURS, Recorder, build, real_ply
from tests.support.tools import ROOT, run_python

CALC = r'''
tokens = ("NUM", "PLUS")
literals = "()"
precedence = (("left", "PLUS"),)
t_PLUS = r"\+"
t_ignore = " "

def t_NUM(t):
    r"\d+"
    t.value = int(t.value)
    return t

def t_error(t):
    t.lexer.skip(1)

def p_sum(p):
    "e : e PLUS e"
    p[0] = p[1] + p[3]

def p_atom(p):
    """e : NUM
         | '(' e ')'"""
    p[0] = p[len(p) // 2]

def p_error(p):
    raise ValueError(p)
'''


def module_of(text, path, monkeypatch):
    path.write_text(text)
    module = types.ModuleType(path.stem)
    module.__file__ = str(path)
    monkeypatch.setitem(sys.modules, path.stem, module)
    exec(compile(text, path, "exec"), vars(module))
    return module


@pytest.fixture
def calc(tmp_path, monkeypatch):
    return module_of(CALC, tmp_path / "calc.py", monkeypatch)


BROKEN = [
    ("lex", 'tokens = ("NUM", "PLUS")', ""),
    ("lex", '("NUM", "PLUS")', '"NUM"'),
    ("lex", '("NUM", "PLUS")', '("NUM", "PLUS", "NUM", "a-b")'),
    ("lex", '"()"', '["(", "<="]'),
    ("lex", r'r"\+"', '"a*"'),
    ("lex", r'r"\+"', '"(#"'),
    ("lex", r'r"\+"', "3"),
    ("lex", r'r"\d+"', "pass"),
    ("lex", "t_NUM(t)", "t_NUM(t, u)"),
    ("lex", "t_error(t)", "t_error()"),
    ("lex", "def t_error", "def on_error"),
    ("lex", "t_ignore = ", 't_PLUS = "p"\nt_MINUS = "-"\nt_ignore = '),
    ("lex", '" "', r'r"\t"'),
    ("lex", "literals =", 'states = ("a", ("b", "c"), ("d", "exclusive"))\nliterals ='),
    ("lex", "literals =", 'states = [("d", "exclusive")]\nt_d_NUM = "n"\nliterals ='),
    ("yacc", '"PLUS")\n', '"PLUS", "error")\n'),
    ("yacc", '"PLUS")\n', '"PLUS", "A", "B", "A")\n'),
    ("yacc", '(("left", "PLUS"),)', '("left", "PLUS")'),
    ("yacc", '("left", "PLUS")', '("left", "PLUS", "PLUS"), ("up", "NUM")'),
    ("yacc", '("left", "PLUS")', '("left", "MINUS")'),
    ("yacc", '"e : e PLUS e"', '"e e PLUS e"'),
    ("yacc", '"e : e PLUS e"', '"| e"'),
    ("yacc", '"e : e PLUS e"', '"e"'),
    ("yacc", '"e : e PLUS e"', '"e : NUM"'),
    ("yacc", '"e : e PLUS e"', '"NUM : e"'),
    ("yacc", '"e : e PLUS e"', "pass"),
    ("yacc", "e PLUS e", "e PLUS f"),
    ("yacc", "e PLUS e", "e PLUS e | e"),
    ("yacc", "e PLUS e", "e '++' e"),
    ("yacc", "e PLUS e", "e PLUS e %prec"),
    ("yacc", "e PLUS e", "e PLUS e %prec X"),
    ("yacc", "e PLUS e", "e %prec PLUS e"),
    ("yacc", "e : e PLUS e", "f : f PLUS e"),
    ("yacc", "p_sum(p)", "p_sum()"),
    ("yacc", "p_sum(p)", "p_atom(p)"),
    ("yacc", "p_sum(p)", "sum(p)"),
    ("yacc", "p_error(p)", "p_error(p, q)"),
    ("yacc", "literals =", 'start = "x"\np_x = 1\nliterals ='),
]


@pytest.mark.parametrize(("tool", "old", "new"), BROKEN)
def test_a_fault_gets_plys_messages(tmp_path, monkeypatch, tool, old, new):
    module = module_of(CALC.replace(old, new), tmp_path / "broken.py", monkeypatch)

    def outcome(ply):
        log = Recorder()
        try:
            if tool == "lex":
                ply.lex.lex(module, errorlog=log)
            else:
                build(ply, module, errorlog=log)
        except (SyntaxError, ply.yacc.YaccError) as error:
            return log.lines, type(error).__name__, str(error)
        return (log.lines,)

    expected = outcome(real_ply())
    assert expected[0]
    assert outcome(OURS) == expected


def test_the_last_lexer_and_parser_are_the_modules(calc):
    OURS.lex.lex(calc)
    build(OURS, calc)
    assert OURS.yacc.parse("1 + (2 + 3)") == 6
    OURS.lex.input("4")
    assert str(OURS.lex.token()) == "LexToken(NUM,4,1,0)"


def test_a_closure_gives_its_rules():
    tokens = ["WORD"]  # noqa: F841

    @OURS.lex.TOKEN(r"(?P<first>\w)\w*")
    def t_WORD(t):
        t.value = t.lexer.lexmatch["first"]
        return t

    def p_words(p):
        "words : WORD mark ',' WORD"
        p[0] = p[1:]

    def p_mark(p):
        "mark :"
        p[0] = p[-1].upper()

    literals = ","  # noqa: F841
    quiet = OURS.lex.NullLogger()
    lexer = OURS.lex.lex(errorlog=quiet)
    parser = OURS.yacc.yacc(errorlog=quiet, write_tables=False)
    assert parser.parse("ab,cd", lexer) == ["a", "A", ",", "c"]


class Counter:
    tokens = ["X"]
    count = 0

    def t_X(self, t):
        "x"
        self.count += 1


def test_a_clone_has_its_own_place_and_can_have_its_own_object():
    first, second = Counter(), Counter()
    lexer = OURS.lex.lex(object=first, errorlog=Recorder())
    lexer.depth = 3
    lexer.input("xx")
    clone = lexer.clone(second)
    assert (clone.token(), clone.depth, lexer.lexpos) == (None, 3, 0)
    assert (first.count, second.count) == (0, 2)


def test_tokens_and_errors_can_be_copied_and_pickled(calc):
    lexer = OURS.lex.lex(calc)
    lexer.input("+ 1")
    assert vars(pickle.loads(pickle.dumps(lexer.token())))["type"] == "PLUS"
    assert copy.deepcopy(lexer).token().value == 1
    assert pickle.loads(pickle.dumps(OURS.lex.LexError("no", "rest"))).text == "rest"


def test_a_trace_says_what_plys_says(calc):
    def trace(ply):
        log = Recorder()
        build(ply, calc).parse("1+(2)", ply.lex.lex(calc), debug=log)
        return [(level, re.sub("0x.*?>", "", text)) for level, text in log.lines]

    assert trace(OURS) == trace(real_ply())


def test_runmain_prints_the_tokens(calc, capsys):
    OURS.lex.runmain(OURS.lex.lex(calc), "1+")
    assert capsys.readouterr().out == "(NUM,1,1,0)\n(PLUS,'+',1,1)\n"


def test_the_old_module_functions_work_inside_p_error(calc):
    def p_error(token):
        OURS.yacc.errok()
        return OURS.yacc.token()

    calc.p_error = p_error
    with pytest.warns(UserWarning, match="on the parser"):
        assert build(OURS, calc).parse("1 + + 2", OURS.lex.lex(calc)) == 3


def test_a_program_can_change_its_parser_but_not_anothers(calc):
    lexer, first, second = OURS.lex.lex(calc), build(OURS, calc), build(OURS, calc)
    first.productions[1].callable = lambda p: p.__setitem__(0, p[1] * p[3])
    first.action = {state: dict(row) for state, row in first.action.items()}
    assert (first.parse("2+5", lexer), second.parse("2+5", lexer)) == (10, 7)


def test_a_parse_that_ends_or_fails_keeps_no_references(calc):
    held = [1]

    def number(t):
        r"\d"
        t.value = held if t.value == "1" else None
        return t

    calc.t_NUM = number
    before = sys.getrefcount(held)
    lexer, parser = OURS.lex.lex(calc), build(OURS, calc)
    assert parser.parse("1+(1+1)", lexer) == [1, 1, 1]
    for text, error in (("1+(1+0)", TypeError), ("1+(1 1", ValueError)):
        with pytest.raises(error):
            parser.parse(text, lexer)
    parser.restart()
    gc.collect()
    assert sys.getrefcount(held) == before


def test_threads_share_tables(calc):
    results = []

    def work(n):
        results.append(build(OURS, calc).parse(f"{n}+" * 999 + "0", lexer.clone()))

    lexer = OURS.lex.lex(calc)
    threads = [threading.Thread(target=work, args=[n]) for n in range(4)]
    for step in ("start", "join"):
        for thread in threads:
            getattr(thread, step)()
    assert sorted(results) == [0, 999, 1998, 2997]


def test_a_conflict_is_explained_at_its_line(tmp_path, monkeypatch):
    text = CALC.replace('(("left", "PLUS"),)', "()")
    module = module_of(text, tmp_path / "sums.py", monkeypatch)
    log, stream = logging.Logger("ply"), io.StringIO()
    log.addHandler(logging.StreamHandler(stream))
    OURS.yacc.yacc(module=module, errorlog=log, write_tables=False)
    said = stream.getvalue()
    assert "1 shift/reduce conflict\n" in said
    assert f"{tmp_path / 'sums.py'}:17:6: shift/reduce conflict on PLUS" in said
    assert "NUM PLUS NUM • PLUS NUM has two trees" in said
    assert "('left', 'PLUS')," in said
    assert [path.name for path in tmp_path.iterdir()] == ["sums.py"]


def test_parser_out_is_written_when_it_is_asked_for(calc, tmp_path):
    build(OURS, calc, debug=True)
    listing = (tmp_path / "parser.out").read_text()
    assert "Rule 1     e -> e PLUS e\n" in listing
    assert re.search(r"\n  ! PLUS +\[ shift and go to state 4 \]\n", listing)


def test_install_gives_these_modules_and_loads_nothing_heavy():
    code = """
        import sys, pyacc.ply
        pyacc.ply.install()
        import ply.lex, ply.yacc as yacc
        from ply import *
        print(lex is pyacc.ply.lex, yacc.__name__, ply.__version__)
        print({"jinja2", "black", "dataclasses", "inspect"} & sys.modules.keys())
    """
    run = run_python("-S", "-c", textwrap.dedent(code), env={"PYTHONPATH": str(ROOT)})
    assert run.stdout == "True pyacc.ply.yacc 3.11\nset()\n", run.stderr


def test_docstrings_are_found_under_python_oo(tmp_path):
    use = "from pyacc.ply import *\nlex.lex()\nprint(yacc.yacc().parse('1+2'))"
    (tmp_path / "calc.py").write_text(CALC + use)
    assert run_python("-OO", tmp_path / "calc.py").stdout == "3\n"


@pytest.mark.skipif(pyacc.ply.engine == "python", reason="it has just been tested")
def test_the_python_engine_passes_the_same_tests():
    real_ply()
    files = sorted(Path(__file__).parent.glob("*_against_ply.py"))
    only = "tokens_are_plys or parses_are_plys"
    run = run_python("-m", "pytest", "-k", only, *files, env={"PYACC_ENGINE": "python"})
    assert "3 passed" in run.stdout, run.stdout
