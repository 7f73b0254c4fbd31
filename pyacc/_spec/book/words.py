"""Which characters make one symbol: words between blanks, or single letters."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import groupby

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log
from pyacc._spec.book.arrows import Group
from pyacc._spec.book.model import Word, WordKind
from pyacc._spec.book.tokens import (
    NAME,
    Token,
    chunks,
    is_combining,
    marks_as_letters,
    span_of,
    text_of,
)

EMPTY_WORDS = ("ε", "eps", "%empty")
# These are terminals too, as in the lambda calculus, so they mean ε only when alone.
EMPTY_WHEN_ALONE = (
    "λ",
    "Λ",
    "epsilon",
    "Epsilon",
    "EPSILON",
    "<empty>",
    "<пусто>",
)
EBNF_HINT = 'EBNF is written with = and a dot: A = "a" {B} [C].'
_QUOTES_JOIN = "quotes would make it one terminal"
_WHOLE = ("quoted", "helper", "action")  # one symbol each, whatever they hold
_WORD = re.compile(r"[^\W\dA-ZА-ЯЁ]{3}")
_SEPARATE = "()[]{},;"
_COMPOUND = re.compile(rf"[@#%\\$]?{NAME}(?:[-.]{NAME})*")
_LETTER = re.compile(r"[^\W\d_](?:_[^\W_])?[\d₀-ₜ¹²³']*")
_AFFIXES = re.compile(r"(?:_\d)?[₀-ₜ']*")
_INDEX = re.compile(r"\.(\d+)")


def is_capital(text: str) -> bool:
    """One capital letter, with any primes and digits."""
    return text[:1].isupper() and bool(_LETTER.fullmatch(text))


def is_run_of_letters(text: str, capitals: Collection[str]) -> bool:
    """Such as `aB`, where B is a nonterminal."""
    inside = set(filter(str.isupper, text))
    return (
        len(text) > 1
        and not is_capital(text)
        and bool(inside)
        and all(c in capitals for c in inside)
    )


def why_single_letters(groups: list[Group], declared: set[str]) -> str | None:
    """None if symbols are words between blanks."""
    sides = [group.left for group in groups if group.left[0].kind != "helper"]
    rights = [a.right for group in groups for a in group.alternatives]
    outputs = [a.output or [] for group in groups for a in group.alternatives]
    lefts = [text_of(side) for side in sides]
    if all(len(chunks(tokens)) < 2 for tokens in (*sides, *rights, *outputs)):
        plain = {
            text_of([t for t in right if t.kind not in _WHOLE]) for right in rights
        }
        is_letters = names_read_as_letters(lefts, plain)
        return "no alternative has a space" if is_letters else None
    if not all(map(is_capital, lefts)):
        return None
    capitals, known = {left[0] for left in lefts}, {*declared, *EMPTY_WORDS}
    runs = []
    for right in rights:
        for at, token in enumerate(right):
            text = token.text
            if token.kind != "name" or text in known or is_capital(text):
                continue
            # Such as TR in +TR, though T has no rule yet.
            is_pair = len(text) == 2 and text.isupper() and capitals & {*text}
            if is_run_of_letters(text, capitals) or (is_pair and at and token.glued):
                runs.append(text)
                if _WORD.search(text):
                    return None
            elif len(text.rstrip("'")) > 1 and not is_pair:
                return None
    return f"{runs[0]} has no rule, but holds a nonterminal" if runs else None


def names_read_as_letters(lefts: list[str], rights: set[str]) -> bool:
    long = {left for left in lefts if not is_capital(left)}
    return not long or _has_context(lefts, long, rights)


def _has_context(lefts: list[str], long: set[str], rights: set[str]) -> bool:
    """Is `CB -> BC` a rule with two symbols on its left, and not one for a name CB?"""
    capitals = {left: set(filter(str.isupper, left)) for left in long}
    if lefts[0] in long or not all(capitals.values()) or "<" in "".join(long):
        return False
    used = set("".join(rights))
    return all(letters <= used for letters in capitals.values()) and (
        not long <= rights
        or all(set(lefts) >= letters for letters in capitals.values())
        or all(left[0].islower() and left[1].isupper() for left in long)
    )


@record
class Splitter:
    names: frozenset[str]  # left sides, and what directives declare: each is one symbol
    single_letters: bool
    indexed: bool  # A.1 is an occurrence of A
    log: Log

    @cached_property
    def _lengths(self) -> set[int]:
        return set(map(len, self.names))

    @cached_property
    def _capitals(self) -> frozenset[str]:
        return self.names if all(map(is_capital, self.names)) else frozenset()

    def words(self, tokens: list[Token]) -> tuple[Word, ...]:
        runs = chunks(tokens)
        if len(runs) == 1 and self._is_empty(runs[0]):
            return ()
        split = self._letters if self.single_letters else self._spaced
        words = (w for run in runs for word in split(run) for w in self._apart(word))
        return tuple(word for word in words if not self._vanishes(word))

    def _apart(self, word: Word) -> list[Word]:
        """Among spaced words, TE' is two if T and E' have rules."""
        if word.kind == "bare" and word.text not in self.names and word.text.isupper():
            parts = [*self._letters_of([Token("name", word.text, word.span, False)])]
            if all(w.kind == "capital" and w.text in self._capitals for w in parts):
                reading = " ".join(part.text for part in parts)
                self.log.note(word.span, f"read as {reading}; {_QUOTES_JOIN}")
                return parts
        return [word]

    def _is_empty(self, run: list[Token]) -> bool:
        text = text_of(run)
        plain = all(token.kind != "quoted" for token in run)
        words = *EMPTY_WORDS, *EMPTY_WHEN_ALONE, *["lambda"] * self.single_letters
        return plain and text in words and text not in self.names

    def _vanishes(self, word: Word) -> bool:
        if word.kind == "quoted":
            return not word.text
        return word.text in EMPTY_WORDS and word.text not in self.names

    def _letters(self, run: list[Token]) -> Iterator[Word]:
        for whole, group in groupby(run, lambda t: t.kind in (*_WHOLE, "keyword")):
            tokens = list(group)
            if not whole:
                yield from self._letters_of(tokens)
                continue
            for token in tokens:
                known = token.kind in _WHOLE or token.text in ("%empty", "%error")
                yield from [word_of([token])] if known else self._letters_of([token])

    def _letters_of(self, tokens: list[Token]) -> Iterator[Word]:
        text, span, start = text_of(tokens), span_of(tokens), 0
        while start < len(text):
            name = self._letter_at(text, start)
            end = start + len(name)
            index = (
                _INDEX.match(text, end) if self.indexed and name in self.names else None
            )
            # In A.10 the 0 is a terminal: letters are single, and so are indices.
            end += 2 if index else 0
            first = min(span.start + start, span.end - 1)
            place = span.source.span(first, min(span.start + end, span.end))
            kind: WordKind = "capital" if is_capital(name) else "bare"
            if name != " ":
                yield Word(name, place, kind, index[1][0] if index else "")
            start = end

    def _letter_at(self, text: str, start: int) -> str:
        known = self.names.intersection(text[start : start + n] for n in self._lengths)
        end = start + 1
        while end < len(text) and is_combining(text[end]):
            end += 1
        if text[start].isalpha() and (affixes := _AFFIXES.match(text, end)):
            end = affixes.end()
        return max([text[start:end], *known], key=len)

    def _spaced(self, run: list[Token]) -> Iterator[Word]:
        if whole := self._whole(run):
            yield whole
            return
        pieces = list(self._pieces(run))
        yield from pieces
        if len(pieces) < 2 or not any(map(_belong_together, run, run[1:])):
            return
        reading = "read as " + " ".join(piece.span.text for piece in pieces)
        if len(pieces) == 2 and run[-1].is_mark("*+?"):
            self.log.warning(
                span_of(run),
                f"{reading}: in a rule with an arrow, {run[-1].text} is a terminal",
                EBNF_HINT,
                category="notation",
            )
        else:
            self.log.note(span_of(run), f"{reading}; {_QUOTES_JOIN}")

    def _whole(self, run: list[Token]) -> Word | None:
        text = text_of(run)
        if len(run) == 1 and run[0].kind == "angle" and text not in self.names:
            inner = text[1:-1]
            return Word(inner if inner in self.names else text, run[0].span)
        if len(run) == 1:
            return word_of(run)
        if any(token.kind in _WHOLE for token in run):
            return None
        if text in self.names or len(set(text)) == 1 and text[0] not in "()":
            return word_of(run)
        name, _, index = text.rpartition(".")
        if self.indexed and index.isdecimal() and name:
            return Word(name, span_of(run), index=index)
        if all(token.kind == "other" for token in run):
            return None if set(text) <= set(_SEPARATE) else word_of(run)
        if _COMPOUND.fullmatch(marks_as_letters(text)) and (
            not any(token.text in self.names for token in run)
            or all(len(token.text) > 1 for token in run if token.kind == "name")
            and "-" in text
        ):
            return word_of(run)
        return None

    def _pieces(self, run: list[Token]) -> Iterator[Word]:
        """`(E)` and `E+T` among spaced words, cut at brackets and at each name."""
        parts: list[list[Token]] = []
        for token in run:
            if parts and _belong_together(parts[-1][-1], token):
                parts[-1].append(token)
            else:
                parts.append([token])
        for part in parts:
            word = (len(part) < len(run) and self._whole(part)) or None
            if part[0].kind == "angle" and part[0].text not in self.names:
                yield from self._angle_pieces(part[0])
            elif word:
                yield word
            else:
                for _, same in groupby(part, lambda t: t.kind == "other" or id(t)):
                    yield word_of(list(same))

    def _angle_pieces(self, token: Token) -> Iterator[Word]:
        """In `list<T>` the brackets are terminals if T is a nonterminal."""
        inner, span = token.text[1:-1], token.span
        if inner not in self.names:
            yield word_of([token])
            return
        yield Word("<", replace(span, end=span.start + 1))
        yield Word(inner, replace(span, start=span.start + 1, end=span.end - 1))
        yield Word(">", replace(span, start=span.end - 1))


def _belong_together(*tokens: Token) -> bool:
    return not any(t.kind in (*_WHOLE, "angle") or t.is_mark(_SEPARATE) for t in tokens)


def word_of(tokens: list[Token]) -> Word:
    text = text_of(tokens)
    if tokens[0].kind == "quoted":
        return Word(text, span_of(tokens), "quoted")
    if tokens[0].kind == "action":
        return Word(text, span_of(tokens), "action")
    return Word(text, span_of(tokens), "error" if text == "%error" else "bare")
