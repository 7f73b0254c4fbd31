"""Finding the oracles and the shared data, and running the two commands."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def missing(what):
    """CI installs every oracle, so there a missing one is a failure."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed", allow_module_level=True)


def require(program):
    return shutil.which(program) or missing(program)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def examples(count):
    """How many random cases to try: TEST_SCALE=50 runs a long campaign."""
    return max(1, round(count * float(os.environ.get("TEST_SCALE", "1"))))


def run_python(*arguments, stdin="", cwd=None, env=None):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin,
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )


def run_tool(tool, *arguments, **options):
    return run_python("-m", tool, *arguments, **options)
