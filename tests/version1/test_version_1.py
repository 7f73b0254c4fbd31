"""Version 1 of the formats is commit fdd1976. Its specs, names and flags go on working."""

import importlib.util
import json
import os
import shutil
import subprocess
import sysconfig
import tomllib
from pathlib import Path

import pytest

import pyacc
from tests.support.tools import ROOT, require, run_tool
from tests.version1.surface import surface

HERE = Path(__file__).parent
RUNS = tomllib.loads((HERE / "runs.toml").read_text(encoding="utf-8"))["run"]


def test_every_name_flag_and_parameter_is_still_there():
    then, now = json.loads((HERE / "surface.json").read_text()), surface()
    lost = {name: set(offered) - set(now[name]) for name, offered in then.items()}
    assert {name: each for name, each in lost.items() if each} == {}


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run["command"][-40:])
def test_a_spec_gives_what_it_gave(run, tmp_path):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [require("sh"), "-c", run["command"]],
        cwd=shutil.copytree(HERE / "project", tmp_path / "project"),
        env={**os.environ, "PATH": path, "PYTHONUTF8": "1", "LC_ALL": "C"},
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode, done.stdout) == (run["status"], run["output"]), done.stderr


def test_a_module_that_it_generated_works_beside_a_new_one(tmp_path):
    archive = subprocess.run(
        [require("git"), "archive", "fdd1976"], cwd=ROOT, capture_output=True
    )
    if archive.returncode:
        pytest.skip("this copy has no history")
    subprocess.run(
        [require("tar"), "x"], input=archive.stdout, cwd=tmp_path, check=True
    )
    grammar = HERE / "project/every.y"
    assert run_tool("pyacc", grammar, "-o", "old.py", cwd=tmp_path).returncode == 0
    spec = importlib.util.spec_from_file_location("old", tmp_path / "old.py")
    spec.loader.exec_module(old := importlib.util.module_from_spec(spec))
    new = pyacc.load(grammar.read_text(), grammar, on_warning=id)
    assert not hasattr(old.ParseError, "describe")
    text = "1 + 2;\nimport x;"
    values = [a.parse(b.Lexer(text))[0] for a in (old, new) for b in (old, new)]
    assert values == [[[1, "+", 2], ("x", 2, 10)]] * 4
