"""Wirth's EBNF ("What can we do about the unnecessary diversity of notation for
syntactic definitions?", 1977), with the commas and semicolons of the ISO form.

Each pair of brackets becomes a nonterminal that is named as it was written. A
repetition recurses on the right, which suits top-down and bottom-up methods alike.
"""

from dataclasses import dataclass, field

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Span
from pyacc._spec.book.model import BookRule, Word
from pyacc._spec.book.tokens import MAX_NESTING, Token, span_of, text_of
from pyacc._spec.book.words import EMPTY_WHEN_ALONE, EMPTY_WORDS, word_of

_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def is_ebnf(lines: list[list[Token]]) -> bool:
    """Rules have = for an arrow; or they end in dots, with all their marks quoted."""
    tokens = _join_names(lines)
    if len(tokens) > 1 and tokens[1].is_mark("="):
        return True
    rules = _split_rules(tokens)
    return any(token.kind == "quoted" for token in tokens) and all(
        len(rule) > 2
        and rule[1].kind == "arrow"
        and rule[-1].is_mark(".")
        and all(t.kind != "other" or t.is_mark("()[]{}") for t in rule[:-1])
        for rule in rules
    )


def read_ebnf(lines: list[list[Token]], log: Log) -> tuple[BookRule, ...]:
    reader = _Reader()
    _refuse_mixture(_join_names(lines), log)
    for tokens in _split_rules(_join_names(lines)):
        try:
            reader.read_rule(tokens)
        except SpecError as error:
            log.absorb(error)
    return (*reader.rules, *(r for rules in reader.helpers.values() for r in rules))


def _refuse_mixture(tokens: list[Token], log: Log) -> None:
    arrow = next((token for token in tokens if token.kind == "arrow"), None)
    if arrow and tokens[1].is_mark("="):
        log.error(
            arrow.span,
            f"this rule has {arrow.text}, but the = on line {tokens[1].span.line} makes the file EBNF",
            "write the rules all in one way",
        )
        log.stop_on_errors()


def _join_names(lines: list[list[Token]]) -> list[Token]:
    """All the tokens, with `if-statement` as one."""
    tokens: list[Token] = []
    for token in (t for line in lines for t in line if t.kind != "comment"):
        run = [*tokens[-2:], token]
        if (
            [t.kind for t in run] == ["name", "other", "name"]
            and run[1].text == "-"
            and run[1].glued
            and token.glued
        ):
            tokens[-2:] = [Token("name", text_of(run), span_of(run), run[0].glued)]
        else:
            tokens.append(token)
    return tokens


def _is_definer(token: Token) -> bool:
    return token.kind == "arrow" or token.is_mark("=")


def _split_rules(tokens: list[Token]) -> list[list[Token]]:
    """A rule begins at `name =`, after a dot or first on its line."""
    rules: list[list[Token]] = []
    for index, token in enumerate(tokens):
        before = tokens[index - 1]
        if not rules or (
            index + 1 < len(tokens)
            and _is_definer(tokens[index + 1])
            and (before.is_mark(".;") or before.span.line < token.span.line)
        ):
            rules.append([])
        rules[-1].append(token)
    return rules


@dataclass
class _Level:
    """A rule's right side, or a pair of brackets in it."""

    opener: Token
    alternatives: list[list[Word]] = field(default_factory=lambda: [[]])


@dataclass
class _Reader:
    rules: list[BookRule] = field(default_factory=list)
    helpers: dict[str, list[BookRule]] = field(default_factory=dict)

    def read_rule(self, tokens: list[Token]) -> None:
        name, *rest = tokens
        if name.kind not in ("name", "angle") or not rest or not _is_definer(rest[0]):
            fail(name.span, 'a rule of EBNF begins with a name and =: A = "a" {B}.')
        if rest[-1].is_mark(".;"):
            rest.pop()
        levels = [_Level(rest[0])]
        for token in rest[1:]:
            self._take(token, levels)
        if len(levels) > 1:
            opener = levels[-1].opener
            fail(opener.span, f"this {opener.text} has no {_CLOSERS[opener.text]}")
        self.rules += _rules(word_of([name]), levels[0].alternatives, rest[0].span)

    def _take(self, token: Token, levels: list[_Level]) -> None:
        if token.kind == "bar":
            levels[-1].alternatives.append([])
        elif token.is_mark("([{"):
            if len(levels) > MAX_NESTING:
                fail(token.span, f"brackets are nested more than {MAX_NESTING} deep")
            levels.append(_Level(token))
        elif token.is_mark(")]}"):
            if _CLOSERS.get(levels[-1].opener.text) != token.text:
                _fail_to_close(token, levels)
            words = self._close(levels.pop(), token)
            levels[-1].alternatives[-1] += words
        elif token.kind == "quoted":
            levels[-1].alternatives[-1] += [word_of([token])] if token.text else []
        elif token.text in EMPTY_WORDS + EMPTY_WHEN_ALONE or token.is_mark(","):
            return
        elif token.kind in ("name", "angle") or token.text == "%error":
            levels[-1].alternatives[-1].append(word_of([token]))
        else:
            _fail_on_mark(token)

    def _close(self, level: _Level, closer: Token) -> list[Word]:
        alternatives, opener = level.alternatives, level.opener.text
        if opener == "(" and len(alternatives) == 1:
            return alternatives[0]
        span = level.opener.span.to(closer.span)
        if not any(alternatives):
            fail(span, "these brackets are empty", _quote_note(opener))
        inside = " | ".join(" ".join(map(_spelling, a)) or "ε" for a in alternatives)
        helper = Word(f"{opener}{inside}{closer.text}", span)
        if opener == "{":
            alternatives = [[*words, helper] for words in alternatives if words]
        if opener != "(" and all(alternatives):
            alternatives = [*alternatives, []]
        self.helpers.setdefault(helper.text, _rules(helper, alternatives, span, True))
        return [helper]


def _rules(
    left: Word, alternatives: list[list[Word]], default: Span, is_helper: bool = False
) -> list[BookRule]:
    return [
        BookRule(
            (left,),
            tuple(words),
            words[0].span.to(words[-1].span) if words and not is_helper else default,
            is_helper=is_helper,
        )
        for words in alternatives
    ]


def _spelling(word: Word) -> str:
    return word.span.text if word.kind == "quoted" else word.text


def _quote_note(mark: str) -> str:
    return f'in EBNF a terminal is quoted: "{mark}"'


def _fail_to_close(closer: Token, levels: list[_Level]) -> None:
    if len(levels) == 1:
        fail(
            closer.span, f"this {closer.text} closes nothing", _quote_note(closer.text)
        )
    expected = _CLOSERS[levels[-1].opener.text]
    fail(closer.span, f"expected {expected} before this {closer.text}")


def _fail_on_mark(token: Token) -> None:
    notes = [_quote_note(token.text)]
    if token.is_mark("*+?"):
        notes.append("{X} repeats X any number of times, and [X] makes it optional")
    if token.is_mark(".;…"):
        notes.append(
            "a dot ends a rule, and there are no ranges: list each alternative"
        )
    else:
        notes.append("with -> in place of =, terminals need no quotes")
    fail(token.span, f"unexpected {token.text} in a rule of EBNF", *notes)
