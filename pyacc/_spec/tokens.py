"""Splits a .y file into tokens. A block of code is one token, whatever its language."""

import re
from typing import NamedTuple

from lexyacc._code.braces import closing_brace
from lexyacc._code.regions import regions
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import describe_character, pasted_hint

# Past this, the file is not a grammar and more messages would not help.
MAX_LEXICAL_ERRORS = 20

# Python's \w leaves out the combining marks that some scripts spell words with.
LETTER = r"[\w\u0300-\u036f\u0900-\u0eff]"
NAME = rf"(?:[^\W\d]|\.)(?>{LETTER}|\.|-(?!>))*+"
_TOKEN = re.compile(
    rf"""(?>[ \t\n\f\v]+|//[^\n]*|\#[^\n]*|/\*.*?\*/)*+
    (?: _\(\s*(?P<translated>"(?>[^"\\\n]|\\[^\n])*+")\s*\)
      | (?P<name>{NAME})
      | (?P<arrow>->|→|::=|:=)
      | (?P<mark>[:;|(),?*+=]|%%)
      | (?P<literal>'(?>[^'\\\n]|\\[^\n])*+'|"(?>[^"\\\n]|\\[^\n])*+")
      | (?P<number>0[xX][0-9a-fA-F]+|[0-9]+)
      | (?P<directive>%[^\W\d][\w-]*)
      | (?P<label>\[\s*{NAME}\s*\])
      | (?P<code>(?:%\?\s*)?\{{)
      | (?P<prologue>%\{{)
      | (?P<tag><)
      | (?P<end>\Z)
      | (?P<other>.) )""",
    re.VERBOSE | re.DOTALL,
)
_WHOLE = frozenset(("name", "literal", "number", "directive", "label"))
_PRIMES = re.compile(r"(?!'[^'\n]'|'\\)'++(?![^\s:;|)])")
_IN_TAG = re.compile(r"->|[<>\n]")
_IN_FOREIGN_PROLOGUE = re.compile(
    r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?>[^"\\\n]|\\.)*+"|'(?>[^'\\\n]|\\.)*+'|%\}""",
    re.DOTALL,
)
_NEXT_PART = re.compile(rf"\n(?=[ \t]*[|;]|%|{NAME}\s*:)|\Z")
_PASTED_LITERAL = re.compile(r"[‘’‚‛“”„«′″´`][^\n]{1,40}?[‘’“”»′″´`'\"]")


class Token(NamedTuple):
    """`kind` is a mark such as ":" itself, a group of _TOKEN, "epilogue" or "bad".

    A bad token stands for text whose error has been reported.
    """

    kind: str
    text: str
    span: Span


def tokenize(source: Source, log: Log, *, foreign: bool = False) -> list[Token]:
    """The last token is always "end". With `foreign`, code is C, C++ or Java."""
    return _Tokenizer(source, log, foreign).run()


class _Tokenizer:
    def __init__(self, source: Source, log: Log, foreign: bool) -> None:
        self.source = source
        self.text = source.text
        self.log = log
        self.foreign = foreign
        self.tokens: list[Token] = []
        self.errors = 0
        self.primed: set[str] = set()

    def run(self) -> list[Token]:
        source, text, tokens = self.source, self.text, self.tokens
        position = sections = 0
        while (found := _TOKEN.match(text, position)) and found.lastgroup != "end":
            kind = found.lastgroup or "other"
            start, position = found.start(kind), found.end()
            word = found[kind]
            if kind == "name" and text.startswith("'", position):
                position = self._name_before_quote(start, position)
            elif kind in _WHOLE or kind == "mark":
                kind = word if kind == "mark" else kind
                tokens.append(Token(kind, word, Span(source, start, position)))
            else:
                position = self._unusual(kind, start, found.end(kind), position)
            if kind == "%%" and (sections := sections + 1) == 2:
                tokens[-1] = Token("epilogue", "", source.span(position, len(text)))
                break
        last = len(text.rstrip())
        tokens.append(Token("end", "", source.span(last)))
        return tokens

    def _add(self, kind: str, start: int, end: int) -> int:
        span = self.source.span(start, end)
        self.tokens.append(Token(kind, span.text, span))
        return end

    def _name_before_quote(self, start: int, end: int) -> int:
        """The quote opens a token in `e'+'e`, and is a prime in `E' : '+' T E'`."""
        primes = _PRIMES.match(self.text, end)
        if not primes:
            return self._add("name", start, end)
        span = self.source.span(start, primes.end())
        if span.text not in self.primed:
            self.primed.add(span.text)
            self._complain(
                span,
                "a name cannot have a prime in a .y file",
                f"write {self.text[start:end]}{len(primes[0])}, "
                "or use book notation: a file without %%",
            )
        return self._add("name", start, primes.end())

    def _unusual(self, kind: str, start: int, end: int, after: int) -> int:
        """Add the token that begins at `start`, and say where to go on."""
        if kind == "translated":
            self._add("literal", start, end)
            return after
        if kind == "arrow":
            if self.text[start] != ":" and not self._follows_head():
                return self._add("->", start, end)
            span = self.source.span(start, end)
            self._complain(span, f"write ':' after a rule's name, not '{span.text}'")
            return self._add(":", start, end)
        if kind == "other":
            return self._add("bad", start, self._stray(start))
        try:
            if kind == "code":
                if self.text.startswith("%?", start):
                    self._add("%?", start, start + 2)
                closing = closing_brace(self.source, end - 1, self.foreign)
                return self._add(kind, end - 1, closing + 1)
            if kind == "prologue":
                return self._add(kind, start, self._prologue_end(start))
            return self._add(kind, start, self._tag_end(start))
        except SpecError as error:
            return self._add("bad", start, self._unclosed(error, start, end))

    def _follows_head(self) -> bool:
        """Whether an arrow is meant as in a book, `E -> T`, and not as `-> Class`."""
        *_, before, name = [None, None, *self.tokens[-2:]]
        if name is None or name.kind != "name":
            return False
        if before is None or before.kind in (";", "%%"):
            return True
        return name.span.column == 1 and before.kind not in (":", "|", "(")

    def _unclosed(self, error: SpecError, start: int, end: int) -> int:
        """Report a block that has no end, and guess where it was meant to have one."""
        found = _NEXT_PART.search(self.text, end)
        resume = self.source.span(found.start() if found else end)
        if (error.diagnostics[0].line or 0) > resume.line:
            # The search for its end ran on, and met something that is not Python.
            self._complain(self.source.span(start), "this action's '{' is never closed")
        else:
            self.log.absorb(error)
            self._count_error()
        return resume.start

    def _prologue_end(self, start: int) -> int:
        if self.foreign:
            for found in _IN_FOREIGN_PROLOGUE.finditer(self.text, start + 2):
                if found[0] == "%}":
                    return found.end()
        else:
            for kind, first, last in regions(self.text, start + 2):
                if kind == "comment" and self.text[first:last].rstrip().endswith("%}"):
                    return self.text.rindex("%}", first, last) + 2
                if kind == "code" and (at := self.text.find("%}", first, last)) >= 0:
                    return at + 2
        fail(self.source.span(start, start + 2), "this %{ is never closed by %}")

    def _tag_end(self, start: int) -> int:
        depth = 0
        for found in _IN_TAG.finditer(self.text, start):
            if found[0] == "\n":
                break
            depth += {"<": 1, ">": -1, "->": 0}[found[0]]
            if not depth:
                return found.end()
        fail(
            self.source.span(start),
            "this '<' starts a type tag that is never closed",
            "for the token, write '<' in quotes",
        )

    def _stray(self, start: int) -> int:
        """Report the character at `start`, and say where the bad text ends."""
        text, span = self.text, self.source.span(start)
        character = text[start]
        if character in "'\"":
            hints = ["a backslash is written '\\\\'"] * (text[start + 1] == "\\")
            self._complain(span, f"this {character} is never closed", *hints)
            return text.index("\n", start)
        if text.startswith("/*", start):
            self._complain(span, "this comment is never closed by */")
            return len(text)
        if text.startswith("%}", start):
            self._complain(span, "this %} closes no %{")
            return start + 2
        message = f"unexpected character {describe_character(character)}"
        self._complain(span, message, *_advice(character))
        quoted = _PASTED_LITERAL.match(text, start)
        return quoted.end() if quoted else start + 1

    def _complain(self, span: Span, message: str, *notes: str) -> None:
        self.log.error(span, message, *notes)
        self._count_error()

    def _count_error(self) -> None:
        self.errors += 1
        if self.errors == MAX_LEXICAL_ERRORS:
            give_up(self.log, self.source)


def give_up(log: Log, source: Source) -> None:
    log.note(source.name, "too many errors: the rest was not read")
    log.stop_on_errors()


def _advice(character: str) -> list[str]:
    if hint := pasted_hint(character):
        return [hint]
    if character in "[]":
        return [
            "brackets name a symbol, as in expr[left]; "
            f"write (a b)? for an optional part, or '{character}' for the token"
        ]
    if character == "}":
        return ["it closes no action; for the token, write '}' in quotes"]
    if character.isascii() and character.isprintable():
        return [f"for the token, write {character!r} in quotes"]
    return []
