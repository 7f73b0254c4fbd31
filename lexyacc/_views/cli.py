"""The flags that every command that shows a view takes, and what they do."""

import argparse
import sys
from pathlib import Path

from lexyacc._diagnostics import fail
from lexyacc._views.formats import FORMATS, render_view
from lexyacc._views.model import View, ViewError

_FORMAT_OF_SUFFIX = {
    ".json": "json",
    ".md": "markdown",
    ".csv": "csv",
    ".tex": "latex",
    ".dot": "dot",
    ".gv": "dot",
    ".svg": "svg",
}


def add_view_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=FORMATS,
        help="text, unless the name after -o says otherwise; dot and svg are for graphs",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE")
    parser.add_argument(
        "--force", action="store_true", help="let -o overwrite any file"
    )


def chosen_format(arguments: argparse.Namespace) -> str:
    suffix = Path(arguments.output or "").suffix.lower()
    return str(arguments.format or _FORMAT_OF_SUFFIX.get(suffix, "text"))


def show_view(
    view: View, parser: argparse.ArgumentParser, arguments: argparse.Namespace
) -> None:
    """Print the view, or write it to the file that -o names."""
    try:
        text = render_view(view, chosen_format(arguments))
    except ViewError as error:
        fail(parser.prog, str(error))
    if arguments.output in (None, "-"):
        sys.stdout.write(text)
    else:
        Path(arguments.output).write_text(text, encoding="utf-8")
