"""What `pylex run` and `pyacc run` do once they have the text of a module."""

import argparse
import re
import sys
from functools import partial
from typing import Any

from lexyacc._command.cli import load_for_run, reporting
from lexyacc._text.diagnostics import Diagnostic, diagnostic_data
from lexyacc._text.source import Source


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
    vars(module)["_yy_work"] = partial(module._yy_work, **options)
    if arguments.diagnostics == "json":
        vars(module)["_yy_complain"] = _complain_in_json
    status: int = module._yy_run(
        arguments.input, arguments.text, arguments.quiet, arguments.encoding
    )
    return status


def _complain_in_json(place: str, message: str, error: Any = None) -> None:
    import json

    found = re.fullmatch(r"(.*?)(?::(\d+))?(?::(\d+))?", place, re.DOTALL)
    assert found
    line, column = (number and int(number) for number in found.groups()[1:])
    data = diagnostic_data(Diagnostic(message, found[1]))
    sys.stdout.flush()
    print(json.dumps(data | {"line": line, "column": column}), file=sys.stderr)
