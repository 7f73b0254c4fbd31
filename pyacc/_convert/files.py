"""Writes converted specs. They are a person's to edit, so none is replaced unasked."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress

from lexyacc._module.output import write_generated
from lexyacc._text.diagnostics import Log, fail


def write_converted(
    files: Mapping[str, str], folder: str, inputs: Sequence[str], *, force: bool
) -> list[str]:
    """Write nothing if any file is in the way. Returns the paths."""
    paths = [os.path.normpath(os.path.join(folder, name)) for name in files]
    obstacles = Log()
    for path in paths:
        if any(_is_same_file(path, given) for given in inputs):
            obstacles.error(
                path, "the output would replace this input", "name another folder: -o"
            )
        elif os.path.isdir(path):
            obstacles.error(path, "cannot write the file: a folder has its name")
        elif os.path.lexists(path) and not force:
            obstacles.error(
                path,
                "this file exists, so it is left alone",
                "name another folder with -o, or overwrite it with --force",
            )
    obstacles.stop_on_errors()
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        fail(folder, f"cannot make the folder: {error.strerror}")
    for path, text in zip(paths, files.values(), strict=True):
        write_generated(path, text, force=True)
    return paths


def _is_same_file(first: str, second: str) -> bool:
    with suppress(OSError, ValueError):
        return os.path.samefile(first, second)
    return False
