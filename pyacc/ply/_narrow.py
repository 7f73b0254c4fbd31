"""Narrows a lexer's master pattern to the rules that can begin with one character.

`re` tries every rule in turn, and each call is dear. So the engine walks the simple rules
itself, and calls `re` with only those that are left. That pattern is compiled from the
master's parse tree, so its groups keep their numbers.
"""

import re
import warnings
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

# The walks to try first, each with its rule's group; then the `match` for the rest.
# A walk has 129 bytes a step: which of ASCII fit, and whether the step is a loop.
Way = tuple[tuple[tuple[bytes, int], ...], Any]
_Walk = tuple[tuple[set[str], bool], ...]

MAX_WALKS = 16  # for one rule

_ASCII = "".join(map(chr, range(128)))
_ONE_CHARACTER = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
_REPEATS = ("MAX_REPEAT", "MIN_REPEAT", "POSSESSIVE_REPEAT")


def narrowed(regex: re.Pattern[str]) -> Callable[[int], Way]:
    try:
        return _Narrower(regex).way
    except Exception:  # `re`'s parser is private, and may change
        return lambda character: ((), regex.match)


class _Narrower:
    def __init__(self, regex: re.Pattern[str]) -> None:
        self._parser, self._compiler = map(
            import_module, ("re._parser", "re._compiler")
        )
        self._regex = regex
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self._tree = self._parser.parse(regex.pattern, regex.flags)
        ((self._operator, (_, self._rules)),) = self._tree
        assert self._operator.name == "BRANCH"
        self._sets: dict[str, set[str]] = {}
        self._firsts = [self._first(rule, regex.flags, _ASCII) for rule in self._rules]
        self._walks = list(map(self._packed_walks, self._rules))
        self._matches: dict[tuple[int, ...], Any] = {(): None}

    def way(self, character: int) -> Way:
        numbers = [n for n, own in enumerate(self._firsts) if chr(character) in own]
        walks: list[tuple[bytes, int]] = []
        while numbers and (own := self._walks[numbers[0]]):
            walks += [each for each in own if each[0][character] or each[0][128]]
            del numbers[0]
        key = tuple(numbers)
        if key not in self._matches:
            rules = [self._rules[number] for number in numbers]
            item = (self._operator, (None, rules)) if rules[1:] else rules[0][0]
            self._matches[key] = self._compile(item, self._regex.flags).match
        return tuple(walks), self._matches[key]

    def _compile(self, item: Any, flags: int) -> re.Pattern[str]:
        state = self._tree.state
        if flags != self._regex.flags:
            state = self._parser.State()
        compiled: re.Pattern[str] = self._compiler.compile(
            self._parser.SubPattern(state, [item]), flags
        )
        return compiled

    def _packed_walks(self, rule: Any) -> list[tuple[bytes, int]]:
        """None at all, unless they are the whole rule and none has to step back."""
        ((_, (group, _, _, items)),) = rule
        walks = self._unrolled(items)
        if not all(map(_never_steps_back, walks)):
            return []
        return [(b"".join(map(_packed, walk)), group) for walk in walks]

    def _unrolled(self, items: Any) -> list[_Walk]:
        """The ways through `items`, in the order in which `re` tries them."""
        walks: list[_Walk] = [()]
        for item in items:
            walks = [walk + more for walk in walks for more in self._options(item)]
            if len(walks) > MAX_WALKS:
                return []
        return walks

    def _options(self, item: Any) -> list[_Walk]:
        kind, value = item[0].name, item[1]
        if kind in _ONE_CHARACTER:
            return [((self._set(item, self._regex.flags), False),)]
        if kind == "SUBPATTERN" and not (value[1] or value[2]):
            return self._unrolled(value[3])
        if kind == "BRANCH":
            options = list(map(self._unrolled, value[1]))
            return sum(options, []) if all(options) else []
        if kind == "MAX_REPEAT":
            least, most, body = value
            match self._unrolled(body):
                case [_, *_] as once if (least, most) == (0, 1):
                    return [*once, ()]
                case [((fitting, False),) as once] if least <= 1 and (
                    most == self._parser.MAXREPEAT
                ):
                    return [(*once * least, (fitting, True))]
        return []

    def _first(self, items: Any, flags: int, then: Iterable[str]) -> set[str]:
        """At least the characters that can begin `items` and what follows, `then`."""
        found = set(then)
        for item in reversed(list(items)):
            kind, value = item[0].name, item[1]
            if kind in _ONE_CHARACTER:
                found = self._set(item, flags)
            elif kind == "BRANCH":
                found = set().union(*(self._first(i, flags, found) for i in value[1]))
            elif kind == "SUBPATTERN" and not value[1] & ~(re.I | re.S | re.M | re.X):
                found = self._first(value[3], flags & ~value[2] | value[1], found)
            elif kind in _REPEATS:
                inner = self._first(value[2], flags, found)
                found = inner if value[0] else inner | found
            elif kind not in ("AT", "ASSERT", "ASSERT_NOT"):
                found = set(_ASCII)
        return found

    def _set(self, item: Any, flags: int) -> set[str]:
        if item[0].name == "LITERAL" and not flags & re.IGNORECASE:
            return {chr(item[1])}
        key = f"{item}{flags}"
        if key not in self._sets:
            matches = self._compile(item, flags).finditer(_ASCII)
            self._sets[key] = {each[0] for each in matches}
        return self._sets[key]


def _never_steps_back(walk: _Walk) -> bool:
    """No loop can take a character that a later step must have."""
    needed: set[str] = set()
    for fitting, loops in reversed(walk):
        if loops and fitting & needed:
            return False
        if needed or not loops:
            needed = needed | fitting if loops else fitting or {"beyond ASCII"}
    return not all(loops for _, loops in walk)


def _packed(step: tuple[set[str], bool]) -> bytes:
    return bytes([*(character in step[0] for character in _ASCII), step[1]])
