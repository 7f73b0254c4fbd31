"""A place in the tokens of a .y file, shared by the readers of its two sections."""

import re
from typing import NamedTuple, NoReturn

from lexyacc._text.diagnostics import Log, SpecError, fail
from pyacc._spec.literals import literal_key
from pyacc._spec.syntax import File, Name
from pyacc._spec.tokens import Token, give_up

MAX_DIGITS = 18
MAX_ERRORS = 500

SECTION_ENDS = frozenset(("%%", "epilogue", "end"))
_HEAD = re.compile(r"n(?P<parameters>\(n(?:,n)*\))?l?t?:")
_SHAPES = {"name": "n", "label": "l", "tag": "t"} | {mark: mark for mark in "(),:"}
_DESCRIPTIONS = {
    "code": "code in braces",
    "prologue": "%{",
    "epilogue": "%%",
    "end": "the end of the file",
}


class Head(NamedTuple):
    name: str
    has_parameters: bool


class Cursor:
    def __init__(
        self,
        tokens: list[Token],
        log: Log,
        ignore_actions: bool,
        file: File | None = None,
    ) -> None:
        self.tokens = tokens
        self.log = log
        self.ignore_actions = ignore_actions
        self.file = file or File()
        self.errors = 0
        self.index = 0
        self.token = tokens[0]
        # Semicolons are optional, so only the colon that follows shows a rule's start.
        shape = "".join([_SHAPES.get(token.kind, " ") for token in tokens])
        self.heads = {
            found.start(): Head(tokens[found.start()].text, bool(found["parameters"]))
            for found in _HEAD.finditer(shape)
        }

    @property
    def previous(self) -> Token:
        return self.tokens[self.index - 1]

    @property
    def at_head(self) -> bool:
        return self.index in self.heads

    @property
    def at_symbol(self) -> bool:
        return self.token.kind in ("name", "literal") and self.index not in self.heads

    def advance(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.index += 1
            self.token = self.tokens[self.index]
        return token

    def accept(self, kind: str) -> Token | None:
        return self.advance() if self.token.kind == kind else None

    def expect(self, kind: str, what: str) -> Token:
        return self.accept(kind) or self.unexpected(what)

    def unexpected(self, what: str, *notes: str) -> NoReturn:
        token = self.token
        if token.kind == "bad":
            raise SpecError([])
        found = _DESCRIPTIONS.get(token.kind, token.text)
        if token.kind == token.text and len(found) == 1:
            found = f"'{found}'"
        fail(token.span, f"expected {what}, found {found}", *notes)

    def not_a_symbol(self, what: str) -> NoReturn:
        kind, text, _ = self.token
        hints = []
        if len(kind) == 1 or kind == "number":
            quote = "'" if len(text) == 1 else '"'
            hints.append(f"for the token, write {quote}{text}{quote} in quotes")
        elif kind == "prologue":
            hints.append("%{ ... %} belongs before the first %%")
        elif kind == "tag":
            hints.append("in a .y file, a symbol's name has no angle brackets")
        self.unexpected(what, *hints)

    def name(self, what: str) -> Name:
        token = self.expect("name", what)
        return Name(token.text, token.span)

    def symbol(self, what: str = "a symbol") -> Name:
        if not self.at_symbol:
            self.not_a_symbol(what)
        kind, text, span = self.advance()
        key = text if kind == "name" else literal_key(span)
        self.file.mentions.setdefault(key, span)
        return Name(key, span)

    def number(self, what: str) -> int:
        token = self.expect("number", what)
        if len(token.text) > MAX_DIGITS:
            fail(token.span, "this number is too large")
        return int(token.text, 16 if "x" in token.text.lower() else 10)

    def report(self, error: SpecError) -> None:
        """Log an error that reading can go on from, unless there are far too many."""
        self.log.absorb(error)
        self.errors += 1
        if self.errors >= MAX_ERRORS:
            give_up(self.log, self.token.span.source)

    def skip(self) -> None:
        """Pass over a token on the way to recovery from an error."""
        self.file.skipped.add(self.advance().text)
