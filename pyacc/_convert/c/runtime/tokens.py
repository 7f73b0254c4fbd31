"""Tokens are numbers in C, and strings here."""

from pyacc._convert.c.runtime.numbers import char_code

TOKEN_NUMBERS: dict[str, int] = {}


def as_token(character: str) -> str:
    """A char above 127 is negative in C, so to the parser it is the end."""
    return character if char_code(character) > 0 else "YYEOF"


def token_type(number: int) -> str:
    """The token that has this number in C."""
    for name, known in TOKEN_NUMBERS.items():
        if known == number:
            return name
    return "YYEOF" if number <= 0 else chr(number) if number < 256 else "YYUNDEF"


def token_number(kind: str | None) -> int:
    """The number that this token has in C."""
    numbers = {"YYEMPTY": -2, "YYEOF": 0, "YYUNDEF": 257, **TOKEN_NUMBERS}
    return 0 if not kind else numbers[kind] if kind in numbers else ord(kind) % 256
