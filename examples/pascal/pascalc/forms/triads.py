"""Triads: an operation and two operands, of which `^n` is the result of triad n.

Passes insert and remove triads, so a triad is known by its `id`. It gets its number
only when it is listed, and a label is not listed at all.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from pascalc.forms.rpn import heading
from pascalc.model.datatypes import Array, Type
from pascalc.model.operations import OPERATIONS, may_fail
from pascalc.model.symbols import Constant, Role, Routine, Variable

_ids = count()


@dataclass(frozen=True)
class Result:
    """`^n`: the value of a triad. As the last operand of a jump, the label to go to."""

    id: int
    type: Type = field(compare=False)

    def __hash__(self) -> int:
        return self.id


Operand = Constant | Variable | Result | Routine


@dataclass(frozen=True)
class Triad:
    op: str
    operands: tuple[Operand, ...]
    type: Type
    line: int
    id: int = field(default_factory=_ids.__next__)
    remark: str = ""

    @cached_property
    def result(self) -> Result:
        return Result(self.id, self.type)

    @property
    def target(self) -> int | None:
        """The id of the label that it may jump to."""
        if self.op not in ("!", "!F"):
            return None
        assert isinstance(self.operands[-1], Result)
        return self.operands[-1].id

    @property
    def inputs(self) -> tuple[Operand, ...]:
        return self.operands if self.target is None else self.operands[:-1]

    @property
    def is_pure(self) -> bool:
        """It computes a value and changes nothing, though it may fail."""
        return self.op in OPERATIONS or self.op in ("val", "[]", "flat")

    @property
    def may_fail(self) -> bool:
        if not self.is_pure:
            return False
        first, last = self.operands[0].type, self.operands[-1]
        known = last.value if isinstance(last, Constant) else None
        if self.op == "[]" and isinstance(first, Array):
            return known is None or not first.index.low <= known <= first.index.high
        return may_fail(self.op, self.type, first, known)

    def becomes(self, op: str, *operands: Operand) -> "Triad":
        """Another way to compute the same result."""
        return Triad(op, operands, self.type, self.line, self.id)


# The first operand of these is a place: a variable, or the result of `[]` or `flat`.
TAKES_PLACE = {":=", "R", "append", "append::", "ref", "val", "[]", "flat"}

Code = Sequence[Triad]
Program = dict[Routine, Code]


def variables(routine: Routine, code: Code) -> list[Variable]:
    """All that the routine's frame holds: what it declares, then its temporaries."""
    used = [o for triad in code for o in triad.operands if isinstance(o, Variable)]
    temporaries = [v for v in dict.fromkeys(used) if v.role is Role.TEMPORARY]
    return routine.variables + temporaries


def loops(code: Code) -> list[tuple[int, int]]:
    """For each jump back, the index of its label and its own; inner loops first."""
    labels, found = {}, []
    for index, triad in enumerate(code):
        if triad.op == "label":
            labels[triad.id] = index
        elif triad.target in labels:
            found.append((labels[triad.target], index))
    return found


def numbers(code: Code) -> dict[int, int]:
    """The number of each triad, by id. A label has that of the triad after it."""
    found, number = {}, 1
    for triad in code:
        found[triad.id] = number
        number += triad.op != "label"
    return found


def spell(triad: Triad, number: dict[int, int], mark: str = "^") -> list[str]:
    spelled = [
        f"{mark}{number[o.id]}" if isinstance(o, Result) else str(o)
        for o in triad.inputs
    ]
    return spelled if triad.target is None else [*spelled, str(number[triad.target])]


def lines(code: Code) -> Iterator[str]:
    number = numbers(code)
    for triad in code:
        if triad.op != "label":
            text = f"{number[triad.id]}) {triad.op}({', '.join(spell(triad, number))})"
            yield f"{text:16} {triad.remark}".rstrip()


def listing(program: Program) -> Iterator[str]:
    for routine, code in program.items():
        yield from heading(routine, len(program))
        yield from lines(code)
