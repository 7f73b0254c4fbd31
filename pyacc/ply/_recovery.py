"""One parse's state, and what it does at a syntax error. Both engines share this."""

import sys
from collections.abc import Callable
from typing import Any

from pyacc.ply._symbols import YaccProduction, YaccSymbol

QUIET_SHIFTS = 3

# The parsers that are inside `p_error`, for the module's errok(), token() and restart().
reporting: list[Any] = []


def end_symbol() -> YaccSymbol:
    symbol = YaccSymbol()
    symbol.type = "$end"
    return symbol


class Run:
    """The loop keeps `state`, `ahead` and `quiet` itself, and stores them at an error."""

    def __init__(
        self, parser: Any, lexer: Any, read: Callable[[], Any], tracking: bool
    ) -> None:
        self.parser = parser
        self.lexer = lexer
        self.read = read
        self.tracking = tracking
        self.states = [0]
        self.symbols: list[Any] = [end_symbol()]
        self.put_back: list[Any] = []  # tokens that `error` has been put in front of
        self.production = YaccProduction(None, self.symbols)
        self.production.lexer = lexer
        self.production.parser = parser
        self.state = 0
        self.ahead: Any = None
        self.quiet = 0  # shifts until an error is reported again

    def reject(self, result: YaccSymbol, taken: list[Any], ahead: Any) -> None:
        """A function raised SyntaxError: `error` takes the place of its last symbol."""
        self.put_back.append(ahead)
        self.symbols += taken[1:-1]
        self.states.pop()
        result.type = result.value = "error"
        self.parser.errorok = False
        self.state, self.ahead, self.quiet = self.states[-1], result, QUIET_SHIFTS

    def recover(self, state: int, ahead: Any, quiet: int) -> bool:
        """Take one step from a state that has no action. False ends the parse."""
        parser = self.parser
        self.state, self.ahead, self.quiet = state, ahead, QUIET_SHIFTS
        if not quiet or parser.errorok:
            parser.errorok = False
            given = self._report(None if ahead.type == "$end" else ahead)
            if parser.errorok:
                self.ahead = given
                return True
        if ahead.type == "$end":
            return False
        if len(self.states) <= 1:
            self.state, self.ahead = 0, None
            self.put_back.clear()
        elif ahead.type == "error":
            self._pop()
        elif self.symbols[-1].type == "error":
            self._discard()
        else:
            self._insert_error()
        return True

    def _report(self, token: Any) -> Any:
        parser = self.parser
        if not parser.errorfunc:
            sys.stderr.write(f"yacc: {_default_message(token)}\n")
            return None
        if token and not hasattr(token, "lexer"):
            token.lexer = self.lexer
        parser.state = self.state
        reporting.append(parser)
        try:
            return parser.errorfunc(token)
        finally:
            reporting.remove(parser)

    def _pop(self) -> None:
        popped = self.symbols.pop()
        if self.tracking:
            self.ahead.lineno, self.ahead.lexpos = popped.lineno, popped.lexpos
        self.states.pop()
        self.state = self.states[-1]

    def _discard(self) -> None:
        if self.tracking:
            error = self.symbols[-1]
            error.endlineno = getattr(self.ahead, "lineno", error.lineno)
            error.endlexpos = getattr(self.ahead, "lexpos", error.lexpos)
        self.ahead = None

    def _insert_error(self) -> None:
        error = YaccSymbol()
        error.type = "error"
        error.value = token = self.ahead
        if hasattr(token, "lineno"):
            error.lineno = error.endlineno = token.lineno
        if hasattr(token, "lexpos"):
            error.lexpos = error.endlexpos = token.lexpos
        self.put_back.append(token)
        self.ahead = error


def _default_message(token: Any) -> str:
    if not token:
        return "Parse error in input. EOF"
    line = getattr(token, "lineno", 0)
    return f"Syntax error{f' at line {line}' if line else ''}, token={token.type}"
