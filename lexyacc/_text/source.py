"""The text of a spec, and stretches of it that messages can point to."""

from bisect import bisect_right
from dataclasses import field
from functools import cached_property
from itertools import accumulate

from lexyacc._base.record import record


@record(eq=False)
class Source:
    """Decoded text whose lines all end in a plain newline."""

    name: str
    text: str = field(repr=False)
    encoding: str | None = None  # that was asked for; it holds for imported files too

    @classmethod
    def from_text(cls, text: str, name: str) -> "Source":
        text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        return cls(name, text if text.endswith("\n") else text + "\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text[:-1].split("\n"))]

    def position(self, offset: int) -> tuple[int, int]:
        """Line and column, from 1. The end of the text lies on its last line."""
        offset = max(0, min(offset, len(self.text) - 1))
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line_text(self, line: int) -> str:
        return self.text[self._line_starts[line - 1] : self._line_starts[line] - 1]

    def line_span(self, line: int) -> "Span":
        """Without the blanks at its ends."""
        text, start = self.line_text(line), self._line_starts[line - 1]
        indent = len(text) - len(text.lstrip())
        return self.span(start + indent, start + max(indent + 1, len(text.rstrip())))

    def span(self, start: int, end: int | None = None) -> "Span":
        return Span(self, start, start + 1 if end is None else end)


@record(slots=True)
class Span:
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    def to(self, other: "Span") -> "Span":
        return Span(self.source, self.start, other.end)
