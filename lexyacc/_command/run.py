"""What `pylex run` and `pyacc run` do once they have the text of a module."""

import argparse
import os
import sys
from functools import partial
from typing import Any

from lexyacc._command.cli import load_for_run, reporting
from lexyacc._command.script import _yy_complain, _yy_run
from lexyacc._module.load import spec_frames
from lexyacc._text.diagnostics import Diagnostic, Note, diagnostic_data
from lexyacc._text.source import Source

_MAX_FRAMES = 10  # of a spec's own functions, in a message


def run_generated(
    arguments: argparse.Namespace,
    text: str,
    name: str,
    *specs: Source,
    **options: object,
) -> int:
    """`options` are for the module's `_yy_work`."""
    with reporting(arguments):
        module = load_for_run(text, name, *specs)
    if module._yy_has_run() and arguments.text is None and not arguments.input:
        return 0  # the spec's own code has read stdin
    vars(module)["_yy_work"] = partial(module._yy_work, **options)
    if arguments.diagnostics == "json":
        return _yy_run(vars(module), arguments, _complain_in_json)
    return _yy_run(vars(module), arguments, partial(_complain, specs))


def _complain(specs: tuple[Source, ...], error: Any) -> None:
    """An exception is shown with the lines of the specs that it came through."""
    frames = spec_frames(error.__cause__, *specs) if error.__cause__ else []
    lines = []
    for count, (source, line) in enumerate(frames[:1] + frames[1:][-_MAX_FRAMES:]):
        if count or line != error.line:
            lines.append(f"  {os.path.basename(source.name)}:{line}:")
        lines.append(f"{line:5} | {source.line_text(line)[:200]}")
    error._after = (*lines, *error._after)
    _yy_complain(error)


def _complain_in_json(error: Any) -> None:
    import json

    notes = (Note("\n".join(error._after)),) if error._after else ()
    data = diagnostic_data(Diagnostic(str(error.message), error.filename, notes=notes))
    sys.stdout.flush()
    place = {"line": error.line, "column": error.column}
    print(json.dumps(data | place), file=sys.stderr)
