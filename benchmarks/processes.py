"""Whole processes: generating parsers, and importing one. Needs a POSIX system."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import Race, best_times
from benchmarks.ours import JSON, ROOT

POSTGRES = ROOT.parent / "shared/corpus/postgres.y"
_PYACC = [sys.executable, "-m", "pyacc"]
_STATEMENT = [
    "SELECT",
    "IDENT",
    ",",
    "ICONST",
    "FROM",
    "IDENT",
    "WHERE",
    "IDENT",
    "=",
    "SCONST",
]
# A process inherits its parent's peak, so a small one does the launching.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)
_IN_PYTHON = "import os; os.environ['PYACC_ENGINE'] = 'python'; "


def _run(command: Sequence[object], folder: str) -> str:
    environment = {
        k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"
    }
    words = list(map(str, command))
    done = subprocess.run(
        words, cwd=folder, env=environment, capture_output=True, text=True
    )
    if done.returncode:
        raise SystemExit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout


def peak_megabytes(command: Sequence[object], folder: str) -> float:
    peak = int(_run([sys.executable, "-c", _PEAK, *command], folder).split()[-1])
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def _times(
    commands: Mapping[str, Sequence[object]], folder: str, rounds: int
) -> dict[str, float]:
    jobs = {
        name: lambda c=command: _run(c, folder) for name, command in commands.items()
    }
    return best_times(jobs, rounds + 1, time.perf_counter)  # the first caches byte code


def _starting(program: str, folder: str, rounds: int) -> dict[str, float]:
    commands = {
        "compiled": [sys.executable, "-c", program],
        "in Python": [sys.executable, "-c", _IN_PYTHON + program],
        "`python -c pass`": [sys.executable, "-c", "pass"],
    }
    return _times(commands, folder, rounds * 4)


def generating(size: int, rounds: int) -> Iterator[Race]:
    with TemporaryDirectory() as folder:
        commands = {
            "pyacc": [*_PYACC, ROOT / "examples/calc/calc.y", "-o", "calc_parser.py"],
            "`import black, jinja2`": [sys.executable, "-c", "import black, jinja2"],
        }
        yield Race("generating calc.y", _times(commands, folder, rounds * 2))
        _run([*_PYACC, JSON, "-o", "json_parser.py"], folder)
        program = "import json_parser; json_parser.parse('[1, true]')"
        yield Race(
            "importing the JSON parser, and one value",
            _starting(program, folder, rounds),
        )
        if POSTGRES.exists() and shutil.which("bison"):
            yield from _postgres(folder, rounds)
        else:
            print(
                "skipping postgres.y, which needs Bison and ../shared/corpus",
                file=sys.stderr,
            )


def _postgres(folder: str, rounds: int) -> Iterator[Race]:
    commands = {
        "pyacc": [*_PYACC, POSTGRES, "-o", "sql.py"],
        "Bison": ["bison", POSTGRES, "-o", "sql.c"],
    }
    peaks = [
        f"{name} {peak_megabytes(command, folder):.0f} MB"
        for name, command in commands.items()
    ]
    yield Race(
        "generating postgres.y",
        _times(commands, folder, rounds),
        f"(peak: {', '.join(peaks)})",
    )
    program = f"import sql; sql.parse([(kind, None) for kind in {_STATEMENT}])"
    size = Path(folder, "sql.py").stat().st_size
    yield Race(
        "importing it, and one statement",
        _starting(program, folder, rounds),
        f"({size / 1000:.0f} kB)",
    )
