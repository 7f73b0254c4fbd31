"""The token that an LR trace has next, once %fallback, parse.lac and repair have spoken.

The search is the one that generated parsers carry, so both find the same repairs.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import END
from pyacc._grammar.repair import Repair
from pyacc._repair.examples import message_states
from pyacc._repair.plan import insertion_weights, stops_actions
from pyacc._repair.search import _YYMender
from pyacc._repair.stacks import _YYStacks
from pyacc._repair.table import kernels, search_table
from pyacc._repair.wording import _yy_describe_repair, _yy_quoted
from pyacc._tables.lr.model import LRTable
from pyacc._views.trace.lookahead import Lookahead
from pyacc._views.trace.model import UNKNOWN, InputToken, Tree
from pyacc._views.trace.recorder import Recorder


class JudgedLookahead(Lookahead):
    def __init__(
        self, table: LRTable, recorder: Recorder, tokens: Sequence[InputToken]
    ) -> None:
        super().__init__(recorder)
        declarations = table.grammar.declarations
        lac = declarations.settings.get("parse.lac")
        self._table, self._tokens = table, tokens
        self._repair = declarations.repair or Repair()
        self._has_lac = bool(lac and lac.value == "full")
        self._stacks = _YYStacks(search_table(table))
        self._edits: list[tuple[str, int]] = []  # still to be made, the last first
        self._terminal: int | None = None  # once it has been judged

    @property
    def terminal(self) -> int:
        return self._recorder.lookahead if self._terminal is None else self._terminal

    def take(self) -> Tree:
        if self._edits and self._edits.pop()[0] == "insert":
            leaf = Tree(self.terminal, missing=True)
        else:
            leaf = Tree(self.terminal, token=self._recorder.advance().token)
        self._recorder.inserted = ()
        self.forget()
        return leaf

    def forget(self) -> None:
        self._terminal, self.is_refused, self.message = None, False, ""

    def read(self, entry: Any, shown: Sequence[str], may_mend: bool) -> None:
        while self._terminal is None:
            verb, terminal = self._edits[-1] if self._edits else ("shift", 0)
            if verb == "shift":
                self._judge(entry, shown, may_mend)
            elif verb == "delete":
                self._recorder.step(shown, f"delete {self._called(0)}")
                self.take()
            else:
                self._recorder.step(shown, f"insert {self._name(terminal)}")
                self._terminal, self._recorder.inserted = terminal, (terminal,)

    def _judge(self, entry: Any, shown: Sequence[str], may_mend: bool) -> None:
        stack, terminal = self._stacks.copy_of(entry), self._peek(0) or END
        outcome = self._stacks.move(stack, terminal)
        self._terminal = self._recorder.lookahead
        if outcome < 0:
            self.message = self._messages.get(~outcome, "")
            if not (self._repair.is_on and may_mend and self._mend(entry, shown)):
                self.is_refused = self._has_lac
        elif not self._stacks.exits(stack, 1 << terminal):
            fallback = self._table.grammar.declarations.fallbacks[terminal]
            self._terminal = fallback
            self._recorder.step(
                shown, f"take {self._called(0)} for {self._name(fallback)}"
            )

    def _mend(self, entry: Any, shown: Sequence[str]) -> bool:
        recorder, before = self._recorder, self._previous
        is_doubled = before is not None and (before.symbol, before.text) == (
            recorder.token.symbol,
            recorder.token.text,
        )
        repairs = self._mender.mend(entry, self._peek, is_doubled)
        if not repairs:
            return False
        inserted = [terminal for verb, terminal in repairs[0] if verb == "insert"]
        if self._repair.steers and any(
            stops_actions(self._repair, t) for t in inserted
        ):
            return False
        message = _yy_describe_repair(repairs[0], self._name, self._called)
        recorder.error(shown, self.message or message)
        verbs = [verb for verb, _ in repairs[0] if verb != "insert"]
        if verbs[:1] != ["delete"]:
            recorder.faults[-1] = replace(recorder.faults[-1], skipped=self._gap())
        self._edits = repairs[0][::-1]
        self.forget()
        return True

    @cached_property
    def _messages(self) -> dict[int, str]:
        return message_states(self._table, Log())

    @cached_property
    def _mender(self) -> _YYMender:
        grammar = self._table.grammar
        weights = insertion_weights(grammar, self._repair)
        ends = (t for t in grammar.terminals if "\n" in grammar.symbols[t].types)
        kernel = kernels(self._table, weights)
        return _YYMender(self._stacks.table, kernel, weights, next(ends, -1))

    def _peek(self, ahead: int) -> int | None:
        position = self._recorder.position + ahead
        if position >= len(self._tokens) or (ahead and not self._repair.reads_ahead):
            return None
        symbol = self._tokens[position].symbol
        return self._table.grammar.terminal_count if symbol == UNKNOWN else symbol

    @property
    def _previous(self) -> InputToken | None:
        position = self._recorder.position - 1
        has_selector = self._table.grammar.starts[0].selector is not None
        return self._tokens[position] if position >= has_selector else None

    def _gap(self) -> InputToken:
        """Just after the token before, if that keeps to one line."""
        before, token = self._previous, self._recorder.token
        if before is None or "\n" in before.text:
            return InputToken(UNKNOWN, "", token.line, token.column)
        return InputToken(UNKNOWN, "", before.line, before.column + len(before.text))

    def _name(self, terminal: int) -> str:
        text = self._repair.texts.get(terminal)
        return repr(text) if text else self._recorder.notation.in_message(terminal)

    def _called(self, ahead: int) -> str:
        if ahead < 0:
            return _yy_quoted(self._previous and self._previous.text, "")
        token = self._tokens[self._recorder.position + ahead]
        is_known = token.symbol != UNKNOWN
        name = self._recorder.notation.in_message(token.symbol) if is_known else "text"
        return _yy_quoted(token.text, name)
