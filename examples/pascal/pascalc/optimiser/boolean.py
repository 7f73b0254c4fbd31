"""Boolean simplification.

Operands are computed by triads of their own, so dropping one from an `and` or an `or`
drops none of its effects.
"""

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.datatypes import BOOLEAN, is_boolean
from pascalc.model.operations import COMPARISONS, OPPOSITE, meaning
from pascalc.model.symbols import Constant, Routine
from pascalc.optimiser.changes import Definitions
from pascalc.optimiser.tidy import is_constant, is_same, note_mark, substitute

_CONNECTIVES = {"and", "or", "xor", *COMPARISONS}
_DUAL = {"and": "or", "or": "and"}


def boolean(routine: Routine, code: Code) -> Code:
    earlier = Definitions(routine, code)
    marks: dict[Operand, Operand] = {}
    result = []
    for triad in earlier.follow(code):
        triad = substitute(triad, marks)
        new = [triad]
        if triad.is_pure and all(is_boolean(o.type) for o in triad.operands):
            new = _simplify(triad, earlier)
        for triad in new:
            note_mark(triad, marks)
            if triad.is_pure:
                earlier.define(triad)
        result += new
    return result


def _negated(operand: Operand, earlier: Definitions) -> Operand | None:
    """`x`, if the operand is `not x`."""
    triad = earlier.of(operand)
    return triad.operands[0] if triad and triad.op == "not" else None


def _negate(triad: Triad, x: Operand, earlier: Definitions) -> Triad:
    """Makes `triad` compute `not x`."""
    if original := _negated(x, earlier):
        return is_same(triad, original)
    if (test := earlier.of(x)) and test.op in OPPOSITE:
        return triad.becomes(OPPOSITE[test.op], *test.operands)
    return triad.becomes("not", x)


def _simplify(triad: Triad, earlier: Definitions) -> list[Triad]:
    if triad.op == "not":
        return [_negate(triad, triad.operands[0], earlier)]
    if triad.op not in _CONNECTIVES:
        return [triad]
    a, b = triad.operands
    for x in (a, b):
        if table := _truth_table(triad, x, earlier):
            if table[0] == table[1]:
                return [is_constant(triad, table[0])]
            return [is_same(triad, x) if table[1] else _negate(triad, x, earlier)]
    if triad.op in _DUAL:
        for x, other in ((a, b), (b, a)):
            part = earlier.of(other)
            if part and part.op == _DUAL[triad.op] and x in part.operands:
                return [is_same(triad, x)]  # x or (x and y)
        if (p := _negated(a, earlier)) and (q := _negated(b, earlier)):
            dual = Triad(_DUAL[triad.op], (p, q), BOOLEAN, triad.line)  # De Morgan
            return [dual, triad.becomes("not", dual.result)]
    return [triad]


def _truth_table(triad: Triad, x: Operand, earlier: Definitions) -> list[int] | None:
    """The results for x false and x true, if each operand is x, not x or a constant."""
    columns = []
    for operand in triad.operands:
        if isinstance(operand, Constant):
            columns.append([int(operand.value)] * 2)
        elif operand == x:
            columns.append([0, 1])
        elif _negated(operand, earlier) == x:
            columns.append([1, 0])
        else:
            return None
    return list(map(meaning(triad.op, BOOLEAN), *columns))
