"""PLY's lexer object. Programs read and write its `lex` attributes, so they are PLY's."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, Self

from pyacc.ply._engine import compiled

# By the number of a group: the rule's function, and its token type or None to drop it.
Outcomes = list[Any]
Master = tuple[re.Pattern[str], Outcomes]


class LexError(Exception):
    """No rule matches. `text` is the rest of the input."""

    def __init__(self, message: str, s: str) -> None:
        self.args = (message,)
        self.text = s

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self.args, self.text)


class LexToken:
    type: Any
    value: Any
    lineno: int
    lexpos: int
    lexer: Any

    def __str__(self) -> str:
        return f"LexToken({self.type},{self.value!r},{self.lineno:d},{self.lexpos:d})"

    def __repr__(self) -> str:
        return str(self)


class Lexer:
    __slots__ = (
        *("lexdata", "lexpos", "lexlen", "lineno", "lexre", "lexignore", "lexoptimize"),
        *("lextokens_all", "_lexmatch", "__dict__", "__weakref__"),
    )

    # The engine seldom needs `re`, so it leaves the pattern, the text and the place.
    _lexmatch: Any

    def __init__(self) -> None:
        self.lexdata: Any = None
        self.lexpos = 0
        self.lexlen = 0
        self.lineno = 1
        self.lexre: Any = None
        self.lexignore = ""
        self.lexliterals = ""
        self.lexretext: list[str] | None = None
        self.lexerrorf: Callable[[LexToken], Any] | None = None
        self.lexeoff: Callable[[LexToken], Any] | None = None
        self.lexstate = "INITIAL"
        self.lexstatestack: list[str] = []
        self.lexstateinfo: dict[str, str] | None = None
        self.lexstatere: dict[str, list[Master]] = {}
        self.lexstateretext: dict[str, list[str]] = {}
        self.lexstaterenames: dict[str, list[list[str | None]]] = {}
        self.lexstateignore: dict[str, str] = {}
        self.lexstateerrorf: dict[str, Any] = {}
        self.lexstateeoff: dict[str, Any] = {}
        self.lexreflags = 0
        self.lextokens: set[str] | None = None
        self.lextokens_all: set[str] = set()
        self.lexmodule: object = None
        self.lexoptimize: object = False

    @property
    def lexmatch(self) -> Any:
        """The match of the last rule that had a function."""
        if type(self._lexmatch) is tuple:
            regex, text, at = self._lexmatch
            self._lexmatch = regex.match(text, at)
        return self._lexmatch

    @lexmatch.setter
    def lexmatch(self, match: Any) -> None:
        self._lexmatch = match

    def clone(self, object: object = None) -> Self:
        """A copy. With `object`, its rules are that object's methods of the same names."""
        from copy import copy

        twin = copy(self)
        if not object:
            return twin

        def moved(function: Any) -> Any:
            return function and getattr(object, function.__name__)

        twin.lexstatere = {
            state: [
                (regex, [each and (moved(each[0]), each[1]) for each in outcomes])
                for regex, outcomes in masters
            ]
            for state, masters in self.lexstatere.items()
        }
        twin.lexstateerrorf = {s: moved(f) for s, f in self.lexstateerrorf.items()}
        twin.lexstateeoff = {s: moved(f) for s, f in self.lexstateeoff.items()}
        twin.lexmodule = object
        twin.begin(twin.lexstate)
        return twin

    def input(self, s: str) -> None:
        if not isinstance(s[:1], str | bytes):
            raise ValueError("Expected a string")
        self.lexdata = s
        self.lexpos = 0
        self.lexlen = len(s)

    def begin(self, state: str) -> None:
        if state not in self.lexstatere:
            raise ValueError("Undefined state")
        self.lexre = self.lexstatere[state]
        self.lexretext = self.lexstateretext[state]
        self.lexignore = self.lexstateignore.get(state, "")
        self.lexerrorf = self.lexstateerrorf.get(state)
        self.lexeoff = self.lexstateeoff.get(state)
        self.lexstate = state

    def push_state(self, state: str) -> None:
        self.lexstatestack.append(self.lexstate)
        self.begin(state)

    def pop_state(self) -> None:
        self.begin(self.lexstatestack.pop())

    def current_state(self) -> str:
        return self.lexstate

    def skip(self, n: int) -> None:
        self.lexpos += n

    def _lexscan(self) -> Any:
        """The next token, or None at the end of the input."""
        text, ignored = self.lexdata, self.lexignore
        at, end = self.lexpos, self.lexlen
        while at < end:
            if text[at] in ignored:
                at += 1
                continue
            for master in self.lexre:
                if match := master[0].match(text, at):
                    break
            else:
                if token := self._lexunmatched(text, at):
                    return token
                at = self.lexpos
                continue
            function, kind = master[1][match.lastindex]
            if function is None and not kind:
                at = match.end()
                continue
            token = LexToken()
            token.value = match[0]
            token.lineno = self.lineno
            token.lexpos = at
            token.type = kind
            self.lexpos = at = match.end()
            if function is None:
                return token
            token.lexer = self
            self._lexmatch = match
            if token := function(token):
                if self.lexoptimize or token.type in self.lextokens_all:
                    return token
                raise self._lexunknown(function, token, text[at:])
            at, ignored = self.lexpos, self.lexignore
        return self._lexend(at)

    token = _lexscan
    if compiled:
        token = compiled.token

    def _lextoken(self, kind: str, value: str, at: int) -> LexToken:
        token = LexToken()
        token.value = value
        token.lineno = self.lineno
        token.lexpos = at
        token.type = kind
        return token

    def _lexunmatched(self, text: str, at: int) -> Any:
        """A literal, or what the error rule gives."""
        character = text[at]
        if character in self.lexliterals:
            self.lexpos = at + 1
            return self._lextoken(character, character, at)
        self.lexpos = at
        if not self.lexerrorf:
            raise LexError(f"Illegal character '{character}' at index {at}", text[at:])
        token = self._lextoken("error", self.lexdata[at:], at)
        token.lexer = self
        given = self.lexerrorf(token)
        if self.lexpos == at:
            message = f"Scanning error. Illegal character '{character}'"
            raise LexError(message, text[at:])
        return given

    def _lexunknown(self, function: Any, token: LexToken, rest: str) -> LexError:
        code = function.__code__
        rule = f"{code.co_filename}:{code.co_firstlineno}: Rule '{function.__name__}'"
        return LexError(f"{rule} returned an unknown token type '{token.type}'", rest)

    def _lexend(self, at: int) -> Any:
        if self.lexeoff:
            token = self._lextoken("eof", "", at)
            token.lexer = self
            self.lexpos = at
            return self.lexeoff(token)
        self.lexpos = at + 1
        if self.lexdata is None:
            raise RuntimeError("No input string given with input()")
        return None

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Any:
        token = self.token()
        if token is None:
            raise StopIteration
        return token

    next = __next__
