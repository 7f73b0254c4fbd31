"""Blanks, comments and line ends, and where code and patterns stop."""

import re
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import NoReturn

from lexyacc._code.regions import regions
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import describe_character, pasted_hint
from pylex._spec.atoms import Cursor
from pylex._spec.limits import MAX_ERRORS

BLANKS = re.compile(r"[ \t\f]*")
SECTION_MARK = re.compile(r"^%%[^\n]*\n", re.MULTILINE)

_LINE = re.compile(r"[^\n]*\n?")
_LINE_COMMENT = re.compile(r"(?:#|//)[^\n]*")
_INDENTED_LINES = re.compile(r"(?:[ \t]+(?![ \t]|/\*|%\{)[^\n]*\n|\n)+")
_CLOSER_LINE = re.compile(r"^[ \t]*(%\})", re.MULTILINE)
_LIKE_A_RULE = re.compile(
    r"^\S+[ \t]+(?:\{\s|;[ \t]*$|(?:return|ECHO|BEGIN|print|yy\w+)\b)", re.MULTILINE
)
_LIKE_A_DECLARATION = re.compile(r"^(?:%[a-z{]|[^\W\d][\w-]*[ \t]+\S)", re.MULTILINE)
_BLOCK = re.compile(r"^(?:%\{.*?(?:%\}|\Z)|/\*.*?(?:\*/|\Z)|#[^\n]*)", re.M | re.DOTALL)
_PATTERN_PIECE = re.compile(
    r"""\\. | "(?>\\.|[^"\\\n])*+" | \[\^?\]?(?>\\.|\[:\^?\w+:\]|[^]\\\n])*+\]
      | \(\?\#[^)]*\) | \(\?[is]*x | (?s:.)""",
    re.VERBOSE,
)
# After a `[` or `(?#` that is never closed, looking for each one's end is quadratic.
_PLAIN_PIECE = re.compile(r"\\.|(?s:.)")


def read_section(cursor: Cursor, log: Log, read_item: Callable[[], None]) -> bool:
    """Read up to and past the next `%%`, and say if there was one.

    After an error, reading goes on with the next line.
    """
    counted = errors = 0
    while cursor.peek():
        if cursor.take(SECTION_MARK):
            return True
        try:
            read_item()
        except SpecError as error:
            log.absorb(error)
            skip_line(cursor)
        errors += sum(d.severity == "error" for d in log.diagnostics[counted:])
        counted = len(log.diagnostics)
        if errors >= MAX_ERRORS and cursor.peek():
            here = cursor.source.span(cursor.position)
            log.error(here, f"after {MAX_ERRORS} errors, the rest is not read")
            cursor.position = cursor.end
    return False


def skip_line(cursor: Cursor) -> None:
    cursor.take(_LINE)


def skip_block_comment(cursor: Cursor) -> bool:
    start = cursor.position
    if cursor.peek(2) != "/*":
        return False
    end = cursor.source.text.find("*/", start + 2)
    if end < 0:
        cursor.position = cursor.end - 1
        fail(cursor.source.span(start, start + 2), "this comment is never closed")
    cursor.position = end + 2
    return True


def skip_comments(cursor: Cursor) -> None:
    """Pass blanks, and comments of either language that begin on this line."""
    cursor.take(BLANKS)
    while skip_block_comment(cursor) or cursor.take(_LINE_COMMENT):
        cursor.take(BLANKS)


def refuse_character(cursor: Cursor, where: str, *notes: str) -> NoReturn:
    character = cursor.peek() or "\n"
    hint = pasted_hint(character)
    what = "end of line" if character == "\n" else describe_character(character)
    fail(
        cursor.source.span(cursor.position),
        f"unexpected {what} {where}",
        *([hint] if hint else notes),
    )


def skip_pattern(cursor: Cursor) -> None:
    """Pass a pattern, even a faulty one, without parsing it."""
    depth = 0  # within (?x: ...), where blanks do not end it
    piece = _PATTERN_PIECE
    while not cursor.at_line_end and (depth or cursor.peek() not in " \t"):
        found = cursor.take(piece)
        assert found
        if found[0] == "[" or found[0] == "(" and cursor.peek(2) == "?#":
            piece = _PLAIN_PIECE
        if found[0].startswith("(") and (depth or found[0].endswith("x")):
            depth += not found[0].endswith(")")
        elif found[0] == ")" and depth:
            depth -= 1


def indented_block(cursor: Cursor) -> Span | None:
    start = cursor.position
    return cursor.since(start) if cursor.take(_INDENTED_LINES) else None


def percent_block(cursor: Cursor, foreign: bool, is_action: bool = False) -> Span:
    """What lies between `%{` and `%}`."""
    source, start = cursor.source, cursor.position + 2
    text = source.text
    end = text.find("%}", start)
    if not foreign:
        end = _python_closer(text, start) or _closer_line(text, start) or -1
    elif not is_action and "\n" in text[start:end]:
        end = _closer_line(text, start) or end
    if end < 0:
        cursor.position = cursor.end - 1
        fail(source.span(start - 2, start), "this %{ has no closing %}")
    cursor.position = end + 2
    return source.span(start, end)


def _closer_line(text: str, start: int) -> int | None:
    """The next `%}` that begins a line."""
    closers = _closer_lines(text)
    index = bisect_left(closers, start)
    return closers[index] if index < len(closers) else None


@lru_cache(maxsize=1)
def _closer_lines(text: str) -> list[int]:
    return [found.start(1) for found in _CLOSER_LINE.finditer(text)]


def _python_closer(text: str, start: int) -> int | None:
    for region in regions(text, start):
        if region.kind == "unclosed":
            break
        found = text.find("%}", region.start, region.end)
        if region.kind == "code" and found >= 0:
            return found
    return None


def is_only_declarations(source: Source) -> bool:
    """As a file that others import may be; not so a scanner that has lost its `%%`."""
    text = source.text
    if not _LIKE_A_DECLARATION.search(text) or re.search(r"^[ \t]*%%", text, re.M):
        return False
    return not _LIKE_A_RULE.search(_BLOCK.sub("", text))


def require_sections(source: Source) -> None:
    if SECTION_MARK.search(source.text):
        return
    if found := re.search(r"^[^\S\n]+(%%)", source.text, re.MULTILINE):
        fail(source.span(*found.span(1)), "%% must begin its line")
    from pylex._spec import lark

    for line in re.finditer(r"^\S.*\S", source.text, re.MULTILINE):
        if words := lark.advice(line[0]):
            fail(source.span(*line.span()), *words)
    rule = _LIKE_A_RULE.search(source.text)
    fail(
        source.span(rule.start() if rule else len(source.text) - 1),
        "this spec has no %% line",
        "a scanner is: definitions, a line with %%, then the rules",
    )
