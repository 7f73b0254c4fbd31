"""Reads the second section: the rules, their start conditions and their actions."""

import re
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.lift import lift
from lexyacc._code.names import bare_statements
from lexyacc._text.diagnostics import Note, SpecError, fail
from lexyacc._text.source import Span
from pylex._spec import actions, habits, layout, pieces
from pylex._spec.atoms import Cursor
from pylex._spec.blocks import Blocks
from pylex._spec.declarations import Declarations, read_code
from pylex._spec.definitions import NAME
from pylex._spec.limits import MAX_ACTIVE_RULES, MAX_RULES
from pylex._spec.model import EndRule, Rule
from pylex._spec.pattern import Context, read_pattern
from pylex._spec.usage import undeclared_condition

_CONDITION = re.compile(rf"{NAME}|\*")
_SPACE = re.compile(r"[ \t\n]*")
_LINE_BREAK = re.compile(r"[ \t]*(?:/\*.*\*/[ \t]*)?\n[ \t\n]*+(?!%%|\Z)")
_IMPORT = re.compile(r"""%import[ \t]+(?:"[^"\n]+"|<[^>\n]+>)[ \t]*\n""")
_OVERRIDE = re.compile(r"%override[ \t]+(?=\S)")
_EOF = re.compile(r"<<EOF>>", re.IGNORECASE)
_SCOPE_OPENING = re.compile(rf"\s*\{{(?=\s)|\{{(?!{NAME}\}}|[0-9])")
_BARE_SCOPE = re.compile(r"\{(?=[ \t]*(?:\n|\}|/\*))")  # one that names no condition


@record
class Rules:
    setup: tuple[Span, ...]
    rules: tuple[Rule, ...]
    end_rules: tuple[EndRule, ...]


def read_rules(
    cursor: Cursor, context: Context, declarations: Declarations, blocks: Blocks
) -> Rules:
    """Read up to and past the second `%%`, if there is one, in each file."""
    reader = _Reader(cursor, context, declarations, blocks)
    if not declarations.edges:
        setup = reader.read(cursor, may_override=False)
        return Rules(tuple(setup), tuple(reader.rules), tuple(reader.end_rules))
    from pylex._spec import imports

    setup = []
    for source in imports.by_priority(cursor.source, declarations.edges):
        own = declarations.cursors.get(source, cursor)
        setup[:0] = reader.read(own, may_override=source in declarations.edges)
    rules = imports.with_overrides(reader.rules, reader.overriding, context.log)
    end_rules = imports.first_end_rules(reader.end_rules, reader.general)
    return Rules(tuple(setup), tuple(rules), tuple(end_rules))


class _Reader:
    def __init__(
        self, cursor: Cursor, context: Context, found: Declarations, blocks: Blocks
    ) -> None:
        self.cursor = cursor
        self.source = cursor.source
        self.context = context
        self.log = context.log
        self.blocks = blocks
        self.names = list(found.conditions)
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.inclusive = frozenset(
            self.numbers[c.name] for c in found.conditions.values() if not c.exclusive
        )
        self.scopes: list[tuple[Span, frozenset[int] | None]] = []
        self.setup: list[Span] = []
        self.rules: list[Rule] = []
        self.end_rules: list[EndRule] = []
        self.waiting: list[Rule | EndRule] = []  # for the action of a later rule
        self.bar: Span | None = None
        self.ended: dict[int, Span] = {}  # the <<EOF>> rule of each condition
        self.size = self.count = self.active_count = 0
        self.has_begun = self.may_override = self.lacks_action = False
        self.overriding: set[Span] = set()
        self.general: set[Span] = set()  # the <<EOF>> rules that name no condition

    def read(self, cursor: Cursor, may_override: bool) -> list[Span]:
        """Read the rules of one file, and give the code before them."""
        self.cursor, self.source, self.may_override = (
            cursor,
            cursor.source,
            may_override,
        )
        self.setup, self.scopes, self.waiting, self.ended = [], [], [], {}
        self.bar, self.has_begun = None, False
        layout.read_section(self.cursor, self.log, self._read_item)
        if self.bar:
            self.log.error(
                self.bar, "| shares the next rule's action, but none follows"
            )
        for opening, _ in self.scopes:
            self.log.error(opening, "this scope's { is never closed")
        return self.setup

    def _read_item(self) -> None:
        cursor = self.cursor
        if not self.has_begun and read_code(cursor, self.blocks.ignored, self.setup):
            return
        self.has_begun = True
        cursor.take(layout.BLANKS)
        start = cursor.position
        if cursor.skip("\n") or layout.skip_block_comment(cursor):
            return
        if cursor.peek(3) in ("// ", "//\n") and (self.scopes or self.blocks.ignored):
            layout.skip_line(cursor)
        elif cursor.peek(2) == "%{":
            self._late_code(layout.percent_block(cursor, self.blocks.ignored))
        elif cursor.skip("}"):
            if not self.scopes:
                fail(cursor.since(start), "this } closes nothing", 'to match it: "}"')
            self.scopes.pop()
            actions.end_action(cursor, self.blocks, bool(self.scopes))
        elif not self.lacks_action and cursor.take(_BARE_SCOPE):
            around = self.scopes[-1][1] if self.scopes else None
            self.scopes.append((self.source.span(start), around))
        elif not actions.skip_stray_line(cursor, self.blocks, bool(self.scopes)):
            self._read_rule()
            self._check_count()

    def _check_count(self) -> None:
        if self.count > MAX_RULES:
            excess = f"{MAX_RULES:,} rules"
        elif self.active_count > MAX_ACTIVE_RULES:
            excess = f"{MAX_ACTIVE_RULES:,} rules, summed over its start conditions"
        else:
            return
        here = self.source.span(self.cursor.position - 1)
        self.cursor.position = self.cursor.end
        fail(here, f"the spec has more than {excess}", "look keywords up in a dict")

    def _late_code(self, block: Span) -> None:
        lines = lift(block).text.split("\n")
        if not self.blocks.ignored and any(s.strip()[:1] not in "#" for s in lines):
            self.blocks.suspect(block, block.text)
            fail(
                self.source.span(block.start - 2, block.start),
                "code cannot stand between rules",
                "move it before the first rule, or into the first section",
            )

    def _read_rule(self) -> None:
        cursor = self.cursor
        conditions = self.scopes[-1][1] if self.scopes else None
        if cursor.sees(_IMPORT):
            here = self.source.span(cursor.position, cursor.position + len("%import"))
            fail(here, "%import belongs before the first %%")
        overrides = self.may_override and cursor.take(_OVERRIDE)
        if cursor.peek() == "<" and not cursor.sees(_EOF):
            conditions = self._read_conditions() | (conditions or frozenset())
            cursor.take(_LINE_BREAK)
            if cursor.take(_SCOPE_OPENING):
                self.scopes.append((self.source.span(cursor.position - 1), conditions))
                return
            if cursor.peek() in " \t\n":
                fail(
                    self.source.span(cursor.position - 1),
                    "a pattern must follow the start conditions, with no blank between",
                    'to match text such as <b>, write it in quotes: "<b>"',
                )
        start = cursor.position
        try:
            if cursor.take(_EOF):
                self._add_end_rule(conditions, cursor.since(start))
            else:
                self._add_rule(self.inclusive if conditions is None else conditions)
                self.overriding.update([self.waiting[-1].span] if overrides else [])
        except SpecError as error:
            self.log.absorb(error)
            cursor.position = start
            layout.skip_pattern(cursor)
            cursor.take(layout.BLANKS)
            if cursor.peek() not in "{%|":
                # This may be more of the pattern, so it is not checked as Python.
                actions.read_action(cursor, self.blocks)
                return
        self._read_action()

    def _read_conditions(self) -> frozenset[int]:
        cursor, names = self.cursor, []
        opening = self.source.span(cursor.position)
        cursor.position += 1
        while found := cursor.take(_CONDITION):
            names.append(self.source.span(*found.span()))
            cursor.take(layout.BLANKS)
            if not cursor.skip(","):
                break
            cursor.take(_SPACE)
        if not found or not cursor.skip(">"):
            fail(
                opening,
                "a < that begins a rule opens a list of start conditions, as in <A,B>",
                'to match it, write it in quotes: "<" or "<="',
            )
        for name in names:
            if name.text != "*" and name.text not in self.numbers:
                undeclared_condition(name.text, name, self.names, self.log)
        if any(name.text == "*" for name in names):
            return frozenset(self.numbers.values())
        return frozenset(self.numbers[n.text] for n in names if n.text in self.numbers)

    def _add_rule(self, conditions: frozenset[int]) -> None:
        head, trailing, anchored, span, size = read_pattern(self.cursor, self.context)
        if not self.context.for_flex:
            habits.check_quoting(span, self.log)
            habits.check_for_lark(span, self.log)
        size, self.size = self.size + size, 0  # after a refusal, count afresh
        pieces.check_size(size, span)
        self.size = size
        self.count += 1
        self.active_count += len(conditions)
        self.waiting.append(Rule(head, trailing, anchored, conditions, span, None))

    def _add_end_rule(self, conditions: frozenset[int] | None, span: Span) -> None:
        if self.cursor.peek() not in " \t\n":
            layout.refuse_character(
                self.cursor, "after <<EOF>>, which must stand alone"
            )
        wanted = frozenset(self.numbers.values()) if conditions is None else conditions
        free = wanted.difference(self.ended)
        if wanted != free and (conditions is not None or not free):
            taken = min(wanted - free)
            self.log.warning(
                span,
                f"the start condition {self.names[taken]} already has an <<EOF>> rule",
                Note(
                    "this one wins; a general one should come last", self.ended[taken]
                ),
                category="hidden-rule",
            )
        self.general.update([span] if conditions is None else [])
        self.ended |= dict.fromkeys(free, span)
        self.waiting.append(EndRule(free, span, None))

    def _read_action(self) -> None:
        cursor = self.cursor
        cursor.take(layout.BLANKS)
        if cursor.skip("|"):
            self.bar = cursor.since(cursor.position - 1)
            actions.end_action(cursor, self.blocks, bool(self.scopes))
            return
        waiting, self.waiting, self.bar = self.waiting, [], None
        span = actions.read_action(cursor, self.blocks)
        self.lacks_action = not span.text and self.source.text[span.end] == "\n"
        action = self.blocks.action(span)
        rejects = self._rejects(span, action)
        for rule in waiting:
            if isinstance(rule, Rule):
                self.rules.append(replace(rule, action=action, rejects=rejects))
            elif rule.conditions:
                self.end_rules.append(replace(rule, action=action))
        actions.end_action(cursor, self.blocks, bool(self.scopes))

    def _rejects(self, span: Span, action: Code | None) -> bool:
        if "REJECT" not in span.text:
            return False
        return self.blocks.ignored or bool(
            action and bare_statements(action, ["REJECT"])
        )
