"""A block of Python lifted from a spec, which remembers where each character stood."""

import ast
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from lexyacc._base.record import record
from lexyacc._code.regions import code_regions, string_interiors
from lexyacc._text.source import Span

Located = ast.stmt | ast.expr | ast.alias


class Edit(NamedTuple):
    start: int
    end: int
    text: str


@record(eq=False)
class Code:
    """Offsets count characters of `text`, which is dedented and has no last newline."""

    span: Span
    text: str
    origins: Sequence[int] = field(
        repr=False
    )  # offsets in the spec, and one for the end

    @classmethod
    def made_up(cls, text: str, span: Span) -> "Code":
        """Code that the user did not write; messages about it point to `span`."""
        return cls(span, text, [span.start] * (len(text) + 1))

    @cached_property
    def tree(self) -> ast.Module:
        """The syntax tree of code that `check_syntax` has passed."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(self.text)

    def span_of(self, start: int, end: int) -> Span:
        first = self.origins[start]
        return self.span.source.span(
            first, max(first, self.origins[max(end - 1, 0)]) + 1
        )

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def offset(self, line: int, column: int) -> int:
        """The offset of a line (from 1) and a column (from 0), kept within the text."""
        line = max(1, min(line, len(self._line_starts) - 1))
        return min(self._line_starts[line - 1] + column, self._line_starts[line] - 1)

    def range_of(self, node: Located) -> tuple[int, int]:
        """Inside an f-string this is not exact before Python 3.12: use `find` there."""
        return (
            self._node_offset(node.lineno, node.col_offset),
            self._node_offset(node.end_lineno or 1, node.end_col_offset or 0),
        )

    def _node_offset(self, line: int, byte_column: int) -> int:
        start = self.offset(line, 0)
        head = self.text[start : start + byte_column].encode()[:byte_column]
        return self.offset(line, len(head.decode(errors="ignore")))

    def find(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Matches outside strings and comments; the fields of f-strings are searched."""
        for start, end in code_regions(self.text):
            yield from pattern.finditer(self.text, start, end)

    def edit(self, edits: Iterable[Edit]) -> "Code":
        """Replace stretches that do not overlap."""
        pieces: list[str] = []
        origins: list[int] = []
        done = 0
        for start, end, text in sorted(edits):
            pieces += self.text[done:start], text
            origins += self.origins[done:start]
            if text:
                origins += [self.origins[start]] * (len(text) - 1)
                origins.append(self.origins[max(start, end - 1)])
            done = end
        origins += self.origins[done:]
        return Code(self.span, "".join(pieces) + self.text[done:], origins)

    def indented(self, columns: int) -> str:
        """The text moved to the right, but for lines that continue a string."""
        in_string = string_interiors(self.text)
        return "\n".join(
            line if not line or start in in_string else " " * columns + line
            for start, line in zip(
                self._line_starts, self.text.split("\n"), strict=False
            )
        )
