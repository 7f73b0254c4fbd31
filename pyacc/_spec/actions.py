"""Turns an action into a Step: each $ and @ becomes a name, bound to an operand."""

import ast
import re
from functools import cached_property

from lexyacc._base.record import record
from lexyacc._code.code import Code, Edit
from lexyacc._code.lift import check_syntax, lift
from lexyacc._code.names import own_nodes
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import counted
from pyacc._grammar.semantics import (
    RESULT,
    RESULT_LOCATION,
    Extent,
    Operand,
    Step,
    Value,
)
from pyacc._spec.suggestions import did_you_mean
from pyacc._spec.tokens import LETTER, NAME

MAX_REACH = 1000  # how far below its rule $-n may look

REFERENCE = re.compile(
    rf"""(?P<sigil>\$(?:<[^\n>$]*>+)?|@)
    (?: (?P<own>\$) | (?P<number>-?[0-9]+)
      | (?P<name>[^\W\d]{LETTER}*) | \[(?P<bracketed>{NAME})\] )?""",
    re.VERBOSE,
)
_DECORATED = re.compile(r"[^\n]*\n\s*(?:@|(?:def|class|async)\b)")
_LEAVES = re.compile(r"return|yield|await")


@record
class Scope:
    """What the actions of one alternative can refer to."""

    lhs: str | None  # None in a group
    names: tuple[str | None, ...]  # one for each symbol and mid-rule action

    @cached_property
    def positions(self) -> dict[str, list[int]]:
        """Where each name is; 0 is the left side."""
        positions: dict[str, list[int]] = {}
        for position, name in enumerate((self.lhs, *self.names)):
            if name:
                positions.setdefault(name, []).append(position)
        return positions


def translate(
    braces: Span, scope: Scope, midrule_at: int | None, log: Log
) -> Step | None:
    """None for an empty action, or one with errors."""
    code = lift(braces.source.span(braces.start + 1, braces.end - 1))
    action = _Action(code, scope, midrule_at)
    sound = True
    edits = []
    for found in code.find(REFERENCE):
        try:
            variable = action.variable(found)
        except SpecError as error:
            log.diagnostics += error.diagnostics
            variable, sound = RESULT, False
        if variable:
            edits.append(_replacement(found, variable))
    code = code.edit(edits)
    if not (_returns_nothing(code, log) and check_syntax(code, log, in_function=True)):
        return None
    if not sound or not code.text.strip():
        return None
    return Step(code, tuple(action.bindings.items()))


def _replacement(found: re.Match[str], variable: str) -> Edit:
    """Blanks keep `not$1` and `$1x` from running into one word."""
    start, end = found.span()
    before, after = found.string[start - 1 : start], found.string[end : end + 1]
    left, right = (" " if c.isalnum() or c == "_" else "" for c in (before, after))
    return Edit(start, end, left + variable + right)


class _Action:
    def __init__(self, code: Code, scope: Scope, midrule_at: int | None) -> None:
        self.code = code
        self.scope = scope
        self.midrule_at = midrule_at
        self.visible = midrule_at - 1 if midrule_at else len(scope.names)
        starts_as_first = self.visible and not midrule_at
        self.bindings: dict[str, Operand] = {
            RESULT: Value(1) if starts_as_first else None
        }

    def variable(self, found: re.Match[str]) -> str | None:
        """The name that takes a reference's place; None for an @ that is Python's."""
        span = self.code.span_of(*found.span())
        location = found["sigil"] == "@"
        name = found["name"] or found["bracketed"]
        if found["own"]:
            position = None
        elif found["number"]:
            position = self._numbered(found["number"], span)
        elif location and (name not in self.scope.positions or _decorates(found)):
            return None
        elif name:
            position = self._named(name, span)
        else:
            fail(span, "stray '$' in an action", "write $$, $1 or $name")
        return self._bind(position, location)

    def _bind(self, position: int | None, location: bool) -> str:
        if position is None:
            if not location:
                return RESULT
            self.bindings[RESULT_LOCATION] = Extent(self.midrule_at or 1, self.visible)
            return RESULT_LOCATION
        number = str(position).replace("-", "_")
        variable = f"yyloc{number}" if location else f"yy{number}"
        self.bindings[variable] = (
            Extent(position, position) if location else Value(position)
        )
        return variable

    def _numbered(self, digits: str, span: Span) -> int:
        position = int(digits[:12])
        if position > self.visible:
            fail(span, f"{span.text} is out of range: {self._length()}")
        if position < 1 and self.scope.lhs is None:
            fail(span, f"{span.text} cannot reach outside a group")
        if position < -MAX_REACH:
            fail(span, f"{span.text} reaches more than {MAX_REACH} below its rule")
        return position

    def _length(self) -> str:
        symbols = counted(self.visible, "symbol")
        if self.midrule_at:
            return f"this action has {symbols} before it"
        return f"this {'rule' if self.scope.lhs else 'group'} has {symbols}"

    def _named(self, name: str, span: Span) -> int | None:
        """The position that a name stands for; None for the action's own value."""
        everywhere = self.scope.positions.get(name, [])
        if not everywhere:
            notes = did_you_mean(name, self.scope.positions, span.text[0])
            if self.scope.lhs is None:
                notes.append("an action in a group sees only the group's symbols")
            dotted = [n for n in self.scope.positions if re.split("[.-]", n)[0] == name]
            notes = [f"write {span.text[0]}[{n}]" for n in dotted[:1]] or notes
            fail(span, f"{span.text} names no symbol of this rule", *notes)
        own = self.midrule_at or 0
        seen = [p for p in everywhere if p == own or 0 < p <= self.visible]
        if not seen:
            what = "comes after" if everywhere[-1] else "gets its value after"
            fail(span, f"{name} {what} this mid-rule action")
        if len(seen) > 1:
            choices = " or ".join(
                span.text[0] + ("$" if p == own else str(p)) for p in seen
            )
            fail(
                span,
                f"{span.text} is ambiguous: it could be {choices}",
                f"give each its own name, as in {name}[left]",
            )
        return None if seen[0] == own else seen[0]


def _decorates(found: re.Match[str]) -> bool:
    text, start = found.string, found.start()
    margin = start
    while margin and text[margin - 1] in " \t\f":
        margin -= 1
    begins_line = not margin or text[margin - 1] == "\n"
    is_attribute = text.startswith(".", found.end())
    return begins_line and not is_attribute and bool(_DECORATED.match(text, start))


def _returns_nothing(code: Code, log: Log) -> bool:
    """An action's result is $$. Code that does not parse is left to check_syntax."""
    if not _LEAVES.search(code.text) or not check_syntax(code, Log(), in_function=True):
        return True
    sound = True
    for node in own_nodes(code):
        if isinstance(node, ast.Return) and node.value:
            message = "an action cannot return a value"
            hint = "write $$ = VALUE; a bare return leaves the action early"
        elif isinstance(node, ast.Yield | ast.YieldFrom):
            message = "an action cannot yield"
            hint = "collect the values in a list, or pass them to a function"
        else:
            continue
        log.error(code.span_of(*code.range_of(node)), message, hint)
        sound = False
    return sound
