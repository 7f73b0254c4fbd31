"""Reads the rules of a .y file. It recurses on groups only, and only to MAX_NESTING."""

from collections.abc import Iterable

from lexyacc._text.diagnostics import SpecError, fail
from lexyacc._text.source import Span
from pyacc._spec.alternatives import Alternatives, Draft
from pyacc._spec.cursor import SECTION_ENDS, Cursor
from pyacc._spec.declarations import BEFORE_RULES, IN_RULES, directive_name
from pyacc._spec.glr import read_dprec, read_merge
from pyacc._spec.standard import STANDARD_NAMES, SUFFIXES
from pyacc._spec.syntax import (
    Alternative,
    Call,
    Definition,
    Group,
    MidRule,
    Name,
    Term,
)
from pyacc._spec.tokens import Token

MAX_NESTING = 50

_ALTERNATIVE_ENDS = SECTION_ENDS | {"|", ";"}


class RuleReader:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.log = cursor.log
        heads = cursor.heads.values()
        self.plain = {head.name for head in heads if not head.has_parameters}
        self.parameterised = {head.name for head in heads if head.has_parameters}
        self.parameters: set[str] = set()
        self.alternatives = Alternatives(cursor, cursor.token.span, "")
        self.loose_labels: list[Span] = []  # in groups that have no use for them

    def know(self, definitions: Iterable[Definition]) -> None:
        """Take note of another file's rules."""
        for each in definitions:
            (self.parameterised if each.parameters else self.plain).add(each.name.key)

    def at_definition(self) -> bool:
        return self.cursor.at_head or directive_name(self.cursor.token) in BEFORE_RULES

    def read_definition(self) -> None:
        cursor = self.cursor
        marks = set()
        while directive_name(cursor.token) in BEFORE_RULES:
            marks.add(directive_name(cursor.advance()))
        if not cursor.at_head:
            cursor.unexpected("a rule, as in name: symbols")
        name = cursor.name("a name")
        parameters = []
        while cursor.accept("(") or cursor.accept(","):
            parameters.append(cursor.name("a parameter"))
        cursor.accept(")")
        self.parameters = {parameter.key for parameter in parameters}
        if len(self.parameters) < len(parameters):
            self.log.error(name.span, f"two parameters of {name.key} have one name")
        label = self._label()
        lhs = label.text if label else name.key
        self.alternatives = Alternatives(cursor, name.span, lhs)
        cursor.accept("tag")
        cursor.advance()
        alternatives = [self._recovering_alternative()]
        while cursor.token.kind in ("|", ";"):
            if cursor.advance().kind == "|":
                alternatives.append(self._recovering_alternative())
        definition = Definition(
            name,
            tuple(parameters),
            "inline" in marks,
            tuple(alternatives),
            "override" in marks,
            tuple(self.alternatives.arrows),
        )
        cursor.file.definitions.append(definition)

    def _at_end(self) -> bool:
        token = self.cursor.token
        if token.kind == "directive":
            return directive_name(token) not in IN_RULES
        return token.kind in _ALTERNATIVE_ENDS or self.cursor.at_head

    def _recovering_alternative(self) -> Alternative:
        cursor = self.cursor
        first = cursor.token
        try:
            alternative = self._alternative(0)
            if not self._at_end():
                self._stray_mark()
        except SpecError as error:
            cursor.report(error)
            while not self._at_end() or cursor.token.kind == "|":
                if cursor.token.kind == "|" and _starts_line(cursor.token.span):
                    break
                cursor.skip()
            return Alternative(first.span)
        return alternative

    def _stray_mark(self) -> None:
        self.cursor.not_a_symbol("a symbol, an action, '|' or ';'")

    def _alternative(self, depth: int) -> Alternative:
        cursor = self.cursor
        before, first = cursor.previous, cursor.token
        draft = Draft(Alternative(before.span))
        loose = len(self.loose_labels)
        while self._part(draft, depth):
            pass
        if draft.arrow or (draft.parts and isinstance(draft.parts[-1], Span)):
            draft.loose_labels = self.loose_labels[loose:]
            del self.loose_labels[loose:]
        elif depth:
            self.loose_labels += draft.labels.values()
        if cursor.token is not first:
            draft.alternative.span = first.span.to(cursor.previous.span)
        for label in draft.labels.values():
            self._warn_if_optional(label, draft.alternative.span)
        return self.alternatives.finish(draft, depth)

    def _part(self, draft: Draft, depth: int) -> bool:
        """Read the next thing in an alternative, if there is one."""
        cursor = self.cursor
        kind = cursor.token.kind
        if draft.arrow and (cursor.at_symbol or kind in ("(", "code", "%?", "->")):
            fail(
                cursor.token.span,
                f"-> {draft.arrow.text} takes the place of the action, so it comes last",
                (
                    f"an action can build the node itself: $$ = {draft.arrow.text}(...)"
                    if kind == "code"
                    else "the fields are the symbols with a name, as in expr[left]"
                ),
            )
        if kind == "->":
            arrow = cursor.advance().span
            if cursor.token.kind != "name" or cursor.at_head:
                fail(arrow, "expected the name of a class after ->")
            draft.arrow = cursor.advance().span
        elif cursor.at_symbol or kind == "(":
            term, label = self._term(depth)
            self._add(draft, term, label)
        elif kind == "code":
            self._add(draft, cursor.advance().span, self._label())
            cursor.accept("tag")  # where Lrama puts a type
        elif kind == "%?":
            cursor.advance()
            draft.predicates.add(len(draft.parts))
        elif kind in ("tag", "=") and cursor.tokens[cursor.index + 1].kind == "code":
            cursor.advance()
        elif kind == "bad":
            cursor.advance()
            draft.damaged = True
        elif directive_name(cursor.token) in IN_RULES:
            self._modifier(draft, cursor.advance())
        else:
            return False
        return True

    @staticmethod
    def _add(draft: Draft, part: Term | Span, label: Span | None) -> None:
        if label:
            draft.labels[len(draft.parts)] = label
        draft.parts.append(part)

    def _label(self) -> Span | None:
        """The name between the brackets."""
        token = self.cursor.accept("label")
        if token is None:
            return None
        name = token.text[1:-1].strip()
        start = token.span.start + token.text.index(name)
        return token.span.source.span(start, start + len(name))

    def _modifier(self, draft: Draft, token: Token) -> None:
        cursor, alternative = self.cursor, draft.alternative
        name = directive_name(token)
        if name == "empty":
            draft.empty = token.span
        elif name == "prec":
            if alternative.prec:
                self.log.error(token.span, "a rule can have only one %prec")
            alternative.prec = cursor.symbol("a token after %prec")
        elif name == "expect":
            alternative.expect = cursor.number("a number after %expect")
        elif name == "expect-rr":
            alternative.expect_rr = cursor.number("a number after %expect-rr")
        elif name == "dprec":
            alternative.dprec = read_dprec(cursor, token.span, alternative.dprec)
        else:
            alternative.merge = read_merge(cursor, token.span, alternative.merge)

    def _term(self, depth: int) -> tuple[Term, Span | None]:
        cursor = self.cursor
        first = cursor.token.span
        term: Term
        if cursor.token.kind == "(":
            (term,) = self._bracketed(depth, commas=False)
        else:
            term = cursor.symbol()
            if cursor.token.kind == "(" and self._is_called(term):
                arguments = self._bracketed(depth, commas=True)
                term = Call(term, arguments, first.to(cursor.previous.span))
                cursor.accept("tag")  # where Lrama puts a type
        label = self._label()
        if cursor.token.kind in SUFFIXES:
            mark = cursor.advance()
            self._warn_if_infix(term, mark)
            name = Name(SUFFIXES[mark.kind], mark.span)
            term = Call(name, (term,), first.to(mark.span), mark.kind)
            if cursor.token.kind in SUFFIXES:
                fail(
                    cursor.token.span,
                    f"'{cursor.token.text}' cannot follow '{mark.text}'",
                    f"for the token, write '{cursor.token.text}' in quotes",
                )
        return term, label or self._label()

    def _warn_if_infix(self, term: Term, mark: Token) -> None:
        """`e + e` is a beginner's way to write `e '+' e`, and is also valid EBNF."""
        cursor, span = self.cursor, mark.span
        stands_apart = span.source.text[span.start - 1].isspace()
        if stands_apart and cursor.at_symbol and cursor.token.span.line == span.line:
            self.log.warning(
                span,
                f"this {mark.text} is a suffix of {term.span.text}, not a token",
                f"for the token, write '{mark.text}' in quotes; "
                "for the suffix, leave out the blank before it",
                category="suffix",
            )
        elif mark.kind == "?" and cursor.at_head and _starts_line(span):
            self.log.warning(
                span,
                f"this ? is a suffix of {term.span.text}, and no part of the next rule",
                "if it is Lark's ?, drop it: one symbol hands its value on anyway",
                category="suffix",
            )

    def _warn_if_optional(self, label: Span, alternative: Span) -> None:
        """In Lark and in EBNF, `a [b]` has an optional b."""
        name, text = label.text, label.source.text
        stands_apart = text[text.rindex("[", 0, label.start) - 1].isspace()
        if not (stands_apart and self._is_symbol(name)):
            return
        if not any(
            f"{sign}{name}" in alternative.text for sign in ("$", "@", "$[", "@[")
        ):
            self.log.warning(
                label,
                f"[{name}] is a name for the symbol before it, not an optional {name}",
                f"for an optional one, write {name}?; for the name, leave out the blank",
                category="suffix",
            )

    def _is_called(self, name: Name) -> bool:
        """Whether a name before '(' takes arguments, or is just followed by a group."""
        key = name.key
        touching = name.span.end == self.cursor.token.span.start
        if key in self.parameters:
            return touching
        if key in self.parameterised or key in STANDARD_NAMES:
            return touching or not self._is_symbol(key)
        return touching and key[0] not in "'\"" and not self._is_symbol(key)

    def _is_symbol(self, key: str) -> bool:
        return key in self.plain or key in self.cursor.file.token_names

    def _bracketed(self, depth: int, *, commas: bool) -> tuple[Term, ...]:
        """A group, or the arguments of a call, each of which is like a group."""
        cursor = self.cursor
        opening = cursor.advance().span
        if depth == MAX_NESTING:
            fail(opening, f"groups are nested more than {MAX_NESTING} deep")
        groups = [[self._alternative(depth + 1)]]
        while cursor.token.kind == "|" or (commas and cursor.token.kind == ","):
            if cursor.advance().kind == ",":
                groups.append([])
            groups[-1].append(self._alternative(depth + 1))
        if cursor.token.kind != ")":
            if self._at_end():
                hint = "for the token, write '(' in quotes"
                fail(opening, "this '(' is never closed", hint)
            self._stray_mark()
        whole = opening.to(cursor.advance().span)
        return tuple(_group(each, whole) for each in groups)


def _group(alternatives: list[Alternative], span: Span) -> Term:
    """Brackets around one symbol need no rule."""
    only = alternatives[0]
    if len(alternatives) == 1 and not (
        only.action or only.prec or only.dprec or only.merge
    ):
        if not only.terms and only.span.text != "%empty":
            hint = "for the tokens, write '(' and ')' in quotes"
            fail(span, "a symbol is missing in these brackets", hint)
        if len(only.terms) == 1 and not isinstance(only.terms[0], MidRule):
            return only.terms[0]
    return Group(tuple(alternatives), span)


def _starts_line(span: Span) -> bool:
    text = span.source.text
    return not text[text.rfind("\n", 0, span.start) + 1 : span.start].strip()
