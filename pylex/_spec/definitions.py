"""The named patterns of the first section, and what is known of their use."""

import re
from dataclasses import dataclass, field
from typing import NoReturn

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, Note, SpecError, fail
from lexyacc._text.source import Span
from pylex._spec.atoms import Flags, did_you_mean
from pylex._spec.pieces import Piece

# \w lacks accents that stand apart from their letter, and the vowels of Indic scripts.
NAME = r"[^\W\d][\w\u0300-\u036f\u0900-\u0eff-]*+"

_CYCLE_SHOWN = 8
_ENDS_IN_ANCHOR = re.compile(r"(?<!\\)(\\\\)*\$\Z")


@record
class Definition:
    name: Span
    body: Span

    @property
    def is_anchored(self) -> bool:
        """flex expands these without parentheses, so that the anchor still works."""
        text = self.body.text
        return text.startswith("^") or bool(_ENDS_IN_ANCHOR.search(text))


@dataclass
class Definitions:
    by_name: dict[str, Definition] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    # Each is parsed once, so that definitions which double in size cost no time.
    parsed: dict[tuple[str, Flags], Piece] = field(default_factory=dict)
    faults: dict[tuple[str, Flags], SpecError] = field(default_factory=dict)
    spliced_length: int = 0  # of those expanded without parentheses, which are not kept

    def add(self, definition: Definition, log: Log) -> None:
        name = definition.name.text
        first = self.by_name.setdefault(name, definition)
        if first is definition:
            return
        from pylex._spec.imports import is_in_library

        if is_in_library(definition.name.source):
            return
        if is_in_library(first.name.source):
            self.by_name[name] = definition
            return
        notes: list[Note | str] = [Note("the first definition is here", first.name)]
        if first.name.source is not definition.name.source:
            if first.body.text == definition.body.text:
                return
            notes.append(f"to replace an imported one, write %override {name} ...")
        log.error(definition.name, f"{name} is defined twice", *notes)

    def override(self, definition: Definition, log: Log) -> None:
        name = definition.name
        imported = [
            n for n, d in self.by_name.items() if d.name.source is not name.source
        ]
        if name.text in imported:
            self.by_name[name.text] = definition
        else:
            log.error(
                name,
                f"no imported file defines {name.text}",
                *did_you_mean(name.text, imported)
                or ["to define it, leave out %override"],
            )

    def look_up(self, name: str, use: Span) -> Definition:
        if name not in self.by_name:
            fail(use, f"undefined definition {{{name}}}", *self._advice(name, use))
        self.used.add(name)
        return self.by_name[name]

    def _advice(self, name: str, use: Span) -> list[Note] | list[str]:
        from pylex._spec.imports import library_defines

        indented = re.compile(rf"^[ \t]+({re.escape(name)})[ \t]+[^\s=]", re.MULTILINE)
        if found := indented.search(use.source.text, 0, use.start):
            place = use.source.span(*found.span(1))
            return [Note("a definition must begin its line", place)]
        return did_you_mean(name, self.by_name, "{{{}}}") or [
            f"define it before the first %%, as in: {name}  [a-z]+",
            *["or take the library's: %import <common.l>"] * library_defines(name),
        ]


def refuse_cycle(expanding: dict[str, Span], name: str, use: Span) -> NoReturn:
    """`expanding` has the definitions that are open, each with the place of its use."""
    names = list(expanding)
    cycle = names[names.index(name) :]
    # Told from its first member in the file, a cycle reads the same from any rule.
    uses = [*(expanding[member] for member in cycle[1:]), use]
    first = min(range(len(cycle)), key=lambda index: uses[index].start)
    path = [*cycle[first:], *cycle[: first + 1]]
    if len(path) > _CYCLE_SHOWN:
        path[_CYCLE_SHOWN - 2 : -1] = ["..."]
    fail(
        uses[first],
        f"the definition of {path[0]} is recursive: {' -> '.join(path)}",
        "repeat with * or +; nesting needs a start condition or a grammar",
    )
