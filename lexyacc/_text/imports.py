"""Finds the files that `%import` names, for .l and .y files alike.

A reader calls `Imports.open` at each directive, and reads that file, with its own
imports, before it goes on. So the chain of importers is all that a cycle can be in.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

from lexyacc._text.diagnostics import Diagnostic, Note, fail
from lexyacc._text.files import MAX_SPEC_BYTES, read_source, text_source
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import join_words

MAX_FILES = 500
MAX_DEPTH = 30

# Given the path of an imported file: its text, or None to have it read from disk.
Supplier = Callable[[str], str | None]
_supplier: ContextVar[Supplier | None] = ContextVar("supplier", default=None)


@contextmanager
def supplying(supplier: Supplier) -> Iterator[None]:
    """Ask `supplier` first for each imported file, even one that is not on disk.

    It may give an editor's unsaved text, only note the path, or refuse with OSError.
    """
    token = _supplier.set(supplier)
    try:
        yield
    finally:
        _supplier.reset(token)


class Imports:
    """A spec, and the files that it has imported so far."""

    def __init__(self, root: Source, library: str | None = None) -> None:
        """`library` is the folder of the files that are named as <numbers.l>."""
        self.root = root
        self.library = library
        self.imported: list[Source] = []
        self._by_identity: dict[str, Source] = {}
        self._directives: dict[Source, Span] = {}
        self._named: dict[Source, list[Source]] = {}
        self._size = len(root.text)

    def open(self, name: Span) -> Source | None:
        """The file that `name`, with its quotes or <>, stands for.

        None if it has been imported before, which is no error unless it is a cycle.
        """
        if not self._by_identity:
            self._by_identity[_identity(self.root.name)] = self.root
        path = self._path(name)
        chain = self._chain(name)
        if known := self._by_identity.get(_identity(path)):
            _refuse_cycle(known, chain)
            self._named.setdefault(name.source, []).append(known)
            return None
        if len(chain) > MAX_DEPTH:
            fail(name, f"imports are nested more than {MAX_DEPTH} deep")
        if len(self.imported) == MAX_FILES:
            fail(name, f"a spec can import at most {MAX_FILES} files")
        source = self._read(path, name)
        self._size += len(source.text)
        if self._size > MAX_SPEC_BYTES:
            limit = f"{MAX_SPEC_BYTES >> 20} MB"
            fail(name, f"with this file, the spec is larger than the limit of {limit}")
        self._by_identity[_identity(path)] = source
        self._directives[source] = name
        self._named.setdefault(name.source, []).append(source)
        self.imported.append(source)
        return source

    def named_by(self, source: Source) -> list[Source]:
        """The files that one imports itself, even if another did so first."""
        return self._named.get(source, [])

    def in_order(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        """File by file, the imported ones first, and each from top to bottom."""
        ranks: dict[str | None, int] = {s.name: n for n, s in enumerate(self.imported)}
        return sorted(
            diagnostics,
            key=lambda d: (ranks.get(d.filename, inf), d.line or inf, d.column or 0),
        )

    def _chain(self, name: Span) -> list[Span]:
        """This directive, the one that imported its file, and so on up to the root."""
        chain = [name]
        while chain[-1].source in self._directives:
            chain.append(self._directives[chain[-1].source])
        return chain

    def _path(self, name: Span) -> str:
        # Taken as written, so that a Windows path needs no doubled backslashes.
        written = name.text[1:-1].replace("\\\\", "\\")
        if not written.strip():
            fail(name, "this is not a file name")
        if name.text.startswith("<"):
            return self._in_library(written, name)
        path = os.path.join(os.path.dirname(name.source.name), written)
        tidy = os.path.normpath(path)  # not the same file, if .. follows a link
        path = tidy if _identity(tidy) == _identity(path) else path
        return os.path.join(os.curdir, path) if path == "-" else path

    def _read(self, path: str, name: Span) -> Source:
        supplier = _supplier.get()
        try:
            text = supplier(path) if supplier else None
        except OSError as error:
            fail(name, f"cannot read {path}: {error.strerror or error}")
        if text is not None:
            return text_source(text, path)
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe may never end
            fail(name, f"cannot read {path}: it is not a regular file")
        if not os.path.exists(path) and name.text[1:-1] in self._library_files():
            hint = f"for the library's file, write <{name.text[1:-1]}>"
            fail(name, f"cannot read {path}: there is no such file", hint)
        return read_source(path, self.root.encoding, utf8_first=True, wanted_at=name)

    def _library_files(self) -> list[str]:
        names = os.listdir(self.library) if self.library else []
        return sorted(name for name in names if name.endswith((".l", ".y")))

    def _in_library(self, written: str, name: Span) -> str:
        files = self._library_files()
        if self.library is None or written not in files:
            offer = join_words([f"<{file}>" for file in files], "and") if files else ""
            fail(
                name,
                f"the library has no {name.text}",
                *[f"it has {offer}"] * bool(files),
                f'for a file of your own, write "{written}" in quotes',
            )
        return os.path.join(self.library, written)


def _identity(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _refuse_cycle(known: Source, chain: list[Span]) -> None:
    importers = [directive.source for directive in chain]
    if known not in importers:
        return
    name, *outer = chain[: importers.index(known) + 1]
    if not outer:
        fail(name, "a file cannot import itself")
    files = [known.name, *(d.source.name for d in [name, *outer][-2::-1]), known.name]
    fail(
        name,
        f"these imports make a cycle: {' imports '.join(files)}",
        Note("the cycle begins here", outer[-1]),
        "move what both files need into a third",
    )
