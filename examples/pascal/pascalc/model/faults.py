"""What can stop a running program. The statuses are Free Pascal's error numbers."""

from enum import Enum


class Fault(Enum):
    OUTPUT = 101, "the output cannot be written"
    BAD_INPUT = 106, "bad input: a number was expected"
    DIVISION = 200, "division by zero"
    INDEX = 201, "index out of range"
    STACK = 202, "stack overflow"
    LONG_STRING = 203, "an ansistring has more than 255 characters"
    OVERFLOW = 205, "real overflow"
    INVALID = 207, "invalid real operation"
    REAL_DIVISION = 208, "real division by zero"
    CONVERSION = 217, "the string is not a number"

    def __init__(self, status: int, message: str) -> None:
        self.status = status
        self.message = message

    @property
    def has_line(self) -> bool:
        """These two do not come at the same statement by every route."""
        return self not in (Fault.OUTPUT, Fault.STACK)


class RunError(Exception):
    def __init__(self, fault: Fault) -> None:
        super().__init__(fault.message)
        self.fault = fault
        self.line = 0  # the interpreter knows it

    def format(self, filename: str) -> str:
        place = f"{filename}:{self.line}" if self.line else filename
        return f"{place}: run-time error: {self.fault.message}"
