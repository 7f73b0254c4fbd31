"""What a random grammar derives, found with no parser at all."""

from functools import cache
from itertools import product
from math import inf


def _cuts(rhs, start, end, derives):
    """Each way to share a stretch among some symbols, as (symbol, start, end)."""
    if not rhs:
        yield from [()] * (start == end)
        return
    for middle in range(start, end + 1):
        if derives(head := (rhs[0], start, middle)):
            yield from ((head, *rest) for rest in _cuts(rhs[1:], middle, end, derives))


def _phrases(grammar, word, is_prefix=False):
    """Each (symbol, start, end) that holds. After a prefix, any letter may follow."""
    found = {(letter, at, at + 1) for at, letter in enumerate(word)}
    found |= {(t, len(word), len(word)) for t in grammar.terminals if is_prefix}
    for length in range(len(word) + 1):
        for start in range(len(word) - length + 1):
            while new := {
                (rule.lhs, start, start + length)
                for rule in grammar.rules
                if (rule.lhs, start, start + length) not in found
                for _ in _cuts(rule.rhs, start, start + length, found.__contains__)
            }:
                found |= new
    return found


def may_follow(grammar, prefix):
    """The letters that can come next in a sentence, and "$end"."""
    letters = [
        letter
        for letter in grammar.terminals
        if ("S", 0, len(prefix) + 1) in _phrases(grammar, prefix + letter, True)
    ]
    return letters + ["$end"] * (("S", 0, len(prefix)) in _phrases(grammar, prefix))


class Trees:
    """Those of one word. A tree is a letter, or (rule's number, *subtrees)."""

    def __init__(self, grammar, word, symbol="S"):
        self._grammar, self._holds = grammar, _phrases(grammar, word).__contains__
        self.root = symbol, 0, len(word)
        self._open = set()
        self._count, self._all = cache(self._count), cache(self._all)
        self.count = self._count(self.root) if self._holds(self.root) else 0

    def ways(self, symbol, start, end):
        for number, rule in enumerate(self._grammar.rules, 1):
            if rule.lhs == symbol:
                for parts in _cuts(rule.rhs, start, end, self._holds):
                    yield number, parts

    def _count(self, phrase):
        if phrase[0] in self._grammar.terminals:
            return 1
        if phrase in self._open:
            return inf
        self._open.add(phrase)
        total = 0
        for _, parts in self.ways(*phrase):
            count = 1
            for part in parts:
                count *= self._count(part)
            total += count
        self._open.remove(phrase)
        return total

    def _all(self, phrase):
        if phrase[0] in self._grammar.terminals:
            return [phrase[0]]
        return [
            (number, *subtrees)
            for number, parts in self.ways(*phrase)
            for subtrees in product(*map(self._all, parts))
        ]

    def all(self):
        return self._all(self.root) if self.count else []
