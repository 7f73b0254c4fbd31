"""Inputs on which PLY's first match and lex's longest match part ways.

The automata only propose inputs. PLY's side of each is found by `re` itself.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from pyacc._convert.ply.patterns import sets, tree
from pyacc._convert.ply.patterns.automaton import Automaton, alphabet, explore
from pyacc._convert.ply.patterns.reading import Branch
from pyacc._convert.ply.patterns.tree import Node


class Match(NamedTuple):
    rule: int
    text: str


class Difference(NamedTuple):
    text: str
    theirs: Match | None
    ours: Match | None


class Comparison:
    """The rules of one state, in PLY's order, and their branches in the .l file."""

    def __init__(
        self,
        regexes: Sequence[re.Pattern[str]],
        originals: Sequence[Sequence[Branch]],
        translations: Sequence[Sequence[Branch]],
    ) -> None:
        self._regexes = regexes
        self._originals = [branch for own in originals for branch in own]
        self._branches = [(n, b) for n, own in enumerate(translations) for b in own]
        self._ours = Automaton([_whole(b) for _, b in self._branches], as_re=False)

    @cached_property
    def _inputs(self) -> list[str]:
        # A match that an assertion may yet undo does or does not cut off later rules.
        unsure = [b for b in self._originals if b != Branch(b.head)]
        failing = [
            tree.sequence([_probe(b), tree.Chars(0)]) if b in unsure else b.head
            for b in self._originals
        ]
        holding = list(map(_whole, self._originals)) if unsure else []
        automata = (
            Automaton(list(map(_probe, unsure)), as_re=False),
            Automaton(failing, as_re=True),
            Automaton(holding, as_re=True),
            self._ours,
        )
        letters, inputs = alphabet(automata), []
        for text, (looking, *_) in explore(*automata):
            inputs += [text, *(text + letter for letter in letters if looking)]
        return sorted(filter(None, inputs), key=len)

    def differences(self) -> Iterator[Difference]:
        """The shortest for each pair of rules."""
        seen = set()
        for text in self._inputs:
            theirs, ours = self.first_match(text), self._longest_match(text)
            pair = theirs and theirs.rule, ours and ours.rule
            if theirs != ours and pair not in seen:
                seen.add(pair)
                yield Difference(text, theirs, ours)

    def tokens(self) -> dict[int, list[str]]:
        """For each rule, some texts that PLY takes whole by it."""
        found: dict[int, list[str]] = {}
        for text in self._inputs:
            if (match := self.first_match(text)) and match.text == text:
                found.setdefault(match.rule, []).append(text)
        return found

    def winners(self) -> set[int]:
        """The rules that the .l file can choose at all."""
        return {m.rule for text in self._inputs if (m := self._longest_match(text))}

    def first_match(self, text: str, start: int = 0) -> Match | None:
        for number, regex in enumerate(self._regexes):
            if found := regex.match(text, start):
                return Match(number, found[0])
        return None

    def _longest_match(self, text: str) -> Match | None:
        for length, number in self._ours.matches(text):
            rule, branch = self._branches[number]
            if branch.before:
                length = _head_length(branch.head, branch.before, text[:length])
            excluded = branch.not_before and tree.as_set(branch.not_before)
            if length and not (excluded or 0) & sets.of(text[length : length + 1]):
                return Match(rule, text[:length])
        return None


def _whole(branch: Branch) -> Node:
    return tree.sequence([branch.head, branch.before or tree.EMPTY])


def _probe(branch: Branch) -> Node:
    ahead = branch.before or branch.not_before or tree.EMPTY
    return tree.sequence([branch.head, tree.Repeat(ahead, 0, 1)])


def _head_length(head: Node, tail: Node, text: str) -> int:
    after = Automaton([tail], as_re=False)
    return next(
        length
        for length, _ in Automaton([head], as_re=False).matches(text)
        if (len(text) - length, 0) in after.matches(text[length:])
    )
