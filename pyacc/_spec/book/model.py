"""A grammar in book notation as it was typed, before its symbols have numbers."""

from typing import Literal

from lexyacc._base.record import record
from lexyacc._text.source import Span

# A capital is a name in a grammar of single letters that is a nonterminal even if it
# has no rule. A bare word is a nonterminal only if it stands on a left side.
WordKind = Literal["bare", "capital", "quoted", "error", "action"]


@record(slots=True)
class Word:
    text: str  # without quotes
    span: Span
    kind: WordKind = "bare"
    index: str = ""  # the 2 of A.2, in a translation scheme


@record(slots=True)
class BookRule:
    left: tuple[Word, ...]
    right: tuple[Word, ...]
    span: Span
    output: tuple[Word, ...] | None = None  # what follows =>
    prec: Word | None = None
    is_helper: bool = False  # stands for brackets of EBNF


@record(slots=True)
class Directive:
    name: str  # without the %
    span: Span
    words: tuple[Word, ...]


@record
class Book:
    rules: tuple[BookRule, ...]
    directives: tuple[Directive, ...]
