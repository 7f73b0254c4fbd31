"""The commands as functions of a spec's text."""

from dataclasses import dataclass
from os import PathLike
from types import ModuleType
from typing import Any

from lexyacc._api.calls import Checked, OnWarning, collecting, raising
from lexyacc._text.diagnostics import Diagnostic as Diagnostic
from lexyacc._text.diagnostics import Log
from lexyacc._text.diagnostics import Note as Note
from lexyacc._text.diagnostics import SpecError as SpecError
from lexyacc._text.diagnostics import SpecWarning as SpecWarning
from lexyacc._text.files import text_source
from pylex._pipeline import (
    Settings,
    figures_of,
    module_name,
    to_machine,
    to_module,
    to_scanner,
)


@dataclass(frozen=True)
class CheckResult(Checked):
    """What `pylex check --json` prints. The figures are None if no DFA was built."""

    rules: int | None = None
    states: int | None = None
    conditions: tuple[str, ...] | None = None


def generate(
    text: str,
    filename: str = "<scanner>",
    *,
    case_insensitive: bool = False,
    nodefault: bool = False,
    debug: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
    format: bool = True,
    template_dir: str | PathLike[str] | None = None,
    on_warning: OnWarning | None = None,
) -> str:
    """The source of the scanner for a spec. Raises SpecError if the spec has errors.

    Warnings go to `on_warning`, or else to `warnings.warn` as SpecWarning.
    """
    settings = Settings(case_insensitive, nodefault, debug, ignore_actions, max_states)
    with raising(on_warning) as log:
        return _generate(text, filename, settings, log, format, template_dir)


def load(
    text: str,
    filename: str = "<scanner>",
    *,
    case_insensitive: bool = False,
    nodefault: bool = False,
    debug: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
    template_dir: str | PathLike[str] | None = None,
    on_warning: OnWarning | None = None,
) -> ModuleType:
    """The scanner for a spec as a module, written nowhere. This runs the spec's code."""
    from lexyacc._module.load import load_module

    settings = Settings(case_insensitive, nodefault, debug, ignore_actions, max_states)
    with raising(on_warning) as log:
        source = _generate(text, filename, settings, log, False, template_dir)
    return load_module(source, module_name(filename))


def check(
    text: str,
    filename: str = "<scanner>",
    *,
    case_insensitive: bool = False,
    nodefault: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
) -> CheckResult:
    """A spec's diagnostics and figures. None of its code is run."""
    figures: dict[str, Any] = {}
    settings = Settings(
        case_insensitive, nodefault, False, ignore_actions, max_states, may_be_part=True
    )
    with collecting() as log:
        machine = to_machine(text_source(text, filename), settings, log)
        figures = figures_of(machine)
        to_scanner(machine, log, fast=False)
    return CheckResult(tuple(log.diagnostics), **figures)


def _generate(
    text: str,
    filename: str,
    settings: Settings,
    log: Log,
    format: bool,
    template_dir: str | PathLike[str] | None,
) -> str:
    scanner = to_scanner(to_machine(text_source(text, filename), settings, log), log)
    return to_module(scanner, format=format, template_dir=template_dir)
