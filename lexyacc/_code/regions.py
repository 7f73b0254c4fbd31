"""Tells Python's code from its strings and comments.

The standard tokenizer cannot do this: it meets `$1`, and text that is not Python once
an action ends, and before 3.12 it does not look inside f-strings.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

_STRING_START = r"""(?P<prefix>(?<!\w)[rRbBuUfFtT]{1,2})?(?P<quote>'''|\"\"\"|'|")"""
_IN_CODE = re.compile(_STRING_START + r"|#[^\n]*|\}")
_IN_FIELD = re.compile(_STRING_START + r"|[][(){}:\n]")
_IN_STRING = re.compile(r"""\\N\{[\w -]*\}|\\[^{}]|\{\{|[{}\n'"]""")
_IN_FORMAT = re.compile(r"""[{}\n'"]""")


class Region(NamedTuple):
    # A field is code inside an f-string. An unclosed string is given by its quote.
    kind: Literal["code", "field", "comment", "string", "unclosed"]
    start: int
    end: int


@dataclass
class _Frame:
    kind: Literal["string", "field", "format"]
    quote: str
    has_fields: bool = True
    raw: bool = False
    brackets: int = 0


def regions(text: str, position: int = 0) -> Iterator[Region]:
    """A string's region covers all of it, and comes after those of its fields.

    Code is cut after each `}`, so finding an action's end reads no further than that.
    """
    while found := _IN_CODE.search(text, position):
        if found[0] == "}":
            yield Region("code", position, found.end())
            position = found.end()
            continue
        yield Region("code", position, found.start())
        if found["quote"]:
            fields, end = _read_string(text, found)
            if end is None:
                yield Region("unclosed", found.start("quote"), found.end())
                position = found.end()
            else:
                yield from fields
                yield Region("string", found.start(), end)
                position = end
        else:
            yield Region("comment", *found.span())
            position = found.end()
    yield Region("code", position, len(text))


def code_regions(text: str) -> list[tuple[int, int]]:
    found: list[tuple[int, int]] = []
    for kind, start, end in regions(text):
        if kind in ("code", "field"):
            if found and found[-1][1] == start:
                start = found.pop()[0]
            found.append((start, end))
    return found


def string_interiors(text: str) -> set[int]:
    """The offsets of the lines that begin inside a string."""
    return {
        offset + 1
        for kind, start, end in regions(text)
        if kind == "string" and text.find("\n", start, end) >= 0
        for offset in range(start, end)
        if text[offset] == "\n"
    }


def _string_frame(opening: re.Match[str]) -> _Frame:
    prefix = (opening["prefix"] or "").lower()
    return _Frame(
        "string", opening["quote"], "f" in prefix or "t" in prefix, "r" in prefix
    )


def _read_string(text: str, opening: re.Match[str]) -> tuple[list[Region], int | None]:
    frame = _string_frame(opening)
    fields, end = _read_frames(text, opening.end(), frame)
    if end is None and frame.has_fields:
        # A broken field: let Python say what is wrong with it.
        return _read_frames(text, opening.end(), _Frame("string", frame.quote, False))
    return fields, end


def _read_frames(
    text: str, position: int, outer: _Frame
) -> tuple[list[Region], int | None]:
    fields = []
    frames = [outer]
    patterns = {"string": _IN_STRING, "field": _IN_FIELD, "format": _IN_FORMAT}
    while frames:
        frame = frames[-1]
        found = patterns[frame.kind].search(text, position)
        if not found or (found[0] == "\n" and len(frame.quote) == 1):
            return [], None
        mark, start, position = found[0], position, found.end()
        if frame.kind == "field":
            fields.append(
                Region("field", start, found.start() if found["quote"] else position)
            )
            if found["quote"]:
                frames.append(_string_frame(found))
            elif mark in "([{":
                frame.brackets += 1
            elif mark in ")]}" and frame.brackets:
                frame.brackets -= 1
            elif mark == "}":
                frames.pop()
            elif mark == ":" and not frame.brackets:
                frame.kind = "format"
        elif text.startswith(frame.quote, found.start()):
            if frame.kind == "format":
                return [], None
            position = found.start() + len(frame.quote)
            frames.pop()
        elif mark.startswith("\\N{") and frame.raw:
            position = found.start() + 2
        elif mark == "{" and frame.has_fields:
            frames.append(_Frame("field", frame.quote))
        elif mark == "}" and frame.kind == "format":
            frames.pop()
    return fields, position


def blank_out(text: str) -> str:
    """The text with each comment turned to blanks, and each string to underscores."""
    characters = list(text)
    for kind, start, end in regions(text):
        if kind in ("string", "comment"):
            characters[start:end] = ("_" if kind == "string" else " ") * (end - start)
    return "".join(characters)
