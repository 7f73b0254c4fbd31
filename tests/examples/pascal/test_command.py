"""`python examples/pascal`, as a user runs it."""

import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pascalc.front import generated

import pyacc
from tests.support.pascal import PASCAL, require_native
from tests.support.tools import require, run_python

FIVES = PASCAL / "programs" / "fives.pas"


def pascal(*arguments, **options):
    return run_python(PASCAL, *arguments, **options)


def test_a_native_program(tmp_path):
    require_native()
    assert pascal(FIVES, "-O2", "-o", "fives", cwd=tmp_path).returncode == 0
    assert subprocess.check_output([tmp_path / "fives"], input=b"4") == b"50\n"


def test_without_cc(tmp_path):
    require_native()
    done = pascal(FIVES, "-o", tmp_path / "fives", env={"PATH": str(tmp_path)})
    assert done.returncode == 1 and "there is no 'cc' on the PATH" in done.stderr


def test_text_stays_text_in_assembly(tmp_path):
    require_native()
    text = b'"; .error \\ */ # \x0c\xe2\x80\xa8\xff %s\x00'
    source = tmp_path / 'a"\n.error.pas'
    source.write_bytes(b"begin write('" + text + b"') { /* } \nend.")
    assert pascal(source, "-o", tmp_path / "program").stderr == ""
    assert subprocess.check_output([tmp_path / "program"]) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_encodings_and_line_ends(encoding, tmp_path):
    path = tmp_path / "hello.pas"
    path.write_bytes("begin // ß\r\n  writeln('привет')\r\nend.\r\n".encode(encoding))
    assert pascal(path, "--run", "rpn").stdout == "привет\n"


def test_an_error_has_a_caret():
    done = pascal("-", "--emit", "tree", stdin="begin\n\twrite('日本', nope +)\nend.")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.splitlines() == [
        "<stdin>:2:20: error: missing name after '+'",
        "    2 | \twrite('日本', nope +)",
        "      | \t                    ^",
    ]


@pytest.mark.parametrize("way", ["rpn", "triads"])
def test_a_run_time_error_has_a_status(way):
    done = pascal(FIVES, "--run", way, stdin="four")
    assert (
        done.returncode == 106
        and "fives.pas:4: run-time error: bad input" in done.stderr
    )


def test_a_trace_goes_to_standard_error():
    done = pascal(FIVES, "--run", "triads", "--trace", stdin="4")
    assert done.stdout == "50\n" and "R(n)" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["missing.pas"], 1, "missing.pas: No such file"),
        ([FIVES, "--passes", "fould"], 2, "no pass is called 'fould'"),
        ([FIVES, "--trace"], 2, "--trace needs --run"),
        ([FIVES, "-O3"], 2, "invalid choice"),
        ([FIVES, "-O1", "--run", "rpn", "--show-passes"], 2, "needs triads"),
    ],
)
def test_wrong_calls(arguments, status, message):
    done = pascal(*arguments)
    assert done.returncode == status and message in done.stderr


def test_a_program_needs_a_place(tmp_path):
    require_native()
    assert "is a folder" in pascal(FIVES, "-o", tmp_path).stderr
    assert "there is no folder" in pascal(FIVES, "-o", tmp_path / "a" / "b").stderr


def in_shell(redirections, *command):
    script = f'unset PYTHONUNBUFFERED; "$@" {redirections}'
    done = subprocess.run(
        [require("sh"), "-c", script, "sh", *command], capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


def test_closed_streams():
    command = sys.executable, PASCAL, FIVES, "--run", "rpn"
    assert in_shell("<&-", *command) == (0, "0\n")
    assert in_shell("<&- >&- 2>&-", *command) == (0, "")


def test_a_full_disk(tmp_path):
    require_native()
    pascal(FIVES, "-o", tmp_path / "fives")
    compiler, full = (sys.executable, PASCAL, FIVES), "</dev/null >/dev/full"
    fault = 101, f"{FIVES}: run-time error: the output cannot be written\n"
    assert in_shell(full, tmp_path / "fives") == fault
    assert in_shell(full, *compiler, "--run", "triads") == fault
    assert in_shell(full, *compiler, "--emit", "rpn") == (
        1,
        "pascal: error: No space left on device\n",
    )


def test_the_source_is_not_overwritten(tmp_path):
    source = Path(shutil.copy(FIVES, tmp_path))
    assert pascal(source, "-o", source).returncode == 2
    assert source.read_bytes() == FIVES.read_bytes()


@pytest.fixture
def copy(tmp_path):
    ignore = shutil.ignore_patterns("pascal_parser.*", "__pycache__")
    return shutil.copytree(PASCAL, tmp_path / "pascal", ignore=ignore)


def test_first_runs_at_the_same_time(copy):
    with ThreadPoolExecutor() as pool:
        runs = pool.map(
            lambda _: run_python(copy, FIVES, "--run", "rpn", stdin="4"), range(2)
        )
    assert [(done.stdout, done.stderr) for done in runs] == [("50\n", "")] * 2
    assert [path.name for path in copy.glob("pascal_*")] == ["pascal_parser.py"]


def test_a_mistake_in_the_grammar(copy):
    with open(copy / "pascal.y", "a", encoding="utf-8") as grammar:
        grammar.write("factor : oops ;\n")
    done = run_python(copy, FIVES)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert re.search(r"pascal\.y:\d+:10: error: undefined symbol oops", done.stderr)


@pytest.fixture
def load(copy, monkeypatch):
    """Loads the parser with a stand-in for pyacc, and returns how often that has run."""
    calls = []
    monkeypatch.setattr(
        pyacc, "generate", lambda *a, **k: calls.append(a) or f"made = {len(calls)}\n"
    )
    return lambda: generated.parser_module.__wrapped__(copy).made


def test_the_parser_is_generated_only_when_stale(copy, load, monkeypatch):
    assert (load(), load()) == (1, 1)
    for made, name in enumerate(["pascal.l", "pascal.y"], 2):
        with open(copy / name, "a", encoding="utf-8") as spec:
            spec.write("\n")
        assert (load(), load()) == (made, made)
    files = generated._generator_files()
    assert {"_api.py", "module.py.j2"} <= {name for name, _, _ in files}
    monkeypatch.setattr(generated, "_generator_files", lambda: files[1:])
    assert load() == 4
    (copy / "pascal_parser.py").write_bytes(b"made = \xff")
    assert load() == 5


def test_a_folder_that_cannot_be_written(copy, load, monkeypatch):
    def refuse(*arguments, **options):
        raise PermissionError

    monkeypatch.setattr(Path, "write_text", refuse)  # chmod would not stop root
    assert (load(), load()) == (1, 2)
    assert not list(copy.glob("pascal_*"))
