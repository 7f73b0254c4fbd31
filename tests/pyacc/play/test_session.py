"""The playground's Python, run here rather than on Pyodide, against the commands."""

import json
import sys

import pytest

import pyacc
from pyacc._cli.main import main as pyacc_main
from pyacc._pipeline import METHODS
from pyacc._play.browser.answers import Session
from pyacc._play.browser.running import MAX_OUTPUT
from pyacc._play.states import examples, state_of
from pylex._cli.main import main as pylex_main
from tests.support.tools import ROOT

EXAMPLES = {example["title"]: example["state"] for example in examples()}
DIGITS = (
    "%%\n[0-9]+ { yylval = int(yytext); return NUM }\n[ \\n] ;\n. { return yytext }\n"
)


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", *sys.path])  # as on Pyodide
    session = Session(str(tmp_path / "specs"))

    def ask(what, state, trusted=True):
        request = {"what": what, "state": state, "trusted": trusted}
        return json.loads(session.answer(json.dumps(request)))

    return ask


def state(grammar="", scanner="", text="", more=(), **settings):
    return {
        "files": {"g.y": grammar, "s.l": scanner, **dict(more)},
        "grammar": "g.y",
        "scanner": "s.l",
        "input": text,
        "method": "",
        "rewrite": False,
        "start": "",
        **settings,
    }


def printed(answer, wanted=("stdout", "stderr")):
    return "".join(text for stream, text in answer["output"] if stream in wanted)


@pytest.mark.parametrize("title", EXAMPLES)
def test_an_example_prints_what_the_commands_print(title, ask, capsys):
    given = EXAMPLES[title]
    checked, answer = ask("check", given), ask("run", given)
    if title == "7. LL(1): the task":
        assert "left" in checked["messages"][0]["text"] and not checked["has_module"]
        assert 'id="conflicts"' in ask("report", given)["html"]
        return
    assert not answer["remark"]
    if title == "10. A lab in C":
        assert answer["tokens"] and "code is skipped" in checked["messages"][0]["text"]
        assert 'id="stepper"' in ask("report", given)["html"]
        assert 'id="stepper"' in ask("scanner", given)["html"]
        return
    if title == "Word count":
        assert printed(answer).split() == ["2", "6", "19"]
        return
    if given["files"][given["grammar"]]:
        method = ["--method", given["method"]] if given["method"] else []
        pyacc_main(["run", given["grammar"], *method, "-e", given["input"]])
        assert answer["tokens"] and answer["accepted"] == (title[0] != "6")
    else:
        command = "run" if checked["has_module"] else "trace"
        pylex_main([command, given["scanner"], "-e", given["input"]])
    out, err = capsys.readouterr()
    assert printed(answer, ["stdout"]) == out
    warnings = "".join(f"{message['text']}\n" for message in checked["messages"])
    assert warnings + printed(answer, ["stderr"]) == err


def test_every_numbered_lab_is_offered():
    offered = {name for given in EXAMPLES.values() for name in given["files"]}
    for lab in ROOT.glob("examples/labs/[1-9]*-*"):
        assert offered & {path.name for path in lab.iterdir()}, lab


@pytest.mark.parametrize("method", [*METHODS, "pda"])
def test_every_method_gives_a_tree_and_a_trace(method, ask):
    given = state("S -> ( S ) | a", text="((a))", method=method)
    answer = ask("run", given)
    assert answer["accepted"] and answer["tree"]["text"].count("S") == 3
    assert 'id="stepper"' in ask("report", given)["html"]


def test_tokens_and_the_trace_come_from_the_scanners_own_code(ask):
    scanner = "%%\n[a-z]+ { yylval = len(yytext); return yytext.upper() }\n[ ] ;\n"
    given = state("%token AB C\n%%\ns: AB C { $$ = $1 + $2 }", scanner, "ab c")
    answer = ask("run", given)
    assert answer["tokens"] == [[1, 1, "AB", "'ab'", "2"], [1, 4, "C", "'c'", "1"]]
    assert printed(answer) == "3\n"
    assert "Accepted in" in ask("report", given)["html"]


@pytest.mark.parametrize("trusted", [True, False])
@pytest.mark.parametrize("method", ["", "pda"])
def test_a_lab_in_c_is_read_without_its_code(method, trusted, ask):
    scanner = (
        "%%\n[0-9]+ { yylval = atoi(yytext); return NUM; }\n. { return yytext[0]; }\n"
    )
    scanner += "%%\nint yywrap(void) { return 1; }\n"
    grammar = "%token NUM\n%%\ne: e '+' NUM { $$ = $1 + $3; } | NUM;"
    answer = ask("run", state(grammar, scanner, "1+2", method=method), trusted)
    assert [token[2] for token in answer["tokens"]] == ["NUM", "'+'", "NUM"]
    assert answer["accepted"] and not printed(answer)


def test_actions_in_python_can_be_ignored_too(ask):
    given = state("%%\ns: 'x' { print(1) };", text="x", ignore_actions=True)
    answer = ask("run", given)
    assert answer["accepted"] and not printed(answer)


def test_a_scanner_of_bytes_gets_the_input_in_utf_8(ask):
    given = state(scanner="%option bytes\n%%\n[^ ]+ return W\n", text="é")
    assert ask("run", given)["tokens"][0][2:4] == ["W", repr("é".encode())]


def test_imported_files_come_along_and_the_library_is_there(ask, tmp_path):
    (tmp_path / "base.y").write_text('%lexer "s.l"\n%token N\n%%\ns: N;')
    (tmp_path / "g.y").write_text('%import "base.y"\n%%\ns: N N { $$ = $2 };')
    (tmp_path / "s.l").write_text("%import <common.l>\n%%\n{INT} return N\n\\s ;\n")
    given = state_of("g.y", text="1 2")
    assert {*given["files"]} == {"g.y", "base.y", "s.l"}
    assert printed(ask("run", given)) == "2\n"


def test_the_tree_shows_attributes(ask):
    assert "value = 1.25" in ask("run", EXAMPLES["9. Attributes"])["tree"]["svg"]


def test_a_start_symbol_can_be_chosen(ask):
    grammar = "%start a b\n%%\na: 'x' { $$ = 1 };\nb: 'x' { $$ = 2 };"
    given = state(grammar, text="x", start="b")
    assert ask("check", given)["starts"] == ["a", "b"]
    answer = ask("run", given)
    assert printed(answer) == "2\n" and answer["tree"]["text"].startswith("b")
    assert len(answer["tokens"]) == 1


def test_faults_of_the_specs_and_of_the_input_have_places(ask):
    given = state("%%\ns: t;\n", "%%\n(a ;\n")
    places = [(m["file"], m["line"]) for m in ask("check", given)["messages"]]
    assert places == [("g.y", 2), ("s.l", 2)]
    (fault,) = ask("run", state("%token NUM\n%%\ns: NUM;", DIGITS, "1\n 234"))["faults"]
    assert (fault["line"], fault["column"], fault["size"]) == (2, 2, 3)


def test_the_download_is_what_pyacc_writes(ask):
    given = EXAMPLES["Calculator"]
    module = ask("module", given)
    assert module["name"] == "calc_parser.py"
    assert module["text"] == pyacc.generate(given["files"]["calc.y"], "calc.y")
    assert ask("module", EXAMPLES["Word count"])["name"] == "wc_lexer.py"


@pytest.mark.parametrize("method", ["", "ll1", "pda"])
def test_no_code_runs_without_trust(method, ask, tmp_path):
    mark = tmp_path / "ran"
    code = f"open({str(mark)!r}, 'w').close()"
    grammar = f"%{{\n{code}\n%}}\n%token A\n%%\ns: A {{ {code} }};\n%%\n{code}\n"
    scanner = f"%{{\n{code}\n%}}\n%%\na {{ {code}; return A }}\n"
    given = state(grammar, scanner, "a", {"this.py": code}, method=method)
    for what in "check", "run", "report", "scanner", "module":
        ask(what, given, trusted=False)
    assert ask("run", given, trusted=False)["accepted"]
    assert not mark.exists() and "" not in sys.path
    ask("run", given)
    assert mark.exists() == (method != "pda")


@pytest.mark.parametrize("name", ["../x.py", "/x.py", "a//b", "", "a/../../x", "g.y/x"])
def test_a_file_stays_in_its_folder(name, ask, tmp_path):
    assert "file's name" in ask("check", state(more={name: "x"}))["failure"]
    assert {path.name for path in tmp_path.iterdir()} <= {"specs"}


@pytest.mark.parametrize(
    "action, expected",
    [
        (
            "pass };\n%%\nif __name__ == '__main__': 1 / 0 #",
            "g.y:4:1: error: the spec's",
        ),
        ("$$ = 1 / 0", "g.y:2: error: this code raised ZeroDivisionError"),
        ("raise SystemExit('bye')", "bye"),
        ("print(1); raise SystemExit(3)", "1"),
        ("\n while True: print('more')\n", f"Stopped after {MAX_OUTPUT:,} characters"),
        ("$$ = input()", "a\n"),
        ("$$ = '\\ud800'", "\\ud800"),
    ],
)
def test_what_an_action_does_wrong_is_shown(action, expected, ask):
    streams = sys.stdin, sys.stdout, sys.stderr
    assert expected in printed(
        ask("run", state(f"%%\ns: 'a' {{ {action} }};", text="a"))
    )
    assert streams == (sys.stdin, sys.stdout, sys.stderr)


def test_empty_panes_and_a_wrong_method_are_answered(ask):
    assert ask("check", state())["messages"] == []
    assert ask("run", state())["output"] == []
    assert "no scanner" in ask("report", state())["failure"]
    (message,) = ask("check", state("S -> a", method="x"))["messages"]
    assert message["message"] == "there is no method 'x'"


def test_the_files_that_a_spec_names_come_along(ask, tmp_path):
    (tmp_path / "lex").mkdir()
    (tmp_path / "yacc").mkdir()
    (tmp_path / "lex/s.l").write_text(DIGITS, encoding="utf-16")
    (tmp_path / "yacc/helping.py").write_text("FACTOR = 2\n")
    (tmp_path / "yacc/private.py").write_text("")
    (tmp_path / "yacc/g.y").write_text(
        '%{\nfrom helping import FACTOR\n%}\n%lexer "../lex/s.l"\n%token NUM\n'
        "%%\ns: NUM { $$ = FACTOR * $1 };\n"
    )
    given = state_of("yacc/g.y", text="21")
    assert {*given["files"]} == {"yacc/g.y", "lex/s.l", "yacc/helping.py"}
    assert printed(ask("run", given)) == "42\n"
    given["files"]["yacc/helping.py"] = "FACTOR = 10\n"
    assert printed(ask("run", given)) == "210\n"
