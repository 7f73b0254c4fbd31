"""The pylex command and the functions that mirror it."""

import json
import subprocess
import sys
import tomllib

import pytest

import pylex
from pylex._cli.main import main
from tests.support.scanners import echoed
from tests.support.tools import run_python, run_tool, shared

SPEC = "%%\n[0-9]+ { yylval = int(yytext); return NUM }\n[+\\n] return yytext\n. ;\n"


@pytest.fixture
def call(tmp_path, monkeypatch, capsys):
    """Runs pylex in a folder that holds calc.l; gives the status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())

    def call(*arguments, spec=SPEC):
        (tmp_path / "calc.l").write_text(spec, encoding="utf-8")
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


def test_the_shared_cases():
    cases = tomllib.loads(shared("cases/cases.toml").read_text(encoding="utf-8"))[
        "case"
    ]
    for case in (case for case in cases if "grammar" not in case):
        code = (
            "import sys; print = lambda *a: yyout.write(' '.join(map(str, a)) + '\\n')"
        )
        spec = "%{\n" + code + "\n%}\n" + case["lexer"]
        module = pylex.load(spec, on_warning=lambda warning: None)
        assert echoed(module, case["input"]) == case["output"], case["name"]


def test_the_module_is_written_beside_the_spec_and_runs_as_a_script(call, tmp_path):
    assert call("calc.l") == (0, "", "")
    run = run_python(tmp_path / "calc_lexer.py", stdin="1 +\n")
    assert run.stdout == "1:1\tNUM\t1\n1:3\t'+'\t'+'\n1:4\t'\\n'\t'\\n'\n"
    assert call("run", "calc.l", "-e", "1 +\n") == (0, run.stdout, "")


def test_every_way_gives_the_same_bytes(call, tmp_path):
    wanted = pylex.generate(SPEC, "calc.l")
    assert call("calc.l", "-t") == (0, wanted, "")
    call("calc.l", "-o", "other.py")
    assert (tmp_path / "other.py").read_bytes() == wanted.encode()
    for seed in "1", "2":
        assert (
            run_tool("pylex", "-t", "calc.l", env={"PYTHONHASHSEED": seed}).stdout
            == wanted
        )


def test_verify_and_force(call, tmp_path):
    path = tmp_path / "calc_lexer.py"
    assert call("calc.l", "--verify")[0] == 1
    path.write_text("mine\n", encoding="utf-8")
    assert "--force" in call("calc.l")[2]
    assert call("calc.l", "--force")[0] == call("calc.l", "--verify")[0] == 0
    before = path.read_bytes()
    assert call("calc.l", "--verify", spec=SPEC.replace("NUM", "INT"))[0] == 1
    assert call("calc.l", spec="%%\n[a return A\n")[0] == 1
    assert call("calc.l", "-o", "calc.l", "--force")[0] == 1
    assert path.read_bytes() == before


def test_options_in_the_spec_name_the_output(call, tmp_path):
    call("calc.l", spec='%option outfile="named.py"\n' + SPEC)
    assert (tmp_path / "named.py").exists()
    assert call("calc.l", spec="%option stdout\n" + SPEC)[1].startswith("# Generated")


def test_the_summary_names_the_rules_that_leave_the_fast_path(call):
    spec = "%%\na/b ;\nc REJECT\nd yymore()\n"
    summary = call("calc.l", "-v", spec=spec)[2]
    assert "path: fast" in summary
    assert "table walk for calc.l:2 a/b: trailing context" in summary
    assert "table walk for calc.l:3 c: REJECT" in summary
    assert "after: yymore" in summary
    assert call("calc.l", "-v", "-n", spec=spec)[2] == ""


def test_the_flags_of_flex(call):
    spec = "%%\na output('!')\n"
    assert call("run", "calc.l", "-e", "aAb", spec=spec)[:2] == (0, "!Ab")
    assert call("run", "-i", "calc.l", "-e", "aAb", spec=spec)[:2] == (0, "!!b")
    status, out, err = call("run", "-s", "-w", "calc.l", "-e", "ab", spec=spec)
    assert (status, out) == (1, "!")
    assert err.startswith("<text>:1:2: error: unexpected character 'b'\n    1 | ab\n")
    assert call("run", "-d", "calc.l", "-e", "ab", spec=spec)[2].splitlines() == [
        '--accepting rule at line 2 ("a")',
        '--accepting default rule ("b")',
        "--EOF (start condition INITIAL)",
    ]


def test_run_leaves_errors_to_the_specs_yyerror(call):
    spec = "%%\n.|\\n yyerror('no')\n%%\ndef yyerror(message): print(message)\n"
    assert call("run", "calc.l", "-e", "ab", spec=spec) == (1, "no\nno\n", "")


def test_run_reports_an_exception_at_its_rule(call):
    status, _, err = call("run", "calc.l", "-e", "a", spec="%%\n\na 1 / 0\n")
    assert status == 1
    assert err.startswith("calc.l:3: error: this code raised ZeroDivisionError")


def test_check_gives_figures_and_runs_no_code(call):
    status, out, _ = call("check", "--json", "calc.l", spec="%{\n1 / 0\n%}\n" + SPEC)
    assert (status, json.loads(out)["rules"], json.loads(out)["states"]) == (0, 3, 4)
    status, out, _ = call("check", "--json", "calc.l", spec="%%\n(a ;\n")
    assert (status, json.loads(out)["diagnostics"][0]["line"]) == (1, 2)


def test_check_imports_neither_black_nor_jinja(call):
    call("check", "calc.l")
    run = run_python("-X", "importtime", "-m", "pylex", "check", "calc.l")
    assert " pylex._spec.reader" in run.stderr
    assert " black" not in run.stderr and " jinja2" not in run.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["chek", "calc.l"],
        ["calc.l", "--wat"],
        ["run", "-"],
        ["calc.l", "-t", "--verify"],
    ],
)
def test_a_wrong_call(call, arguments):
    assert call(*arguments)[0] == 2


def test_a_closed_pipe_ends_quietly(call, tmp_path):
    call("check", "calc.l")
    (tmp_path / "in.txt").write_text("1 " * 100_000, encoding="utf-8")
    command = [sys.executable, "-m", "pylex", "run", "calc.l", "in.txt"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        run.stdout.readline()
        run.stdout.close()
        assert run.stderr.read() == b""


def test_a_template_can_be_overridden(call, tmp_path):
    (tmp_path / "mine" / "pylex").mkdir(parents=True)
    (tmp_path / "mine" / "pylex" / "module.py.j2").write_text(
        '{% extends "built-in/pylex/module.py.j2" %}{% block header %}# Mine\n{% endblock %}',
        encoding="utf-8",
    )
    assert "# Mine\n" in call("calc.l", "-t", "--template-dir", "mine")[1]


def test_the_functions_raise_errors_and_pass_on_warnings():
    with pytest.raises(pylex.SpecError, match="x.l:2:"):
        pylex.load("%%\n(a ;\n", "x.l")
    with pytest.warns(pylex.SpecWarning) as caught:
        pylex.generate("%%\na return A\n")
    assert caught[0].filename == __file__


def test_the_function_check_gives_what_the_command_prints():
    broken = pylex.check("%%\n(a ;\n")
    assert (broken.ok, broken.rules, broken.diagnostics[0].line) == (False, None, 2)
    good = pylex.check("%x A\n%%\na ;\n<A>b ;\n<<EOF>> ;\n")
    assert (good.ok, good.rules, good.conditions) == (True, 3, ("INITIAL", "A"))


def test_the_version_is_the_commands(call):
    assert call("--version")[1].startswith(f"pylex {pylex.__version__}\nengine: ")
