"""pyacc as a library: the text of a grammar in; source, or a loaded module, out."""

import os
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Any

from lexyacc._api.calls import Checked, OnWarning, collecting, raising
from lexyacc._module.load import load_module
from lexyacc._text.diagnostics import Diagnostic as Diagnostic
from lexyacc._text.diagnostics import Log
from lexyacc._text.diagnostics import Note as Note
from lexyacc._text.diagnostics import SpecError as SpecError
from lexyacc._text.diagnostics import SpecWarning as SpecWarning
from lexyacc._text.files import text_source
from pyacc._pipeline import METHODS, Analysis, Options, analyse, write_module


@dataclass(frozen=True)
class CheckResult(Checked):
    """What `pyacc check --json` prints. The figures are None if no table was built."""

    method: str | None = None
    rules: int | None = None
    states: int | None = None
    shift_reduce: int | None = None
    reduce_reduce: int | None = None
    attributes: str | None = None


def generate(
    text: str,
    filename: str = "<grammar>",
    *,
    lexer: str | None = None,
    lexer_filename: str = "<scanner>",
    method: str | None = None,
    rewrite: bool = False,
    tree: bool = False,
    debug: bool = False,
    repair: bool = False,
    action_symbols: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
    format: bool = True,
    template_dir: str | os.PathLike[str] | None = None,
    on_warning: OnWarning | None = None,
) -> str:
    """The source of a parser module. Raises SpecError with all of a grammar's errors.

    `lexer` is the text of a .l file; %lexer names a file beside `filename`. Warnings go
    to `on_warning`, or else to `warnings.warn` as SpecWarning.
    """
    with raising(on_warning) as log:
        options = Options(
            method,
            None,
            rewrite,
            tree,
            debug,
            ignore_actions,
            max_states,
            None,
            repair,
            action_symbols,
        )
        analysis = _analyse(text, filename, lexer, lexer_filename, options, log)
        return write_module(analysis, log, format=format, template_dir=template_dir)


def load(text: str, filename: str = "<grammar>", **options: Any) -> ModuleType:
    """Generate a parser and run it as a new module. The options are those of `generate`."""
    return load_module(
        generate(text, filename, **{"format": False, **options}), "yy_parser"
    )


def check(
    text: str,
    filename: str = "<grammar>",
    *,
    lexer: str | None = None,
    lexer_filename: str = "<scanner>",
    method: str | None = None,
    rewrite: bool = False,
    repair: bool = False,
    action_symbols: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
) -> CheckResult:
    """A grammar's diagnostics and figures. None of its code is run."""
    figures: dict[str, Any] = {}
    with collecting() as log:
        options = Options(
            method,
            rewrite=rewrite,
            ignore_actions=ignore_actions,
            max_states=max_states,
            repair=repair,
            action_symbols=action_symbols,
        )
        figures = _analyse(text, filename, lexer, lexer_filename, options, log).figures
    return CheckResult(tuple(log.diagnostics), **figures)


def _analyse(
    text: str,
    filename: str,
    lexer: str | None,
    lexer_filename: str,
    options: Options,
    log: Log,
) -> Analysis:
    if options.method not in (None, *METHODS):
        raise ValueError(
            f"method must be one of {', '.join(METHODS)}, not {options.method!r}"
        )
    if lexer is not None:
        options = replace(options, lexer=text_source(lexer, os.fspath(lexer_filename)))
    return analyse(text_source(text, os.fspath(filename)), log, options)
