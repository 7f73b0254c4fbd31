"""The input and output of a running program."""

import re
import time
from typing import BinaryIO

from pascalc.model import reals
from pascalc.model.datatypes import INT64, Ordinal, Real, Type
from pascalc.model.faults import Fault, RunError
from pascalc.model.operations import Value
from pascalc.run import keyboard

END_OF_FILE = 26  # what reading a char gives there
_LONGEST_NUMBER = 255
_INTEGER = re.compile(r"([-+]?)(0?x|[$&%]|)([0-9a-f]+)", re.IGNORECASE)
_REAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_BASES = {"": 10, "%": 2, "&": 8}


def _write_error(error: OSError) -> Exception:
    """That the reader of a pipe has seen enough is no fault of the program's."""
    return error if isinstance(error, BrokenPipeError) else RunError(Fault.OUTPUT)


class Console:
    """Input is taken a line at a time, and only when it is needed."""

    def __init__(self, input: BinaryIO, output: BinaryIO) -> None:
        self._input, self._output = input, output
        self._line, self._column = b"", 0
        self.is_terminal = output.isatty()

    def write(self, text: bytes) -> None:
        try:
            self._output.write(text)
        except OSError as error:
            raise _write_error(error) from None
        if self.is_terminal:
            self.flush()

    def flush(self) -> None:
        try:
            self._output.flush()
        except OSError as error:
            raise _write_error(error) from None

    def _peek(self) -> int:
        """The next character, or -1 at the end."""
        if self._column == len(self._line):
            self.flush()  # a prompt must show before we wait
            self._line, self._column = self._input.readline(), 0
        return self._line[self._column] if self._line else -1

    def _take(self) -> int:
        character = self._peek()
        self._column += character >= 0
        return character

    def eof(self) -> bool:
        return self._peek() < 0

    def eoln(self) -> bool:
        return self._peek() in (-1, 10, 13)

    def skip_line(self) -> None:
        while not self.eoln():
            self._take()
        if self._take() == 13 and self._peek() == 10:
            self._take()

    def key(self, wait: int) -> int:
        """The next key, or -1 if there is none and we are not to wait."""
        if keyboard.is_one(self._input):
            self.flush()
            return keyboard.key(self._input.fileno(), bool(wait))
        return END_OF_FILE if self.eof() else self._take()

    def sleep(self, milliseconds: int) -> None:
        self.flush()
        time.sleep(milliseconds / 1000)

    def read(self, type: Type) -> Value:
        if isinstance(type, Real):
            return reals.nearest(self._real(), type)
        assert isinstance(type, Ordinal)
        if type.kind == "char":
            return END_OF_FILE if self.eof() else self._take()
        return type.wrap(self._integer())

    def _word(self) -> str:
        """A number ends only at white space: `12,` is bad input."""
        while 0 <= self._peek() <= 32:
            self._take()
        word = ""
        while len(word) < _LONGEST_NUMBER and self._peek() > 32:
            word += chr(self._take())
        return word

    def _integer(self) -> int:
        if match := _INTEGER.fullmatch(self._word() or "0"):
            sign, prefix, digits = match.groups()
            base = _BASES.get(prefix, 16)
            if all(int(digit, 16) < base for digit in digits):
                value = int(sign + digits, base)
                if value in INT64.stored or (base != 10 and abs(value) < 2**64):
                    return value
        raise RunError(Fault.BAD_INPUT)

    def _real(self) -> reals.Number:
        # Free Pascal reads 0 where blanks lead to the end, but fails at the end itself.
        word = "" if self.eof() else self._word() or "0"
        if not _REAL.fullmatch(word):
            raise RunError(Fault.BAD_INPUT)
        return reals.from_text(word)
