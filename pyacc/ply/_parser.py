"""PLY's parser object."""

import sys
from collections.abc import Callable
from typing import Any

from pyacc.ply import lex
from pyacc.ply._driver import drive
from pyacc.ply._engine import compiled
from pyacc.ply._logs import PlyLogger
from pyacc.ply._recovery import Run, end_symbol


class LRParser:
    __slots__ = ("__dict__", "__weakref__", "state")

    state: int
    statestack: list[int]
    symstack: list[Any]
    token: Callable[[], Any]

    def __init__(self, lrtab: Any, errorf: Callable[[Any], Any] | None) -> None:
        self.productions = lrtab.lr_productions
        self.action = lrtab.lr_action
        self.goto = lrtab.lr_goto
        self.errorfunc = errorf
        self.errorok = True
        self.set_defaulted_states()

    def errok(self) -> None:
        self.errorok = True

    def restart(self) -> None:
        self.statestack[:] = [0]
        self.symstack[:] = [end_symbol()]

    def set_defaulted_states(self) -> None:
        """A state whose only entry is a reduction makes it without reading a token."""
        known = getattr(self.action, "defaults", None)
        if known is None:
            rows = self.action.items()
            only = ((s, *row.values()) for s, row in rows if len(row) == 1)
            known = [(state, move) for state, move in only if move and move < 0]
        self.defaulted_states: dict[int, int] = dict(known)

    def disable_defaulted_states(self) -> None:
        self.defaulted_states = {}

    def parse(
        self,
        input: Any = None,
        lexer: Any = None,
        debug: Any = False,
        tracking: object = False,
        tokenfunc: Callable[[], Any] | None = None,
    ) -> Any:
        """The value of the start symbol. The default lexer is the one built last."""
        lexer = lexer or getattr(lex, "lexer", None)
        if lexer is None and (input is not None or tokenfunc is None):
            raise AttributeError("there is no lexer: call lex.lex(), or pass lexer=")
        if input is not None:
            lexer.input(input)
        self.token = lexer.token if tokenfunc is None else tokenfunc
        run = Run(self, lexer, self.token, bool(tracking))
        self.statestack, self.symstack = run.states, run.symbols
        if not debug:
            return compiled.drive(run) if compiled else drive(run)
        from pyacc.ply._trace import Trace

        log = PlyLogger(sys.stderr) if isinstance(debug, int) else debug
        return drive(run, Trace(run, log))

    # PLY's three loops, which some programs call by name.
    parsedebug = parseopt = parseopt_notrack = parse
