"""A pushdown automaton. In every string of stack symbols the top comes first."""

from typing import Literal

from lexyacc._base.record import record

Acceptance = Literal["empty", "final", "both"]
Symbols = tuple[str, ...]


@record(eq=False)
class Move:
    state: str
    read: str | None
    popped: Symbols
    target: str
    pushed: Symbols
    output: Symbols | None  # None, unless it is a transducer's


@record
class Pushdown:
    moves: tuple[Move, ...]
    start: str
    stack: Symbols
    finals: frozenset[str]
    acceptance: Acceptance
    is_top_last: bool = False  # as it was typed, and is shown

    @property
    def translates(self) -> bool:
        return any(move.output is not None for move in self.moves)
