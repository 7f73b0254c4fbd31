"""Parses the pattern of one rule.

Open groups and definitions are kept on lists, so no input can exhaust Python's stack.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from lexyacc._text.diagnostics import Log, Note, SpecError, fail
from lexyacc._text.source import Source, Span
from pylex._spec import atoms, binary, charsets, habits, pieces
from pylex._spec.atoms import Cursor, Flags
from pylex._spec.definitions import NAME, Definition, Definitions, refuse_cycle
from pylex._spec.groups import Group
from pylex._spec.limits import MAX_REPETITION
from pylex._spec.model import CharSet, Options, Pattern, Rule
from pylex._spec.pieces import Piece

_NEWLINE = charsets.from_text("\n")
_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_COUNTS = re.compile(r"\{([0-9]+)(,)?([0-9]+)?\}")
_REFERENCE = re.compile(rf"\{{({NAME})\}}")
_SET_OPERATOR = re.compile(r"\{([-+])\}")
_OPENING = re.compile(r"\((?!\?)|\(\?([isxISX]*)(?:-([isxISX]*))?:")
_COMMENT = re.compile(r"\(\?#[^)]*\)")
_LAYOUT = re.compile(r"[ \t\n]+|/\*(?s:.*?)\*/")
_BACK_REFERENCE = re.compile(r"\\([1-9])(?![0-9])")
_WORD_THEN_BOUNDARY = re.compile(r"(?<=[^\W\d_]{2})\\b(?=[ \t\n])")


class RulePattern(NamedTuple):
    head: Pattern
    trailing: Pattern | None
    at_line_start: bool
    span: Span
    size: int


@dataclass
class Context:
    """What the patterns of one spec have in common."""

    log: Log
    options: Options = field(default_factory=Options)
    definitions: Definitions = field(default_factory=Definitions)
    # The spec was written for flex, where `x+?` and `\1` are no slips.
    for_flex: bool = False
    # Blanks are skipped, and `ε` or nothing at all is the empty string.
    as_in_books: bool = False


class _Input(NamedTuple):
    cursor: Cursor
    definition: str | None = None
    group: Group | None = None  # the one that ends with this input


def read_pattern(cursor: Cursor, context: Context) -> RulePattern:
    """Read up to the blank that ends a pattern. The first fault raises SpecError."""
    return _Parser(cursor, context).parse()


def check_definition(definition: Definition, context: Context) -> None:
    """Parse a definition as if a rule consisted of it."""
    name = definition.name
    parser = _Parser(Cursor(name.source, name.start, name.start), context)
    parser.enter_definition(name.text, name)
    parser.parse()


def parse_pattern(source: Source, log: Log, *, any_case: bool = False) -> Rule:
    """A regular expression on its own, as a rule with no action."""
    context = Context(log, Options(case_insensitive=any_case), as_in_books=True)
    found = read_pattern(Cursor(source, 0, len(source.text) - 1), context)
    return Rule(
        found.head,
        found.trailing,
        found.at_line_start,
        frozenset([0]),
        found.span,
        None,
    )


class _Parser:
    def __init__(self, cursor: Cursor, context: Context) -> None:
        self.context = context
        self.start = cursor.source.span(cursor.position)
        options = context.options
        flags = Flags(
            options.case_insensitive, False, context.as_in_books, options.bytes
        )
        self.inputs = [_Input(cursor)]
        self.groups = [Group(self.start, flags, context.as_in_books)]
        self.expanding: dict[str, Span] = {}
        self.parentheses = self.steps = 0
        self.at_line_start = False
        self.head: Piece | None = None

    @property
    def cursor(self) -> Cursor:
        return self.inputs[-1].cursor

    @property
    def source(self) -> Source:
        """That of the rule, or of the definition that is being read."""
        return self.cursor.source

    @property
    def group(self) -> Group:
        return self.groups[-1]

    @property
    def is_untouched(self) -> bool:
        group = self.groups[0]
        begun = group.items or group.options or self.head or self.at_line_start
        return len(self.groups) == 1 and not begun

    def parse(self) -> RulePattern:
        try:
            return self._parse()
        except SpecError as error:
            for group in self.groups:
                if group.definition:
                    self.context.definitions.faults[group.definition, group.flags] = (
                        error
                    )
            raise

    def _parse(self) -> RulePattern:
        while True:
            cursor = self.cursor
            if cursor.take(_COMMENT) or (
                self.group.flags.extended and cursor.take(_LAYOUT)
            ):
                continue
            if cursor.peek() not in " \t\n":
                self._step(cursor)
            elif len(self.inputs) > 1:
                self._leave_definition()
            else:
                break
        span = self.cursor.since(self.start.start)
        if len(self.groups) > 1:
            self._refuse_open_group()
        last = self.group.finish(span)
        if self.head is None:
            return RulePattern(last.pattern, None, self.at_line_start, span, last.size)
        size = self.head.size + last.size
        return RulePattern(
            self.head.pattern, last.pattern, self.at_line_start, span, size
        )

    def _step(self, cursor: Cursor) -> None:
        mark, here = cursor.peek(), self.source.span(cursor.position)
        self.steps += 1
        pieces.check_size(self.steps, here)
        if mark == "(":
            self._open(here)
        elif mark == "{":
            self._brace(here)
        elif mark in "*+?|)/}":
            cursor.position += 1
            self._operator(mark, here)
        elif mark == "^" and self.is_untouched:
            cursor.position += 1
            self.at_line_start = True
        elif mark == "$" and self._is_last(cursor):
            cursor.position += 1
            if self.head is None:
                self._begin_trailing_context(here)
            self.group.add(pieces.characters(_NEWLINE))
        else:
            self.group.add(self._atom(cursor, mark))

    def _is_last(self, cursor: Cursor) -> bool:
        if len(self.groups) > 1:
            return False
        following = cursor.peek(2)[1:]
        for outer in reversed(self.inputs[:-1]):
            following = following or outer.cursor.peek()
        return following in " \t\n"

    def _atom(self, cursor: Cursor, mark: str) -> Piece:
        flags, start = self.group.flags, cursor.position
        chars: CharSet | None
        log = self.context.log
        if mark == '"':
            return _text(atoms.read_string(cursor, flags), cursor.since(start))
        if self.context.as_in_books and cursor.skip("ε"):
            return pieces.sequence([], cursor.since(start))
        if mark == "[":
            chars = atoms.read_class(cursor, flags.any_case, log, flags.is_bytes)
        elif cursor.skip("."):
            chars = charsets.complement(() if flags.dot_all else _NEWLINE)
        elif (chars := atoms.read_set_escape(cursor, flags)) is None:
            if mark == "\\":
                self._check_escape(cursor)
            elif mark == "#" and flags.extended and not self.context.as_in_books:
                habits.check_hash(self.source.span(start), log)
            elif not mark.isascii() and not self.context.for_flex:
                habits.check_pasted(self.source.span(start), log)
            return _text(atoms.read_literal(cursor, flags), cursor.since(start))
        if flags.is_bytes:
            chars = charsets.intersection(chars, binary.BYTES)
        return pieces.characters(chars)

    def _check_escape(self, cursor: Cursor) -> None:
        span = self.source.span(cursor.position, cursor.position + 2)
        found = cursor.sees(_BACK_REFERENCE)
        if found and int(found[1]) <= self.parentheses:
            octal = f"for the character with this code write \\x0{found[1]}"
            self._habit(span, *habits.BACK_REFERENCE, octal)
        if not self.context.for_flex:
            habits.check_letter_escape(span, self.context.log)
        leads = self.is_untouched and cursor.peek(3)[2:].strip()
        if span.text == "\\b" and (leads or cursor.sees(_WORD_THEN_BOUNDARY)):
            self.context.log.warning(span, *habits.WORD_BOUNDARY, category="pattern")

    def _habit(self, span: Span, message: str, *notes: str) -> None:
        if not self.context.for_flex:
            fail(span, message, *notes)
        self.context.log.warning(span, message, *notes, category="pattern")

    def _operator(self, mark: str, here: Span) -> None:
        if mark in _QUANTIFIERS:
            self._repeat(*_QUANTIFIERS[mark], here)
        elif mark == "|":
            self.group.end_option(here)
        elif mark == "/":
            self._begin_trailing_context(here)
        elif mark == "}" or len(self.groups) == 1 or self.group.definition:
            fail(here, f"this {mark} closes nothing", habits.quote_it(mark))
        else:
            group = self.groups.pop()
            self.group.add(group.finish(here))

    def _repeat(self, least: int, most: int | None, span: Span) -> None:
        self.group.repeat(least, most, span)
        if least != most and self.cursor.peek() == "?":
            self._habit(self.source.span(span.start, span.end + 1), *habits.LAZY)

    def _open(self, here: Span) -> None:
        found = self.cursor.take(_OPENING)
        if not found:
            if self.cursor.peek(3) == "(?#":
                fail(here, "this comment is never closed")
            habits.refuse_group(here)
        on, off = (found[1] or "").lower(), (found[2] or "").lower()
        settings = zip("isx", self.group.flags, strict=False)
        chosen = [(old or key in on) and key not in off for key, old in settings]
        flags = Flags._make([*chosen, self.group.flags.is_bytes])
        self.parentheses += found[0] == "(" and len(self.inputs) == 1
        self.groups.append(Group(here, flags, self.context.as_in_books))

    def _brace(self, here: Span) -> None:
        cursor = self.cursor
        if found := cursor.take(_REFERENCE):
            self.enter_definition(found[1], cursor.since(here.start))
        elif found := cursor.take(_COUNTS):
            span = cursor.since(here.start)
            options, items = self.context.options, self.group.items
            if (options.posix_compat or options.lex_compat) and items:
                items[:] = [pieces.sequence(items, span)]
            self._repeat(*_counts(found, span), span)
        elif cursor.take(_SET_OPERATOR):
            self.group.add_set_operator(cursor.since(here.start))
        else:
            fail(
                here,
                "this { begins neither a {NAME} nor a count such as {2}, {2,} or {0,5}",
                'write "{" to match a brace; an action needs a blank before it',
            )

    def _begin_trailing_context(self, here: Span) -> None:
        if len(self.groups) > 1:
            where = "a definition" if self.group.definition else "parentheses"
            fail(
                here,
                f"trailing context cannot begin inside {where}",
                habits.quote_it("/"),
            )
        if self.head is not None:
            fail(
                here, "a rule can have only one trailing context", habits.quote_it("/")
            )
        if not (self.group.items or self.group.options):
            fail(
                here,
                f"{here.text} needs a pattern before it",
                habits.quote_it(here.text),
                "an empty line is ^\\n" if here.text == "$" else "a comment is /* */",
            )
        self.head = self.group.finish(here)
        self.groups = [Group(here, self.group.flags, False)]

    def enter_definition(self, name: str, use: Span) -> None:
        definitions = self.context.definitions
        definition = definitions.look_up(name, use)
        if name in self.expanding:
            refuse_cycle(self.expanding, name, use)
        flags, body = self.group.flags, definition.body
        if known := definitions.parsed.get((name, flags)):
            self.group.add(known)
            return
        if fault := definitions.faults.get((name, flags)):
            raise SpecError(fault.diagnostics)
        group = None
        if definition.is_anchored or self.context.options.lex_compat:
            if body.text.startswith("^") and not self.is_untouched:
                fail(use, f"{use.text} begins with ^, so it must begin the rule")
            definitions.spliced_length += body.end - body.start
            pieces.check_size(definitions.spliced_length, self.start)
        else:
            group = Group(body, flags, False, name)
            self.groups.append(group)
        self.expanding[name] = use
        self.inputs.append(
            _Input(Cursor(body.source, body.start, body.end), name, group)
        )

    def _leave_definition(self) -> None:
        cursor, name, group = self.inputs.pop()
        assert name is not None
        if cursor.peek():
            fail(
                cursor.source.span(cursor.position),
                f"the definition of {name} holds a blank",
                *habits.blank_in_definition(
                    self.context.definitions.by_name[name].body
                ),
            )
        del self.expanding[name]
        if group:
            if group is not self.group:
                self._refuse_open_group()
            piece = self.groups.pop().finish(group.opening)
            self.context.definitions.parsed[name, group.flags] = piece
            self.group.add(piece)

    def _refuse_open_group(self) -> NoReturn:
        notes: list[Note | str] = [habits.quote_it("(")]
        if not self.cursor.at_line_end and not self.group.definition:
            blank = self.source.span(self.cursor.position)
            notes.append(
                Note('a blank ends the pattern; write " " to match one', blank)
            )
        fail(self.group.opening, "this ( is never closed", *notes)


def _text(parts: list[CharSet], span: Span) -> Piece:
    return pieces.sequence([*map(pieces.characters, parts)], span)


def _counts(found: re.Match[str], span: Span) -> tuple[int, int | None]:
    low, comma, high = found.groups()
    if any(len(n) > 9 or int(n) > MAX_REPETITION for n in (low, high or "0")):
        fail(
            span,
            f"a repetition count can be at most {MAX_REPETITION:,}",
            "match with + or *, and check the length in the action",
        )
    if high and int(high) < int(low):
        fail(span, f"the counts in {span.text} run backwards")
    return int(low), int(high) if high else None if comma else int(low)
