"""The stages, in order. Each is imported when it is reached, so that commands start fast."""

from __future__ import annotations

import os
from os import PathLike
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source

if TYPE_CHECKING:
    from pylex._automata.model import Machine
    from pylex._emit.scanner import Scanner


@record
class Settings:
    """What the command's flags, or the API's keywords, ask for."""

    case_insensitive: bool = False
    nodefault: bool = False
    debug: bool = False
    ignore_actions: bool = False
    max_states: int | None = None
    interactive: bool | None = None
    may_be_part: bool = False  # it is only checked, and may be a file for %import


def to_machine(source: Source, settings: Settings, log: Log) -> Machine:
    from pylex._automata.compile import compile_spec
    from pylex._spec.model import Options
    from pylex._spec.reader import read_spec

    options = Options(
        case_insensitive=settings.case_insensitive,
        default=not settings.nodefault,
        debug=settings.debug,
        interactive=settings.interactive,
    )
    spec = read_spec(
        source,
        log,
        options=options,
        ignore_actions=settings.ignore_actions,
        may_be_part=settings.may_be_part,
    )
    return compile_spec(spec, log, max_states=settings.max_states)


def figures_of(machine: Machine) -> dict[str, Any]:
    spec = machine.spec
    return {
        "rules": spec.rule_count,
        "states": len(machine.dfa.moves),
        "conditions": tuple(condition.name for condition in spec.conditions),
    }


def to_scanner(machine: Machine, log: Log, *, fast: bool = True) -> Scanner:
    from lexyacc._module.hygiene import warn_of_hidden_names
    from pylex._emit.scanner import build_scanner

    scanner = build_scanner(machine, log, fast=fast)
    warn_of_hidden_names(scanner.code, scanner.public, log)
    log.stop_on_errors()
    return scanner


def to_module(
    scanner: Scanner,
    *,
    format: bool = True,
    template_dir: str | PathLike[str] | None = None,
) -> str:
    from lexyacc._module.frame import build_frame
    from lexyacc._module.render import render_module

    frame = build_frame(
        "pylex",
        scanner.spec.sources,
        public=scanner.public,
        prologue=scanner.prologue,
        epilogue=scanner.epilogue,
        origins=scanner.origins,
    )
    return render_module(
        "pylex/module.py.j2",
        {"frame": frame, "scanner": scanner},
        spec_code=scanner.code,
        format=format,
        template_dir=template_dir,
    )


def module_name(filename: str) -> str:
    return PurePath(filename).stem.strip("<>") + "_lexer"


def module_path(spec_path: str, outfile: str | None) -> str:
    """Beside the spec, under the name that `%option outfile` gives, if any."""
    name = outfile or module_name(spec_path) + ".py"
    return os.path.join(os.path.dirname(spec_path), name)
