"""The layout of rules with arrows: where each rule and each alternative ends."""

from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._spec.book.brackets import lower_brackets
from pyacc._spec.book.tokens import Token, chunks, span_of, text_of

_SHAPE = "a rule reads like this: E -> E + T | T"


@dataclass
class Alternative:
    opener: Token  # the arrow or the bar before it
    right: list[Token] = field(default_factory=list)
    output: list[Token] | None = None
    prec: list[Token] | None = None
    tokens: list[Token] = field(default_factory=list)  # all but the opener

    @property
    def span(self) -> Span:
        return span_of(self.tokens or [self.opener])


@dataclass
class Group:
    """A left side with its alternatives."""

    left: list[Token]
    alternatives: list[Alternative]


def read_groups(lines: list[list[Token]], log: Log) -> list[Group]:
    rules: list[list[Token]] = []
    aligned: list[Token] = []
    for line in _without_bare_numbers(lines):
        _check_comment(line, log)
        line = [token for token in line if token.kind != "comment"]
        if line[0].kind == "arrow" and rules:
            rules[-1] += [Token("bar", "|", line[0].span, False), *line[1:]]
        elif any(token.kind == "arrow" for token in line):
            rules += _rules_of_line(line)
        elif rules and _continues(rules[-1], line):
            aligned += line[:1] * _is_aligned(rules[-1], line)
            rules[-1] += line
        else:
            _report_no_arrow(line, bool(rules), log)
    if aligned and not any(token.kind == "bar" for rule in rules for token in rule):
        message = "this line continues the alternative above"
        hint = "if it is another one, begin it with |"
        log.warning(aligned[0].span, message, hint, category="notation")
    return [
        group for rule in lower_brackets(rules, log) if (group := _group(rule, log))
    ]


def _check_comment(line: list[Token], log: Log) -> None:
    if line[-1].kind == "comment" and line[-1].text == "#":
        hint = 'write "#" for the terminal'
        log.warning(line[-1].span, "# begins a comment", hint, category="notation")
    elif line[-1].kind == "comment" and line[-2].kind in ("arrow", "bar"):
        log.warning(
            line[-1].span,
            "# begins a comment, and nothing stands before it in this alternative",
            'write "#" for the terminal, or ε for an empty alternative',
            category="notation",
        )


def _is_aligned(rule: list[Token], line: list[Token]) -> bool:
    """Some books put alternatives one below the other, with no bar."""
    return len(rule) > 2 and rule[2].span.column == line[0].span.column


def _continues(rule: list[Token], line: list[Token]) -> bool:
    return (
        line[0].kind in ("bar", "yields")
        or rule[-1].kind in ("bar", "arrow", "yields")
        or line[0].span.column > rule[0].span.column
        and not _has_broken_arrow(line)
    )


def _rules_of_line(line: list[Token]) -> list[list[Token]]:
    """`S -> aA; A -> b` is two rules. A number before a rule is dropped."""
    rules: list[list[Token]] = [[]]
    separator = None  # the index in the last rule of its last ; or ,
    has_arrow = False
    for token in _without_number(line):
        rule = rules[-1]
        if token.kind == "arrow" and has_arrow and separator is not None:
            rules[-1:] = rule[:separator], rule[separator + 1 :]
        rules[-1].append(token)
        if token.kind in ("arrow", "bar"):
            has_arrow |= token.kind == "arrow"
            separator = None
        elif token.is_mark(";,"):
            separator = len(rules[-1]) - 1
    if len(rules) > 1 and rules[-1][-1].is_mark(";."):
        rules[-1].pop()
    return rules


def _without_bare_numbers(lines: list[list[Token]]) -> list[list[Token]]:
    """In `0 S -> E` the 0 could be a symbol, unless the lines are counted so."""
    for first in (0, 1):
        if (
            len(lines) > 1
            and all(
                line[0].text == str(number) and len(line) > 2 and not line[1].glued
                for number, line in enumerate(lines, first)
            )
            and lines[0][1].kind != "arrow"
        ):
            return [line[1:] for line in lines]
    return lines


def _without_number(line: list[Token]) -> list[Token]:
    start = int(line[0].is_mark("("))
    if (
        len(line) > start + 3
        and line[start].kind == "name"
        and line[start].text.isdigit()
        and line[start + 1].is_mark(".):")
        and line[start + 2].kind != "arrow"
    ):
        return line[start + 2 :]
    return line


def _has_broken_arrow(line: list[Token]) -> bool:
    return text_of(line[1:3]) in ("->", ":-", "::")


def _report_no_arrow(line: list[Token], after_rule: bool, log: Log) -> None:
    notes = [_SHAPE]
    second = line[1] if len(line) > 1 else line[0]
    if second.kind == "yields":
        notes = ["=> begins the output of a translation scheme; a rule's arrow is ->"]
    elif second.is_mark("="):
        notes.append("= is for Wirth's EBNF, where every rule must use it")
    elif after_rule and not second.is_mark("-:>"):
        notes.append("to continue the rule above, indent this line or begin it with |")
    if second.kind == "name" or len(line) < 2 or second.is_mark(":") and second.glued:
        notes.append("if it is no rule, begin it with # to make it a comment")
    place = second.span if second.kind == "yields" or second.is_mark("-:>=") else None
    log.error(place or span_of(line), "this line has no arrow (->, → or ::=)", *notes)


def _group(rule: list[Token], log: Log) -> Group | None:
    arrow = next(i for i, token in enumerate(rule) if token.kind == "arrow")
    left = rule[:arrow]
    if not left:
        log.error(rule[0].span, "this rule has no left side", _SHAPE)
        return None
    if stray := [token for token in left if token.kind in ("bar", "yields")]:
        log.error(
            rule[arrow].span,
            f"an arrow cannot follow {stray[0].text}",
            f'for the terminal, write "{rule[arrow].text}"',
        )
        return None
    alternatives = [Alternative(rule[arrow])]
    for token in rule[arrow + 1 :]:
        if token.kind == "bar":
            alternatives.append(Alternative(token))
        else:
            _extend(alternatives[-1], token, log)
    _check_leading_bar(alternatives, log)
    return Group(left, alternatives)


def _extend(alternative: Alternative, token: Token, log: Log) -> None:
    alternative.tokens.append(token)
    if token.kind == "arrow":
        log.error(
            token.span,
            "this rule already has an arrow",
            f'begin each rule on a new line; for the terminal, write "{token.text}"',
        )
    elif token.kind == "yields":
        if alternative.output is not None:
            log.error(token.span, "this alternative already has an output")
        alternative.output = []
    elif token.text == "%prec" and token.kind == "keyword":
        alternative.prec = []
    elif alternative.prec is not None and len(chunks([*alternative.prec, token])) == 1:
        alternative.prec.append(token)
    elif alternative.output is not None:
        alternative.output.append(token)
    else:
        alternative.right.append(token)


def _check_leading_bar(alternatives: list[Alternative], log: Log) -> None:
    first, *others = alternatives
    if others and not first.tokens and others[0].opener.span.line > first.span.line:
        log.warning(
            others[0].opener.span,
            "an empty alternative stands before this |",
            "write ε there if it is meant, or else drop this |",
            category="notation",
        )
