"""Which triad last changed a variable, minding aliases and calls.

That triad's number is the variable's *dependency number* (Gries, Compiler Construction
for Digital Computers, 1971). Every pass asks here whether a variable still has the
value that it had at some earlier triad.
"""

from collections.abc import Iterator

from pascalc.forms.triads import Code, Operand, Result, Triad
from pascalc.model.symbols import Routine, Variable


def is_own(variable: Variable, routine: Routine) -> bool:
    """It lives in this call's frame, where no `var` parameter of the call can point."""
    return variable.level == routine.level and not variable.by_reference


class Places:
    """The variable in which each computed address lies."""

    def __init__(self, code: Code) -> None:
        self._roots: dict[Operand, Variable] = {}
        self.add(code)

    def add(self, code: Code) -> None:
        for triad in code:
            if triad.op in ("[]", "flat"):
                self._roots[triad.result] = self.root(triad.operands[0])

    def root(self, place: Operand) -> Variable:
        return place if isinstance(place, Variable) else self._roots[place]

    def read_by(self, triad: Triad) -> list[Variable]:
        """The variables whose contents it reads itself; a call may read more."""
        operands = triad.inputs[triad.op in (":=", "R", "[]", "flat") :]
        return [
            self.root(o)
            for o in operands
            if isinstance(o, Variable) or o in self._roots
        ]


class Changes:
    def __init__(self, routine: Routine, places: Places) -> None:
        self.routine, self.places = routine, places
        self.now = 1  # the number of the triad at hand, labels included
        self.last_label = 0
        self._stored: dict[Variable, int] = {}
        self._through_reference = self._in_outer_frame = self._by_call = 0

    def follow(self, code: Code) -> Iterator[Triad]:
        """Hands out each triad, and takes note of it when the next is asked for."""
        for triad in code:
            yield triad
            self.note(triad)

    def note(self, triad: Triad) -> None:
        first = triad.operands[0] if triad.operands else None
        if triad.op == "label":
            self.last_label = self.now
        elif isinstance(first, Routine) and first.has_effects:
            self._by_call = self.now
        elif first and triad.op in (":=", "R", "append", "append::", "ref"):
            variable = self.places.root(first)
            self._stored[variable] = self.now
            if variable.by_reference:
                self._through_reference = self.now
            elif not is_own(variable, self.routine):
                self._in_outer_frame = self.now
        self.now += 1

    def last_change(self, variable: Variable) -> int:
        """0 if nothing so far may have changed it."""
        foreign = not is_own(variable, self.routine)
        return max(
            self._stored.get(variable, 0),
            self._through_reference if foreign else 0,
            self._in_outer_frame if variable.by_reference else 0,
            self._by_call if foreign or variable.captured else 0,
        )

    def same_since(self, number: int, *operands: Operand) -> bool:
        """Do the operands surely have the values that they had after triad `number`?"""
        variables = [operand for operand in operands if isinstance(operand, Variable)]
        return self.last_label < number and all(
            self.last_change(v) <= number for v in variables
        )


class Definitions(Changes):
    """Also remembers how each result was computed."""

    def __init__(self, routine: Routine, code: Code) -> None:
        super().__init__(routine, Places(code))
        self._triads: dict[Operand, tuple[int, Triad]] = {}

    def define(self, triad: Triad) -> None:
        self._triads[triad.result] = self.now, triad

    def of(self, operand: Operand) -> Triad | None:
        """The triad that gave `operand`, if it would give the same here."""
        if isinstance(operand, Result) and operand in self._triads:
            number, triad = self._triads[operand]
            if self.same_since(number, *triad.operands):
                return triad
        return None
