"""The files that a spec imports, even if they are missing or have errors."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.files import read_source
from lexyacc._text.imports import supplying
from pylex._door import Settings, library_folder, to_machine


@contextmanager
def noting_imports(paths: list[str]) -> Iterator[None]:
    """Add those that the block asks for; the library's are no part of a project."""

    def note(path: str) -> None:
        if os.path.dirname(path) != library_folder() and path not in paths:
            paths.append(path)

    with supplying(note), suppress(SpecError):
        yield


def add_scanner_imports(scanner: str, encoding: str | None, paths: list[str]) -> None:
    with noting_imports(paths):
        to_machine(read_source(scanner, encoding, utf8_first=True), Settings(), Log())
