"""Names the files that a grammar gives, for `pyacc` and `pyacc build` alike."""

import os
from collections.abc import Mapping


def output_names(
    grammar: str,
    declared: Mapping[str, str],
    output: str | None = None,
    prefix: str | None = None,
) -> tuple[str, str]:
    """The module's file, and what the names of the other files begin with.

    `output` and `prefix` are -o and -b, which win over the grammar's `declared` settings.
    """
    folder, name = os.path.split(grammar)
    if not output and not prefix and "output" in declared:
        output = os.path.join(folder, declared["output"])
    if not prefix and "file-prefix" in declared:
        prefix = os.path.join(folder, declared["file-prefix"])
    if not prefix:
        stem = "stdin" if grammar == "-" else os.path.splitext(name)[0]
        prefix = os.path.join(os.path.dirname(output) if output else folder, stem)
        output = output or ("-" if grammar == "-" else None)
    return output or f"{prefix}_parser.py", prefix
