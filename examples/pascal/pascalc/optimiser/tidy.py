"""What follows every pass.

A pass does not delete a triad whose result is used. It leaves a mark in its place:
`C(k, 0)` for "this is the constant k", or `SAME(^j, 0)` for "this is triad j again".
Here the marks are removed, and with them whatever is no longer needed.
"""

from dataclasses import replace

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.datatypes import INTEGER, Ordinal
from pascalc.model.operations import Value
from pascalc.model.symbols import Constant, Routine, Variable
from pascalc.optimiser.changes import Definitions

_ZERO = Constant(0, INTEGER)
MARKS = ("C", "SAME")


def is_constant(triad: Triad, value: Value) -> Triad:
    value = int(value) if isinstance(triad.type, Ordinal) else value
    return triad.becomes("C", Constant(value, triad.type), _ZERO)


def is_same(triad: Triad, operand: Operand) -> Triad:
    """A variable is copied, since it may change before the result is used."""
    if isinstance(operand, Constant):
        return is_constant(triad, operand.value)
    if isinstance(operand, Variable):
        return triad.becomes("val", operand)
    return triad.becomes("SAME", operand, _ZERO)


def substitute(triad: Triad, replacements: dict[Operand, Operand]) -> Triad:
    """Applies the marks seen so far to `triad`."""
    if not replacements:
        return triad
    operands = tuple(replacements.get(operand, operand) for operand in triad.operands)
    return triad if operands == triad.operands else replace(triad, operands=operands)


def note_mark(triad: Triad, replacements: dict[Operand, Operand]) -> None:
    if triad.op in MARKS:
        replacements[triad.result] = triad.operands[0]


def tidy(routine: Routine, code: Code) -> Code:
    return _drop_unused(_skip_copies(routine, _drop_unused(_drop_marks(code))))


def _drop_marks(code: Code) -> Code:
    replacements: dict[Operand, Operand] = {}
    kept = []
    for triad in code:
        triad = substitute(triad, replacements)
        note_mark(triad, replacements)
        if triad.op not in MARKS:
            kept.append(replace(triad, remark="") if triad.remark else triad)
    return kept


def _skip_copies(routine: Routine, code: Code) -> Code:
    """Uses `x` itself for `val(x)` wherever `x` is still the same."""
    copies, result = Definitions(routine, code), []
    for triad in copies.follow(code):
        originals = {
            o: copy.operands[0] for o in triad.inputs if (copy := copies.of(o))
        }
        result.append(substitute(triad, originals))
        if triad.op == "val" and isinstance(triad.operands[0], Variable):
            copies.define(triad)
    return result


def _drop_unused(code: Code) -> Code:
    """Results that nothing uses, jumps to the next triad, and labels without a jump."""
    used: set[Operand] = set()
    kept: list[Triad] = []
    next_labels: set[int | None] = set()
    for triad in reversed(code):
        unused = triad.is_pure and triad.result not in used and not triad.may_fail
        if not unused and triad.target not in next_labels:
            kept.append(triad)
            used.update(triad.operands)
            if triad.op == "label":
                next_labels.add(triad.id)
            else:
                next_labels.clear()
    return [t for t in reversed(kept) if t.op != "label" or t.result in used]
