"""Running a Pascal program by each route of examples/pascal."""

import io
import platform
import subprocess
import sys
from typing import NamedTuple

import pytest
from pascalc.model.faults import RunError
from pascalc.model.source import Log, Source
from pascalc.optimiser.passes import LEVELS
from pascalc.pipeline import Compilation, CompileError
from pascalc.run.console import Console
from pascalc.run.rpn_interpreter import run_rpn
from pascalc.run.triad_interpreter import run_triads
from pascalc.x86.link import link

from tests.support.tools import ROOT, examples, require

PASCAL = ROOT / "examples" / "pascal"
ROUTES = ["rpn", *(f"{way}-O{n}" for way in ("triads", "native") for n in range(3))]
if examples(1) == 1:  # each way and each level; a campaign takes every pair of them
    ROUTES = ["rpn", "native-O0", "triads-O1", "native-O2"]


class Outcome(NamedTuple):
    output: bytes
    status: int = 0
    error: str = ""


def compilation(text, passes=()):
    return Compilation(Log(Source("test.pas", text)), passes)


def emit(text, form, *passes):
    return compilation(text, passes).listing(form).splitlines()


def messages(text):
    """Each as `line:column: text`."""
    compiled = compilation(text)
    try:
        compiled.listing("rpn")
    except CompileError:
        assert compiled.log.has_errors
    lines = compiled.log.format().splitlines()[::3]
    return [line.removeprefix("test.pas:").replace(" error:", "") for line in lines]


def require_native():
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip("native programs need x86-64 Linux")
    require("cc")


def build(text, folder, passes=()):
    require_native()
    link(compilation(text, passes).listing("asm"), folder / "native")
    return folder / "native"


def run(text, route, folder=None, stdin=b"", passes=None, trace=None):
    way, _, level = route.partition("-O")
    passes = LEVELS[int(level or 0)] if passes is None else passes
    if way == "native":
        program = build(text, folder, passes)
        done = subprocess.run([program], input=stdin, capture_output=True, timeout=60)
        return Outcome(done.stdout, done.returncode, done.stderr.decode().rstrip())
    compiled, output = compilation(text, passes), io.BytesIO()
    console = Console(io.BytesIO(stdin), output)
    try:
        if way == "rpn":
            status = run_rpn(compiled.rpn, console, trace)
        else:
            status = run_triads(compiled.triads, console, trace)
    except RunError as error:
        return Outcome(output.getvalue(), error.fault.status, error.format("test.pas"))
    except CompileError:
        pytest.fail(compiled.log.format())
    return Outcome(output.getvalue(), status)
