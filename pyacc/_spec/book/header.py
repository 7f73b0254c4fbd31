"""What G = (T, N, P, S) above the rules declares."""

from collections.abc import Collection
from dataclasses import replace

from lexyacc._text.diagnostics import Log
from lexyacc._text.pasted import Pasted
from lexyacc._text.source import Span
from pyacc._spec.book.model import Book, Directive, Word
from pyacc._spec.book.tokens import read_lines, text_of

_GAPS = ("...", "…", "..")


def _word(span: Span) -> Word:
    lines = read_lines(replace(span.source, text=f"{span.text}\n"), Log())
    return Word(text_of(lines[0]) if lines else span.text, span)


def header_directives(pasted: Pasted, lefts: Collection[str]) -> list[Directive]:
    """Books differ in the order of the sets: the one with no left side has terminals."""
    sets = [[*map(_word, elements)] for elements in pasted.sets]
    directives = [
        Directive(
            "token", words[0].span, tuple(w for w in words if w.text not in _GAPS)
        )
        for words in sets
        if words and not any(word.text in lefts for word in words)
    ]
    if pasted.start and (start := _word(pasted.start)).text in lefts:
        directives.append(Directive("start", start.span, (start,)))
    return directives


def with_header(book: Book, pasted: Pasted, log: Log) -> Book:
    """A declared nonterminal is one even with no rule; an undeclared symbol is a slip."""
    sets = [{_word(each).text for each in elements} for elements in pasted.sets]
    lefts = {word.text for rule in book.rules for word in rule.left}
    nonterminals = {name for names in sets if names & lefts for name in names}
    declared = lefts.union(*sets)
    is_complete = len(sets) > 1 and declared.isdisjoint(_GAPS)
    for word in (word for rule in book.rules for word in rule.right):
        if is_complete and word.text not in declared:
            declared.add(word.text)
            message = f"{word.text} is in neither set of the grammar's definition"
            log.warning(word.span, message, category="notation")

    def as_declared(word: Word) -> Word:
        is_named = word.kind == "bare" and word.text in nonterminals
        return replace(word, kind="capital") if is_named else word

    rules = (replace(r, right=tuple(map(as_declared, r.right))) for r in book.rules)
    return replace(book, rules=tuple(rules))
