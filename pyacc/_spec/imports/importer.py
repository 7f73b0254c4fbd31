"""Reads each imported file into the importer's File, where its %import stands.

What a grammar has only one of, such as its start symbol, each file keeps to itself
until all have been read.
"""

from collections.abc import Callable

from lexyacc._module.frame import without_main
from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.imports import Imports
from lexyacc._text.source import Source, Span
from pyacc._grammar.model import Imported
from pyacc._spec.cursor import Cursor
from pyacc._spec.imports.levels import merge_levels
from pyacc._spec.imports.parts import Part, apply_overrides, choose_starts, inherit
from pyacc._spec.syntax import File

_OTHER_KINDS = {
    ".l": 'a grammar imports .y files; for its scanner, write %lexer "{}"',
    ".g": "a grammar in book notation cannot be imported",
    ".lark": "a Lark grammar cannot be imported: see docs/from-lark.md",
    ".py": "Python is imported between %{{ and %}}",
}


class Importer:
    def __init__(
        self, root: Source, file: File, read: Callable[[Source], object]
    ) -> None:
        """`read` adds all that a file holds to `file`."""
        self.file = file
        self.read = read
        self.imports = Imports(root)
        self.parts: dict[Source, Part] = {}  # each after those that it imports
        self.is_whole = True

    def read_directive(self, cursor: Cursor) -> None:
        try:
            if source := self.imports.open(_file_name(cursor)):
                self._read_part(source)
        except SpecError:
            self.is_whole = False
            raise

    def _read_part(self, source: Source) -> None:
        file = self.file
        outer = file.settings, file.starts, file.epilogue
        file.settings, file.starts, file.epilogue = {}, [], None
        try:
            self.read(source)
            self._end_part(source)
        finally:
            file.settings, file.starts, file.epilogue = outer

    def _end_part(self, source: Source) -> Part:
        file = self.file
        imported = [
            self.parts[s] for s in self.imports.named_by(source) if s in self.parts
        ]
        part = Part(source, imported, file.settings, file.starts, file.epilogue)
        self.parts[source] = part
        return part

    def finish(self, log: Log) -> None:
        if not self.is_whole:
            log.stop_on_errors()  # or each name of the missing file would be one more
        file = self.file
        others = list(self.parts.values())
        root = self._end_part(self.imports.root)
        file.settings = inherit(root, log)
        file.starts, offered = choose_starts(file.definitions, [*others, root])
        apply_overrides(file, self.parts, log)
        file.tokens = merge_levels(file.tokens, log)
        file.prologue = [
            code if code.span.source is root.source else without_main(code)
            for code in file.prologue
        ]
        file.imported = Imported(
            tuple(self.imports.imported),
            tuple(without_main(part.epilogue) for part in others if part.epilogue),
            offered,
        )


def _file_name(cursor: Cursor) -> Span:
    if cursor.token.text.endswith(".l>"):
        advice = "write this line in the .l file, and name that file with %lexer"
        fail(cursor.token.span, "the library has patterns, for a scanner", advice)
    name = cursor.expect("literal", "a file name in quotes after %import").span
    written = name.text[1:-1]
    for suffix, advice in _OTHER_KINDS.items():
        if written.lower().endswith(suffix):
            fail(name, f"{name.text} is not a .y file", advice.format(written))
    return name
