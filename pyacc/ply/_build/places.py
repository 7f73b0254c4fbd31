"""Finds a rule in the Python source that it came from."""

import re
from collections.abc import Mapping
from itertools import accumulate

from lexyacc._text.source import Source, Span
from pyacc.ply._build.rules import Rules, Written
from pyacc.ply._reflect import source_lines

_LINES_SEARCHED = 20  # decorators and comments may stand above a docstring


class Locator:
    def __init__(self, rules: Rules, known: Mapping[str, Source] | None = None) -> None:
        self._rules = rules
        self._known = known or {}
        self._sources: dict[str, tuple[Source, list[int]]] = {}

    def __call__(self, wanted: Written | str) -> Span:
        """A rule, or a token in the table of precedence."""
        functions = self._rules.declared.functions
        if isinstance(wanted, str):
            source, _ = self._source(functions[0].file)
            table = max(0, source.text.find("precedence"))
            quoted = re.compile(f"['\"]{re.escape(wanted)}['\"]")
            found = quoted.search(source.text, table)
            return source.span(*found.span()) if found else source.span(table)
        function = functions[wanted.function]
        source, starts = self._source(function.file)

        def start_of(line: int) -> int:
            return starts[max(0, min(line, len(starts)) - 1)]

        line = function.line + wanted.offset
        pattern = re.compile(re.escape(wanted.text) + r"""(?=\s*(?:$|['"]))""", re.M)
        end = start_of(line + _LINES_SEARCHED)
        if found := pattern.search(source.text, start_of(line - 1), end):
            return source.span(*found.span())
        return source.span(start_of(function.line))

    def _source(self, file: str) -> tuple[Source, list[int]]:
        if file not in self._sources:
            # Without the source, blank lines still give messages their line numbers.
            functions = self._rules.declared.functions
            blank = ["\n"] * (functions[-1].line + 1)
            source = self._known.get(file) or Source.from_text(
                "".join(source_lines(file) or blank), file
            )
            lengths = (len(line) + 1 for line in source.text[:-1].split("\n"))
            self._sources[file] = source, [0, *accumulate(lengths)]
        return self._sources[file]
