"""A parse as a value, whichever method made it."""

from collections.abc import Iterator
from dataclasses import field
from typing import Literal

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar

UNKNOWN = -1  # the symbol of a token that is no terminal of the grammar

Order = Literal["leftmost", "rightmost"]


@record(slots=True)
class InputToken:
    symbol: int
    text: str
    line: int = 1  # 0 where it is not known
    column: int = 1
    value: object = None


@record(slots=True)
class Step:
    """The stack and the input as they are before the action."""

    stack: tuple[str, ...]  # bottom first; of a deep one, "…" and the top
    position: int  # of the first token that is not yet consumed
    action: str
    rule: int | None = None
    inserted: tuple[int, ...] = ()  # what a repair has put before that token


@record(slots=True)
class Fault:
    position: int  # of the token where it was found
    message: str
    hint: str = ""
    skipped: InputToken | None = (
        None  # bad text before that token, if the fault is there
    )


@record(slots=True, eq=False)
class Tree:
    symbol: int
    rule: int | None = None  # None in a leaf
    children: tuple["Tree", ...] = field(default=(), repr=False)
    token: InputToken | None = None
    missing: bool = False  # a leaf that a repair made up

    def walk(self) -> Iterator["Tree"]:
        """Each node before its children, from left to right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def walk_up(self) -> Iterator["Tree"]:
        """Each node after its children, from left to right."""
        pending, backwards = [self], []
        while pending:
            backwards.append(pending.pop())
            pending += backwards[-1].children
        return reversed(backwards)


@record
class Trace:
    grammar: Grammar
    method: str
    # Top-down methods find the leftmost derivation; bottom-up ones the rightmost,
    # backwards.
    order: Order
    tokens: tuple[InputToken, ...]  # the last is the end marker
    steps: tuple[Step, ...]
    rules: tuple[int, ...]  # in the order applied
    faults: tuple[Fault, ...]
    finished: bool  # the parser came to accept, if only by recovering
    tree: Tree | None
    second_tree: Tree | None = None  # where a GLR parser has merged two, or could not

    def place(self, fault: Fault) -> InputToken:
        return fault.skipped or self.tokens[fault.position]

    @property
    def accepted(self) -> bool:
        return self.finished and not self.faults
