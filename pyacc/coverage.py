"""A plug-in with which coverage.py reports on .l and .y files: see docs/debugging.md."""

from __future__ import annotations

from collections.abc import Iterator
from types import CodeType
from typing import Any

from coverage import CoveragePlugin, FileReporter, FileTracer
from coverage.exceptions import NotPython

from lexyacc._api.calls import collecting
from lexyacc._module.mapping import compile_module, shown_name
from lexyacc._text.files import read_source
from pyacc._pipeline import Options, analyse, write_module
from pylex._door import Settings, to_machine, to_module, to_scanner

__all__ = ["coverage_init"]

_SCANNERS = ".l", ".ll", ".lex"
_GRAMMARS = ".y", ".yy"


class _Tracer(FileTracer):
    def __init__(self, filename: str) -> None:
        self.filename = filename

    def source_filename(self) -> str:
        return self.filename


class _Reporter(FileReporter):
    def source(self) -> str:
        return read_source(self.filename, None).text

    def lines(self) -> set[int]:
        """Those of the spec's code, as `load` compiles it. None of it is run."""
        source, text = read_source(self.filename, None), None
        with collecting() as log:
            if self.filename.endswith(_SCANNERS):
                scanner = to_scanner(to_machine(source, Settings(), log), log)
                text = to_module(scanner, format=False)
            else:
                text = write_module(analyse(source, log, Options()), log, format=False)
        if text is None:
            raise NotPython(f"{self.filename} gives no module by itself")
        return {
            line
            for code in _with_inner(compile_module(text, "<generated>"))
            if code.co_filename == shown_name(source)
            for *_, line in code.co_lines()
            if line
        }


def _with_inner(pending: list[CodeType]) -> Iterator[CodeType]:
    while pending:
        yield (code := pending.pop())
        pending += [each for each in code.co_consts if isinstance(each, CodeType)]


class _Plugin(CoveragePlugin):
    def file_tracer(self, filename: str) -> FileTracer | None:
        return _Tracer(filename) if filename.endswith(_SCANNERS + _GRAMMARS) else None

    def file_reporter(self, filename: str) -> FileReporter:
        return _Reporter(filename)


def coverage_init(registry: Any, options: dict[str, str]) -> None:
    registry.add_file_tracer(_Plugin())
