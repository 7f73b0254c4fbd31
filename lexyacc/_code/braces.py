"""Finds where an action in braces ends."""

import re

from lexyacc._code.regions import Region, regions
from lexyacc._text.diagnostics import Note, fail
from lexyacc._text.source import Source

_BRACE = re.compile(r"[{}]")
_FOREIGN = re.compile(
    r"""[{}]
      | /\*.*?(?:\*/|\Z)
      | //(?:\\\n|[^\n])*
      | \b(?:u8|[uUL])?R"(?P<fence>[^\s()\\]{0,16})\(.*?\)(?P=fence)"
      | \b[0-9][\w']*
      | "(?>\\.|[^"\\\n])*+"
      | '(?>\\.|[^'\\\n])*+'
    """,
    re.VERBOSE | re.DOTALL,
)
_LONE_COMMENT = re.compile(r"\{(?>[\s;]|/\*.*?\*/)*+\}", re.DOTALL)


def closing_brace(source: Source, opening: int, foreign: bool = False) -> int:
    """The offset of the `}` that matches the `{` at `opening`."""
    if empty := _LONE_COMMENT.match(source.text, opening):
        return empty.end() - 1
    return (_closing_foreign if foreign else _closing_python)(source, opening)


def _closing_foreign(source: Source, opening: int) -> int:
    depth = 0
    for found in _FOREIGN.finditer(source.text, opening):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return found.start()
    fail(source.span(opening), "this '{' is never closed")


def _closing_python(source: Source, opening: int) -> int:
    depth = 0
    swallowing: Region | None = None
    for region in regions(source.text, opening):
        if region.kind == "code":
            for brace in _BRACE.finditer(source.text, region.start, region.end):
                depth += 1 if brace[0] == "{" else -1
                if depth == 0:
                    return brace.start()
        elif region.kind == "unclosed":
            fail(
                source.span(region.start, region.end),
                "this string is never closed",
                *_unclosed_notes(source, opening, region),
            )
        elif region.kind == "comment" and "}" in source.text[region.start : region.end]:
            swallowing = swallowing or region
    notes = []
    if swallowing:
        place = source.span(swallowing.start, swallowing.end)
        notes.append(Note("a '}' inside a Python comment does not count", place))
    fail(source.span(opening), "this action's '{' is never closed", *notes)


def _unclosed_notes(source: Source, opening: int, string: Region) -> list[Note]:
    if "\n" not in source.text[opening : string.start]:
        return []
    return [Note("in the action that starts here", source.span(opening))]
