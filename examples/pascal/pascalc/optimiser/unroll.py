"""Unrolling: a short loop with constant bounds becomes a copy of its body for each value."""

from pascalc.forms.triads import Code, Triad
from pascalc.model.datatypes import NOTHING
from pascalc.model.symbols import Constant, Routine
from pascalc.optimiser.changes import Places
from pascalc.optimiser.loops import Loop, copy_of, count_of, rewrite_loops

MAX_ROUNDS = 8
MAX_TRIADS = 100  # in all the copies together


def unroll(routine: Routine, code: Code) -> Code:
    places = Places(code)
    return rewrite_loops(code, lambda loop: _unroll(routine, places, loop))


def _unroll(routine: Routine, places: Places, loop: Loop) -> Code:
    count = count_of(routine, places, loop)
    if not count or count.values[MAX_ROUNDS:]:  # `len` fails on a range of 2^63
        return loop.code
    if len(count.values) * len(count.body) > MAX_TRIADS:
        return loop.code
    variable, line = count.variable, loop.code[0].line
    unrolled = list(count.body)
    for value in count.values[1:]:
        unrolled.append(
            Triad(":=", (variable, Constant(value, variable.type)), NOTHING, line)
        )
        unrolled += copy_of(count.body)
    places.add(unrolled)
    return [*unrolled, Triad("!", (count.end,), NOTHING, line)]
