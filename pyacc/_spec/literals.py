"""Quoted tokens: '+', '\\n' and "<=", with the escapes of C."""

import re
import sys
import unicodedata

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from lexyacc._text.spelling import describe_character, pasted_hint

_ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})"
    r"|(?P<hex>x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(?P<letter>.))"
)
_LETTERS = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?", strict=True))
_SURROGATES = range(0xD800, 0xE000)
_LOOKALIKE_CATEGORIES = ("Pd", "Pi", "Pf", "Cf", "Zs")
_LOOKALIKES = "\N{MINUS SIGN}\N{ASTERISK OPERATOR}\N{DIVIDES}"


def unquote(span: Span) -> str:
    """The text that the literal at `span` stands for."""

    def meaning(escape: re.Match[str]) -> str:
        start = span.start + 1 + escape.start()
        place = span.source.span(start, start + len(escape[0]))
        if escape["letter"]:
            if escape["letter"] not in _LETTERS:
                fail(
                    place, f"unknown escape {escape[0]}", "a backslash is written \\\\"
                )
            return _LETTERS[escape["letter"]]
        number = int(escape["hex"][1:], 16) if escape["hex"] else int(escape[0][1:], 8)
        if number > sys.maxunicode or number in _SURROGATES:
            fail(place, f"{escape[0]} is not a character")
        return chr(number)

    return _ESCAPE.sub(meaning, span.text[1:-1])


def literal_key(span: Span) -> str:
    """One spelling for all the ways to write a token: its text in its quotes."""
    quote, text = span.text[0], unquote(span)
    if not text:
        fail(span, "a token cannot be empty", "for an empty rule, write %empty")
    if quote == "'" and len(text) > 1:
        fail(
            span,
            "single quotes hold one character",
            f'for a longer token, write "{span.text[1:-1]}"',
        )
    return quote + text + quote


def is_literal(key: str) -> bool:
    return key[0] in "'\""


def warn_if_pasted(span: Span, log: Log) -> None:
    """A dash, quote or blank that looks like the plain one. An alias in words may have it."""
    if span.text.isascii() or any(map(str.isalpha, span.text)):
        return
    for character in dict.fromkeys(span.text):
        is_lookalike = unicodedata.category(character) in _LOOKALIKE_CATEGORIES
        if (is_lookalike or character in _LOOKALIKES) and (
            hint := pasted_hint(character)
        ):
            log.warning(
                span,
                f"this token has the character {describe_character(character)}",
                hint,
                f"if it is meant, write it as {ascii(character)[1:-1]}",
                category="pasted",
            )
