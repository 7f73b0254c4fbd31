"""Random texts that a scanner's rules match. What tokens they give, only a run shows."""

import ast
import string
from collections.abc import Iterator
from random import Random

from lexyacc._base.record import record
from lexyacc._code.code import Code
from pylex._spec.model import Chars, CharSet, Choice, Pattern, Rule, Sequence, Spec

_FOR_EACH_RULE = 40
_MAX_PIECES = 6  # of a text that passes through other start conditions
_PLAIN = string.ascii_letters + string.digits
_PRINTABLE = _PLAIN + string.punctuation + " "
_CHANGES = ("BEGIN", "yy_push_state", "begin")


@record
class Example:
    condition: str  # in which it is scanned
    text: str
    tail: str  # what must follow it
    words: frozenset[str]  # the names and strings in the action of its last rule


def examples_of(spec: Spec, random: Random) -> Iterator[Example]:
    writer = _Writer(spec, random)
    for rule, words in zip(spec.rules, writer.words, strict=True):
        condition = spec.conditions[min(rule.conditions, default=0)].name
        for turn in range(_FOR_EACH_RULE):
            tail = writer.text(rule.trailing, 0) if rule.trailing else ""
            yield Example(condition, writer.text(rule.pattern, turn), tail, words)
    for number, rule in enumerate(spec.rules):
        if 0 in rule.conditions and writer.targets[number] - {0}:
            for turn in range(_FOR_EACH_RULE):
                yield from writer.round_trip(number, turn)


def words_in(code: Code | None) -> frozenset[str]:
    """Its names and strings."""
    words = set()
    for node in ast.walk(code.tree) if code else ():
        match node:
            case ast.Name(word) | ast.Attribute(_, word) | ast.Constant(str(word)):
                words.add(word)
    return frozenset(words)


class _Writer:
    def __init__(self, spec: Spec, random: Random) -> None:
        self.spec = spec
        self.random = random
        self.words = [words_in(rule.action) for rule in spec.rules]
        self.targets = [*map(self._targets, spec.rules, self.words)]
        self.characters: dict[CharSet, tuple[str, str]] = {}

    def _targets(self, rule: Rule, words: frozenset[str]) -> set[int]:
        """The conditions that its action may go to; a pop is taken to go to INITIAL."""
        if words.isdisjoint(_CHANGES):
            return {0} if "yy_pop_state" in words else set()
        conditions = enumerate(self.spec.conditions)
        return {number for number, each in conditions if each.name in words} or {0}

    def round_trip(self, first: int, turn: int) -> Iterator[Example]:
        """From INITIAL and back, as a string that is scanned in pieces goes."""
        rules, choose = self.spec.rules, self.random.choice
        text = self.text(rules[first].pattern, turn)
        condition = choose(sorted(self.targets[first] - {0}))
        for count in range(2 * _MAX_PIECES):
            leaves = count >= turn % _MAX_PIECES
            active = [n for n, rule in enumerate(rules) if condition in rule.conditions]
            fit = [n for n in active if bool(self.targets[n]) == leaves] or active
            if not fit:
                return
            number = choose(fit)
            text += self.text(rules[number].pattern, turn)
            condition = choose(sorted(self.targets[number]) or [condition])
            if condition == 0:
                yield Example("INITIAL", text, "", self.words[number])
                return

    def text(self, pattern: Pattern, turn: int) -> str:
        """Turn 0 repeats nothing that it need not; later turns give longer texts."""
        pieces, pending, spare = [], [pattern], min(turn, 1 + turn // 4)
        while pending:
            part = pending.pop()
            if isinstance(part, Chars):
                pieces.append(self._character(part.ranges, turn))
            elif isinstance(part, Sequence):
                pending += reversed(part.parts)
            elif isinstance(part, Choice):
                pending.append(self.random.choice(part.options))
            else:
                most = (
                    spare if part.most is None else min(spare, part.most - part.least)
                )
                more = self.random.randint(0, min(most, 4))
                spare -= more
                pending += [part.body] * (part.least + more)
        return "".join(pieces)

    def _character(self, ranges: CharSet, turn: int) -> str:
        """Mostly one that is easy to read."""
        if ranges not in self.characters:
            fit = [c for c in _PRINTABLE if any(a <= ord(c) <= b for a, b in ranges)]
            if len(fit) == 2 and fit[0].upper() == fit[1]:
                del fit[1]  # a letter of a keyword that may be in any case
            plain = "".join(c for c in fit if c in _PLAIN)
            self.characters[ranges] = plain or "".join(fit), "".join(fit)
        if easy := self.characters[ranges][turn % 3 == 2]:
            return self.random.choice(easy)
        character = ""
        for _ in range(8 if ranges else 0):
            low, high = self.random.choice(ranges)
            character = chr(self.random.randint(low, min(high, low + 0x2FF)))
            if character.isprintable() or character in "\n\t":
                break
        return character
