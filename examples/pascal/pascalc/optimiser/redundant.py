"""Removal of redundant operations by dependency numbers (Gries, 1971).

A variable's dependency number is that of the last triad that changed it. A triad's is
one more than the greatest among its operands. Two triads that read alike and have the
same number compute the same value, so the later one becomes `SAME(^earlier, 0)`.
"""

from dataclasses import replace

from pascalc.forms.triads import Code, Operand, Result, numbers
from pascalc.model.symbols import Constant, Routine
from pascalc.optimiser.changes import Changes, Places
from pascalc.optimiser.tidy import is_same, note_mark, substitute


def redundant(routine: Routine, code: Code) -> Code:
    places = Places(code)
    changes = Changes(routine, places)
    listed = [0, *numbers(code).values()]  # `changes` counts labels; listings do not
    dependency: dict[Operand, int] = {}
    seen: dict[object, Result] = {}
    marks: dict[Operand, Operand] = {}
    result = []
    for triad in changes.follow(code):
        triad = substitute(triad, marks)
        if triad.op == "label":
            seen.clear()  # another way leads here, on which they were not computed
        elif triad.is_pure:
            of_variables = [
                listed[changes.last_change(v)] for v in places.read_by(triad)
            ]
            of_results = [dependency.get(operand, 0) for operand in triad.operands]
            number = dependency[triad.result] = 1 + max(of_variables + of_results)
            key = triad.op, triad.type, number, *map(_identity, triad.operands)
            earlier = seen.setdefault(key, triad.result)
            if earlier != triad.result:
                triad = is_same(triad, earlier)
                note_mark(triad, marks)
            triad = replace(triad, remark=f"dep {number}")
        result.append(triad)
    return result


def _identity(operand: Operand) -> object:
    """0.0 and -0.0 are equal, but not the same."""
    match operand:
        case Constant(float(value), type):
            return value.hex(), type
        case Constant(int(value)):
            return value
    return operand
