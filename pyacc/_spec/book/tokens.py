"""Cuts book notation into tokens, which remember whether a blank came before them.

What makes one symbol depends on the whole file, so the tokens are small: a name, a
quoted string, an angle name or one other character.
"""

import re
import unicodedata
from collections.abc import Iterator

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log
from lexyacc._text.signs import plain_signs
from lexyacc._text.source import Source, Span

NAME = r"\w+'*"
MAX_NESTING = 200  # of the brackets of EBNF

_TOKEN = re.compile(
    r"""
      (?P<newline>\n)
    | (?P<blank>[^\S\n]+)
    | (?P<comment>(?<!\S)\#.*)
    | (?P<arrow>::=|(?<![-<=])-{1,2}>(?![>=])|→)
    | (?P<yields>(?<![<=>])=>(?!>)|[⇒⟹])
    | (?P<other_bars>(?<!\S)\|\|(?!\S))
    | (?P<bar>\|)
    | (?P<quoted>"{4}(?!")|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|"\\"|'\\'
        |[“„][^“”\n]*[”“]|‘[^’\n]*’|«[^«»\n]+»)
    | (?P<unclosed>["'“”„‘’])
    | (?P<angle>[<⟨〈]\w(?:[^<>⟨⟩〈〉|\n]{0,200}[^\s<>⟨⟩〈〉|=-])?[>⟩〉]'*)
    | (?P<keyword>%[a-z][a-z-]+\b)
    | (?P<name>\w+(?:(?!'[^\w\s'|]')['′″‴’])*)
    | (?P<other>.)
    """,
    re.VERBOSE,
)
_MAX_TRAILING_COMMENT = 1000
_MAX_ERRORS = 100
_LINE_COMMENT = re.compile(r"//\s.*|/\*.*")
_LOOKALIKES = str.maketrans(
    {"′": "'", "’": "'", "″": "''", "‴": "'''"}
    | dict.fromkeys("⟨〈", "<")
    | dict.fromkeys("⟩〉", ">")
)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u(?![dD][89a-fA-F])[0-9a-fA-F]{4}|.)")
ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'"}


@record(slots=True)
class Token:
    kind: str  # a group of _TOKEN; "helper" and "action" are what brackets become
    text: str  # without quotes, and with pasted characters made plain
    span: Span
    glued: bool  # no blank parts it from the token before

    def is_mark(self, marks: str) -> bool:
        return self.kind == "other" and self.text in marks


def read_lines(source: Source, log: Log, text: str = "") -> list[list[Token]]:
    """The tokens of each line that has any. Only a comment that ends one is kept.

    `text` is the source's, with plain signs, and blanks for what is not to be read.
    """
    lines: list[list[Token]] = [[]]
    for token in _tokens(source, text or plain_signs(source.text), log):
        if token.kind == "newline":
            lines.append([])
        elif token.kind != "comment" or lines[-1]:
            lines[-1].append(token)
    return [line for line in lines if line]


def _tokens(source: Source, plain: str, log: Log) -> Iterator[Token]:
    text, position, glued, begins_line = marks_as_letters(plain), 0, False, True
    while found := _TOKEN.match(text, position):
        kind = found.lastgroup or ""
        if len(log.diagnostics) > _MAX_ERRORS:
            log.stop_on_errors()
        if comment_end := _comment_end(source, position, begins_line, log):
            position, glued = comment_end, False
            continue
        span, position = source.span(*found.span()), found.end()
        if kind == "blank":
            glued = False
        elif kind == "unclosed":
            _report_unclosed(span, log)
        elif kind == "other" and unicodedata.category(found[0]) in ("Cc", "Cf", "Cs"):
            log.error(span, f"invisible character U+{ord(found[0]):04X}; delete it")
        elif kind == "other" and unicodedata.category(found[0]) == "Co":
            log.error(span, f"U+{ord(found[0]):04X} is a sign of some font; retype it")
        else:
            yield _token(kind, plain[span.start : span.end], span, glued)
            begins_line = kind == "newline"
            glued = not begins_line


def is_combining(character: str) -> bool:
    return unicodedata.category(character)[0] == "M"


def marks_as_letters(text: str) -> str:
    """For matching only: an accent or a vowel sign is part of its word, but not of \\w."""
    marks = filter(is_combining, set(text))
    return text.translate(dict.fromkeys(map(ord, marks), "ª"))


def _comment_end(source: Source, start: int, begins_line: bool, log: Log) -> int:
    """Comments of other languages, where they cannot be terminals; 0 if none is here."""
    text = source.text
    if text.startswith(("(* ", "(*\n", "/* ", "/*\n"), start):
        closer = "*)" if text[start] == "(" else "*/"
        line = text[start : start + _MAX_TRAILING_COMMENT].partition("\n")[0]
        end = text.find(closer, start + 2, None if begins_line else start + len(line))
        if end >= 0:
            return end + 2
        if begins_line:
            log.error(source.span(start, start + 2), f"this comment has no {closer}")
            return len(text) - 1
    found = _LINE_COMMENT.match(text, start) if begins_line else None
    return found.end() if found else 0


def _token(kind: str, text: str, span: Span, glued: bool) -> Token:
    if kind == "quoted":
        text = '"' if span.text == '"' * 4 else _ESCAPE.sub(_unescape, span.text[1:-1])
    else:
        text = " ".join(text.translate(_LOOKALIKES).split())
    return Token("other" if kind == "other_bars" else kind, text, span, glued)


def _unescape(found: re.Match[str]) -> str:
    if len(found[1]) > 1:
        return chr(int(found[1][1:], 16))
    return ESCAPES.get(found[1], found[0])


def _report_unclosed(span: Span, log: Log) -> None:
    quoted = f"'{span.text}'" if span.text == '"' else f'"{span.text}"'
    log.error(
        span,
        "this quote is not closed on its line",
        f"for the character itself as a terminal, write {quoted}",
    )


def chunks(tokens: list[Token]) -> list[list[Token]]:
    """The runs of tokens that no blank parts."""
    runs: list[list[Token]] = []
    for token in tokens:
        if token.glued and runs:
            runs[-1].append(token)
        else:
            runs.append([token])
    return runs


def span_of(tokens: list[Token]) -> Span:
    return tokens[0].span.to(tokens[-1].span)


def text_of(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)
