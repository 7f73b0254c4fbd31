"""Brings a project's generated modules up to date.

A module is stale when generating it again gives other text. Unlike a comparison of
times, that holds after a checkout, an upgrade or a change of settings, with no cache.
"""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._module.output import is_current, write_generated
from lexyacc._text.diagnostics import Diagnostic, Log, SpecError, fail
from pyacc._build.config import FILE_NAME, Target, read_targets
from pyacc._build.targets import generate

# May hide warnings, or turn them into errors, before anything is written.
Judge = Callable[[list[Diagnostic]], list[Diagnostic]]


@record
class Module:
    path: str
    target: Target
    written: bool


def build(
    targets: Iterable[Target], log: Log, *, verify: bool = False, force: bool = False, judge: Judge = list
) -> list[Module]:
    """A target with errors leaves its files as they were, and the others go on."""
    modules: list[Module] = []
    for target in targets:
        own = Log(progress=log.progress)
        try:
            files = _checked(target, own, judge)
            for path, text in files.items():
                _refuse_second_writer(path, target, modules)
                is_stale = not is_current(path, text)
                if is_stale:
                    _write(path, text, verify, force)
                modules.append(Module(path, target, is_stale))
        except SpecError as error:
            own.absorb(error)
        log.diagnostics += own.diagnostics
    return modules


def build_folder(root: str, log: Log) -> list[Module]:
    """For a build back end. Errors are logged, not raised."""
    try:
        return build(read_targets(os.path.join(root, FILE_NAME)), log)
    except SpecError as error:
        log.absorb(error)
        return []


def _checked(target: Target, log: Log, judge: Judge) -> dict[str, str]:
    files = generate(target, log)
    log.diagnostics = judge(log.diagnostics)
    if target.warnings_as_errors:
        log.diagnostics = [
            replace(d, severity="error") if d.severity == "warning" else d
            for d in log.diagnostics
        ]
    log.stop_on_errors()
    return files


def _refuse_second_writer(path: str, target: Target, modules: list[Module]) -> None:
    for other in modules:
        if os.path.realpath(other.path) == os.path.realpath(path):
            fail(
                path,
                f"both {other.target.spec} and {target.spec} would write this file",
                f"give one of them another output in {FILE_NAME}",
            )


def _write(path: str, text: str, verify: bool, force: bool) -> None:
    if not verify:
        try:
            os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        except OSError as error:
            fail(path, f"cannot make the file's folder: {error.strerror}")
    write_generated(path, text, force=force, verify=verify)
