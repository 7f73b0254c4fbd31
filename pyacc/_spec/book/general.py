"""Grammars that have several symbols on the left of some rule."""

from lexyacc._text.diagnostics import Log
from pyacc._grammar.chomsky import Element, Production
from pyacc._spec.book.model import Book, Word


def general_productions(book: Book, log: Log) -> tuple[list[Production], str]:
    """The rules and the start symbol.

    In `a B -> a b` not every name on the left is a nonterminal: only those that have
    a rule of their own, begin with a capital or stand in angle brackets.
    """
    alone = {rule.left[0].text for rule in book.rules if len(rule.left) == 1}
    lefts = {word.text for rule in book.rules for word in rule.left}

    def element(word: Word) -> Element:
        text = word.text
        looks_so = text[0].isupper() or len(text) > 2 and text[0] == "<"
        named = word.kind == "capital" or text in alone or text in lefts and looks_so
        return Element(text, named and word.kind != "quoted")

    for left in dict.fromkeys(rule.left for rule in book.rules):
        if not any(element(word).is_nonterminal for word in left):
            log.error(
                left[0].span.to(left[-1].span),
                "a left side needs a nonterminal",
                "here a nonterminal has a rule of its own, or begins with a capital",
            )
    log.stop_on_errors()
    productions = [
        Production(tuple(map(element, rule.left)), tuple(map(element, rule.right)))
        for rule in book.rules
    ]
    named = [d.words[0].text for d in book.directives if d.name == "start" and d.words]
    first = next(e.name for e in productions[0].left if e.is_nonterminal)
    return productions, named[0] if named else first
