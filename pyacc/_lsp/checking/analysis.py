"""What `pyacc check` and `pylex check` do, on unsaved text. No code of a spec is run."""

import os
from dataclasses import fields, replace
from typing import Any

from lexyacc._command.warning_flags import apply_warning_flags
from lexyacc._text.diagnostics import Diagnostic, Log, Note, SpecError, fail
from lexyacc._text.files import read_source, text_source
from lexyacc._text.imports import supplying
from lexyacc._text.source import Source, Span
from pyacc._explain.conflicts import report_conflicts
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import compute_sets
from pyacc._lsp.checking.draft import report_briefly
from pyacc._lsp.checking.messages import Facts, Job, Problem, Where
from pyacc._pipeline import Options, analyse
from pyacc._spec.languages import as_skipped_code
from pyacc._spec.reader import read_grammar
from pyacc._views.notation import EMPTY, Notation
from pylex._door import Settings, to_machine, to_scanner

_MOST_MEMBERS = 60  # of a set
_ASSOCIATIVITIES = {
    "left": "groups to the left",
    "right": "groups to the right",
    "nonassoc": "does not chain",
    "precedence": "no associativity",
}


def problems(job: Job, *, brief: bool = False) -> list[Problem]:
    """A spec in C is told so, and is then checked without its code."""
    found = _check(job, brief, ignore_actions=False)
    if hint := as_skipped_code(found):
        found = [hint, *_check(job, brief, ignore_actions=True)]
    judged = apply_warning_flags(found, job.warning_flags)
    return [_problem(diagnostic, job.target.spec) for diagnostic in judged]


def _check(job: Job, brief: bool, ignore_actions: bool) -> list[Diagnostic]:
    log, target = Log(), job.target
    try:
        with supplying(lambda path: job.buffers.get(os.path.abspath(path))):
            source = _source(job, target.spec)
            if job.is_scanner:
                settings = Settings(
                    **_shared(job, Settings),
                    ignore_actions=ignore_actions,
                    may_be_part=True,
                )
                to_scanner(to_machine(source, settings, log), log, fast=False)
            else:
                options = Options(
                    **_shared(job, Options), ignore_actions=ignore_actions
                )
                report = report_briefly if brief else report_conflicts
                analyse(source, log, replace(options, lexer=_scanner(job)), report)
    except SpecError as error:
        log.absorb(error)
    return log.diagnostics


def _shared(job: Job, options: Any) -> dict[str, Any]:
    """A key of [tool.pyacc] has the name of its option."""
    names = {field.name for field in fields(options)} - {"lexer", "ignore_actions"}
    return {n: getattr(job.target, n) for n in names if hasattr(job.target, n)}


def _source(job: Job, path: str) -> Source:
    if path in job.buffers:
        return text_source(job.buffers[path], path)
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe may never end
        fail(job.target.spec, f"cannot read {path}: it is not a regular file")
    return read_source(path, job.target.encoding, utf8_first=True)


def _scanner(job: Job) -> Source | None:
    """If it is missing, the pipeline says so at the %lexer that names it."""
    path = job.target.lexer
    is_there = path and (path in job.buffers or os.path.exists(path))
    return _source(job, path) if path and is_there else None


def _problem(diagnostic: Diagnostic, root: str) -> Problem:
    notes = tuple((note.message, _where(note)) for note in diagnostic.notes)
    where = _where(diagnostic) or Where(os.path.abspath(diagnostic.filename or root))
    return Problem(
        where, diagnostic.message, diagnostic.severity, diagnostic.category, notes
    )


def _where(message: Diagnostic | Note) -> Where | None:
    span = message._place
    if not isinstance(span, Span):
        return None
    return Where(os.path.abspath(span.source.name), span.start, span.end)


def facts(job: Job) -> Facts | None:
    """None if the grammar cannot be read. Its code, which may be half typed, is not."""
    for ignore_actions in () if job.is_scanner else (True, False):
        try:
            with supplying(lambda path: job.buffers.get(os.path.abspath(path))):
                source = _source(job, job.target.spec)
                return _facts(
                    read_grammar(source, Log(), ignore_actions=ignore_actions)
                )
        except SpecError:
            continue
    return None


def _facts(grammar: Grammar) -> Facts:
    notation, sets = Notation(grammar), compute_sets(grammar)
    spelt: dict[int, list[str]] = {}

    def members(terminals: int, more: list[str]) -> str:
        if terminals not in spelt:
            names = notation.set_names(terminals)
            if len(names) > _MOST_MEMBERS:
                names[_MOST_MEMBERS:] = [f"… and {len(names) - _MOST_MEMBERS} more"]
            spelt[terminals] = names
        return " ".join(spelt[terminals] + more) or "∅"

    found: Facts = {
        grammar.name(symbol): {
            "FIRST": members(sets.first[symbol], [EMPTY] * (symbol in sets.nullable)),
            "FOLLOW": members(sets.follow[symbol], []),
        }
        for symbol in notation.nonterminals
    }
    ranked = [(s, s.precedence) for s in grammar.symbols if s.precedence]
    top = max((precedence.level for _, precedence in ranked), default=0)
    for symbol, precedence in ranked:
        text = f"level {precedence.level} of {top}, {_ASSOCIATIVITIES[precedence.associativity]}"
        for name in symbol.name, *(f'"{kind}"' for kind in symbol.types):
            found[name] = {"precedence": text}
    return found
