"""pyacc convert: a lab in C, or PLY's modules, become specs whose code is Python."""

import argparse
import os
import re
from importlib import import_module

from lexyacc._command.cli import (
    add_diagnostic_flags,
    new_parser,
    parse_arguments,
    reporting,
)
from lexyacc._text.files import is_text_encoding
from pyacc._convert.files import write_converted

_EPILOG = """examples:
  pyacc convert lab.l lab.y -o DIR          the same names in DIR, their C as Python
  pyacc convert lexer.py parser.py --name N   N.l and N.y, from PLY's modules

The exit status is 0 only if nothing is left to do by hand."""


def main(argv: list[str]) -> int:
    arguments = _parse(argv)
    inputs, encoding = arguments.files, arguments.encoding
    # A converter raises if it has nothing to give, and logs what it leaves undone.
    with reporting(arguments) as log:
        if _is_python(inputs[0]):
            room = import_module("pyacc._convert.ply")
            files = room.convert(inputs, log, name=arguments.name, encoding=encoding)
        else:
            room = import_module("pyacc._convert.c")
            files = room.convert(inputs, log, encoding=encoding)
        folder = arguments.output or os.curdir
        for path in write_converted(files, folder, inputs, force=arguments.force):
            print(f"wrote {path}", flush=True)
    return 0


def _is_python(path: str) -> bool:
    return path.lower().endswith(".py")


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = new_parser(
        "pyacc convert",
        "Turn a lab in C, or PLY's modules, into a .l and a .y file for Python.",
        _EPILOG,
    )
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="a .l and a .y file, or .py files")
    add("-o", "--output", metavar="DIR", help="the folder to write to; by default, .")
    add("--name", metavar="N", help="for .py files: write N.l and N.y")
    add("--force", action="store_true", help="overwrite files, but never an input")
    add("--encoding", metavar="NAME", help="for files that are not in UTF-8 or UTF-16")
    add_diagnostic_flags(parser)
    arguments = parse_arguments(parser, argv)
    kinds = set(map(_is_python, arguments.files))
    if len(kinds) > 1:
        parser.error("give either .py files, or a .l and a .y file")
    if "-" in (*arguments.files, arguments.output):
        parser.error("convert reads and writes files, not stdin or stdout")
    if arguments.encoding and not is_text_encoding(arguments.encoding):
        parser.error(f"unknown encoding {arguments.encoding!r}")
    if arguments.name is not None:
        if kinds != {True}:
            parser.error("--name is for .py files: a lab's files keep their names")
        if not re.fullmatch(r"\w[\w.-]*", arguments.name):
            parser.error("--name takes a plain name; -o gives the folder")
    return arguments
