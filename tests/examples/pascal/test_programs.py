"""Real programs, and programs full of corner cases, by every route.

Each `.out` file is what Free Pascal's build prints for the `.in` file beside it.
"""

from pathlib import Path

import pytest

from tests.oracles.fpc import run_with_fpc
from tests.support.pascal import PASCAL, ROUTES, Outcome, run

PROGRAMS = sorted(PASCAL.glob("programs/*.pas"))
CORNERS = sorted(Path(__file__).parent.glob("corners/*.pas"))
every_program = pytest.mark.parametrize(
    "path", PROGRAMS + CORNERS, ids=lambda p: p.stem
)


def read(path):
    stdin = path.with_suffix(".in")
    text = path.read_text(encoding="utf-8")
    expected = Outcome(
        path.with_suffix(".out").read_bytes(), 3 if "halt(3)" in text else 0
    )
    return text, stdin.read_bytes() if stdin.exists() else b"", expected


def test_the_programs_are_found():
    assert len(PROGRAMS) >= 15 and CORNERS


@every_program
def test_the_recorded_output_is_free_pascals(path, tmp_path):
    text, stdin, expected = read(path)
    assert Outcome(*run_with_fpc(text, tmp_path, stdin)) == expected


@every_program
@pytest.mark.parametrize("route", ROUTES)
def test_every_route_prints_the_same(path, route, tmp_path):
    text, stdin, expected = read(path)
    assert run(text, route, tmp_path, stdin) == expected


@pytest.mark.parametrize("route", ["rpn", "triads"])
@pytest.mark.parametrize("name", ["gauss", "calculator", "students", "words"])
def test_tracing_leaves_the_output_alone(route, name):
    text, stdin, expected = read(PASCAL / "programs" / f"{name}.pas")
    lines = []
    assert run(text, route, stdin=stdin, trace=lines.append) == expected
    assert lines and all("|" in line for line in lines)
