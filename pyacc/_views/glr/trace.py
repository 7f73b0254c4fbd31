"""The steps of a GLR parser: each stack's in turn, until all have shifted the token."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lexyacc._base.bitset import members
from pyacc._grammar.model import END, ERROR
from pyacc._tables.glr.forest import _yy_first_children
from pyacc._tables.glr.graph import (
    _yy_reduce_all,
    _yy_shift_all,
    _yy_survivor,
    _yy_viable,
    _YYEdge,
    _YYMoves,
    _YYRule,
    _YYVertex,
)
from pyacc._tables.lr.model import LRTable
from pyacc._tables.recovery import QUIET_TOKENS
from pyacc._views.glr.stacks import Bottom, States, stack_words
from pyacc._views.glr.trees import settle
from pyacc._views.lr_book import book_states
from pyacc._views.trace.lr import sure_orders
from pyacc._views.trace.model import UNKNOWN, Fault, InputToken, Trace, Tree
from pyacc._views.trace.recorder import Recorder


def trace_glr(table: LRTable, tokens: Sequence[InputToken]) -> Trace:
    tracer = _Tracer(table, tokens)
    root = tracer.run()
    recorder = tracer.recorder
    if root is None:
        return recorder.finish(False)
    settled = settle(table.grammar, root)
    stack = stack_words(recorder.notation.names, root.below, [root])
    if settled.open:
        position = tracer.positions[settled.open.below.level]
        recorder.faults.append(Fault(position, settled.message))
    recorder.step(stack, f"error: {settled.message}" if settled.open else "accept")
    trace = recorder.finish(not settled.open, settled.tree)
    rules = tuple(n.rule for n in settled.tree.walk_up() if n.rule is not None)
    return replace(trace, rules=rules, second_tree=settled.second)


def whole_forest(
    table: LRTable, tokens: Sequence[InputToken]
) -> tuple[Trace, _YYEdge | None]:
    """The trace has only the first error, if there is one."""
    parse = _Parse(table, tokens, watched=False)
    root = parse.run()
    return parse.recorder.finish(False), root


class _Parse:
    def __init__(
        self, table: LRTable, tokens: Sequence[InputToken], watched: bool
    ) -> None:
        self.recorder = Recorder(table.grammar, "glr", "rightmost", tokens)
        self._table = table
        self._tops: list[_YYVertex] = [Bottom(States(table, watched)[0])]
        self.positions = [0]  # by level: `error` takes a level, and no token

    def run(self) -> _YYEdge | None:
        while True:
            terminal = self._terminal()
            shifts, made = _yy_reduce_all(self._tops, terminal, self._reduced)
            vertices = [*self._tops, *made]
            self._stuck(vertices, terminal)
            for vertex, target in shifts:
                if target.number not in book_states(self._table):
                    return vertex
            if shifts:
                self._shift(shifts)
            elif not self._recover(vertices, terminal):
                return None

    def _terminal(self) -> int:
        grammar, recorder, tops = self._table.grammar, self.recorder, self._tops
        recorder.fall_back(
            lambda terminal: _yy_viable(tops, [terminal]),
            lambda: stack_words(recorder.notation.names, tops[0]),
        )
        terminal = recorder.lookahead
        return grammar.terminal_count if terminal == UNKNOWN else terminal

    def _reduced(self, rule: _YYRule, below: _YYVertex, path: Any) -> bool:
        return True

    def _stuck(self, vertices: list[_YYVertex], terminal: int) -> None:
        """Called with all of a level, once its reductions are made."""

    def _shift(self, shifts: list[tuple[_YYVertex, _YYMoves]]) -> None:
        self._tops = _yy_shift_all(shifts, self.recorder.advance())
        self.positions.append(self.recorder.position)

    def _recover(self, vertices: list[_YYVertex], terminal: int) -> bool:
        terminals = [t for t in self._table.grammar.terminals if t != ERROR]
        expected = members(_yy_viable(self._tops, terminals))
        stack = stack_words(self.recorder.notation.names, vertices[-1])
        self.recorder.error(stack, self.recorder.unexpected(expected))
        return False


class _Tracer(_Parse):
    def __init__(self, table: LRTable, tokens: Sequence[InputToken]) -> None:
        super().__init__(table, tokens, watched=True)
        self._names = self.recorder.notation.names
        self._split: set[int] = set()  # states of this level that are known to split
        self._made: set[tuple[int, _YYVertex]] = set()  # its edges
        self._current = END
        self._quiet = 0
        self._failed_at = -1

    def _terminal(self) -> int:
        self._split, self._made, self._current = set(), set(), super()._terminal()
        return self._current

    def _reduced(self, rule: _YYRule, below: _YYVertex, path: Any) -> bool:
        children, notation = _yy_first_children(path), self.recorder.notation
        stack = stack_words(self._names, below, children)
        self._note_split(children[-1].state if children else below.state, stack)
        action = f"reduce {notation.numbered(rule.number)}"
        if (rule.lhs, below) in self._made:
            action += f"; merge, as another stack has this {self._names[rule.lhs]}"
        self._made.add((rule.lhs, below))
        if "yyerrok" in sure_orders(self._table.grammar.rules[rule.number]):
            self._quiet, action = 0, f"{action}, yyerrok"
        self.recorder.step(stack, action, rule.number)
        return True

    def _note_split(self, state: _YYMoves, stack: list[str]) -> None:
        target, rules = state[self._current]
        actions = [] if target is None else [f"shift {target.number}"]
        numbers = sorted(self.recorder.notation.number(rule.number) for rule in rules)
        actions += [f"reduce {number}" for number in numbers]
        if actions[1:] and state.number not in self._split:
            self._split.add(state.number)
            self.recorder.step(stack, f"split: {', and '.join(actions)}")

    def _stuck(self, vertices: list[_YYVertex], terminal: int) -> None:
        dead = [vertex for vertex in vertices if vertex.state[terminal] == (None, ())]
        goes_on = any(vertex.state[terminal][0] is not None for vertex in vertices)
        for vertex in dead if goes_on else dead[:-1]:
            self.recorder.step(stack_words(self._names, vertex), "no action: it dies")

    def _shift(self, shifts: list[tuple[_YYVertex, _YYMoves]]) -> None:
        entered = set()
        for vertex, target in shifts:
            merge = "; merge, as another stack goes there" * (target.number in entered)
            entered.add(target.number)
            stack = stack_words(self._names, vertex)
            self.recorder.step(stack, f"shift {target.number}{merge}")
        self._quiet, self._failed_at = max(0, self._quiet - 1), -1
        super()._shift(shifts)

    def _recover(self, vertices: list[_YYVertex], terminal: int) -> bool:
        recorder = self.recorder
        stack = stack_words(self._names, vertices[-1])
        if self._quiet == QUIET_TOKENS:  # the stack is single, and stays as it is
            top = next(v for v in vertices if _choices(v.state, terminal) != 1)
            self._tops = [_alone(top)]
            return self._skip(stack)
        if not self._quiet:
            super()._recover(vertices, terminal)
        # yyerrok can bring the parser round to the same error with nothing read.
        if self._failed_at == recorder.position and not self._skip(stack):
            return False
        self._quiet, self._failed_at = QUIET_TOKENS, recorder.position
        kept = _yy_survivor(vertices, terminal, Bottom)
        if (target := kept.state[ERROR][0]) is None:
            return False
        stack = stack_words(self._names, kept)
        recorder.step(stack, f"shift error on this stack alone, go to {target.number}")
        self._tops = _yy_shift_all([(_alone(kept), target)], Tree(ERROR))
        self.positions[kept.level + 1 :] = [recorder.position]
        return True

    def _skip(self, stack: list[str]) -> bool:
        recorder = self.recorder
        at_end = recorder.lookahead == END
        recorder.step(stack, "give up" if at_end else f"skip {recorder.token.text}")
        recorder.advance()
        self.positions[-1] = recorder.position
        return not at_end


def _choices(state: _YYMoves, terminal: int) -> int:
    target, rules = state[terminal]
    return len(rules) + (target is not None)


def _alone(top: _YYVertex) -> _YYVertex:
    """Drop all but one of the stacks that have this top."""
    vertex = top
    while vertex.below:
        vertex.others, vertex = None, vertex.below
    return top
