"""Loop-invariant motion: what is the same on every round is computed before the loop.

A triad that cannot fail may move from anywhere in the loop, for if the loop would never
have reached it, only time is lost. One that can fail, such as a division, moves only if
the first round is sure to reach it before anything that could be seen.

A real product can fail, by overflow, unless its factors are too small for that. Where
something stands in its way, the first round is *peeled*: a copy of it runs before the
loop, and fails just where the loop would have. The other rounds use what it computed.
"""

import math
from collections.abc import Callable

from pascalc.forms.triads import Code, Operand, Result, Triad
from pascalc.model.datatypes import NOTHING, Real, Type
from pascalc.model.operations import OPERATIONS
from pascalc.model.symbols import Constant, Routine
from pascalc.optimiser.changes import Places
from pascalc.optimiser.loops import Loop, changes_in, copy_of, rewrite_loops
from pascalc.optimiser.tidy import substitute

MAX_PEELED = 400  # triads


def invariant(routine: Routine, code: Code) -> Code:
    places = Places(code)
    last_use = {o: n for n, triad in enumerate(code) for o in triad.inputs}
    safe = _safe_products(code)
    position = {triad.id: n for n, triad in enumerate(code)}

    def rewrite(loop: Loop) -> Code:
        changes = changes_in(routine, places, loop.code)

        def is_steady(triad: Triad) -> bool:
            read = places.read_by(triad)
            return triad.is_pure and not any(map(changes.last_change, read))

        moved, kept = _hoist(loop.code, is_steady, safe)
        # What is used after the loop must be computed in one place only.
        end = position[loop.code[-1].id]
        if all(last_use.get(triad.result, 0) <= end for triad in kept):
            kept = _peel(kept, is_steady)
            places.add(kept)
        return [*moved, *kept]

    return rewrite_loops(code, rewrite)


def _safe_products(code: Code) -> set[int]:
    """The ids of real products that cannot overflow, such as `x * 0.5` and `n * 2.5`."""
    converted = {t.result: t.operands[0] for t in code if t.op == "float"}

    def bits(factor: Operand) -> int:
        """It is at most 2 to this power."""
        if isinstance(factor, Constant):
            return max(math.ceil(abs(factor.value)) - 1, 0).bit_length()
        if isinstance(factor, Result) and factor in converted:
            return min(_bits(factor.type), _bits(converted[factor].type) + 1)
        return _bits(factor.type)

    products = [t for t in code if t.op == "*" and isinstance(t.type, Real)]
    sizes = {t: sorted(map(bits, t.operands)) for t in products}
    return {t.id for t, (a, b) in sizes.items() if a == 0 or a + b < _bits(t.type)}


def _bits(type: Type) -> int:
    return type.max_exponent + 1 if isinstance(type, Real) else 8 * type.size


def _hoist(
    loop: Code, is_steady: Callable[[Triad], bool], safe: set[int]
) -> tuple[Code, Code]:
    """What goes before the loop, and what is left of it."""
    top, *body = loop
    moved, kept = [], [top]
    varying: set[Operand] = set()
    in_the_way: set[object] = set()  # of a triad that may fail
    for triad in body:
        may_fail = triad.may_fail and triad.id not in safe
        if (
            varying.isdisjoint(triad.operands)
            and is_steady(triad)
            and (not may_fail or in_the_way <= {_failure(triad)})
        ):
            moved.append(triad)
            continue
        kept.append(triad)
        varying.add(triad.result)
        if may_fail or not (triad.is_pure or triad.op == ":="):
            in_the_way.add(_failure(triad))
    return moved, kept


def _failure(triad: Triad) -> object:
    """Two triads may change places if they can only fail with the same message."""
    return (triad.op, triad.line) if triad.op in ("[]", "div", "mod") else triad.id


def _peel(loop: Code, is_steady: Callable[[Triad], bool]) -> Code:
    top, *body, back = loop
    once = _once_for_all(body, is_steady) if len(body) <= MAX_PEELED else []
    if not any(isinstance(t.type, Real) and t.op in OPERATIONS for t in once):
        return loop
    first_round = copy_of(body)
    copies: dict[Operand, Operand] = {
        t.result: copy.result for t, copy in zip(body, first_round, strict=True)
    }
    reused: dict[Operand, Operand] = {t.result: copies[t.result] for t in once}
    rest = [substitute(t, reused) for t in loop if t.result not in reused]
    if back.op == "!":
        return [*first_round, *rest]
    # It is a repeat loop, and the first round may be the last.
    again, end = (Triad("label", (), NOTHING, top.line) for _ in range(2))
    condition = copies.get(back.operands[0], back.operands[0])
    test = Triad("!F", (condition, again.result), NOTHING, back.line)
    leave = Triad("!", (end.result,), NOTHING, back.line)
    return [*first_round, test, leave, again, *rest, end]


def _once_for_all(body: Code, is_steady: Callable[[Triad], bool]) -> list[Triad]:
    """The triads that each whole round runs, and always with the same result."""
    ahead: set[int | None] = {triad.id for triad in body if triad.op == "label"}
    skipping: set[int | None] = set()  # the labels for which a jump may have left
    found: list[Triad] = []
    varying: set[Operand] = set()
    for triad in body:
        ahead.discard(triad.id)
        skipping.discard(triad.id)
        if triad.target in ahead:
            skipping.add(triad.target)
        if not skipping and varying.isdisjoint(triad.operands) and is_steady(triad):
            found.append(triad)
        else:
            varying.add(triad.result)
    return found
