"""The text of a program, and messages that point into it."""

import codecs
import unicodedata
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Protocol

MAX_MESSAGES = 100
MAX_QUOTED = 120  # characters of a source line that a message shows


class Location(Protocol):
    """What pyacc's `@1` and pylex's tokens have in common."""

    @property
    def line(self) -> int: ...
    @property
    def column(self) -> int: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


@dataclass(frozen=True)
class Span:
    line: int
    column: int
    start: int
    end: int


def to_bytes(text: str) -> bytes:
    """Pascal's characters are bytes. This gives back those of the source file."""
    return text.encode("utf-8", "surrogateescape")


def printable(text: str) -> str:
    """`text` without anything that could end a line or steer a terminal."""
    return "".join(c if c.isprintable() or c == "\t" else "?" for c in text)


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    @classmethod
    def decode(cls, name: str, data: bytes) -> "Source":
        """Bytes that are not UTF-8 are kept, so that strings print as they were typed."""
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = data.decode("utf-16", "replace")
        elif b"\0" in data[:2]:
            text = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
        else:
            text = data.decode("utf-8-sig", "surrogateescape")
        return cls(name, text.replace("\r\n", "\n").replace("\r", "\n"))

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self._lines)]

    def line(self, number: int) -> str:
        return self._lines[number - 1]

    def offset(self, line: int, column: int) -> int:
        return self._line_starts[line - 1] + column - 1

    def span(self, start: int, end: int) -> Span:
        line = bisect_right(self._line_starts, start)
        return Span(line, start - self._line_starts[line - 1] + 1, start, end)


@dataclass(frozen=True)
class Message:
    severity: str
    at: Location
    text: str

    def format(self, source: Source) -> str:
        at = self.at
        first = max(0, at.column - 1 - MAX_QUOTED * 2 // 3)
        quoted = printable(source.line(at.line)[first : first + MAX_QUOTED])
        column = at.column - 1 - first
        indent = "".join(map(_blank, quoted[:column]))
        marked = "".join(map(_blank, quoted[column : column + at.end - at.start]))
        return (
            f"{source.name}:{at.line}:{at.column}: {self.severity}: "
            f"{printable(self.text)}\n"
            f"{at.line:5} | {quoted}\n"
            f"      | {indent}^{'~' * (len(marked) - 1)}"
        )


def _blank(character: str) -> str:
    """As much white space as `character` takes on a terminal."""
    if character == "\t":
        return "\t"
    if unicodedata.combining(character):
        return ""
    return "  " if unicodedata.east_asian_width(character) in "WF" else " "


@dataclass
class Log:
    """Collects messages, so that one run reports all that is wrong."""

    source: Source
    messages: list[Message] = field(default_factory=list)
    # The parser has mended these by a guess, so other messages there would be echoes.
    guessed_lines: set[int] = field(default_factory=set)

    def error(self, at: Location, text: str, *, is_syntax: bool = False) -> None:
        if is_syntax or at.line not in self.guessed_lines:
            self.messages.append(Message("error", at, text))

    def warning(self, at: Location, text: str) -> None:
        if at.line not in self.guessed_lines:
            self.messages.append(Message("warning", at, text))

    def unsupported(self, at: Location, what: str) -> None:
        self.error(at, f"this subset of Pascal has no {what}")

    @property
    def has_errors(self) -> bool:
        return any(message.severity == "error" for message in self.messages)

    def format(self) -> str:
        distinct = {(m.at.start, m.text): m for m in self.messages}
        ordered = sorted(distinct.values(), key=lambda message: message.at.start)
        lines = [message.format(self.source) for message in ordered[:MAX_MESSAGES]]
        if ordered[MAX_MESSAGES:]:
            lines.append(f"{self.source.name}: and {len(ordered) - MAX_MESSAGES} more")
        return "".join(line + "\n" for line in lines)
