"""Reads the first section: definitions, start conditions, options and code."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexyacc._code.braces import closing_brace
from lexyacc._text.diagnostics import Note, fail
from lexyacc._text.source import Source, Span
from pylex._spec import layout
from pylex._spec.atoms import Cursor, did_you_mean
from pylex._spec.definitions import NAME, Definition
from pylex._spec.model import Condition
from pylex._spec.options import read_options
from pylex._spec.pattern import Context

if TYPE_CHECKING:
    from lexyacc._text.imports import Imports

_NAME = re.compile(NAME)
_DIRECTIVE = re.compile(r"%([A-Za-z][\w-]*)")
_CONDITIONS = re.compile(r"[sx].*", re.IGNORECASE)  # %s, %x, %Start, %state
_TABLE_SIZE = re.compile(r"[aceknopr][0-9]*|array|pointer", re.IGNORECASE)
DIRECTIVES = ("option", "top", "import", "override", "start", "array", "pointer")
_OF_YACC = ("token", "type", "left", "right", "nonassoc", "union", "lexer", "define")
_FILE_NAME = re.compile(r'"[^"\n]*"|<[^>\n]*>')
_ONLY_COMMENTS = re.compile(r"[ \t]*(?:/\*|#|//|\n)")
_INDENTED_MARK = re.compile(r"[ \t]+(%(?:%|(?:option|top|import|override|s|x)\b))")


@dataclass
class Declarations:
    conditions: dict[str, Condition] = field(
        default_factory=lambda: {"INITIAL": Condition("INITIAL", False, None)}
    )
    top_code: list[Span] = field(default_factory=list)
    code: list[Span] = field(default_factory=list)
    # What each file imports, and where the rules of each imported file begin.
    edges: dict[Source, list[Source]] = field(default_factory=dict)
    cursors: dict[Source, Cursor] = field(default_factory=dict)
    overrides: dict[Source, list[Definition]] = field(default_factory=dict)
    imports: "Imports | None" = None


def read_declarations(
    cursor: Cursor, context: Context, is_part: bool = False
) -> Declarations:
    """Read up to and past `%%`. Options and definitions go to the context."""
    found = Declarations()
    log = context.log
    if not _read_section(cursor, context, found) and not (is_part or log.has_errors):
        here = cursor.source.span(cursor.end - 1)
        log.error(here, "this spec has no %% line outside its code and comments")
    return found


def _read_section(cursor: Cursor, context: Context, found: Declarations) -> bool:
    log = context.log
    ends = layout.read_section(cursor, log, lambda: _read_item(cursor, context, found))
    for definition in found.overrides.get(cursor.source, ()):
        context.definitions.override(definition, log)
    return ends


def read_code(cursor: Cursor, foreign: bool, blocks: list[Span]) -> bool:
    """Read indented lines, a `%{ %}` block or a comment, if one starts this line."""
    start = cursor.position
    if not foreign and (mark := cursor.sees(_INDENTED_MARK)):
        fail(cursor.source.span(*mark.span(1)), f"{mark[1]} must begin its line")
    if block := layout.indented_block(cursor):
        blocks.append(block)
        return True
    cursor.take(layout.BLANKS)
    if cursor.peek(2) == "%{":
        blocks.append(layout.percent_block(cursor, foreign))
    elif not layout.skip_block_comment(cursor) and not cursor.at_line_end:
        cursor.position = start
        return False
    if foreign:
        layout.skip_line(cursor)
    else:
        _end_line(cursor, "after the block or comment")
    return True


def _end_line(cursor: Cursor, where: str, *notes: str) -> None:
    layout.skip_comments(cursor)
    if not cursor.skip("\n"):
        layout.refuse_character(cursor, where, *notes)


def _read_item(cursor: Cursor, context: Context, found: Declarations) -> None:
    start = cursor.position
    if read_code(cursor, context.for_flex, found.code):
        return
    if directive := cursor.take(_DIRECTIVE):
        if directive[1] == "override":
            _read_override(cursor.since(start), cursor, found)
            return
        _read_directive(directive[1], cursor.since(start), cursor, context, found)
        _end_line(cursor, f"after {directive[0]}")
    elif cursor.take(_NAME):
        definition = _read_definition(cursor.since(start), cursor)
        context.definitions.add(definition, context.log)
    elif cursor.peek(2) == "%}":
        fail(cursor.source.span(start, start + 2), "this %} closes nothing")
    else:
        _end_line(
            cursor,
            "in the definitions section",
            "a definition is a name and a pattern; rules come after the first %%",
        )


def _read_directive(
    word: str, span: Span, cursor: Cursor, context: Context, found: Declarations
) -> None:
    if word.lower() in ("option", "options"):
        context.options = read_options(cursor, context.options, context.log)
    elif word.lower() == "top":
        cursor.take(layout.BLANKS)
        if cursor.peek() != "{":
            layout.refuse_character(cursor, "after %top", "write %top{ ... }")
        end = closing_brace(cursor.source, cursor.position, context.for_flex)
        found.top_code.append(cursor.source.span(cursor.position + 1, end))
        cursor.position = end + 1
    elif word == "import":
        _read_import(span, cursor, context, found)
    elif _CONDITIONS.fullmatch(word):
        _read_conditions(span, word[0] in "xX", cursor, context, found)
    elif _TABLE_SIZE.fullmatch(word):
        cursor.position = cursor.source.text.index("\n", cursor.position)
    elif word in _OF_YACC:
        fail(span, f"%{word} belongs in a grammar, not in a scanner")
    else:
        fail(
            span,
            f"unknown directive %{word}",
            *did_you_mean(word, DIRECTIVES, "%{}")
            or ["the directives are %s, %x, %option, %top, %import and %override"],
        )


def _read_conditions(
    directive: Span,
    exclusive: bool,
    cursor: Cursor,
    context: Context,
    found: Declarations,
) -> None:
    layout.skip_comments(cursor)
    if cursor.at_line_end:
        fail(directive, f"{directive.text} needs the names of start conditions")
    while name := cursor.take(_NAME):
        span = cursor.source.span(*name.span())
        first = found.conditions.setdefault(
            name[0], Condition(name[0], exclusive, span)
        )
        is_repeated = first.span and first.span.source is not span.source
        if first.span is not span and not (
            is_repeated and first.exclusive == exclusive
        ):
            note = Note("first declared here", first.span) if first.span else None
            context.log.warning(
                span,
                f"the start condition {name[0]} is already declared",
                note or "it always exists",
                category="redeclared",
            )
        cursor.skip(",")
        layout.skip_comments(cursor)


def _read_import(
    directive: Span, cursor: Cursor, context: Context, found: Declarations
) -> None:
    from lexyacc._text.imports import Imports
    from pylex._spec import imports

    cursor.take(layout.BLANKS)
    if not (written := cursor.take(_FILE_NAME)):
        fail(
            directive,
            "%import needs the name of a file",
            'write %import "other.l", or %import <common.l> for the library',
        )
    name = cursor.source.span(*written.span())
    if name.text[1:-1].endswith((".y", ".g")):
        fail(
            name,
            "a scanner can import only a .l file",
            "name this one there with %lexer",
        )
    found.imports = found.imports or Imports(cursor.source, imports.LIBRARY)
    source = found.imports.open(name)
    named = [source] if source else imports.named_by(name, found.imports.imported)
    found.edges.setdefault(cursor.source, []).extend(named)
    if source:
        inner = found.cursors[source] = Cursor(source, 0, len(source.text))
        before = context.options
        _read_section(inner, context, found)  # it need not have any rules
        context.options = imports.inherited(before, context.options)


def _read_override(directive: Span, cursor: Cursor, found: Declarations) -> None:
    cursor.take(layout.BLANKS)
    if not (name := cursor.take(_NAME)):
        fail(
            directive,
            "%override needs a definition: a name and a pattern",
            "to replace a rule, write it among the rules",
        )
    definition = _read_definition(cursor.source.span(*name.span()), cursor)
    found.overrides.setdefault(cursor.source, []).append(definition)


def _read_definition(name: Span, cursor: Cursor) -> Definition:
    cursor.take(layout.BLANKS)
    start = cursor.position
    if cursor.at_line_end:
        fail(name, f"the definition of {name.text} has no pattern")
    layout.skip_pattern(cursor)
    body = cursor.since(start)
    has_comment = cursor.sees(_ONLY_COMMENTS)
    if not has_comment:
        # Blanks are an error only where the definition is used outside (?x: ...).
        rest = cursor.source.text[start : cursor.source.text.index("\n", start)]
        body = cursor.source.span(start, start + len(rest.rstrip(" \t")))
    if has_comment:
        layout.skip_comments(cursor)
    layout.skip_line(cursor)
    return Definition(name, body)
