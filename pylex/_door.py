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
    from collections.abc import Callable
    from random import Random

    from lexyacc._views.model import View
    from pylex._spec.model import Spec
    from pylex._spec.outline import Outline as Outline
    from pylex._views.examples import Example
    from pylex._views.parts import Part, Words
    from pylex._views.plain_tokens import PlainToken

__all__ = [
    "Machine",
    "Scanner",
    "Settings",
    "automaton_trace",
    "build_scanner",
    "compile_scanner",
    "flex_outline",
    "library_folder",
    "module_path",
    "plain_reader",
    "plain_tokens",
    "scanner_examples",
    "scanner_report",
    "scanner_words",
    "spec_parts",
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
        own = Log()
        machine = compile_spec(
            read_spec(source, own, ignore_actions=True), own, max_states=max_states
        )
    log.diagnostics += own.diagnostics
    return None if own.has_errors else machine


def plain_tokens(
    source: Source, text: str, log: Log, max_states: int | None, ignore_actions: bool
) -> tuple[list[PlainToken], bool]:
    """The tokens of a text, found with no code run, and whether they are sure."""
    from pylex._views.plain_tokens import read_off
    from pylex._views.subject import spec_subject

    try:
        spec = read_spec(source, Log() if ignore_actions else log)
    except SpecError:
        if not ignore_actions:
            raise
        spec = read_spec(source, log, ignore_actions=True)
    return read_off(spec_subject(spec, log, max_states), text)


def plain_reader(machine: Machine) -> Callable[[str], tuple[list[PlainToken], bool]]:
    """The same, for many texts."""
    from pylex._views.plain_tokens import read_off
    from pylex._views.subject import spec_subject

    scanner = spec_subject(machine.spec, Log(), machine.unminimised_states + 1000)
    return lambda text: read_off(scanner, text)


def automaton_trace(source: Source, text: str) -> View | None:
    """What `pylex trace` shows of an automaton or regular grammar; None for a .l file."""
    from pylex._views.subject import file_subject, is_scanner
    from pylex._views.trace import trace_view
    from pylex._views.walk import walk_text

    if is_scanner(source):
        return None
    return trace_view(walk_text(file_subject(source, Log()), text, 0))


def scanner_examples(spec: Spec, random: Random) -> list[Example]:
    """Random texts that the rules match."""
    from pylex._views.examples import examples_of

    return list(examples_of(spec, random))


def scanner_report(source: Source, text: str, log: Log, ignore_actions: bool) -> str:
    """The page of `pylex report`."""
    from pylex._views.report import report_page
    from pylex._views.subject import file_subject
    from pylex._views.walk import walk_text

    subject = file_subject(source, log, ignore_actions=ignore_actions)
    log.diagnostics += subject.warnings
    log.stop_on_errors()
    return report_page(subject, walk_text(subject, text, 0), log.diagnostics)


def spec_parts(source: Source, *, foreign: bool) -> tuple[list[Part], int]:
    """Where the parts of any text lie, and how many could not be made out."""
    from pylex._views.parts import find_parts

    return find_parts(source, foreign)


def scanner_words() -> Words:
    from pylex._views.parts import known_words

    return known_words()


def library_folder() -> str:
    from pylex._spec.imports import LIBRARY

    return LIBRARY


def flex_outline(source: Source) -> Outline:
    """Where the code and the patterns of a scanner in C are."""
    from pylex._spec.outline import outline

    return outline(source)
