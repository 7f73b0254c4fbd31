import json
import os
import sysconfig

import pytest

from tests.support.tools import run_python, run_tool, shared

CORPUS = {
    "postgres": (3402, 6451, 0, 0),
    "plpgsql": (253, 334, 0, 0),
    "yosys": (739, 1444, 0, 0),
    "awk": (187, 370, 44, 85),
    "jq": (168, 312, 0, 0),
}


@pytest.mark.parametrize("name", ["cases", "faults", "languages"])
def test_shared_cases(name):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    run = run_python(
        shared("cases/run"), shared(f"cases/{name}.toml"), env={"PATH": path}
    )
    assert run.returncode == 0, run.stdout


@pytest.mark.parametrize("name", CORPUS)
def test_a_real_grammar_is_counted_as_by_bison_and_gives_a_module(name, tmp_path):
    grammar = shared(f"corpus/{name}.y")
    figures = json.loads(run_tool("pyacc", "check", grammar, "--json").stdout)
    keys = "rules", "states", "shift_reduce", "reduce_reduce"
    assert tuple(figures[key] for key in keys) == CORPUS[name]
    assert run_tool("pyacc", grammar, "-o", tmp_path / "real.py").returncode == 0
    program = "import real; print(len(real.PushParser().expected()))"
    assert int(run_python("-c", program, cwd=tmp_path).stdout) > 0
    assert (tmp_path / "real.py").stat().st_size < 1_000_000
