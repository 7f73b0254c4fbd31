"""The steps of a precedence parser: those of the generated ones, taken one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from lexyacc._base.record import record
from pyacc._grammar.model import END, ERROR
from pyacc._tables.precedence.handles import empty_derivations
from pyacc._tables.precedence.model import (
    OPERATOR,
    Handle,
    PrecedenceTable,
)
from pyacc._tables.recovery import QUIET_TOKENS, find_roles, has_error_rules, sign_of
from pyacc._views.trace.model import InputToken, Trace, Tree
from pyacc._views.trace.recorder import SHOWN_STACK, Recorder, build_tree


@record(slots=True, eq=False)
class _Stack:
    symbol: int
    prefix: int
    below: "_Stack | None" = None
    tree: Tree | None = None  # None for what recovery made up

    def __iter__(self) -> Iterator["_Stack"]:
        node: _Stack | None = self
        while node:
            yield node
            node = node.below


def trace_precedence(table: PrecedenceTable, tokens: Sequence[InputToken]) -> Trace:
    """For operator precedence the rules are those of the skeleton: no chain rules.

    The tree has them all, as the parser works them out to run their actions.
    """
    recorder = Recorder(table.grammar, table.method, "rightmost", tokens)
    tracer = _Tracer(table, recorder)
    finished = tracer.run()
    return recorder.finish(finished, None if recorder.faults else tracer.tree)


class _Machine:
    """The moves of a parser, as functions from one stack to the next."""

    def __init__(self, table: PrecedenceTable) -> None:
        self.table = table
        self.empty = empty_derivations(table.grammar)

    def use(self, stack: _Stack, terminal: int) -> int:
        prefix_use = self.table.prefix_uses.get(terminal, terminal)
        transitions = self.table.prefixes[stack.prefix].transitions
        return prefix_use if prefix_use in transitions else terminal

    def row(self, stack: _Stack) -> int:
        if self.table.method == OPERATOR:
            return next(n.symbol for n in stack if self.table.is_terminal(n.symbol))
        return stack.symbol

    def relation(self, stack: _Stack, terminal: int) -> str:
        return self.table.matrix.get((self.row(stack), terminal), "")

    def complete(self, stack: _Stack) -> list[Handle]:
        return [
            self.table.handles[n] for n in self.table.prefixes[stack.prefix].complete
        ]

    def whole(self, stack: _Stack) -> Handle | None:
        accept = self.table.grammar.accept
        return next((h for h in self.complete(stack) if h.lhs == accept), None)

    def handle(self, stack: _Stack) -> Handle | None:
        """The longest complete right side. In each class, the relations mark just that."""
        inner = [h for h in self.complete(stack) if h.lhs != self.table.grammar.accept]
        return max(inner, key=lambda handle: len(handle.rhs), default=None)

    def can_shift(self, stack: _Stack, terminal: int) -> bool:
        return terminal in self.table.prefixes[stack.prefix].transitions

    def push(self, stack: _Stack, symbol: int, tree: Tree | None = None) -> _Stack:
        prefix = self.table.prefixes[stack.prefix]
        if symbol in prefix.before:
            stack = replace(stack, symbol=prefix.before[symbol].symbol)
        target = prefix.transitions[symbol]
        return _Stack(self.table.prefixes[target].symbol, target, stack, tree)

    def takes_error(self, stack: _Stack) -> bool:
        """Chain rules that have been reduced since cannot be taken back."""
        prefix = self.table.prefixes[stack.prefix]
        wanted = prefix.before.get(ERROR, prefix).symbol
        fits = wanted == stack.symbol or (wanted, stack.symbol) in self.table.chains
        return fits and ERROR in prefix.transitions

    def reduce(self, stack: _Stack, handle: Handle) -> _Stack:
        *_, below = islice(stack, len(handle.rhs) + 1)
        return self.push(below, handle.lhs, self.tree(stack, handle))

    def after(self, stack: _Stack, terminal: int) -> _Stack | None:
        """The stack once `terminal` is shifted or accepted, if it can come next."""
        terminal = self.use(stack, terminal)
        while terminal != END or not self.whole(stack):
            relation, handle = self.relation(stack, terminal), self.handle(stack)
            if relation == ">" and handle:
                stack = self.reduce(stack, handle)
            elif relation not in ("", ">") and self.can_shift(stack, terminal):
                return self.push(stack, terminal)
            else:
                return None
        return stack

    def tree(self, stack: _Stack, handle: Handle) -> Tree | None:
        grammar = self.table.grammar
        nodes = list(islice(stack, len(handle.rhs)))
        children = []
        for position, symbol in enumerate(grammar.rules[handle.rule].rhs):
            if symbol == END or grammar.symbols[symbol].helper == "selector":
                continue
            if (
                position in handle.absent
                or symbol in self.empty
                and symbol not in handle.rhs
            ):
                children.append(
                    build_tree(grammar, "rightmost", self.empty[symbol], ())
                )
                continue
            child = nodes.pop().tree
            if child is None:
                return None
            for link in self.table.chains.get((symbol, child.symbol), ()):
                child = self.tree(_Stack(0, 0, tree=child), link) or child
            children.append(child)
        return Tree(handle.lhs, handle.rule, tuple(children))


class _Tracer:
    def __init__(self, table: PrecedenceTable, recorder: Recorder) -> None:
        self.table = table
        self.recorder = recorder
        self.machine = _Machine(table)
        self.start = recorder.choose_start()
        starts = [start.symbol for start in table.grammar.starts]
        self.stack = _Stack(END, starts.index(self.start))
        self.tree: Tree | None = None
        self.quiet = 0
        self.insertions = 0

    def run(self) -> bool:
        while True:
            self._reduce_without_reading()
            before = self.stack
            self.recorder.fall_back(partial(self.machine.after, before), self._shown)
            lookahead = self.recorder.lookahead
            if not self._take(lookahead, Tree(lookahead, token=self.recorder.token)):
                if not self._recover(before):
                    self._step("give up")
                    return False
            elif lookahead == END:
                return True
            else:
                self.recorder.advance()
                self.quiet = max(self.quiet - 1, 0)

    def _reduce_without_reading(self) -> None:
        while True:
            prefix = self.table.prefixes[self.stack.prefix]
            handle = self.machine.handle(self.stack)
            if prefix.transitions or len(prefix.complete) > 1 or not handle:
                return
            self._reduce(handle, self.machine.use(self.stack, self.recorder.lookahead))

    def _take(self, terminal: int, leaf: Tree | None) -> bool:
        """Reduce as far as `terminal` calls for, then shift it or accept."""
        machine = self.machine
        terminal = machine.use(self.stack, terminal)
        while not (terminal == END and (whole := machine.whole(self.stack))):
            relation = machine.relation(self.stack, terminal)
            handle = machine.handle(self.stack)
            if relation == ">" and handle:
                self._reduce(handle, terminal)
            elif relation not in ("", ">") and machine.can_shift(self.stack, terminal):
                self._step(f"{self._relation(terminal)}shift")
                self.stack = machine.push(self.stack, terminal, leaf)
                return True
            else:
                return False
        self._step("accept")
        if root := machine.tree(self.stack, whole):
            (self.tree,) = root.children
        return True

    def _reduce(self, handle: Handle, terminal: int) -> None:
        if self.table.method == OPERATOR:
            what = " ".join(map(self._name, handle.rhs))
        else:
            what = self.recorder.notation.rule(handle.rule)
        self._step(f"{self._relation(terminal)}reduce {what}", handle.rule)
        self.stack = self.machine.reduce(self.stack, handle)

    def _name(self, symbol: int) -> str:
        """To operator precedence all nonterminals look like the start symbol."""
        if self.table.method == OPERATOR and not self.table.is_terminal(symbol):
            symbol = self.start
        return self.recorder.notation.names[self.table.terminal_of(symbol)]

    def _relation(self, terminal: int) -> str:
        relation = self.machine.relation(self.stack, terminal)
        if not relation:
            return ""
        return f"{self._name(self.machine.row(self.stack))} {relation} {self._name(terminal)}: "

    def _shown(self) -> list[str]:
        return [self._name(n.symbol) for n in islice(self.stack, SHOWN_STACK + 1)][::-1]

    def _step(self, action: str, rule: int | None = None) -> None:
        self.recorder.step(self._shown(), action, rule)

    def _report(self, before: _Stack, message: str = "") -> None:
        if not self.quiet:
            terminals = self.table.grammar.terminals
            expected = [t for t in terminals if self.machine.after(before, t)]
            message = message or self.recorder.unexpected(expected)
            self.recorder.error(self._shown(), message)

    def _skip(self) -> bool:
        if self.recorder.lookahead == END:
            return False
        self._step(f"skip {self.recorder.token.text}")
        self.recorder.advance()
        return True

    def _recover(self, before: _Stack) -> bool:
        if self.table.method == OPERATOR and not has_error_rules(self.table.grammar):
            return self._repair(before)
        self._report(before)
        if self.quiet == QUIET_TOKENS and not self._skip():
            return False
        self.quiet = QUIET_TOKENS
        for node in self.stack:
            if self.machine.takes_error(node):
                self._step("go back to where error can come, and shift it")
                self.stack = self.machine.push(node, ERROR)
                return True
        return False

    def _repair(self, before: _Stack) -> bool:
        roles, names = find_roles(self.table), partial(sign_of, self.table)
        lookahead = self.recorder.lookahead
        opened = {
            closing: opening
            for node in reversed(list(self.stack))
            for opening, closing in roles.brackets
            if opening == node.symbol
        }
        if lookahead not in opened and any(lookahead == c for _, c in roles.brackets):
            self._report(before, f"unmatched {names(lookahead)}")
            return self._skip()
        closings = [(c, f"unclosed {names(opening)}") for c, opening in opened.items()]
        operands = [(operand, "missing operand") for operand in roles.operands]
        operators = [(operator, "missing operator") for operator in roles.operators]
        cures = [
            (terminal, message)
            for terminal, message in (*operands, *operators, *closings)
            if (stack := self.machine.after(self.stack, terminal))
            and self.machine.after(stack, lookahead)
        ]
        if lookahead == END or lookahead in opened:
            cures += [
                c for c in closings + operands if self.machine.after(self.stack, c[0])
            ]
        if not cures or self.insertions > 2 * self.recorder.position + 1:
            self._report(before)
            self.quiet = 1
            return self._skip()
        terminal, message = cures[0]
        self.insertions += 1
        self._report(before, message)
        self._step(f"suppose {self._name(terminal)}")
        return self._take(terminal, None)
