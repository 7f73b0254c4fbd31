"""The steps of a top-down parser: those of the generated ones, taken one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import END, ERROR
from pyacc._tables.ll.model import LLTable
from pyacc._tables.recovery import QUIET_TOKENS, has_error_rules
from pyacc._views.notation import Notation
from pyacc._views.trace.model import InputToken, Trace
from pyacc._views.trace.recorder import SHOWN_STACK, Recorder, build_tree


@record(slots=True)
class _Names:
    name: str
    below: "_Names | None"


@record(slots=True, eq=False)
class _Stack:
    item: int  # a symbol or a marker
    below: "_Stack | None"
    shown: _Names | None  # the symbols, or for recursive descent the open calls

    def __iter__(self) -> Iterator["_Stack"]:
        node: _Stack | None = self
        while node:
            yield node
            node = node.below


def trace_ll(table: LLTable, tokens: Sequence[InputToken]) -> Trace:
    """The steps speak of the rewritten grammar; the rules and the tree of the user's."""
    if table.cycles:
        fail(
            table.grammar.source.name,
            "a top-down parser would never leave the left recursion",
        )
    recorder = Recorder(table.grammar, table.method, "leftmost", tokens)
    tracer = _Tracer(table, recorder)
    first = recorder.position
    finished = tracer.run()
    if not finished or recorder.faults:
        return recorder.finish(finished)
    tree = build_tree(table.grammar, "rightmost", tracer.reduced, tokens[first:-1])
    rules = tuple(node.rule for node in tree.walk() if node.rule is not None)
    return replace(recorder.finish(finished, tree), rules=rules)


class _Tracer:
    def __init__(self, table: LLTable, recorder: Recorder) -> None:
        self.table = table
        self.recorder = recorder
        self.notation = Notation(table.rewritten)
        self.names = self.notation.names
        self.is_descent = table.method == "descent"
        self.reduced: list[int] = []
        self.quiet = 0
        start = recorder.choose_start()
        self.stack = self._pushed((start, END), None, None)
        self.saved = [self.stack]  # as it was when each of the parser's values was made

    def run(self) -> bool:
        recover = self._unwind if has_error_rules(self.table.grammar) else self._panic
        while True:
            self._go_on_without_reading()
            self.recorder.fall_back(lambda t: self._takes(self.stack, t), self._shown)
            lookahead = self.recorder.lookahead
            if not self._takes(self.stack, lookahead):
                if not recover():
                    self._step("give up")
                    return False
                continue
            while self.stack.item != lookahead:
                self._advance(lookahead)
            if self.stack.below is None:
                self._step("accept")
                return True
            self._pop(f"match {self.names[lookahead]}")
            self.recorder.advance()
            self.quiet = max(self.quiet - 1, 0)

    def _go_on_without_reading(self) -> None:
        while True:
            item = self.stack.item
            if item < 0:
                self._reduce()
            elif (only := self.table.only_production(item)) is not None:
                self._expand(only)
            else:
                return

    def _takes(self, stack: _Stack, terminal: int, *, at_once: bool = False) -> bool:
        """Can `terminal` come next? `at_once` means before any rule is reduced."""
        for node in stack:
            outcome = self._outcome(node.item, terminal, at_once)
            if outcome is not None:
                return outcome
        raise AssertionError("the end marker lies at the bottom")

    def _outcome(self, item: int, terminal: int, at_once: bool = False) -> bool | None:
        """None if `item` is empty before `terminal`."""
        pending = [item]
        while pending:
            item = pending.pop()
            if item < 0:
                if at_once:
                    return False
            elif self.table.rewritten.is_terminal(item):
                return item == terminal
            elif (number := self.table.choose(item, terminal)) is None:
                return False
            else:
                pending += reversed(self.table.productions[number].body)
        return None

    def _advance(self, terminal: int) -> bool:
        """Reduce or expand, if the top of the stack allows it."""
        if self.stack.item < 0:
            self._reduce()
        elif (number := self.table.choose(self.stack.item, terminal)) is not None:
            self._expand(number)
        else:
            return False
        return True

    def _expand(self, number: int) -> None:
        production = self.table.productions[number]
        is_plain = production.body[-1:] == tuple(~rule for rule in production.sources)
        is_plain = is_plain and production.lhs in self.table.grammar.nonterminals
        action = self.notation.rule(number)
        if self.is_descent:
            action = f"call {self.names[production.lhs]}: {action}"
        self._step(action, production.sources[0] if is_plain else None)
        calls = _Names(self.names[production.lhs], self.stack.shown)
        self.stack = self._pushed(production.body, self.stack.below, calls)

    def _pushed(
        self, body: Sequence[int], stack: _Stack | None, calls: _Names | None
    ) -> _Stack:
        for item in reversed(body):
            shown = stack.shown if stack else None
            if self.is_descent:
                shown = calls
            elif item >= 0:
                shown = _Names(self.names[item], shown)
            stack = _Stack(item, stack, shown)
        assert stack is not None
        return stack

    def _reduce(self) -> None:
        number = ~self.stack.item
        rule = self.table.grammar.rules[number]
        self.reduced.append(number)
        del self.saved[len(self.saved) - len(rule.rhs) :]
        # Only rewriting makes it worth saying where a rule ends.
        is_moved = rule.lhs in self.table.split_symbols
        self._pop(f"complete {self.recorder.notation.rule(number)}" if is_moved else "")

    def _pop(self, action: str) -> None:
        if action:
            self._step(action)
        assert self.stack.below is not None
        self.stack = self.stack.below
        self.saved.append(self.stack)

    def _shown(self) -> list[str]:
        names: list[str] = []
        node = self.stack.shown
        while node and len(names) <= SHOWN_STACK:
            names.append(node.name)
            node = node.below
        return names[::-1]

    def _step(self, action: str, rule: int | None = None) -> None:
        self.recorder.step(self._shown(), action, rule)

    def _report(self) -> None:
        if not self.quiet:
            terminals = self.table.grammar.terminals
            expected = [t for t in terminals if self._takes(self.stack, t)]
            self.recorder.error(self._shown(), self.recorder.unexpected(expected))

    def _skip(self) -> bool:
        if self.recorder.lookahead == END:
            return False
        self._step(f"skip {self.recorder.token.text}")
        self.recorder.advance()
        return True

    def _unwind(self) -> bool:
        """As yacc: go back to where `error` can come next."""
        self._report()
        while self.stack.item != ERROR and self._advance(ERROR):
            pass
        if self.quiet == QUIET_TOKENS and not self._skip():
            return False
        self.quiet = QUIET_TOKENS
        while self.saved and not self._takes(self.saved[-1], ERROR, at_once=True):
            self.saved.pop()
        if not self.saved:
            return False
        if self.stack.item != ERROR:
            self._step("go back to where error can come")
        self.stack = self.saved[-1]
        while self.stack.item != ERROR:
            self._advance(ERROR)
        self._pop("match error")
        return True

    def _panic(self) -> bool:
        """Skip tokens until one is in FIRST or FOLLOW, then give up symbols to take it."""
        self._report()
        self.quiet = QUIET_TOKENS
        while not self._takes(self.stack, self.recorder.lookahead):
            if self._synchronises(self.recorder.lookahead):
                self._abandon_until(self.recorder.lookahead)
            elif not self._skip():
                return False
        return True

    def _synchronises(self, terminal: int) -> bool:
        items = [node.item for node in self.stack if node.item >= 0]
        if terminal == END or not any(self._outcome(i, terminal) for i in items):
            return False
        needed = next(item for item in items if item not in self.table.sets.nullable)
        return terminal in items or bool(self.table.sets.follow[needed] >> terminal & 1)

    def _abandon_until(self, terminal: int) -> None:
        while not self._outcome(item := self.stack.item, terminal):
            if item < 0:
                self._reduce()
            elif (way_out := self.table.way_out(item)) is not None:
                self._advance(way_out)
            else:
                self._pop(f"give up on {self.names[item]}")
