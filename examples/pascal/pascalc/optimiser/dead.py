"""Removal of dead assignments: those whose value nothing reads.

Going backwards, a variable is *live* from where it is read to where it is assigned.
The program's variables count as read at its end: they are what it has computed.
"""

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.datatypes import Structured
from pascalc.model.symbols import Role, Routine, Variable
from pascalc.optimiser.changes import Places, is_own

# Each level of loops may take a sweep. After this many, all is live at a jump back.
MAX_SWEEPS = 20
_ALL = -1  # every bit is set


def dead(routine: Routine, code: Code) -> Code:
    liveness = _Liveness(routine, code)
    # A loop's top is reached last, so go round until nothing is new.
    for _ in range(MAX_SWEEPS):
        before = dict(liveness.at_label)
        kept = liveness.sweep(code)
        if liveness.at_label == before:
            return kept
    liveness.at_label = dict.fromkeys(liveness.at_label, _ALL)
    return liveness.sweep(code)


class _Liveness:
    """A set of variables is an integer with a bit for each."""

    def __init__(self, routine: Routine, code: Code) -> None:
        self.routine, self.places = routine, Places(code)
        self.at_label: dict[int, int] = {}
        stored = [triad.operands[0] for triad in code if triad.op == ":="]
        scalars = [
            v
            for v in stored
            if isinstance(v, Variable) and not isinstance(v.type, Structured)
        ]
        self.bit: dict[Operand, int] = {}
        self.foreign = self.references = self.seen_by_calls = self.at_end = 0
        for n, variable in enumerate(dict.fromkeys(scalars)):
            bit = self.bit[variable] = 1 << n
            foreign = not is_own(variable, routine)
            outlives = routine.parent is None and variable.role is Role.VARIABLE
            self.foreign |= bit * foreign
            self.references |= bit * variable.by_reference
            self.seen_by_calls |= bit * (foreign or variable.captured)
            self.at_end |= bit * (foreign or outlives or variable.role is Role.RESULT)

    def sweep(self, code: Code) -> Code:
        live, kept = self.at_end, []
        used: set[Operand] = set()
        for triad in reversed(code):
            if triad.op == "label":
                self.at_label[triad.id] = live
            elif triad.target is not None:
                if_not_taken = live if triad.op == "!F" else 0
                live = self.at_label.get(triad.target, 0) | if_not_taken
            elif triad.op == ":=" and triad.operands[0] in self.bit:
                if not live & self.bit[triad.operands[0]]:
                    continue
                live &= ~self.bit[triad.operands[0]]
            elif triad.is_pure and triad.result not in used and not triad.may_fail:
                continue
            live |= self.read_by(triad)
            used.update(triad.operands)
            kept.append(triad)
        return kept[::-1]

    def read_by(self, triad: Triad) -> int:
        read = self.seen_by_calls if triad.op == "call" else 0
        for variable in self.places.read_by(triad):
            read |= self.bit.get(variable, 0)
            if not is_own(variable, self.routine):
                read |= self.foreign if variable.by_reference else self.references
        return read
