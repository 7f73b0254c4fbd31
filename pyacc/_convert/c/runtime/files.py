"""Files, which are read a byte at a time as in C."""

# ruff: noqa: SIM115

import atexit
import io
import os
import re
import sys
from typing import Any

from pyacc._convert.c.runtime.numbers import atof, strtol
from pyacc._convert.c.runtime.strings import ENCODING, raw

LINE_END = None if sys.platform == "win32" else "\n"


def use_bytes() -> None:
    """Read a byte as one character, as C does, and write it back unchanged."""
    for file in sys.stdin, sys.stdout, sys.stderr:
        if isinstance(file, io.TextIOWrapper):
            encoding = "ascii" if file is sys.stdin else ENCODING
            file.reconfigure(
                encoding=encoding, errors="surrogateescape", newline=LINE_END
            )


def arguments() -> list[str]:
    return [os.fsencode(word).decode("ascii", "surrogateescape") for word in sys.argv]


last_error = ["Success"]


def fopen(name: str | None, mode: str) -> Any:
    """None if the file cannot be opened."""
    if name is None:
        last_error[0] = "Bad address"
        return None
    encoding = ENCODING if mode in ("w", "a") else "ascii"
    try:
        file: Any = open(name, mode, -1, encoding, "surrogateescape", LINE_END)
    except OSError as error:
        last_error[0] = str(error.strerror)
        return None
    atexit.register(file.close)
    if "+" in mode:
        write = file.write
        file.write = lambda text: write(raw(text))
    return file


def perror(text: str | None) -> None:
    print(f"{text}: {last_error[0]}" if text else last_error[0], file=sys.stderr)


class Stream:
    """A file that can take a character back, and knows if a read has met its end."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.put_back = ""
        self.at_end = False
        self.write, self.flush, self.close = file.write, file.flush, file.close

    def take(self) -> str:
        if self.file.isatty():
            sys.stdout.flush()
        text, self.put_back = self.put_back[:1] or self.file.read(1), self.put_back[1:]
        self.at_end = not text
        return text

    def take_while(self, pattern: str, most: int = -1) -> str:
        """The longest text that matches at every step."""
        text = ""
        while len(text) != most and (character := self.take()):
            if not re.fullmatch(pattern, text + character, re.DOTALL):
                self.put_back = character + self.put_back
                break
            text += character
        return text

    def read(self, size: int) -> str:
        """As flex reads: a line from a terminal, and otherwise a block."""
        if self.file.isatty():
            return self.take_while(r"[^\n]*") + self.take()
        text, self.put_back = self.put_back + self.file.read(min(size, 8192)), ""
        self.at_end = len(text) < min(size, 8192)
        return str(text)


def stream(file: Any) -> Stream | None:
    return file and Stream(file)


def stdin() -> Any:
    if not isinstance(sys.stdin, Stream):
        sys.stdin = Stream(sys.stdin)
    return sys.stdin


def getc(file: Stream) -> int:
    """The code of the next byte, or -1."""
    character = file.take()
    return ord(character) % 256 if character else -1


def ungetc(code: int, file: Stream) -> int:
    if code != -1:
        byte = bytes([code % 256]).decode("ascii", "surrogateescape")
        file.put_back, file.at_end = byte + file.put_back, False
    return code


def fgets(size: int, file: Stream) -> str:
    """The next line, or as much of it as fits; nothing at the end."""
    line = file.take_while(r"[^\n]*", size - 1)
    return line + file.take() if len(line) < size - 1 else line


def rewind(file: Stream) -> None:
    file.file.seek(0)
    file.put_back, file.at_end = "", False


UNFINISHED_WORD = r"(?i)[-+]?(na?|in?|infi|infin|infini|infinit)"


def scanf(source: Any, template: str) -> tuple[int, list[Any]]:
    """What C's scanf returns, and the values that it would store."""
    file = Stream(io.StringIO(source, "\n")) if isinstance(source, str) else source
    values: list[Any] = []
    for skips, width, letter, other in re.findall(
        r"%(\*?)(\d*)[hl]*(\[\^?.[^]]*\]|.)|(.)", template, re.DOTALL
    ):
        if other.isspace() or letter[:1] not in ("", "c", "["):
            file.take_while(r"[ \t-\r]*")
        if other.isspace():
            continue
        is_literal = letter in ("", "%")
        most = 1 if is_literal else int(width or (1 if letter == "c" else -1))
        pattern = re.escape(other or "%") if is_literal else scanf_pattern(letter)
        text = file.take_while(pattern, most)
        if not text and file.at_end:
            return len(values) or -1, values
        if letter and letter in "efg" and re.fullmatch(UNFINISHED_WORD, text):
            file.take()
            break
        if not (text.strip("+-.") if letter and letter in "diuoxefg" else text):
            break
        if not (skips or is_literal):
            base = {"d": 10, "u": 10, "i": 0, "o": 8, "x": 16}.get(letter)
            value = text if base is None else strtol(text, base)
            values.append(atof(text) if letter in "efg" else value)
    return len(values), values


def scanf_pattern(letter: str) -> str:
    """It matches each start of a field."""
    if letter[0] == "[":
        return "[" + re.sub(r"[][\\]", r"\\\g<0>", letter[1:-1]) + "]*"
    if letter in "efg":
        decimal = r"\.?|(?=\.?\d)\d*\.?\d*(e[-+]?\d*)?"
        hexadecimal = r"0x[0-9a-f]*\.?[0-9a-f]*(p[-+]?\d*)?"
        return f"{UNFINISHED_WORD}|[-+]?({decimal}|{hexadecimal}|nan|inf|infinity)"
    return {
        "c": r".*",
        "s": r"[^ \t-\r]*",
        "o": r"[-+]?[0-7]*",
        "x": r"[-+]?(0[xX])?[0-9a-fA-F]*",
        "i": r"[-+]?(0[xX][0-9a-fA-F]*|0[0-7]*|[1-9]\d*)?",
    }.get(letter, r"[-+]?\d*")
