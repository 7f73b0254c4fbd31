"""Puts a translation, and the helpers that it calls, in the place of a lab's C."""

import ast
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexyacc._code.code import Edit
from lexyacc._module.literals import literal
from lexyacc._text.source import Source, Span
from pyacc._convert.c.code.body import has_code
from pyacc._convert.c.model import helpers
from pyacc._convert.c.specs import layout, scanner
from pyacc._convert.c.specs.grammar import Grammar, symbol_edits
from pyacc._convert.c.translation import Task, Translation

if TYPE_CHECKING:
    from pylex._door import Outline

_HELPERS = "# What C does, and Python does not"


@dataclass
class _Extras:
    """What a spec gets beside its own code."""

    top: list[str] = field(default_factory=list)
    end: list[str] = field(default_factory=list)


def assemble(
    task: Task, done: Translation, outline: "Outline | None"
) -> dict[Source, str]:
    specs = [outline.last_section.source] if outline else []
    specs += [task.grammar.source] if task.grammar else []
    extras = _extras(task, done, specs, outline)
    texts = {}
    if outline:
        texts[specs[0]] = _scanner(task, done, outline, extras[specs[0]])
    if task.grammar:
        lexer = os.path.basename(specs[0].name) if outline else None
        texts[specs[-1]] = _grammar(task.grammar, done, lexer, extras[specs[-1]])
    return texts


def _names(blocks: Iterable[list[str]], at_load: bool = False) -> set[str]:
    found: set[str] = set()
    for lines in blocks:
        try:
            tree = ast.parse("\n".join(lines))
        except (SyntaxError, RecursionError, MemoryError):
            continue  # too deep for Python: the check of the whole spec says so
        for statement in tree.body:
            if not (at_load and isinstance(statement, ast.FunctionDef)):
                found.update(
                    n.id for n in ast.walk(statement) if isinstance(n, ast.Name)
                )
    return found


def _extras(
    task: Task, done: Translation, specs: list[Source], outline: "Outline | None"
) -> dict[Source, _Extras]:
    """A module has the scanner's first section, the grammar's, and then their last."""

    def home(source: Source) -> Source:
        return source if source in specs else task.main

    code: dict[Source, list[list[str]]] = {spec: [] for spec in specs}
    loaded: dict[Source, list[list[str]]] = {spec: [] for spec in specs}
    early: dict[Source, dict[str, list[str]]] = {spec: {} for spec in specs}
    extras = {spec: _Extras() for spec in specs}
    for span, lines in done.lines.items():
        code[home(span.source)].append(lines)
        if span not in task.owners:
            loaded[home(span.source)].append(lines)
        if span.source not in specs:
            extras[task.main].end += [
                f"# From {os.path.basename(span.source.name)}",
                *lines,
            ]
    for source, file in reversed(task.sources.files.items()):
        early[home(source)] |= done.units[file].early
        done.units[file].early = {}
    first, last = specs[0], specs[-1]
    if (
        first is not last
        and _names([*loaded[first], *early[first].values()], True) & early[last].keys()
    ):
        early[first], early[last] = early[last] | early[first], {}
    code[last] += done.ending, done.script
    if outline and not outline.options.default:
        code[first].append(["sys"])
    at_load = helpers.with_needs(
        _names((b for s in specs for b in (*loaded[s], *early[s].values())), True)
    )
    given: set[str] = set()
    for spec in specs:
        needed = (
            helpers.with_needs(_names([*code[spec], *early[spec].values()])) - given
        )
        given |= needed.difference(helpers.MODULES)
        top, end = extras[spec].top, extras[spec].end
        top += [f"import {name}" for name in helpers.MODULES if name in needed]
        top += [""] * bool(top) + _helpers(needed & at_load, done)
        # Constants come first, then the classes, and then what may be made of them.
        for lines in sorted(early[spec].values(), key=_rank):
            top += lines
        end += done.ending * (spec is last) + _helpers(needed - at_load, done)
        end += done.script * (spec is last)
    return extras


def _rank(lines: list[str]) -> int:
    return 1 if lines[0].startswith("class ") else 2 * bool(len(_names([lines])) > 1)


def _helpers(names: set[str], done: Translation) -> list[str]:
    lab = done.program.lab
    own = {
        "ENCODING": lab.encoding,
        "TOKEN_NUMBERS": {token.type: token.number for token in lab.tokens.values()},
    }
    texts = [
        f"{name} = {literal(own[name])}" if name in own else text
        for name, text in helpers.definitions().items()
        if name in names
    ]
    return ["", "", _HELPERS, "", *texts, ""] if texts else []


def _blocks(
    places: list[tuple[int, int, Span]], done: Translation, top: list[str]
) -> Iterator[Edit]:
    """The first has what goes before all the rest."""
    if not places:
        yield Edit(0, 0, layout.first_section(top))
    for start, end, code in places:
        yield Edit(start, end, layout.first_section(top + done.lines[code]))
        top = []


def _ending(lines: list[str]) -> str:
    return f"%%\n{layout.module_code(lines)}\n" if any(lines) else ""


def _scanner(task: Task, done: Translation, outline: "Outline", extras: _Extras) -> str:
    source, program = outline.last_section.source, done.program
    blocks = [
        (*scanner.whole_lines(scanner.extent(span)), span)
        for span in outline.blocks
        if span.text.strip() or scanner.extent(span) != span
    ]
    edits = [
        *_blocks(blocks, done, extras.top),
        *(
            scanner.pattern_edit(span, program.lab.encoding)
            for span in outline.patterns
        ),
        *scanner.option_edits(source, program.problems),
    ]
    for span in outline.setup:
        if span.text.strip():
            lines = [f"    {line}\n" for line in done.lines[span]]
            edits.append(
                Edit(*scanner.whole_lines(scanner.extent(span)), "".join(lines))
            )
    for action in outline.actions:
        lines, whole = done.lines[action.span], scanner.extent(action.span)
        if (
            action.is_end
            and lines
            and re.fullmatch(r"return (?!0$|.YYEOF).*", lines[-1])
        ):
            lines = [
                *lines[:-1],
                "if True:  # flex gives it at every call",
                f"    {lines[-1]}",
            ]
        if whole.text.strip(" \t;"):
            text = layout.action(lines, 4) if lines else ";"
            if len(lines) == 1 and not has_code(lines) and "*/" not in lines[0]:
                text = f"/* {lines[0][2:]} */"
            edits.append(Edit(whole.start, whole.end, text))
    edits += scanner.comment_edits(source, edits, outline.rules_end)
    counts = program.lab.counts_lines and "yylineno" in task.sources.names
    last = scanner.default_rules(outline.unmatched, outline.options.default, counts)
    last += _ending(done.lines[outline.last_section] + extras.end)
    edits.append(Edit(outline.rules_end, len(source.text), last))
    return layout.edited(source.text, edits)


def _grammar(
    grammar: Grammar, done: Translation, lexer: str | None, extras: _Extras
) -> str:
    text, program = grammar.source.text, done.program
    types = {name: token.type for name, token in program.lab.tokens.items()}
    blocks = []
    for block in grammar.blocks:
        start, end = block.whole.start, block.whole.end
        blocks.append((start, end + (text[end] == "\n"), block.code))
    settings = [f"%lexer {literal(lexer)}\n"] * bool(lexer)
    settings += ["%define parse.error simple\n"] * (not grammar.is_verbose)
    mark = grammar.rules_mark
    edits = [
        *grammar.edits,
        *_blocks(blocks, done, extras.top),
        *symbol_edits(grammar, types, done.returned, program.problems),
        Edit(
            mark, mark, "\n" * (text[mark - 1 : mark] not in "\n") + "".join(settings)
        ),
    ]
    for _, span in grammar.rules:
        if span:
            line = text[text.rfind("\n", 0, span.start) + 1 : span.start].expandtabs()
            margin = min(24, max(4, len(line) - len(line.lstrip())))
            edits.append(
                Edit(span.start, span.end, layout.action(done.lines[span], margin))
            )
    section = grammar.last_section
    lines = (done.lines[section] if section else []) + extras.end
    edits.append(
        Edit(section.start - 2 if section else len(text), len(text), _ending(lines))
    )
    return layout.edited(text, edits)
