"""Constant folding: what can be computed now need not be computed at run time.

A variable that was given a constant counts as that constant, up to the next label or
to whatever may change it. A jump on a constant is decided, and what it skips is cut.
"""

import operator
from collections import Counter
from contextlib import suppress

from pascalc.forms.triads import TAKES_PLACE, Code, Operand, Triad, loops
from pascalc.model.datatypes import Ordinal, Real
from pascalc.model.faults import RunError
from pascalc.model.operations import OPERATIONS, meaning
from pascalc.model.symbols import Constant, Role, Routine, Variable
from pascalc.optimiser.changes import Changes, Places
from pascalc.optimiser.tidy import is_constant, note_mark


def fold(routine: Routine, code: Code) -> Code:
    known = _Known(routine, code)
    loop_tops = {code[top].id for top, _ in loops(code)}
    targets: set[int | None] = set()  # of the jumps that are kept
    folded: list[Triad] = []
    reachable = True
    for triad in code:
        reachable |= triad.id in targets
        idle = (
            triad.op == "label"
            and triad.id not in targets
            and triad.id not in loop_tops
        )
        if reachable and not idle and (new := _compute(known.fill_in(triad))):
            known.learn(new)
            targets.add(new.target)
            reachable = new.op != "!"
            folded.append(new)
    return folded


class _Known:
    """The results and the variables that are constant at the triad at hand."""

    def __init__(self, routine: Routine, code: Code) -> None:
        self.changes = Changes(routine, Places(code))
        self.stores = Counter(triad.operands[0] for triad in code if triad.op == ":=")
        self.variables: dict[Variable, tuple[int, Constant]] = {}
        self.results: dict[Operand, Operand] = {}

    def fill_in(self, triad: Triad) -> Triad:
        places = triad.op in TAKES_PLACE and triad.op != "val"
        operands = *triad.operands[:places], *map(self.value, triad.operands[places:])
        same = all(map(operator.is_, operands, triad.operands))
        return triad if same else triad.becomes(triad.op, *operands)

    def value(self, operand: Operand) -> Operand:
        if isinstance(operand, Variable) and operand in self.variables:
            number, constant = self.variables[operand]
            for_ever = operand.role is Role.TEMPORARY and self.stores[operand] == 1
            if for_ever or self.changes.same_since(number, operand):
                return constant
        return self.results.get(operand, operand)

    def learn(self, triad: Triad) -> None:
        match triad.op, triad.operands:
            case ":=", (
                Variable(type=Ordinal() | Real() as type) as variable,
                Constant() as constant,
            ):
                if isinstance(type, Ordinal):
                    constant = Constant(type.wrap(constant.value), type)
                self.variables[variable] = self.changes.now, constant
        note_mark(triad, self.results)
        self.changes.note(triad)


def _compute(triad: Triad) -> Triad | None:
    """The triad, or what it comes to if all its operands are constants."""
    values = [o.value for o in triad.inputs if isinstance(o, Constant)]
    if not values or len(values) < len(triad.inputs):
        return triad
    if triad.op == "!F":
        return None if values[0] else triad.becomes("!", triad.operands[1])
    if triad.op == "val":
        return is_constant(triad, values[0])
    if triad.op in OPERATIONS:
        with suppress(RunError):  # then it is left to fail at run time
            return is_constant(triad, meaning(triad.op, triad.type)(*values))
    return triad
