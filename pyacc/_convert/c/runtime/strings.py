"""Strings and pointers. A string that is changed in place is a list of chars."""

import re
import sys
from typing import Any

from pyacc._convert.c.runtime.numbers import char

ENCODING = "utf-8"


class Pointer:
    """A place in a list."""

    def __init__(self, items: Any, index: int = 0) -> None:
        if isinstance(items, Pointer):
            items, index = items.items, items.index + index
        self.items: list[Any] = items
        self.index: int = index

    def __getitem__(self, offset: int) -> Any:
        return self.items[self.index + offset]

    def __setitem__(self, offset: int, value: Any) -> None:
        self.items[self.index + offset] = value

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Pointer)
            and self.items is other.items
            and self.index == other.index
        )


class Array(list[Any]):
    """In C, a negative index reaches other variables, and not the last items."""

    def checked(self, index: Any) -> Any:
        if isinstance(index, int) and index < 0:
            print(f"warning: in C, index {index} is outside its array", file=sys.stderr)
        return index

    def __getitem__(self, index: Any) -> Any:
        return super().__getitem__(self.checked(index))

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(self.checked(index), value)


def raw(text: str) -> str:
    """One character for each byte, as the input has."""
    return text.encode(ENCODING, "surrogateescape").decode("ascii", "surrogateescape")


def char_at(text: str, index: int) -> str:
    """A string in C ends with a NUL."""
    if index < 0:
        raise IndexError(f"{index} is before the start of {text!r}")
    return "\0" if index == len(text) else text[index]


def until_nul(text: Any) -> Any:
    """A NUL in the input ends a string."""
    return text and text.partition("\0")[0]


def text_from(text: str, index: int) -> str:
    """C's text + index."""
    char_at(text, index)
    return text[index:]


def buffer_of(text: str, size: int = 0) -> list[str]:
    """A string that can be changed in place."""
    return list(text.ljust(size or len(text) + 1, "\0"))


def place_of(buffer: Any) -> tuple[list[Any], int]:
    return (buffer, 0) if isinstance(buffer, list) else (buffer.items, buffer.index)


def text_of(buffer: Any) -> str:
    """The chars up to the first NUL."""
    items, start = place_of(buffer)
    end = items.index("\0", start) + 1 if "\0" in items else None
    return "".join(items[start:end]).removesuffix("\0")


def chars_of(buffer: Any, count: int) -> str:
    """What memcpy copies, which need not be set."""
    items, start = place_of(buffer)
    return "".join(list.__getitem__(items, start + n) for n in range(count))


def fit(text: str, size: int) -> str:
    """In C, a text that is too long for its array spoils other variables."""
    if len(text) >= size:
        print(f"warning: in C, {text!r} overflows its {size} chars", file=sys.stderr)
    return text


def put_chars(buffer: Any, text: str, offset: int = 0) -> Any:
    items, start = place_of(buffer)
    fit(text[:-1], len(items) - start - offset)
    items[start + offset : start + offset + len(text)] = text
    return buffer


def strcpy(buffer: Any, text: str) -> Any:
    return put_chars(buffer, text + "\0")


def strcat(buffer: Any, text: str) -> Any:
    return put_chars(buffer, text + "\0", len(text_of(buffer)))


def strncpy(buffer: Any, text: str, count: int) -> Any:
    """It adds no NUL to a text of `count` chars or more."""
    return put_chars(buffer, text[:count].ljust(count, "\0"))


def strcmp(left: str, right: str) -> int:
    for a, b in zip(left + "\0", right + "\0", strict=False):
        if a != b:
            return ord(a) % 256 - ord(b) % 256
    return 0


def find_in(string: Any, part: str, last: bool = False) -> Any:
    """The rest of the string from that part on, or None."""
    text = (until_nul(string) if isinstance(string, str) else text_of(string)) + "\0"
    index = text.rfind(part) if last else text.find(part)
    if index < 0:
        return None
    return string[index:] if isinstance(string, str) else Pointer(string, index)


def strspn(text: str, members: str, inside: bool = True) -> int:
    """How many of its first chars are members; for strcspn, how many are not."""
    ends = (n for n, each in enumerate(text) if (each in members) != inside)
    return next(ends, len(text))


strtok_rest: list[Pointer] = []


def strtok(buffer: Any, separators: str) -> Pointer | None:
    start = strtok_rest[0] if buffer is None else Pointer(buffer)
    text = text_of(start)
    first = end = len(text) - len(text.lstrip(separators))
    while end < len(text) and text[end] not in separators:
        end += 1
    start[end] = "\0"
    strtok_rest[:] = [Pointer(start, min(end + 1, len(text)))]
    return Pointer(start, first) if first < end else None


def is_in(character: str | int, members: str) -> bool:
    """For isdigit and its kin, which know only ASCII."""
    text = character if isinstance(character, str) else char(character)
    return bool(re.fullmatch(f"[{members}]", text))


def toupper(code: int) -> int:
    return code - 32 * (97 <= code <= 122) + 256 * (code < -1)


def tolower(code: int) -> int:
    return code + 32 * (65 <= code <= 90) + 256 * (code < -1)


def realloc(items: list[Any] | None, fresh: list[Any]) -> list[Any]:
    return [*(items or []), *fresh[len(items or []) :]][: len(fresh)]
