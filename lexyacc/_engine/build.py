"""Compiles the extensions: for a wheel, or in place in a checkout."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from lexyacc._engine import FAILED, FOLDER, INSTALLED, digest, problem_with, stamp_name

SUFFIX: str = sysconfig.get_config_var("EXT_SUFFIX")

# setuptools knows each platform's compiler. It runs apart, in an empty folder, since it
# reads the project that it finds and keeps global state.
_SETUP = """
import os, sys
from setuptools import Extension, setup
name = sys.argv[1]
flags = [] if os.name == "nt" or "CFLAGS" in os.environ else ["-O3", "-g0"]
extension = Extension(name, [name + ".c"], extra_compile_args=flags)
setup(name=name, ext_modules=[extension], script_args=["-q", "build_ext", "-b", "."])
"""


class BuildError(Exception):
    """The message is one line; `output` is all that the tool said."""

    def __init__(self, output: str) -> None:
        lines = output.strip().splitlines() or ["the compiler failed"]
        errors = [line for line in lines if "error" in line.lower()]
        super().__init__((errors or lines[-1:])[0].strip().removeprefix("error: "))
        self.output = output


def extensions() -> list[str]:
    return sorted(path.stem for path in Path(FOLDER).glob("*.pyx"))


def build_for_wheel(folder: str) -> None:
    """What cannot be compiled leaves a stamp that says why, and is no error."""
    for name in extensions():
        try:
            _compile(name, Path(folder, name + SUFFIX))
            stamp = INSTALLED
        except BuildError as error:
            stamp = f"{FAILED}{error}"
        Path(folder, stamp_name(name)).write_text(stamp, encoding="utf-8")


def build_in_place(*, force: bool = False) -> dict[str, BuildError]:
    """Bring each extension up to date. Gives the failures."""
    failures = {}
    for name in extensions():
        target, stamp = Path(FOLDER, name + SUFFIX), Path(FOLDER, stamp_name(name))
        if not force and target.exists() and not problem_with(name):
            continue
        stamp.unlink(missing_ok=True)
        text = digest(name)
        try:
            _fetch_or_compile(name, target, force)
        except BuildError as error:
            failures[name], text = error, f"{FAILED}{error}"
        stamp.write_text(text, encoding="utf-8")
    return failures


def _fetch_or_compile(name: str, target: Path, force: bool) -> None:
    """Builds are kept, so that another branch or checkout need not compile again."""
    settings = digest(name), sys.version, _SETUP, *map(os.getenv, ("CC", "CFLAGS"))
    key = hashlib.sha256(repr(settings).encode()).hexdigest()[:20]
    home = os.getenv("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    kept = Path(home, "pylex-pyacc", f"{key}{target.name}")
    if kept.is_file() and not force:
        _put(kept, target)
        return
    _compile(name, target)
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        _put(target, kept)


def _compile(name: str, target: Path) -> None:
    is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
    if sys.implementation.name != "cpython" or is_free_threaded:
        raise BuildError("it needs CPython, with its global lock")
    with TemporaryDirectory() as folder:
        source = os.path.join(FOLDER, f"{name}.pyx")
        _run(folder, "-m", "cython", source, "-o", os.path.join(folder, f"{name}.c"))
        _run(folder, "-c", _SETUP, name)
        _put(Path(folder, name + SUFFIX), target)


def _run(folder: str, *arguments: str) -> None:
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise BuildError(done.stdout)


def _put(source: Path, target: Path) -> None:
    """As a new file: a running process may have the old one mapped."""
    partial = target.with_name(f"{os.getpid()}.{target.name}")
    shutil.copy(source, partial)
    partial.replace(target)
