"""Loop-invariant motion: what is the same on every round is computed before the loop.

A triad that cannot fail may move from anywhere in the loop, for if the loop would never
have reached it, only time is lost. One that can fail, such as a division, moves only if
the first round is sure to reach it before anything that could be seen.
"""

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.symbols import Routine
from pascalc.optimiser.changes import Places
from pascalc.optimiser.loops import Loop, changes_in, rewrite_loops


def invariant(routine: Routine, code: Code) -> Code:
    places = Places(code)
    return rewrite_loops(code, lambda loop: _hoist(routine, places, loop))


def _hoist(routine: Routine, places: Places, loop: Loop) -> Code:
    changes = changes_in(routine, places, loop.code)
    top, *body = loop.code
    moved, kept = [], [top]
    varying: set[Operand] = set()
    in_the_way: set[object] = set()  # of a triad that may fail
    for triad in body:
        if (
            triad.is_pure
            and varying.isdisjoint(triad.operands)
            and not any(map(changes.last_change, places.read_by(triad)))
            and (not triad.may_fail or in_the_way <= {_failure(triad)})
        ):
            moved.append(triad)
            continue
        kept.append(triad)
        varying.add(triad.result)
        if triad.may_fail or not (triad.is_pure or triad.op == ":="):
            in_the_way.add(_failure(triad))
    return moved + kept


def _failure(triad: Triad) -> object:
    """Two triads may change places if they can only fail with the same message."""
    return (triad.op, triad.line) if triad.op in ("[]", "div", "mod") else triad.id
