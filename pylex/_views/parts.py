"""Where the parts of a .l file lie, for an editor. Any text has an answer, however broken."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from lexyacc._code.braces import closing_brace
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pylex._emit.actions.vocabulary import NAMES
from pylex._spec import actions, declarations, layout, options
from pylex._spec.atoms import Cursor
from pylex._spec.blocks import Blocks
from pylex._spec.definitions import NAME

Kind = Literal[
    "separator",
    "directive",
    "file",  # with its quotes or <>
    "new condition",
    "condition",
    "new definition",
    "definition",
    "body",  # of a definition
    "pattern",
    "action",  # of the patterns since the last one
    "code",
]

_MAX_FAULTS = 50  # each may cost a search to the end of the file
_NAME = re.compile(NAME)
_DIRECTIVE = re.compile(r"%[A-Za-z][\w-]*")
_FILE = re.compile(r'"[^"\n]*"|<[^>\n]*>')
_CONDITIONS = re.compile(r"<(?!<EOF>>)[\w\s,*-]*>", re.IGNORECASE)
_SCOPE = re.compile(rf"\s*\{{(?=\s)|\{{(?!{NAME}\}}|[0-9])")
_IN_PATTERN = re.compile(
    rf"""\\[NpPux]\{{[^}}\n]*\}}? | \\. | "(?:\\.|[^"\\\n])*"
      | \[\^?\]?(?:\\.|\[:\^?\w+:\]|[^]\\\n])*\]? | \(\?\#[^)]*\)? | \{{({NAME})\}}""",
    re.VERBOSE,
)


class Part(NamedTuple):
    kind: Kind
    start: int
    end: int


class Words(NamedTuple):
    directives: list[str]
    options: list[str]
    in_actions: frozenset[str]


def known_words() -> Words:
    """Without those that are accepted only for flex's sake."""
    directives = {"s", "x", *declarations.DIRECTIVES} - {"start", "array", "pointer"}
    switches = [f"{no}{name}" for name in options.SWITCHES for no in ("", "no")]
    return Words(sorted(directives), [*switches, "outfile"], NAMES)


def find_parts(source: Source, foreign: bool) -> tuple[list[Part], int]:
    """Also how many blocks or lines could not be made out. `foreign` code is C."""
    walk = _Walk(source, foreign)
    return list(walk.parts()), walk.faults


class _Walk:
    def __init__(self, source: Source, foreign: bool) -> None:
        self.text = source.text
        self.cursor = Cursor(source, 0, len(source.text))
        self.blocks = Blocks(Log(), foreign)
        self.faults = self.scopes = 0
        self.has_rules = False

    def parts(self) -> Iterator[Part]:
        cursor = self.cursor
        for read_item in self._declaration, self._rule:
            while cursor.peek() and not cursor.sees(layout.SECTION_MARK):
                try:
                    yield from read_item()
                except SpecError:
                    self.faults += 1
                    layout.skip_line(cursor)
                if self.faults >= _MAX_FAULTS:
                    return
            if mark := cursor.take(layout.SECTION_MARK):
                yield Part("separator", mark.start(), mark.start() + 2)
        yield Part("code", cursor.position, cursor.end)

    def _code(self) -> Part | None:
        cursor = self.cursor
        block = layout.indented_block(cursor)
        if not block:
            cursor.take(layout.BLANKS)
            if cursor.peek(2) == "%{":
                block = layout.percent_block(cursor, self.blocks.ignored)
        return Part("code", block.start, block.end) if block else None

    def _declaration(self) -> Iterator[Part]:
        cursor = self.cursor
        if code := self._code():
            yield code
            return
        if layout.skip_block_comment(cursor):
            return
        if directive := cursor.take(_DIRECTIVE):
            yield Part("directive", *directive.span())
            yield from self._arguments(directive[0][1:].lower())
        if (not directive or directive[0] == "%override") and (
            name := cursor.take(_NAME)
        ):
            yield Part("new definition", *name.span())
            cursor.take(layout.BLANKS)
            yield from self._pattern("body")
        layout.skip_comments(cursor)
        layout.skip_line(cursor)

    def _arguments(self, directive: str) -> Iterator[Part]:
        cursor = self.cursor
        layout.skip_comments(cursor)
        if directive == "top" and cursor.peek() == "{":
            start = cursor.position
            cursor.position = closing_brace(cursor.source, start, self.blocks.ignored)
            yield Part("code", start + 1, cursor.position)
        elif directive == "import" and (file := cursor.take(_FILE)):
            yield Part("file", *file.span())
        elif directive[0] in "sx":
            while name := cursor.take(_NAME):
                yield Part("new condition", *name.span())
                cursor.skip(",")
                layout.skip_comments(cursor)

    def _pattern(self, kind: Kind) -> Iterator[Part]:
        start = self.cursor.position
        layout.skip_pattern(self.cursor)
        yield Part(kind, start, self.cursor.position)
        for found in _IN_PATTERN.finditer(self.text, start, self.cursor.position):
            if found[1]:
                yield Part("definition", *found.span(1))

    def _rule(self) -> Iterator[Part]:
        cursor = self.cursor
        may_be_code = not self.has_rules or cursor.peek(2) == "%{"
        if may_be_code and (code := self._code()):
            yield code
            return
        cursor.take(layout.BLANKS)
        if cursor.skip("\n") or layout.skip_block_comment(cursor):
            return
        self.has_rules = True
        if self.scopes and cursor.peek(3) in ("// ", "//\n"):
            layout.skip_line(cursor)
            return
        if cursor.skip("}"):
            self.scopes -= bool(self.scopes)
        elif actions.skip_stray_line(cursor, self.blocks, bool(self.scopes)):
            return
        else:
            if listed := cursor.take(_CONDITIONS):
                names = _NAME.finditer(self.text, *listed.span())
                yield from (Part("condition", *name.span()) for name in names)
                if cursor.take(_SCOPE):
                    self.scopes += 1
                    return
            yield from self._pattern("pattern")
            yield from self._action()
        actions.end_action(cursor, self.blocks, bool(self.scopes))

    def _action(self) -> Iterator[Part]:
        cursor = self.cursor
        cursor.take(layout.BLANKS)
        start = cursor.position
        if cursor.skip("|"):
            return
        try:
            action = actions.read_action(cursor, self.blocks)
        except SpecError:
            yield Part("action", start, max(start, cursor.position))
            raise
        yield Part("action", action.start, action.end)
