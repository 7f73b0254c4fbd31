"""All that pyacc may ask of pylex: a spec goes in, and a scanner comes out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pylex._automata.compile import compile_spec
from pylex._automata.model import Machine
from pylex._emit.scanner import Scanner, build_scanner
from pylex._pipeline import Settings, module_path, to_machine, to_module, to_scanner
from pylex._spec.reader import read_spec

if TYPE_CHECKING:
    from pylex._views.plain_tokens import PlainToken

__all__ = [
    "Machine",
    "Scanner",
    "Settings",
    "build_scanner",
    "compile_scanner",
    "module_path",
    "plain_tokens",
    "to_machine",
    "to_module",
    "to_scanner",
]


def compile_scanner(
    source: Source, log: Log, *, ignore_actions: bool, max_states: int | None
) -> Machine | None:
    """A grammar's scanner. Its errors are only logged, so that the grammar's follow."""
    own = Log(progress=log.progress)
    machine = None
    try:
        machine = compile_spec(read_spec(source, own), own, max_states=max_states)
    except SpecError as error:
        own.absorb(error)
    if own.has_errors and ignore_actions:
        # Without its actions a scanner gives no tokens, but it can still be checked.
        own = Log()
        compile_spec(
            read_spec(source, own, ignore_actions=True), own, max_states=max_states
        )
    log.diagnostics += own.diagnostics
    return None if own.has_errors else machine


def plain_tokens(
    source: Source, text: str, log: Log, max_states: int | None
) -> tuple[list[PlainToken], bool]:
    """The tokens of a text, found with no code run, and whether they are sure."""
    from pylex._views.plain_tokens import read_off
    from pylex._views.subject import spec_subject

    return read_off(spec_subject(read_spec(source, log), log, max_states), text)
