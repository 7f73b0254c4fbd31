"""What G = (T, N, P, S) above the rules declares."""

from collections.abc import Collection
from dataclasses import replace

from lexyacc._text.diagnostics import Log
from lexyacc._text.pasted import Pasted
from lexyacc._text.signs import LIKE_EMPTY
from lexyacc._text.source import Span
from pyacc._spec.book.model import Book, Directive, Word
from pyacc._spec.book.tokens import read_lines, text_of

_GAPS = ("...", "…", "..")


def _word(pasted: Pasted, span: Span) -> Word:
    text = pasted.text_at(span)
    lines = read_lines(replace(span.source, text=f"{text}\n"), Log())
    return Word(text_of(lines[0]) if lines else text, span)


def header_directives(
    pasted: Pasted, lefts: Collection[str], log: Log
) -> list[Directive]:
    """Books differ in the order of the sets: the one with no left side has terminals."""
    sets = [[_word(pasted, each) for each in elements] for elements in pasted.sets]
    directives = [
        Directive(
            "token", words[0].span, tuple(w for w in words if w.text not in _GAPS)
        )
        for words in sets
        if words and not any(word.text in lefts for word in words)
    ]
    starts = [_word(pasted, each) for each in pasted.starts]
    if start := next((word for word in starts if word.text in lefts), None):
        directives.append(Directive("start", start.span, (start,)))
    elif len(starts) in (1, 2) and all(len(left) < 3 for left in lefts):
        message = f"{starts[0].text} has no rule, so the first rule's left side starts"
        log.warning(starts[0].span, message, category="notation")
    return directives


def with_header(book: Book, pasted: Pasted, log: Log) -> Book:
    """A declared nonterminal is one even with no rule; an undeclared symbol is a slip."""
    sets = [{_word(pasted, each).text for each in elements} for elements in pasted.sets]
    lefts = {word.text for rule in book.rules for word in rule.left}
    nonterminals = {name for names in sets if names & lefts for name in names}
    declared = lefts.union(*sets)
    is_complete = len(sets) > 1 and declared.isdisjoint(_GAPS)
    empty = LIKE_EMPTY - declared if is_complete else frozenset()
    for word in (word for rule in book.rules for word in rule.right):
        if is_complete and word.text not in declared:
            declared.add(word.text)
            message = f"{word.text} is in neither set of the grammar's definition"
            if word.text in empty:
                log.note(word.span, f"{message}, so it is read as ε")
            else:
                log.warning(word.span, message, category="notation")

    def as_declared(word: Word) -> Word:
        is_named = word.kind == "bare" and word.text in nonterminals
        return replace(word, kind="capital") if is_named else word

    rules = (
        replace(r, right=tuple(as_declared(w) for w in r.right if w.text not in empty))
        for r in book.rules
    )
    return replace(book, rules=tuple(rules))
