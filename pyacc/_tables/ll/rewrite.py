"""Remove direct left recursion and common prefixes, carrying the markers along.

These are algorithms 4.19 (its inner step) and 4.21 of Aho, Lam, Sethi and Ullman,
"Compilers" (2006), with markers treated as symbols that derive the empty string.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pyacc._grammar.model import Grammar, Rule, Symbol
from pyacc._tables.ll.model import Production


class Draft:
    """A grammar while it is being rewritten."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.symbols = list(grammar.symbols)
        self.owners = list(range(len(grammar.symbols)))
        self.alternatives = {
            symbol: [
                Production(symbol, (*grammar.rules[number].rhs, ~number), (number,))
                for number in grammar.rules_of[symbol]
            ]
            for symbol in grammar.nonterminals
        }
        self.loops: dict[int, int] = {}  # for A, the A' that repeats what extends it
        self.fragments: set[int] = set()
        self._names = {symbol.name for symbol in grammar.symbols}
        self._parts: dict[int, int] = {}

    def new_fragment(self, of: int) -> int:
        part = self.new_part(of)
        self.fragments.add(part)
        return part

    def new_part(self, of: int) -> int:
        owner = self.owners[of]
        stem = name = self.symbols[owner].name
        while name in self._names:
            count = self._parts[owner] = self._parts.get(owner, 0) + 1
            name = stem + ("'" * count if count < 4 else f"'{count}")
        self._names.add(name)
        self.symbols.append(Symbol(name, self.symbols[owner].span))
        self.owners.append(owner)
        return len(self.symbols) - 1

    def define(self, symbol: int, alternatives: Iterable[Production]) -> None:
        self.alternatives[symbol] = [replace(p, lhs=symbol) for p in alternatives]

    def finish(self) -> tuple[Grammar, tuple[Production, ...]]:
        grammar = self.grammar
        everything = [p for ps in self.alternatives.values() for p in ps]
        if len(self.symbols) == len(grammar.symbols):
            return grammar, tuple(sorted(everything, key=lambda p: p.sources))
        everything.sort(key=lambda p: (self.owners[p.lhs], p.lhs))
        rules = tuple(map(self._rule, everything))
        rewritten = replace(grammar, symbols=tuple(self.symbols), rules=rules)
        return rewritten, tuple(everything)

    def _rule(self, production: Production) -> Rule:
        sources = (
            production.sources or self.grammar.rules_of[self.owners[production.lhs]]
        )
        return Rule(production.lhs, production.rhs, self.grammar.rules[sources[0]].span)


def rewrite_grammar(grammar: Grammar, *, everything: bool) -> Draft:
    """The rules behind EBNF are left-recursive, so those are always rewritten."""
    draft = Draft(grammar)
    for symbol in grammar.nonterminals[1:]:
        if everything or grammar.symbols[symbol].helper == "ebnf":
            _rewrite_symbol(draft, symbol, factor=everything)
    return draft


def followed_by(productions: Iterable[Production], last: int) -> Iterator[Production]:
    return (replace(p, body=(*p.body, last)) for p in productions)


def _rewrite_symbol(draft: Draft, symbol: int, *, factor: bool) -> None:
    alternatives = draft.alternatives[symbol]
    seeds = [p for p in alternatives if p.body[0] != symbol]
    steps = [replace(p, body=p.body[1:]) for p in alternatives if p.body[0] == symbol]
    if not seeds:
        return
    loop = draft.new_fragment(symbol) if steps else None
    if factor:
        seeds, steps = _factor(draft, seeds), _factor(draft, steps)
    if loop is None:
        draft.define(symbol, seeds)
        return
    draft.loops[symbol] = loop
    draft.define(symbol, followed_by(seeds, loop))
    draft.define(loop, [*followed_by(steps, loop), Production(loop, (), ())])


def _factor(draft: Draft, alternatives: list[Production]) -> list[Production]:
    unfactored: list[int] = []
    merged = _merge_prefixes(draft, alternatives, unfactored)
    while unfactored:
        part = unfactored.pop()
        draft.define(part, _merge_prefixes(draft, draft.alternatives[part], unfactored))
    return merged


def _merge_prefixes(
    draft: Draft, alternatives: list[Production], unfactored: list[int]
) -> list[Production]:
    groups: dict[int, list[Production]] = {}
    for production in alternatives:
        groups.setdefault(production.body[0], []).append(production)
    merged = []
    for first, *others in groups.values():
        if not others:
            merged.append(first)
            continue
        group = [first, *others]
        # No two bodies end in the same marker, so none is a prefix of another.
        length = 1
        while all(p.body[length] == first.body[length] for p in others):
            length += 1
        part = draft.new_fragment(first.lhs)
        draft.define(part, (replace(p, body=p.body[length:]) for p in group))
        unfactored.append(part)
        sources = tuple(rule for p in group for rule in p.sources)
        merged.append(Production(first.lhs, (*first.body[:length], part), sources))
    return merged
