"""Makes one order of the precedence levels of several files.

A line that repeats another file's operator joins that operator's level, and the lines
before it in its own file stay below. So a dialect can put a new operator anywhere.
"""

from collections.abc import Sequence
from dataclasses import replace

from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Source
from pyacc._grammar.model import Precedence
from pyacc._spec.syntax import TokenDeclaration


def merge_levels(
    tokens: Sequence[TokenDeclaration], log: Log
) -> list[TokenDeclaration]:
    named = {token.alias.key: token.name.key for token in tokens if token.alias}
    lines: dict[int, list[tuple[str, Precedence]]] = {}
    for token in tokens:
        if token.precedence:
            key = named.get(token.name.key, token.name.key)
            lines.setdefault(token.precedence.level, []).append((key, token.precedence))
    order = _Order(log)
    for line in lines.values():
        order.add(line)
    ranks = {level: rank for rank, level in enumerate(order.levels, 1)}

    def ranked(precedence: Precedence | None) -> Precedence | None:
        if precedence is None or precedence in order.repeats:
            return None
        return replace(precedence, level=ranks[order.joined[precedence.level]])

    return [replace(token, precedence=ranked(token.precedence)) for token in tokens]


class _Order:
    """Levels are known by the number of the line that began them."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self.levels: list[int] = []  # the loosest first
        self.joined: dict[int, int] = {}  # the level of each line
        self.first: dict[str, Precedence] = {}  # by token
        self.repeats: set[Precedence] = set()
        self.of_file: dict[Source, list[int]] = {}
        self.shared: dict[Source, Precedence] = {}  # the last level that it joined

    def add(self, line: Sequence[tuple[str, Precedence]]) -> None:
        """A repeat that does not fit is left in, to be reported as in one file."""
        number, source = line[0][1].level, line[0][1].span.source
        for key, precedence in line:
            earlier = self.first.setdefault(key, precedence)
            if (
                earlier.span.source is not source
                and earlier.associativity == precedence.associativity
            ):
                level = self.joined[earlier.level]
                if number not in self.joined:
                    self.joined[number] = level
                    self._keep_below(precedence, earlier)
                if self.joined[number] == level:
                    self.repeats.add(precedence)
        if number not in self.joined:
            self.joined[number] = number
            self.levels.append(number)
            self.of_file.setdefault(source, []).append(number)

    def _keep_below(self, repeat: Precedence, earlier: Precedence) -> None:
        source = repeat.span.source
        at = self.levels.index(self.joined[earlier.level])
        last = self.shared.get(source)
        if last and self.levels.index(self.joined[last.level]) >= at:
            self.log.error(
                repeat.span,
                f"{repeat.span.text} binds tighter than {last.span.text} here, "
                f"but not in {earlier.span.source.name}",
                Note("it got its precedence here", earlier.span),
            )
        self.shared[source] = repeat
        own, above = set(self.of_file.pop(source, ())), self.levels[at:]
        self.levels[at:] = sorted(above, key=lambda level: level not in own)
