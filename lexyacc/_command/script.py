"""Runs a generated module on one input, for `run`. Scripts carry a copy of this."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, NoReturn, TextIO

from lexyacc._text.encoding import (
    _yy_commented_encoding,
    _yy_extends_ascii,
    _yy_marked_encoding,
)
from lexyacc._text.streams import _yy_as_typed, _yy_drop_output, _yy_prepare_streams


def _yy_script(module: dict[str, Any]) -> int:
    import argparse

    parser = argparse.ArgumentParser(allow_abbrev=False)
    add = parser.add_argument
    add("input", nargs="?", metavar="INPUT", help="a file; by default, stdin")
    add("-e", dest="text", metavar="TEXT", help="take this text as the input")
    add("-q", "--quiet", action="store_true", help="print only what actions print")
    add("--encoding", metavar="NAME", help="for input that is not UTF-8 or UTF-16")
    words = sys.argv[1:]
    if "-e" in words[:-1] and words[(at := words.index("-e")) + 1].startswith("-"):
        words[at : at + 2] = ["-e=" + words[at + 1]]
    given = parser.parse_args(words)
    if given.input and given.text is not None:
        parser.error("give INPUT or -e TEXT, not both")
    try:
        "".encode(given.encoding or "utf-8")
    except LookupError:
        parser.error(f"unknown encoding {given.encoding!r}")
    return _yy_run(module, given, _yy_complain)


def _yy_run(module: dict[str, Any], given: Any, show: Callable[[Any], None]) -> int:
    """Work on the input that the arguments name, and return the exit status."""
    name = "<stdin>" if given.input in (None, "-") else given.input
    name = name if given.text is None else "<text>"
    failures = []

    def report(error: Any) -> None:
        failures.append(True)
        if error is not None:
            error.filename = error.filename or name
            show(error)

    try:
        _yy_prepare_streams()
        source = _yy_open(given) if given.text is None else _yy_as_typed(given.text)
        try:
            module["_yy_work"](source, name, given.quiet, report)
        except module["_YYError"] as error:
            report(error)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        _yy_drop_output()
        return 141
    except Exception as error:
        _yy_drop_output()
        module["_yy_note"](error)
        report(_yy_explain(error, name, module["_YYError"]))
    return int(bool(failures))


def _yy_open(given: Any) -> TextIO:
    import codecs
    import io
    import os
    import stat

    is_stdin = given.input in (None, "-")
    if is_stdin and sys.stdin.isatty() and not given.encoding:
        return sys.stdin  # only Python's own stream knows how a console encodes

    class Counting(io.BufferedReader):
        lines = 0

        def read(self, size: int | None = -1, /) -> bytes:
            return self.counted(super().read(size))

        def read1(self, size: int = -1, /) -> bytes:
            return self.counted(super().read1(size))

        def counted(self, data: bytes) -> bytes:
            self.lines += data.count(b"\n")
            return data

    def locate(error: Any) -> NoReturn:
        line = max(1, binary.lines + 1 - error.object.count(b"\n", error.start))
        before = error.object[: error.start].rpartition(b"\n")[2]
        error.place = line, len(before.decode(error.encoding, "ignore")) + 1
        raise error

    raw = io.FileIO(0, closefd=False) if is_stdin else io.FileIO(given.input)
    binary = Counting(raw)
    is_file = stat.S_ISREG(os.fstat(raw.fileno()).st_mode)  # pipes may claim to seek
    if not is_file and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)  # someone waits for each answer
    head = b"" if raw.isatty() else binary.peek()[:1000]
    encoding = _yy_marked_encoding(head) or given.encoding
    if encoding is None:
        commented = _yy_commented_encoding(head)
        encoding = commented if commented and _yy_extends_ascii(commented) else "utf-8"
    codecs.register_error("yy-locate", locate)
    return io.TextIOWrapper(binary, encoding, "yy-locate")


def _yy_explain(error: Exception, name: str, kind: Callable[..., Any]) -> Any:
    """A failure that is not a syntax error, as an error of the module's kind."""
    if isinstance(error, UnicodeDecodeError) and hasattr(error, "place"):
        return kind(
            f"byte 0x{error.object[error.start]:02x} is not valid in {error.encoding}: "
            "name the code page with --encoding, or with a coding comment on line 1",
            name,
            *error.place,
        )
    if isinstance(error, OSError) and error.filename == name:
        is_text = isinstance(error, FileNotFoundError) and " " in name
        advice = "; to give the text itself, put -e before it" if is_text else ""
        return kind(f"cannot read the file: {error.strerror}{advice}")
    explained = kind(f"{error.__class__.__name__}: {error}")
    for note in getattr(error, "__notes__", ()):
        file, _, line = note.removeprefix("in the code at ").rpartition(":")
        if note.startswith("in the code at ") and not explained.line:
            explained.message = f"this code raised {explained.message}"
            explained.filename, explained.line = file, int(line)
        else:
            explained._after += (f"  note: {note}",)
    explained.__cause__ = error
    return explained


def _yy_complain(error: Any) -> None:
    import os

    is_coloured = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
    sys.stdout.flush()
    label = "\x1b[1;31merror\x1b[0m" if is_coloured else "error"
    print(error.describe(label), file=sys.stderr)
