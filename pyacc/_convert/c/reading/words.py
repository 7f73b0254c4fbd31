"""Splits C into words."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from lexyacc._text.source import Span

_WORD = re.compile(
    r"""(?P<blank>[ \t\f\v]+|\\\n)
      | (?P<newline>\n)
      | (?P<comment>/\*.*?(?:\*/|\Z)|//(?:\\\n|[^\n])*)
      | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
      | (?P<sigil>[$@])(?:<(?P<tag>[\w.]+)>)?(?P<symbol>\$|-?[0-9]+|\w+|\[[\w.-]+\])
      | \.?[0-9](?:[eEpP][-+]|[\w.])* | \w+
      | \.\.\. | <<= | >>= | -> | \+\+ | -- | << | >> | && | \|\| | \#\# | [-+*/%&|^<>=!]=
      | .""",
    re.VERBOSE | re.DOTALL,
)


class Comment(NamedTuple):
    text: str
    follows_code: bool  # on its line


class Reference(NamedTuple):
    """`$$`, `$<tag>1` or `@name`."""

    sigil: str
    tag: str | None
    symbol: str


@dataclass(slots=True)
class Word:
    text: str
    span: Span  # for a macro's expansion, that of its use
    comments: tuple[Comment, ...] = ()  # before it
    starts_line: bool = False
    constant: str = ""  # the name of the macro that is just this literal
    reference: Reference | None = None

    @property
    def is_name(self) -> bool:
        return self.text.isidentifier()


def split(span: Span) -> list[Word]:
    """The last word is empty, and holds the last comments."""
    words = []
    comments: list[Comment] = []
    starts_line = True
    for found in _WORD.finditer(span.source.text, span.start, span.end):
        if found["comment"]:
            comments.append(Comment(found[0], not starts_line))
        elif found["newline"]:
            starts_line = True
        elif not found["blank"]:
            place = span.source.span(*found.span())
            word = Word(found[0].replace("\\\n", ""), place, (*comments,), starts_line)
            if found["sigil"]:
                word.text = "yyreference"
                symbol = found["symbol"].strip("[]")
                word.reference = Reference(found["sigil"], found["tag"], symbol)
            words.append(word)
            comments, starts_line = [], False
    end = span.source.span(span.end, span.end)
    return [*words, Word("", end, (*comments,), True)]


def closing(words: list[Word], opening: int) -> int:
    """The index of the bracket that matches the one at `opening`, or the last index."""
    depth = 0
    for index in range(opening, len(words)):
        text = words[index].text
        depth += (text in ("(", "[", "{")) - (text in (")", "]", "}"))
        if depth <= 0:
            return index
    return len(words) - 1
