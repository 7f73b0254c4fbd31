import json
import os
import re
import shlex
import subprocess
import sys
import time

import pytest

from pyacc._cli.main import main
from pylex._cli.main import main as pylex_main
from tests.support.tools import ROOT

SCANNER = "%%\n[0-9]+ return NUM\n.|\\n ;\n"
GRAMMAR = '%lexer "g.l"\n%token NUM\n%%\ns : NUM ;\n'


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "src").mkdir()
    write("src/g.l", SCANNER)
    write("src/g.y", GRAMMAR)
    configure('specs = ["src/g.y", "src/g.l"]')


def write(path, text):
    with open(path, "w", encoding="utf-8") as file:
        file.write(text)


def read(path):
    with open(path, encoding="utf-8") as file:
        return file.read()


def configure(table):
    write("pyproject.toml", f"[tool.pyacc]\n{table}\n")


@pytest.fixture
def build(capsys):
    def run(*flags):
        try:
            status = main(["build", *flags])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, re.findall(r"(\w+\.py): written", out), err

    return run


def test_only_stale_modules_are_written(build):
    assert build() == (0, ["g_parser.py", "g_lexer.py"], "")
    os.utime("src/g_lexer.py", (1, 1))
    write("src/g.y", GRAMMAR + "s : s NUM ;\n")
    assert build() == (0, ["g_parser.py"], "")
    assert os.stat("src/g_lexer.py").st_mtime == 1
    assert build() == (0, [], "")
    configure('specs = ["src/g.y"]\ntree = true')
    assert build() == (0, ["g_parser.py"], "")
    write("src/g.l", SCANNER.replace("+", ""))
    assert build() == (0, ["g_parser.py"], "")


def test_verify_names_each_stale_module_and_writes_nothing(build):
    status, _, errors = build("--verify")
    assert (status, errors.count("is missing")) == (1, 2)
    assert sorted(os.listdir("src")) == ["g.l", "g.y"]
    build()
    assert build("--verify") == (0, [], "")
    write("src/g.y", GRAMMAR + "s : s NUM ;\n")
    status, _, errors = build("--verify", "--diagnostics", "json")
    assert status == 1 and "out of date" in json.loads(errors)["message"]


@pytest.mark.parametrize(
    ("declarations", "settings", "flags"),
    [
        ("", "", ""),
        (
            "",
            'method = "ll1", debug = true, format = false',
            "--method ll1 -t --no-format",
        ),
        ("", 'output = "x.py", defines = true, tree = true', "-o x.py -d --tree"),
        ('%output "y.py"\n%defines\n', "", ""),
        ('%file-prefix "z"\n%defines\n', "", ""),
    ],
)
def test_modules_are_those_of_the_command(build, declarations, settings, flags):
    write("src/g.y", declarations + GRAMMAR)
    assert main(["src/g.y", *flags.split()]) == 0
    assert pylex_main(["src/g.l", "-i", "-s"]) == 0
    configure(
        f'specs = [{{ spec = "src/g.y" {settings and ","} {settings} }},\n'
        '{ spec = "src/g.l", case-insensitive = true, nodefault = true }]'
    )
    assert build("--verify") == (0, [], "")


def test_the_project_is_found_from_below_or_by_name(build, monkeypatch, tmp_path):
    configure('specs = ["**/*.y", { spec = "src/g.l", output = "new/w.py" }]')
    monkeypatch.chdir("src")
    assert build() == (0, ["g_parser.py", "w.py"], "")
    assert (tmp_path / "new" / "w.py").exists()
    monkeypatch.chdir(tmp_path.parent)
    assert build(str(tmp_path), "--verify") == (0, [], "")


def test_a_broken_spec_keeps_its_module_and_stops_no_other(build):
    build()
    before = read("src/g_parser.py")
    write("src/g.y", GRAMMAR + "s : t ;\n")
    os.remove("src/g_lexer.py")
    status, written, errors = build()
    assert (status, written) == (1, ["g_lexer.py"]) and "g.y:5:5: error" in errors
    assert read("src/g_parser.py") == before


def test_a_warning_can_be_made_to_stop_the_writing(build):
    write("src/g.l", "D a\n" + SCANNER)
    assert build("-Werror")[:2] == (1, [])
    configure('specs = ["src/g.l"]\nwarnings-as-errors = true')
    assert build()[:2] == (1, [])
    assert build("-Wno-unused-definition") == (0, ["g_lexer.py"], "")


def test_only_force_replaces_a_handwritten_file_and_nothing_a_spec(build):
    write("src/g_lexer.py", "mine = 1\n")
    assert build()[0] == 1 and read("src/g_lexer.py") == "mine = 1\n"
    assert build("--force")[:2] == (0, ["g_lexer.py"])
    configure('specs = [{ spec = "src/g.y", output = "src/g.l" }]')
    assert build("--force")[0] == 1 and read("src/g.l") == SCANNER


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "needs specs"),
        ('specs = "src/g.y"', "2:1: error: [tool.pyacc] needs specs"),
        ("specs = [1]", "each of specs is a path"),
        ("specs = [\nx]", "3:1: error: invalid TOML"),
        ("specs = " + "[" * 5000, "invalid TOML"),
        ('specs = ["h.y"]', "2:11: error: no file matches h.y"),
        ('spec = ["src/g.y"]', "did you mean specs?"),
        ('specs = []\nmetod = "ll1"', "3:1: error: unknown setting metod"),
        ('specs = []\nmethod = "earley"', "method must be "),
        ("specs = []\nmax-states = true", "must be a positive number"),
        ('specs = []\nencoding = "x"', "name of an encoding"),
        ('specs = []\noutput = "x.py"', "belongs to one spec"),
        ('specs = [{ spec = "src/g.l", tree = true }]', "does not apply"),
        ('specs = [{ spec = "src/g.?", output = "x.py" }]', "would write this file"),
        ('specs = [{ spec = "src/g.l", output = "src/g.y/x.py" }]', "folder"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_in_the_table(build, table, message):
    configure(table)
    status, _, errors = build()
    assert status == 1 and message in errors


def test_a_project_without_the_table_gets_an_example(build):
    write("pyproject.toml", "[project]\n")
    status, _, errors = build()
    assert status == 1 and 'specs = ["src/calc/calc.y"]' in errors


def test_the_pre_commit_hooks_build_and_verify(build):
    entries = re.findall(
        r"entry: pyacc build(.*)", read(ROOT / ".pre-commit-hooks.yaml")
    )
    generate, verify = map(shlex.split, entries)
    assert [build(*flags)[0] for flags in (verify, generate, verify)] == [1, 0, 0]


def wait_for(path, text):
    deadline = time.monotonic() + 120
    while not (os.path.exists(path) and text in read(path)):
        assert time.monotonic() < deadline, read("log")
        time.sleep(0.05)


def test_watch_follows_edits_and_outlives_errors():
    configure('specs = ["src/g.y"]')
    command = [sys.executable, "-m", "pyacc", "build", "--watch"]
    with open("log", "wb") as log:
        watcher = subprocess.Popen(command, stdout=log, stderr=log)
    try:
        wait_for("log", "written")
        write("src/g.l", SCANNER + "( ;\n")
        wait_for("log", "never closed")
        write("src/g.l", SCANNER + "%%\nmended = 1\n")
        wait_for("src/g_parser.py", "mended")
        configure("specs = 1")
        wait_for("log", "needs specs")
        configure('specs = ["src/g.y", "src/g.l"]')
        wait_for("log", "g_lexer.py: written")
        os.remove("src/g_parser.py")
        wait_for("src/g_parser.py", "mended")
        assert watcher.poll() is None
    finally:
        watcher.kill()
        watcher.wait()
