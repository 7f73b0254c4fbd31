"""The panes' scanner and grammar, taken through the pipeline. None of their code runs."""

import os
import re
import shutil
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path, PurePosixPath

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.files import text_source
from lexyacc._text.source import Source
from lexyacc._text.spelling import counted
from pyacc._grammar.model import Grammar
from pyacc._pipeline import METHODS, Analysis, Options, analyse, write_module
from pyacc._spec.languages import as_skipped_code
from pyacc._spec.reader import read_grammar
from pylex._door import (
    Scanner,
    Settings,
    automaton_trace,
    compile_scanner,
    to_machine,
    to_module,
    to_scanner,
)

SEARCH = "pda"  # the method that takes any grammar, and gives no parser

_FILE_NAME = re.compile(r"(?!\.\.?(?:/|\Z))[^/\0]+")


class Specs:
    """With an empty grammar, the scanner stands alone, and may be an automaton."""

    def __init__(
        self,
        grammar: str,
        scanner: str,
        method: str,
        rewrite: bool,
        ignore_actions: bool,
    ) -> None:
        self.log = Log()
        self.grammar: Source | None = None
        self.scanner: Source | None = None
        self.options = Options()
        self.analysis: Analysis | None = None
        self.lone_scanner: Scanner | None = None
        self.is_automaton = False
        try:
            self.grammar, self.scanner = _source(grammar), _source(scanner)
            if method not in ("", SEARCH, *METHODS):
                fail(grammar, f"there is no method {method!r}")
            self.options = Options(
                method=method or None,
                lexer=self.scanner,
                rewrite=rewrite,
                ignore_actions=ignore_actions,
            )
            self._analyse()
        except SpecError as error:
            self.log.absorb(error)

    def _analyse(self) -> None:
        ignore = self.options.ignore_actions
        if self.grammar and self.options.method == SEARCH:
            read_grammar(self.grammar, self.log, ignore_actions=ignore)
            if self.scanner:
                compile_scanner(
                    self.scanner, self.log, ignore_actions=ignore, max_states=None
                )
        elif self.grammar:
            self.analysis = analyse(self.grammar, self.log, self.options)
        elif self.scanner and automaton_trace(self.scanner, ""):
            self.is_automaton = True
        elif self.scanner:
            machine = to_machine(
                self.scanner, Settings(ignore_actions=ignore), self.log
            )
            self.lone_scanner = to_scanner(machine, self.log)

    @property
    def sources(self) -> list[Source]:
        return [source for source in (self.grammar, self.scanner) if source]

    @cached_property
    def written(self) -> Grammar | None:
        if self.grammar is None:
            return None
        try:
            ignore = self.options.ignore_actions
            return read_grammar(self.grammar, Log(), ignore_actions=ignore)
        except SpecError:
            return None

    @property
    def starts(self) -> list[str]:
        grammar = self.analysis.table.grammar if self.analysis else self.written
        return [grammar.name(s.symbol) for s in grammar.starts] if grammar else []

    @property
    def summary(self) -> str:
        if self.analysis is None:
            return ""
        figures = self.analysis.figures
        parts = [figures["method"], counted(figures["rules"], "rule")]
        if figures["states"]:
            parts.append(counted(figures["states"], "state"))
        if conflicts := figures["shift_reduce"] + figures["reduce_reduce"]:
            parts.append(counted(conflicts, "conflict"))
        return ", ".join(parts)

    @property
    def has_module(self) -> bool:
        return bool(self.analysis or self.lone_scanner) and not self.log.has_errors

    def module_text(self, *, format: bool) -> str:
        if self.analysis:
            return write_module(self.analysis, Log(), format=format)
        assert self.lone_scanner
        return to_module(self.lone_scanner, format=format)

    @cached_property
    def code(self) -> str:
        return self.module_text(format=False)


def read_specs(
    grammar: str, scanner: str, method: str, rewrite: bool, ignore_actions: bool
) -> Specs:
    """A spec in C is told so, and is then read without its code."""
    specs = Specs(grammar, scanner, method, rewrite, ignore_actions)
    if not ignore_actions and (note := as_skipped_code(specs.log.diagnostics)):
        specs = Specs(grammar, scanner, method, rewrite, True)
        specs.log.diagnostics.insert(0, note)
    return specs


def lay_out(files: Mapping[str, str], folder: Path) -> None:
    """Make these the only files of the current folder, where %import looks for them."""
    for name in files:
        if not all(map(_FILE_NAME.fullmatch, name.split("/"))):
            fail(name, "a file's name must lead to a place within the playground")
    os.chdir(folder.parent)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    os.chdir(folder)
    for name, text in files.items():
        try:
            os.makedirs(PurePosixPath(name).parent, exist_ok=True)
            Path(name).write_bytes(text.encode(errors="surrogatepass"))
        except (OSError, ValueError) as error:
            fail(name, f"this cannot be a file's name: {error}")


def _source(name: str) -> Source | None:
    text = Path(name).read_bytes().decode(errors="surrogatepass")
    return text_source(text, name) if text.strip() else None
