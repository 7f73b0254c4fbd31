"""What a grammar's functions are handed: the symbols of a rule, and the stack below."""

from typing import TYPE_CHECKING, Any

from pyacc.ply._engine import compiled


class YaccSymbol:
    """A nonterminal, or `error` or `$end`, on the parser's stack."""

    __slots__ = (
        "__dict__",
        "endlexpos",
        "endlineno",
        "lexpos",
        "lineno",
        "type",
        "value",
    )

    type: str
    value: Any
    lineno: int
    lexpos: int
    endlineno: int
    endlexpos: int

    def __str__(self) -> str:
        return self.type

    def __repr__(self) -> str:
        return str(self)


def _values(symbols: list[Any]) -> list[Any]:
    return [symbol.value for symbol in symbols]


class Values:
    """The parts of `p` that most functions use."""

    __slots__ = ("slice", "stack")

    slice: Any
    stack: Any

    def __getitem__(self, n: Any) -> Any:
        try:
            return self.slice[n].value if n >= 0 else self.stack[n].value
        except TypeError:
            return _values(self.slice[n])

    def __setitem__(self, n: int, v: Any) -> None:
        self.slice[n].value = v

    def __len__(self) -> int:
        return len(self.slice)

    def lineno(self, n: int) -> int:
        return getattr(self.slice[n], "lineno", 0)

    def lexpos(self, n: int) -> int:
        return getattr(self.slice[n], "lexpos", 0)


if compiled and not TYPE_CHECKING:
    Values = compiled.Values


class YaccProduction(Values):
    """The `p` of a grammar's function."""

    def __init__(self, s: Any, stack: Any = None) -> None:
        self.slice = s
        self.stack = stack
        self.lexer: Any = None
        self.parser: Any = None

    def set_lineno(self, n: int, lineno: int) -> None:
        self.slice[n].lineno = lineno

    def set_lexpos(self, n: int, lexpos: int) -> None:
        self.slice[n].lexpos = lexpos

    def linespan(self, n: int) -> tuple[int, int]:
        first = getattr(self.slice[n], "lineno", 0)
        return first, getattr(self.slice[n], "endlineno", first)

    def lexspan(self, n: int) -> tuple[int, int]:
        first = getattr(self.slice[n], "lexpos", 0)
        return first, getattr(self.slice[n], "endlexpos", first)

    def error(self) -> None:
        raise SyntaxError
