"""Finds where a rule's action begins and ends."""

import re

from lexyacc._code.braces import closing_brace
from lexyacc._code.regions import blank_out, regions
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Span
from pylex._spec import layout
from pylex._spec.atoms import Cursor
from pylex._spec.blocks import Blocks

_SEMICOLONS = re.compile(r"[ \t;]*")
_NEXT_INDENT = re.compile(r"(?:[ \t]*\n)+([ \t]*+)(?!/\*|%\{)")
_BROKEN_ACTION = re.compile(r"[^\n]*(?:\n+[ \t}][^\n]*)*")
_MAY_GO_ON = re.compile(r"\\$|'{3}|\"{3}")
_BRACKETS = re.compile(r"\\\n|[][(){}]|\n")
_C_COMMENT = re.compile(r"/\*|(?<=;)[ \t]*//")
_FOREIGN_PIECE = re.compile(
    r"""/\*(?s:.*?)\*/ | //[^\n]* | "(?>\\(?s:.)|[^"\\\n])*+"? | '(?>\\.|[^'\\\n])*+'?
      | [^{\n]""",
    re.VERBOSE,
)
_HASH_COMMENT = re.compile(r"#(?=[#\n]|[ \t]+(?![ \t{|;]))[^\n]*")
_HASH_RULE = re.compile(
    r"#+[ \t]+(?:(?:return|yield) \S+$|ECHO|REJECT|BEGIN|pass$|\w+(?:\(| [-+]?= )|[{|;])",
    re.MULTILINE,
)
_PROSE = re.compile(r"#+[ \t]+(?!yy|/\*|%\{)(?:[^(=]*|[-=*]{2}.*|\w+,? \w+ \w.*)(?<!:)")
_STRAY_CODE = re.compile(
    r"""(?:return|yield|BEGIN)\ [\w'"]\S*$ | [\w.]+\ [-+]?=[ ]
      | (?:print|BEGIN|yy\w+)\(.*\);?$""",
    re.MULTILINE | re.VERBOSE,
)
_STRAY_ACTION = re.compile(r"\{[ \t\n]")


def read_action(cursor: Cursor, blocks: Blocks) -> Span:
    """The code of an action, without its braces."""
    while layout.skip_block_comment(cursor):
        cursor.take(layout.BLANKS)
    start = cursor.position
    if cursor.peek(2) == "%{":
        return layout.percent_block(cursor, blocks.ignored, is_action=True)
    if blocks.ignored:
        return _foreign_action(cursor)
    if cursor.skip(";"):
        cursor.take(_SEMICOLONS)
        layout.skip_comments(cursor)
    if cursor.at_line_end:
        return cursor.since(cursor.position)
    if cursor.peek() != "{":
        return _bare_action(cursor)
    try:
        cursor.position = closing_brace(cursor.source, start) + 1
    except SpecError:
        blocks.suspect(cursor.source.span(start), _skip_broken_action(cursor).text)
        raise
    return cursor.source.span(start + 1, cursor.position - 1)


def end_action(cursor: Cursor, blocks: Blocks, in_scope: bool) -> None:
    """Pass what may follow an action on its line."""
    if blocks.ignored:
        _foreign_action(cursor)
    cursor.take(_SEMICOLONS)
    layout.skip_comments(cursor)
    if not cursor.skip("\n") and not (in_scope and cursor.peek() == "}"):
        start = cursor.position
        rest = _skip_broken_action(cursor)
        blocks.suspect(cursor.source.span(start), rest.text)
        cursor.position = start
        layout.refuse_character(
            cursor,
            "after the action",
            "a blank ends the pattern, and all that follows it is the action",
        )


def skip_stray_line(cursor: Cursor, blocks: Blocks, in_scope: bool) -> bool:
    """flex takes any line for a rule. Deal with those surely meant otherwise."""
    here = cursor.source.span(cursor.position)
    indented = cursor.source.text[here.start - 1] in " \t"
    if cursor.sees(_STRAY_ACTION):
        blocks.log.error(here, "an action must start on the line of its pattern")
        read_action(cursor, blocks)
        return True
    if blocks.ignored:
        return False
    if not indented:
        return _skip_unindented_comment(cursor, blocks.log)
    if cursor.peek(3) == "%%\n":
        fail(here, "%% must begin its line")
    if not in_scope and cursor.sees(_STRAY_CODE):
        fail(
            here,
            "this line looks like code, but a rule must stand here",
            "put an action of several lines in braces, or line its lines up; "
            "if this is a rule, do not indent it",
        )
    return not (in_scope and cursor.sees(_HASH_RULE)) and bool(
        cursor.take(_HASH_COMMENT)
    )


def _skip_unindented_comment(cursor: Cursor, log: Log) -> bool:
    """`# words` is a rule for `#`, unless the words cannot be its action."""
    found = cursor.sees(_HASH_COMMENT)
    if not found or cursor.sees(_HASH_RULE) or not _PROSE.fullmatch(found[0]):
        return False
    log.warning(
        cursor.source.span(*found.span()),
        "this line is taken as a comment, though # can begin a pattern",
        'indent a comment between rules; write "#" for a pattern',
        category="pattern",
    )
    cursor.position = found.end()
    return True


def _foreign_action(cursor: Cursor) -> Span:
    """As in flex, up to the first end of a line outside braces."""
    start = cursor.position
    while not cursor.at_line_end:
        if not cursor.take(_FOREIGN_PIECE):
            opening = cursor.position
            cursor.position = closing_brace(cursor.source, opening, foreign=True) + 1
    return cursor.since(start)


def _bare_action(cursor: Cursor) -> Span:
    """Python without braces: one statement, and the lines that line up under it."""
    text, start = cursor.source.text, cursor.position
    column = len(text[text.rfind("\n", 0, start) + 1 : start].expandtabs())
    if comment := _C_COMMENT.search(blank_out(text[start : text.index("\n", start)])):
        cursor.position = start + comment.start()
        return cursor.since(start)
    end = _statement_end(text, start)
    first = blank_out(text[start:end]).rstrip()
    is_open = first.endswith(":")
    while first.strip(";") and (found := _NEXT_INDENT.match(text, end)):
        indent = len(found[1].expandtabs())
        if indent < column or (indent > column and not is_open):
            break
        end, is_open = _statement_end(text, found.end()), True
    cursor.position = end
    return cursor.since(start)


def _statement_end(text: str, start: int) -> int:
    line_end = text.index("\n", start)
    line = text[start:line_end]
    code = blank_out(line)
    is_balanced = sum(map(code.count, "([{")) <= sum(map(code.count, ")]}"))
    if is_balanced and not _MAY_GO_ON.search(line):
        return line_end
    depth = 0
    for region in regions(text, start):
        if region.kind != "code":
            continue
        for found in _BRACKETS.finditer(text, region.start, region.end):
            if found[0] != "\n":
                depth += (found[0] in "([{") - (found[0] in ")]}")
            elif depth <= 0:
                return found.start()
            elif text[found.end() : found.end() + 1] not in (*" \t\n)]}",):
                return line_end  # the next rule: Python will name the open bracket
    return line_end


def _skip_broken_action(cursor: Cursor) -> Span:
    """Guess the end of an action that is never closed: the next rule is not indented."""
    start = cursor.position
    cursor.take(_BROKEN_ACTION)
    return cursor.since(start)
