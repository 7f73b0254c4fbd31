"""What both commands do with a wrong call, a broken stream or a poor locale."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

from pyacc._cli.main import main as pyacc
from pylex._cli.main import main as pylex
from tests.support.parsers import CALC
from tests.support.tools import run_python

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX streams")
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    for name in "calc.y", "calc.l":
        shutil.copy(CALC.with_name(name), name)
    (tmp_path / "in.txt").write_text("1 + 2\n")
    (tmp_path / "sr.y").write_text("%%\ne: e '+' e | 'n'\n")
    (tmp_path / "line.y").write_text("%%\nline: 'n' '\\n'\n")
    return tmp_path


@pytest.fixture
def call(capsys):
    def run(line):
        tool, *words = line.split() if isinstance(line, str) else line
        try:
            status = {"pyacc": pyacc, "pylex": pylex}[tool](words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("line", "status", "advice"),
    [
        ("pyacc calc.l", 1, "looks like a scanner"),
        ("pylex calc.y", 1, "looks like a grammar"),
        ("pyacc run in.txt calc.y", 1, "the spec comes before the input"),
        ("pyacc clac.y", 1, "did you mean calc.y?"),
        ("pyacc calc.y -o out/x.py", 1, "there is no folder out"),
        ("pyacc build calc.y", 1, "for one spec, run: pyacc calc.y"),
        (["pyacc", "run", "calc.y", "1 + 2"], 1, "put -e before it"),
        ("pyacc run line.y -e n", 1, "no newline at its end"),
        ("pyacc run calc.y -e –1", 1, "U+2013 EN DASH"),
        ("pyacc calc.l calc.y", 2, "pyacc calc.y --lexer calc.l"),
        ("pyacc calc.y sr.y", 2, "one spec at a time"),
        ("pylex calc.l in.txt", 2, "pylex run calc.l in.txt"),
        ("pyacc calc.y run", 2, "the command comes first"),
        ("pyacc calc.y --metod lr1", 2, "did you mean --method?"),
        ("pyacc calc.y –v", 2, "EN DASH"),
        ("pyacc run calc.y -e 1 + 2", 2, "in quotes"),
        ("pyacc calc.y -Weror", 2, "expected error"),
    ],
)
def test_a_slip_gets_advice(call, line, status, advice):
    result, _, errors = call(line)
    assert result == status and advice in errors


def test_help_is_a_command(call):
    status, output, _ = call("pyacc help run")
    assert status == 0 and output.startswith("usage: pyacc run")


@pytest.mark.parametrize(
    ("flags", "severity"),
    [
        ("-Wall -Wcounterexamples", "warning"),
        ("-Wnone", None),
        ("-Wnone,conflicts-sr", "warning"),
        ("-Werror -Wno-conflicts-sr", None),
        ("-Werror -Wno-error", "warning"),
        ("-Werror=conflicts-sr", "error"),
        ("-Werror=conflicts-rr", "warning"),
        ("-Wno-error=conflicts-sr -Werror", "warning"),
    ],
)
def test_warning_flags_are_bisons(call, flags, severity):
    status, output, _ = call(f"pyacc check sr.y --json {flags}")
    found = {each["severity"] for each in json.loads(output)["diagnostics"]}
    assert (found, status) == ({severity} - {None}, severity == "error")


def shell(line, **environment):
    line = line.replace("pyacc", '"$0" -m pyacc').replace("pylex", '"$0" -m pylex')
    return subprocess.run(
        ["sh", "-c", line, sys.executable],
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
    )


@posix_only
@pytest.mark.parametrize(
    "line",
    [
        "pyacc calc.y -o - | true",
        "pyacc calc.y -o /dev/stdout | true",
        "yes 1 | pylex run calc.l | head -1",
        "yes 1 | pyacc run calc.y | head -1",
        "pyacc check calc.y >&-",
        "pyacc run calc.y in.txt >&-",
        "pyacc check sr.y 2>&-",
    ],
)
def test_a_closed_stream_ends_quietly(line):
    result = shell(line)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("line", ["pyacc check calc.y", "pyacc run calc.y in.txt"])
def test_a_full_disk_gets_one_line(line):
    result = shell(f"{line} > /dev/full")
    (message,) = result.stderr.splitlines()
    assert result.returncode == 1 and "No space left" in message


@posix_only
def test_ctrl_c_ends_quietly():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-m", "pyacc", "run", "calc.y"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as process:
        process.stdin.write(b"1 + 2\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"= 3\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("module", ["pyacc._cli.main", "pyacc._build.setuptools_hook"])
def test_an_entry_point_imports_no_generator_before_it_is_called(module):
    loaded = run_python("-c", f"import sys, {module}; print(*sys.modules)").stdout
    assert module in loaded and "lexyacc._text.diagnostics" not in loaded


@posix_only
def test_an_ascii_locale_changes_nothing(folder):
    (folder / "я.y").write_text("%%\nс: 'ж' { print($1) }\n", encoding="utf-8")
    line = "pyacc run я.y -e ж && pyacc я.y -o -"
    output = shell(line, **ASCII_LOCALE).stdout
    assert output.startswith("ж\nж\n") and output == shell(line, PYTHONUTF8="1").stdout


@pytest.mark.parametrize(
    ("data", "flags"),
    [
        ("# coding: koi8-r\nж".encode("koi8-r"), ""),
        ("# coding: utf-8\nж".encode("cp1251"), "--encoding cp1251"),
        ("# text encoding: utf-16 is not used\nж".encode(), ""),
        ("ж".encode("utf-16"), "--encoding cp1251"),
    ],
)
def test_the_encoding_of_an_input(call, folder, data, flags):
    (folder / "x.l").write_text("%%\n#.*\\n ;\n")
    (folder / "in.txt").write_bytes(data)
    assert call(f"pylex run x.l in.txt {flags}") == (0, "ж", "")
