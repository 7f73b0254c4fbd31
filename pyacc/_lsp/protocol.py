"""From paths and offsets to the protocol's URIs and positions, and back."""

import os
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate
from urllib.parse import quote

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from pyacc._lsp.answers.rename import Edit
from pyacc._lsp.checking.messages import Problem, Where
from pyacc._lsp.workspace import File, Workspace

_CODECS = {
    "utf-8": ("utf-8", 1),
    "utf-16": ("utf-16-le", 2),
    "utf-32": ("utf-32-le", 4),
}
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


@lru_cache(maxsize=32)
def _lines(file: File) -> tuple[list[str], list[int]]:
    """Not pygls's, which also end at a form feed and at U+2028."""
    lines = file.source.text.split("\n")
    if not file.text.endswith(("\n", "\r")):
        lines.pop()  # the last newline is ours
    return lines, [0, *accumulate(len(line) + 1 for line in lines[:-1])]


def _units(text: str, encoding: str) -> int:
    codec, size = _CODECS[encoding]
    return len(text.encode(codec, "surrogatepass")) // size


@lru_cache(maxsize=8)
def _columns(line: str, encoding: str) -> list[int]:
    return [0, *accumulate(_units(character, encoding) for character in line)]


class Translator:
    def __init__(self, workspace: Workspace) -> None:
        self.encoding = "utf-16"
        self._workspace = workspace
        self._uris: dict[str, str] = {}

    def path(self, uri: str) -> str:
        """A buffer that is no file, as `untitled:1`, gets a path where there is none."""
        path = to_fs_path(uri) if uri.startswith("file:") else None
        path = os.path.abspath(path or os.path.join(os.devnull, quote(uri, safe="")))
        self._uris[path] = uri
        return path

    def uri(self, path: str) -> str:
        return self._uris.get(path) or from_fs_path(path) or path

    def units(self, text: str) -> int:
        return _units(text, self.encoding)

    def _mark(self, file: File, line: int) -> int:
        """The client counts a byte-order mark, if it has sent one."""
        is_marked = file.text[:1] == "\ufeff" and file.path in self._workspace.open
        return self.units("\ufeff") if is_marked and line == 0 else 0

    def offset(self, file: File, position: types.Position) -> int:
        lines, starts = _lines(file)
        if position.line >= len(lines):
            return starts[-1] + len(lines[-1])
        line = lines[position.line]
        wanted = max(0, position.character - self._mark(file, position.line))
        columns = (
            range(len(line) + 1) if line.isascii() else _columns(line, self.encoding)
        )
        return starts[position.line] + bisect_right(columns, wanted) - 1

    def line_and_column(self, file: File, offset: int) -> tuple[int, int]:
        lines, starts = _lines(file)
        number = bisect_right(starts, offset) - 1
        line, column = lines[number], offset - starts[number]
        column = min(column, len(line))
        units = column if line.isascii() else _columns(line, self.encoding)[column]
        return number, units + self._mark(file, number)

    def range(self, file: File, start: int, end: int) -> types.Range:
        return types.Range(
            types.Position(*self.line_and_column(file, start)),
            types.Position(*self.line_and_column(file, max(start, end))),
        )

    def location(self, file: File, start: int, end: int) -> types.Location:
        return types.Location(self.uri(file.path), self.range(file, start, end))

    def workspace_edit(self, edits: dict[File, list[Edit]]) -> types.WorkspaceEdit:
        changes = {self.uri(f.path): self._edits(f, own) for f, own in edits.items()}
        return types.WorkspaceEdit(changes=dict(changes))

    def _edits(self, file: File, edits: Iterable[Edit]) -> list[types.TextEdit]:
        newline = "\r\n" if "\r\n" in file.text else "\n"
        return [
            types.TextEdit(self.range(file, start, end), text.replace("\n", newline))
            for start, end, text in edits
        ]

    def _where(self, where: Where) -> types.Location:
        file = self._workspace.file(where.path) or File(where.path, "", False)
        return self.location(file, where.start, where.end)

    def diagnostic(self, problem: Problem) -> types.Diagnostic:
        notes = [f"note: {text}" for text, where in problem.notes if not where]
        related = [
            types.DiagnosticRelatedInformation(self._where(where), text)
            for text, where in problem.notes
            if where
        ]
        return types.Diagnostic(
            self._where(problem.where).range,
            "\n".join([problem.message, *notes]),
            _SEVERITIES[problem.severity],
            code=problem.category,
            source="pyacc",
            related_information=related or None,
        )
