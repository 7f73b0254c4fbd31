import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support.parsers import CALC
from tests.support.tools import run_python, run_tool

AMBIGUOUS = "%%\ne: e '+' e | 'x' ;\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in "calc.y", "calc.l":
        shutil.copy(CALC.with_name(name), tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def pyacc(*arguments, **options):
    return run_tool("pyacc", *arguments, **options)


def written(folder):
    return sorted(
        {path.name for path in folder.iterdir()} - {"calc.y", "calc.l", "__pycache__"}
    )


def test_the_calculator_by_every_route(folder):
    (folder / "input.txt").write_text("1+2\n")
    assert pyacc("run", "calc.y", "input.txt").stdout == "= 3\n"
    assert written(folder) == ["input.txt"]
    assert pyacc("calc.y").stderr == ""
    assert run_python("calc_parser.py", "input.txt").stdout == "= 3\n"
    assert run_python("calc_parser.py", "-e", "-2*3\n").stdout == "= -6\n"
    assert (
        run_python("-c", "import calc_parser; calc_parser.parse('1+2\\n')").stdout
        == "= 3\n"
    )


@pytest.mark.parametrize(
    "flags, files",
    [
        ("-vdg", "calc.dot calc.output calc_parser.py calc_tokens.py"),
        ("-b y -d", "y_parser.py y_tokens.py"),
        ("-o out.py", "out.py"),
        ("-o -", ""),
    ],
)
def test_which_files_are_written_and_that_they_may_be_written_again(
    folder, flags, files
):
    for _ in range(2):
        assert pyacc("calc.y", *flags.split()).returncode == 0
    assert written(folder) == files.split()


def test_the_module_is_the_same_from_any_folder_and_hash_seed(folder):
    first = pyacc("calc.y", "-o", "-", env={"PYTHONHASHSEED": "1"}).stdout
    assert pyacc(CALC, "-o", "-", env={"PYTHONHASHSEED": "2"}).stdout == first != ""


def test_verify(folder):
    assert "missing" in pyacc("calc.y", "--verify").stderr
    assert written(folder) == []
    pyacc("calc.y")
    assert pyacc("calc.y", "--verify").returncode == 0
    (folder / "calc.l").write_text("\n" + (folder / "calc.l").read_text())
    assert pyacc("calc.y", "--verify").returncode == 1


def test_not_even_force_replaces_a_spec(folder):
    assert pyacc("calc.y", "-o", "calc.l", "--force").returncode == 1
    assert (folder / "calc.l").read_text() == CALC.with_name("calc.l").read_text()


def test_warnings_can_be_errors_or_hidden(folder):
    (folder / "g.y").write_text(AMBIGUOUS)
    assert (pyacc("g.y", "-Werror").returncode, written(folder)) == (1, ["g.y"])
    assert pyacc("g.y", "-Wno-conflicts-sr").stderr == ""
    run = pyacc("g.y", "--diagnostics", "json")
    (warning,) = map(json.loads, run.stderr.splitlines())
    assert (run.returncode, warning["severity"], warning["file"], warning["line"]) == (
        0,
        "warning",
        "g.y",
        2,
    )


@pytest.mark.parametrize(
    "arguments, status, message",
    [
        ("nonesuch.y", 1, "nonesuch.y: error: cannot read the file"),
        (".", 1, "error: cannot read the file"),
        ("calc.y -o no/such/folder.py", 1, "error: cannot write the file"),
        ("run calc.y nonesuch.txt", 1, "nonesuch.txt: error: cannot read the file"),
        ("run calc.y --lexer nonesuch.l", 1, "nonesuch.l: error: cannot read the file"),
        ("chek calc.y", 2, "did you mean 'check'"),
        ("calc.y --method earley", 2, "invalid choice"),
        ("run calc.y input -e text", 2, "not both"),
        ("run calc.y --start expr", 2, "--start must be input"),
        ("", 2, "GRAMMAR"),
    ],
)
def test_wrong_calls(folder, arguments, status, message):
    run = pyacc(*arguments.split())
    assert (run.returncode, message in run.stderr) == (status, True), run.stderr


@pytest.mark.parametrize(
    "grammar, message",
    [
        (
            "%%\n\ns: 'a' { $$ = 1 / 0 }",
            "g.y:3: error: this code raised ZeroDivisionError",
        ),
        (
            "%{\nimport nonesuch\n%}\n%%\ns: 'a'",
            "g.y:2:1: error: the spec's code raised ModuleNotFoundError",
        ),
    ],
)
def test_run_shows_no_traceback(folder, grammar, message):
    (folder / "g.y").write_text(grammar)
    run = pyacc("run", "g.y", "-e", "a")
    assert (run.returncode, run.stderr.startswith(message)) == (1, True), run.stderr


def test_check_runs_no_code_and_needs_neither_black_nor_jinja(folder):
    (folder / "g.y").write_text("%{\nopen('ran', 'w')\n%}\n" + AMBIGUOUS)
    run = run_python("-X", "importtime", "-m", "pyacc", "check", "g.y", "--json")
    assert json.loads(run.stdout)["shift_reduce"] == 1
    assert written(folder) == ["g.y"]
    assert "black" not in run.stderr and "jinja2" not in run.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_input_as_windows_saves_it(folder, encoding):
    (folder / "input.txt").write_bytes("1+2\r\n4\r\n".encode(encoding))
    run = pyacc("run", "calc.y", "input.txt")
    assert (run.returncode, run.stdout) == (0, "= 3\n= 4\n")


def test_input_in_a_code_page(folder):
    (folder / "input.txt").write_bytes("1\n2 я\n".encode("cp1251"))
    assert pyacc("run", "calc.y", "input.txt").stderr.startswith(
        "input.txt:2:3: error: byte 0xff"
    )
    assert (
        "stray 'я'"
        in pyacc("run", "calc.y", "input.txt", "--encoding", "cp1251").stderr
    )


def test_an_ascii_locale(folder):
    (folder / "g.y").write_text("%%\nя: я '+' я | 'x' { $$ = 'ё' }", encoding="utf-8")
    ascii_only = {
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONUTF8": "0",
        "PYTHONIOENCODING": "ascii",
    }
    assert pyacc("g.y", "-v", env=ascii_only).returncode == 0
    assert run_python("g_parser.py", "-e", "x", env=ascii_only).stdout == "\\u0451\n"


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("ending, status", [("interrupt", 130), ("close", 141)])
def test_a_line_is_answered_at_once_and_the_end_is_quiet(folder, ending, status):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-m", "pyacc", "run", "calc.y"],
        bufsize=0,
        preexec_fn=lambda: (
            signal.signal(signal.SIGINT, signal.SIG_DFL),
            signal.alarm(120),
        ),
        **pipes,
    ) as process:
        process.stdin.write(b"1+2\n")
        assert process.stdout.readline() == b"= 3\n"
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
            process.stdin.write(b"4\n")
        assert (process.wait(), process.stderr.read()) == (status, b"")


def test_verify_needs_a_file(folder):
    done = pyacc("calc.y", "-o", "-", "--verify")
    assert (done.returncode, done.stdout) == (2, "")


def test_a_book_grammar_is_reported_in_its_own_notation(folder):
    (folder / "g.txt").write_text("S -> S S | a\n")
    done = pyacc("g.txt", "-v", "--method", "SLR")
    assert "reduce  S -> S S •" in done.stderr
    report = (folder / "g.output").read_text(encoding="utf-8")
    assert "    1 S -> S S\n    2    | a\n" in report
