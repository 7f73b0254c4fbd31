"""Reads a spec from disk, however it was saved."""

import codecs
import os
import sys
from os import PathLike, fspath

from lexyacc._text.diagnostics import fail
from lexyacc._text.encoding import (
    _yy_commented_encoding,
    _yy_extends_ascii,
    _yy_marked_encoding,
)
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import nearest

MAX_SPEC_BYTES = 4 * 2**20
STDIN_NAME = "<stdin>"


def read_source(
    path: str | PathLike[str],
    encoding: str | None = None,
    *,
    utf8_first: bool = False,
    wanted_at: Span | None = None,
) -> Source:
    text = read_text(path, encoding, utf8_first=utf8_first, wanted_at=wanted_at)
    source = text_source(text, STDIN_NAME if path == "-" else fspath(path))
    return Source(source.name, source.text, encoding)


def read_text(
    path: str | PathLike[str],
    encoding: str | None = None,
    *,
    utf8_first: bool = False,
    wanted_at: Span | None = None,
) -> str:
    """`encoding` is for a file that does not mark its own.

    `utf8_first` is for commands whose --encoding may be meant for their input instead.
    `wanted_at` is where another spec names this one.
    """
    name = STDIN_NAME if path == "-" else fspath(path)
    data = _read(path, wanted_at)
    if utf8_first and _decodes(data, "utf-8") and 0 not in data:
        encoding = None
    text = _decode(data, _encoding_of(data, encoding, name), name)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_binary(path: str) -> str:
    """As the command line would give these bytes: see `os.fsdecode`."""
    return _read(path, None).decode(errors="surrogateescape")


def _read(path: str | PathLike[str], wanted_at: Span | None) -> bytes:
    name = STDIN_NAME if path == "-" else fspath(path)
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_SPEC_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_SPEC_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        fail(
            wanted_at or name,
            f"cannot read {name if wanted_at else 'the file'}: {reason}",
            *(_similar_file(name) if isinstance(error, FileNotFoundError) else ()),
        )
    _check_size(len(data), name)
    return data


def text_source(text: str, name: str) -> Source:
    """A spec that is given as a string."""
    if isinstance(text, PathLike):
        raise TypeError("give the text of the spec: path.read_text(), then the path")
    _check_size(len(text), name)
    source = Source.from_text(text, name)
    if "\0" in source.text:
        fail(
            source.span(source.text.index("\0")),
            "this is not a text file: it holds a NUL character",
            "if it is UTF-16 without a byte-order mark, pass --encoding utf-16-le",
        )
    try:
        source.text.encode()
    except UnicodeEncodeError as error:
        fail(source.span(error.start), "a lone surrogate is not a character")
    return source


def is_text_encoding(name: str) -> bool:
    try:
        return isinstance(codecs.decode("x".encode(name), name), str)
    except (LookupError, ValueError):
        return False


def _check_size(size: int, name: str) -> None:
    if size > MAX_SPEC_BYTES:
        fail(name, f"the file is too large: the limit is {MAX_SPEC_BYTES >> 20} MB")


def _similar_file(path: str) -> list[str]:
    folder, name = os.path.split(path)
    try:
        names = [n for n in os.listdir(folder or os.curdir) if not n.endswith(".py")]
    except OSError:
        return []
    guess = nearest(name, names)
    return [f"did you mean {os.path.join(folder, guess)}?"] if guess else []


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (LookupError, ValueError):
        return False
    return True


def _encoding_of(data: bytes, given: str | None, name: str) -> str:
    if marked := _yy_marked_encoding(data[:8]):
        return marked
    commented = _yy_commented_encoding(data[:1000])
    # A comment may outlive the encoding that it names: then the flag is the way out.
    if commented is None or (given and not _decodes(data, commented)):
        return given or "utf-8"
    if not _yy_extends_ascii(commented):
        source = Source.from_text(data.decode(errors="replace"), name)
        start = source.text.index(commented, source.text.index("coding"))
        place = source.span(start, start + len(commented))
        if is_text_encoding(commented):
            fail(
                place,
                f"this file is not in {commented}",
                "correct or delete the comment",
            )
        fail(place, f"unknown encoding {commented!r}")
    return commented


def _decode(data: bytes, encoding: str, name: str) -> str:
    if not is_text_encoding(encoding):
        fail(name, f"unknown encoding {encoding!r}")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        source = Source.from_text(data.decode(encoding, "replace"), name)
        before = error.object[: error.start].decode(encoding, "replace")
        fail(
            source.span(len(before.replace("\r\n", "\n"))),
            f"byte 0x{error.object[error.start]:02x} is not valid in {error.encoding}",
            "name the file's code page with --encoding, as in --encoding cp1251, or with"
            "\na coding comment on its first line, as in /* coding: cp1251 */",
        )
    except UnicodeError as error:
        fail(name, f"cannot decode the file as {encoding}: {error}")
