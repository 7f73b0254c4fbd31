"""The steps of an LR parser, with yacc's default reductions, recovery and repair."""

import sys
from collections.abc import Sequence
from typing import Any

from lexyacc._code.names import bare_statements
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import END, ERROR, Rule
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable, Row
from pyacc._tables.recovery import QUIET_TOKENS
from pyacc._views.lr_book import book_states
from pyacc._views.trace.lookahead import Lookahead
from pyacc._views.trace.model import UNKNOWN, InputToken, Trace, Tree
from pyacc._views.trace.recorder import MAX_STEPS, Recorder

_SHIFT = -1


def trace_lr(table: LRTable, tokens: Sequence[InputToken]) -> Trace:
    trace = _Tracer(table, None, tokens).run()
    if not trace.faults:
        return trace
    # Only on the way to an error is a reduction made from a blank cell of `show table`.
    book = build_lr(
        table.grammar,
        table.method,
        Log(),
        max_states=sys.maxsize,
        default_reductions="accepting",
    )
    return _Tracer(table, book, tokens).run()


def sure_orders(rule: Rule) -> set[str]:
    """Which of yyerrok and yyclearin a rule's action says outside any `if` or loop."""
    codes = [step.code for step in rule.semantics.steps] if rule.semantics else []
    return {
        name
        for code in codes
        if code and "yy" in code.text
        for name, statement in bare_statements(code, ("yyerrok", "yyclearin"))
        if statement in code.tree.body
    }


def _action(row: Row, terminal: int) -> int | None:
    """A rule to reduce, _SHIFT, or None for an error."""
    bit = 0 if terminal == UNKNOWN else 1 << terminal
    if row.shifts & bit:
        return _SHIFT
    if row.errors & bit:
        return None
    return next((rule for rule, on in row.reductions if on & bit), row.default)


def _lookahead(
    table: LRTable, recorder: Recorder, tokens: Sequence[InputToken]
) -> Lookahead:
    declared = table.grammar.declarations
    if declared.repair or declared.fallbacks or "parse.lac" in declared.settings:
        from pyacc._views.trace.mending import JudgedLookahead

        return JudgedLookahead(table, recorder, tokens)
    return Lookahead(recorder)


class _Tracer:
    def __init__(
        self, table: LRTable, book: LRTable | None, tokens: Sequence[InputToken]
    ) -> None:
        self._table = table
        self._book = book
        self._recorder = Recorder(table.grammar, table.method, "rightmost", tokens)
        self._names = self._recorder.notation.names
        self._next = _lookahead(table, self._recorder, tokens)
        self._states = [0]
        self._entry: Any = 0, (None, None)  # the same, as nested pairs
        self._trees: list[Tree] = []
        self._shown = ["0"]
        self._quiet = 0
        self._has_read = False  # some state has looked at the lookahead
        # Enough to undo the reductions that the lookahead has caused.
        self._undo: list[list[int]] = []
        self._attempts: dict[int, int] = {}  # by state: the depth of a recovery there
        self._orders: dict[int, set[str]] = {}

    def run(self) -> Trace:
        recorder, rows = self._recorder, self._table.rows
        if self._table.grammar.starts[0].selector is not None:
            self._push(recorder.advance())
        while True:
            if rows[self._states[-1]].reads_ahead:
                self._has_read = True
                self._next.read(self._entry, self._shown, not self._quiet)
            terminal = self._next.terminal
            action = _action(rows[self._states[-1]], terminal)
            if action is None or self._next.is_refused:
                if not self._recover():
                    return recorder.finish(False)
            elif action != _SHIFT:
                self._reduce(action)
            elif self._target(terminal) not in book_states(self._table):
                recorder.step(self._shown, "accept")
                return recorder.finish(True, self._trees[-1])
            else:
                recorder.step(self._shown, f"shift {self._target(terminal)}")
                self._push(self._consume())
                self._quiet = max(0, self._quiet - 1)

    def _target(self, symbol: int) -> int:
        return self._table.states[self._states[-1]].transitions[symbol]

    def _consume(self) -> Tree:
        self._has_read, self._undo, self._attempts = False, [], {}
        return self._next.take()

    def _push(self, tree: Tree) -> None:
        self._states.append(self._target(tree.symbol))
        self._entry = self._states[-1], self._entry
        self._trees.append(tree)
        self._shown += self._names[tree.symbol], str(self._states[-1])

    def _pop(self, count: int) -> tuple[Tree, ...]:
        kept = len(self._trees) - count
        popped = tuple(self._trees[kept:])
        del self._trees[kept:], self._states[kept + 1 :], self._shown[2 * kept + 1 :]
        for _ in range(count):
            self._entry = self._entry[1]
        return popped

    def _reduce(self, number: int) -> None:
        rule, recorder = self._table.grammar.rules[number], self._recorder
        if number not in self._orders:
            self._orders[number] = sure_orders(rule)
        orders = self._orders[number]
        action = f"reduce {recorder.notation.numbered(number)}"
        if (
            self._book
            and _action(self._book.rows[self._states[-1]], self._next.terminal) is None
        ):
            action += " (by default)"
        recorder.step(self._shown, ", ".join([action, *sorted(orders)]), number)
        if self._has_read:
            self._undo.append(self._states[len(self._states) - len(rule.rhs) :])
        self._push(Tree(rule.lhs, number, self._pop(len(rule.rhs))))
        if "yyerrok" in orders:
            self._quiet = 0
        if "yyclearin" in orders and self._has_read:
            self._consume()

    def _expected(self) -> list[int]:
        """What could have come, before default reductions narrowed the choice."""
        states = list(self._states)
        for popped in reversed(self._undo):
            states[-1:] = popped
        return [t for t in self._table.grammar.terminals if self._takes(states, t)]

    def _takes(self, states: list[int], terminal: int) -> bool:
        kept = len(states)
        above: list[int] = []
        state = states[-1]
        for _ in range(MAX_STEPS):
            action = _action(self._table.rows[state], terminal)
            if action is None or action == _SHIFT:
                return action == _SHIFT
            rule = self._table.grammar.rules[action]
            kept -= max(0, len(rule.rhs) - len(above))
            del above[max(0, len(above) - len(rule.rhs)) :]
            below = above[-1] if above else states[kept - 1]
            state = self._table.states[below].transitions[rule.lhs]
            above.append(state)
        return False

    def _recover(self) -> bool:
        recorder = self._recorder
        if not self._quiet:
            message = "no token can follow this one"
            if self._has_read:
                message = self._next.message or recorder.unexpected(self._expected())
            recorder.error(self._shown, message)
        elif self._quiet == QUIET_TOKENS and self._has_read and not self._discard():
            return False
        self._quiet = QUIET_TOKENS
        depth = len(self._states)
        while (
            depth
            and _action(self._table.rows[self._states[depth - 1]], ERROR) != _SHIFT
        ):
            depth -= 1
        if not depth:
            return False
        while len(self._states) > depth:
            recorder.step(self._shown, f"pop {self._shown[-2]}")
            self._pop(1)
        earlier = self._attempts.get(self._states[-1])
        self._attempts[self._states[-1]] = depth
        # yyerrok can bring the parser round to the same error with nothing read.
        if earlier is not None and earlier <= depth and not self._discard():
            return False
        recorder.step(self._shown, f"shift error, go to {self._target(ERROR)}")
        self._push(Tree(ERROR))
        self._undo = []
        self._next.forget()
        return True

    def _discard(self) -> bool:
        recorder = self._recorder
        if recorder.lookahead == END or not self._has_read:
            recorder.step(self._shown, "give up")
            return False
        recorder.step(self._shown, f"skip {recorder.token.text}")
        self._consume()
        return True
