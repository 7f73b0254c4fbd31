"""Runs a spec's code, and keeps what it prints."""

import argparse
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import invalidate_caches
from itertools import groupby
from types import ModuleType

from lexyacc._command.run import run_generated
from lexyacc._module.load import load_module, place_of_failure
from lexyacc._module.mapping import compile_module
from lexyacc._text.diagnostics import Diagnostic
from pyacc._play.browser.specs import Specs

MAX_OUTPUT = 100_000  # characters

_OWN_MAIN = re.compile(r"""^if __name__ *== *["']__main__["']""", re.MULTILINE)


class _TooMuchOutput(BaseException):
    """Not an Exception, so that the spec's code does not catch it."""


class Printed:
    """The two streams, in the order in which they were written."""

    def __init__(self) -> None:
        self._pieces: list[tuple[str, str]] = []
        self._room = MAX_OUTPUT

    def add(self, stream: str, text: str) -> None:
        if text and self._room >= 0:
            self._pieces.append((stream, text[: self._room]))
            self._room -= len(text)
            if self._room < 0:
                note = f"\nStopped after {MAX_OUTPUT:,} characters of output.\n"
                self._pieces.append(("stderr", note))
        if self._room < 0:
            raise _TooMuchOutput

    @property
    def runs(self) -> list[tuple[str, str]]:
        return [
            (stream, "".join(text for _, text in pieces))
            for stream, pieces in groupby(self._pieces, lambda piece: piece[0])
        ]


class _Stream(io.RawIOBase):
    def __init__(self, name: str, printed: Printed) -> None:
        self._name, self._printed = name, printed

    def writable(self) -> bool:
        return True

    def write(self, data: "bytes | memoryview") -> int:  # type: ignore[override]
        self._printed.add(self._name, bytes(data).decode(errors="backslashreplace"))
        return len(data)


@contextmanager
def as_a_program(text: str) -> Iterator[Printed]:
    """The block has `text` as its stdin, may import from beside the spec, and may exit."""
    printed = Printed()
    saved = sys.stdin, sys.stdout, sys.stderr, sys.argv, sys.path[:]
    data = io.BytesIO(text.encode(errors="replace"))
    sys.path.insert(0, os.getcwd())
    loaded = set(sys.modules)
    sys.stdin, sys.argv = io.TextIOWrapper(data, "utf-8"), sys.argv[:1]
    sys.stdout, sys.stderr = (
        io.TextIOWrapper(_Stream(name, printed), "utf-8", write_through=True)  # type: ignore[type-var]
        for name in ("stdout", "stderr")
    )
    try:
        with suppress(_TooMuchOutput):
            try:
                yield printed
            except SystemExit as leaving:
                if not isinstance(leaving.code, int | None):
                    printed.add("stderr", f"{leaving.code}\n")
    finally:
        sys.stdin, sys.stdout, sys.stderr, sys.argv, sys.path[:] = saved
        _forget_own_modules(sys.modules.keys() - loaded)


def _forget_own_modules(names: Iterable[str]) -> None:
    """Those beside the spec may be edited before the next run."""
    for name in names:
        path = getattr(sys.modules[name], "__file__", None) or ""
        if path.startswith(os.getcwd() + os.sep):
            del sys.modules[name]
    invalidate_caches()


def output_of(specs: Specs, text: str, start: str | None) -> list[tuple[str, str]]:
    """As from the command `run`, or from the script if the spec has a main of its own."""
    code, ignores = specs.code, specs.options.ignore_actions  # then there is no value
    with as_a_program(text) as printed:
        if not ignores and _OWN_MAIN.search(specs.sources[0].text):
            _run_as_script(specs)
        else:
            arguments = argparse.Namespace(
                input=None, text=text, quiet=ignores, encoding=None, diagnostics="text"
            )
            options = {"start": start} if start else {}
            run_generated(arguments, code, "yy_module", *specs.sources, **options)
    return printed.runs


def _run_as_script(specs: Specs) -> None:
    real, script = sys.modules["__main__"], ModuleType("__main__")
    sys.modules["__main__"] = script
    try:
        for code in compile_module(specs.code, "<generated script>"):
            exec(code, vars(script))
    except Exception as error:
        message = f"the spec's code raised {type(error).__name__}: {error}"
        place = place_of_failure(error, *specs.sources)
        print(Diagnostic(message, place), file=sys.stderr)
    finally:
        sys.modules["__main__"] = real


def fresh_module(specs: Specs) -> ModuleType:
    """A new one each time, as the spec's code may keep a state."""
    return load_module(specs.code, "yy_module")
