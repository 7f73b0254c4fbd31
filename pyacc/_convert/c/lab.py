"""The whole way from a lab's files to the converted ones."""

import codecs
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from lexyacc._text.diagnostics import Log, Note, SpecError, fail
from lexyacc._text.encoding import _yy_extends_ascii
from lexyacc._text.files import read_source, read_text
from lexyacc._text.source import Source, Span
from pyacc._convert.c.assembly import assemble
from pyacc._convert.c.code.body import MARK, Match, Rule
from pyacc._convert.c.model.program import Lab, Problem
from pyacc._convert.c.reading.macros import Leftover
from pyacc._convert.c.sources import Sources, Stretch
from pyacc._convert.c.specs import grammar as grammars
from pyacc._convert.c.translation import Task, translate
from pyacc._pipeline import Options, analyse
from pylex._door import Settings, flex_outline, to_machine, to_scanner

if TYPE_CHECKING:
    from pylex._door import Outline

_KINDS = {
    **dict.fromkeys((".l", ".lex", ".ll", ".flex"), "scanner"),
    **dict.fromkeys((".y", ".yacc", ".yy", ".bison"), "grammar"),
    ".c": "code",
}


def convert(paths: Sequence[str], log: Log, *, encoding: str | None) -> dict[str, str]:
    """The new texts by their files' names. What is left to do is logged as errors."""
    encoding = encoding or _code_page(paths, log)
    files = _read(paths, encoding)
    outline = flex_outline(files["scanner"][0]) if files["scanner"] else None
    grammar = grammars.read(files["grammar"][0]) if files["grammar"] else None
    task = _task(outline, grammar, files["code"], encoding)
    done = translate(task)
    texts = assemble(task, done, outline)
    _report([*(grammar.problems if grammar else ()), *done.program.problems], log)
    named = {os.path.basename(source.name): text for source, text in texts.items()}
    if not log.has_errors:
        _check(named, grammar is not None, task.main, log)
    return named


def _code_page(paths: Sequence[str], log: Log) -> str | None:
    """C takes bytes as they come, so any code page that has them all gives the same."""
    for encoding in None, "cp1252", "latin-1":
        faulty = next((path for path in paths if not _decodes(path, encoding)), None)
        if faulty is None:
            break
        unread = faulty
    if encoding and not faulty:
        log.warning(
            unread,
            f"this file is not in UTF-8, so the lab is read as {encoding}",
            "it prints the same bytes; if its letters look wrong, pass --encoding",
            category="convert",
        )
    return None if faulty else encoding


def _decodes(path: str, encoding: str | None) -> bool:
    try:
        read_text(path, encoding)
    except SpecError:
        return False
    return True


def _read(paths: Sequence[str], encoding: str | None) -> dict[str, list[Source]]:
    files: dict[str, list[Source]] = {kind: [] for kind in _KINDS.values()}
    for path in paths:
        kind = _KINDS.get(os.path.splitext(path)[1].lower())
        if kind is None:
            fail(path, "this is not a .l, a .y, a .c or a .py file")
        if files[kind] and kind != "code":
            fail(path, f"a lab has one {kind}, and this is a second")
        files[kind].append(read_source(path, encoding))
    if not (files["scanner"] or files["grammar"]):
        fail(paths[0], "a lab needs a .l or a .y file")
    return files


def _task(
    outline: "Outline | None",
    grammar: grammars.Grammar | None,
    more: list[Source],
    encoding: str | None,
) -> Task:
    sources = Sources(encoding, grammar is not None)
    owners: dict[Span, Rule | Match] = {}
    scanner = outline.last_section.source if outline else None
    if grammar:
        sources.grammar_start(grammar, scanner)
    if outline:
        _read_scanner(outline, sources, owners)
    if grammar:
        for rule, span in sorted(
            grammar.rules, key=lambda r: r[1].start if r[1] else 0
        ):
            if span:
                sources.action(span)
                owners[span] = rule
        if grammar.last_section:
            sources.declarations(grammar.last_section)
    for source in more:
        sources.declarations(source.span(0, len(source.text)))
    is_of_bytes = encoding and _yy_extends_ascii(encoding) and "sig" not in encoding
    lab = Lab(
        codecs.lookup(encoding if encoding and is_of_bytes else "utf-8").name,
        sources.names,
        has_grammar=grammar is not None,
        has_scanner=outline is not None,
        tokens={},
        conditions=outline.conditions if outline else (),
        matches_nul=bool(outline and any(each.has_nul for each in outline.actions)),
        counts_lines=bool(outline and outline.options.yylineno),
    )
    main = grammar.source if grammar else scanner
    assert main
    return Task(
        sources, lab, main, grammar, owners, bool(outline and outline.options.main)
    )


def _read_scanner(
    outline: "Outline", sources: Sources, owners: dict[Span, Rule | Match]
) -> None:
    for span in outline.blocks:
        sources.declarations(span)
    sources.value_macro(outline.last_section.source)
    for span in outline.setup:
        sources.action(span)
        owners[span] = Match("", False, False)
        words = sources.stretches[span].pieces[0].words
        if any(word.text not in ("", ";") for word in words):
            reason = "code before the first rule runs at each call of yylex, and is not converted"
            place = words[0].span.to(words[-2].span)
            sources.stretches[span] = Stretch([], [Leftover(place, reason)])
    for action in outline.actions:
        sources.action(action.span)
        owners[action.span] = Match(action.first, action.is_end, action.has_nul)
    sources.declarations(outline.last_section)


def _report(problems: list[Problem], log: Log) -> None:
    distinct = {(p.place.source.name, p.place.start, p.reason): p for p in problems}
    for _, (place, reason, advice, is_error) in sorted(
        distinct.items(), key=lambda i: i[0]
    ):
        notes = [advice] * bool(advice)
        if is_error:
            log.error(place, reason, *notes)
        else:
            log.warning(place, reason, *notes, category="convert")
    if log.has_errors:
        log.note(problems[0].place.source.name, f"what is left to do is marked {MARK}")


def _check(texts: dict[str, str], has_grammar: bool, main: Source, log: Log) -> None:
    """That the converted specs generate. Their warnings are for when they do."""
    specs, own = [Source.from_text(text, name) for name, text in texts.items()], Log()
    try:
        if has_grammar:
            analyse(specs[-1], own, Options(lexer=specs[0] if specs[1:] else None))
        else:
            to_scanner(to_machine(specs[0], Settings(), own), own)
    except SpecError as error:
        own.absorb(error)
    for fault in (d for d in own.diagnostics if d.severity == "error"):
        note = Note(fault.message, fault._place)
        log.error(
            main.name, "the converted lab does not generate yet", note, *fault.notes
        )
