"""Grammars in book notation, and their languages worked out by brute force."""

from lexyacc._diagnostics import Log
from lexyacc._source import Source
from pyacc._spec.reader import read_grammar


def read_text(text, log=None):
    return read_grammar(Source.from_text(text, "test.g"), log or Log())


def as_book(random_grammar):
    lines = [f"{r.lhs} -> {' '.join(r.rhs)} ε" for r in random_grammar.rules]
    return "\n".join(lines)


def rules_of(grammar):
    """{"S": ["a S", "ε"]}, in the grammar's own order."""
    rules = {}
    for rule in grammar.rules[len(grammar.starts) :]:
        right = " ".join(map(grammar.name, rule.rhs)) or "ε"
        rules.setdefault(grammar.name(rule.lhs), []).append(right)
    return rules


def languages(grammar, length):
    """For each symbol, all the strings of token types up to a length that it derives."""
    found = [set() for _ in grammar.symbols]
    for terminal in grammar.terminals:
        found[terminal] = {grammar.symbols[terminal].types[:1] or ("%error",)}
    while True:
        size = sum(map(len, found))
        for rule in grammar.rules[len(grammar.starts) :]:
            strings = {()}
            for symbol in rule.rhs:
                strings = {
                    head + tail
                    for head in strings
                    for tail in found[symbol]
                    if len(head) + len(tail) <= length
                }
            found[rule.lhs] |= strings
        if size == sum(map(len, found)):
            return found


def language(grammar, length):
    return languages(grammar, length)[grammar.starts[0].symbol]
