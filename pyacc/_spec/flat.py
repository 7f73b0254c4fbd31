"""Rules that are plain sequences, but for mid-rule actions and %inline symbols."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span
from pyacc._grammar.model import Setting
from pyacc._grammar.semantics import Operand, Step
from pyacc._spec.symbols import Entry
from pyacc._spec.syntax import MidRule

# What parameterised rules and %inline may add to a grammar: rules plus their symbols.
MAX_EXPANSION = 200_000


@dataclass(slots=True)
class FlatRule:
    lhs: Entry
    rhs: tuple[Entry | MidRule, ...]
    steps: tuple[Step, ...]
    span: Span
    prec: Entry | None = None
    expect: int | None = None
    expect_rr: int | None = None
    dprec: Setting | None = None
    merge: Setting | None = None


class Budget:
    def __init__(self) -> None:
        self.left = MAX_EXPANSION

    def spend(self, rule: FlatRule, cause: str, span: Span) -> None:
        self.left -= 1 + len(rule.rhs) + sum(len(s.bindings) for s in rule.steps)
        if self.left < 0:
            fail(span, f"{cause} makes the grammar grow past {MAX_EXPANSION:,} symbols")


def rebind(
    steps: Iterable[Step], change: Callable[[Operand], Operand]
) -> tuple[Step, ...]:
    return tuple(
        replace(step, bindings=tuple((n, change(old)) for n, old in step.bindings))
        for step in steps
    )
