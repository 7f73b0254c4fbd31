"""Merging of nested loops that walk through an array in the order of its storage.

`for i := 1 to 3 do for j := 1 to 4 do a[i, j] := 0` becomes one loop over `flat(a)`,
the same twelve elements as a single row, in which a[i, j] has the index 4 * i + j.
"""

from collections.abc import Callable

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.datatypes import BOOLEAN, INT64, NOTHING, Array, Ordinal, Type
from pascalc.model.symbols import Constant, Routine, Variable
from pascalc.optimiser.changes import Places, is_own
from pascalc.optimiser.loops import Count, Loop, count_of, rewrite_loops, temporaries


def merge(routine: Routine, code: Code) -> Code:
    places, new_temporary = Places(code), temporaries(routine, code)
    return rewrite_loops(
        code, lambda loop: _merge(routine, places, loop, new_temporary) or loop.code
    )


def _merge(
    routine: Routine, places: Places, loop: Loop, new_temporary: Callable[[], Variable]
) -> Code | None:
    outer = count_of(routine, places, loop)
    if not outer or len(outer.body) < 3:
        return None
    entry, *inner_code, end = outer.body
    inner = count_of(routine, places, Loop(entry, inner_code))
    if not inner or inner.end != end.result:
        return None
    is_one_loop = inner_code[-1].target == inner_code[0].id
    upwards = outer.values.step > 0 and inner.values.step > 0
    if not is_one_loop or not upwards or _watched(routine, outer, inner):
        return None
    index = new_temporary()
    body = _flatten(inner.body, outer, inner, index)
    if body is None:
        return None
    width, top = inner.values.stop - inner.values.start, loop.code[0]
    first, last = (outer.values[n] * width + inner.values[n] for n in (0, -1))
    if first not in INT64.stored or last not in INT64.stored:
        return None

    def triad(op: str, *operands: Operand, type: Type = NOTHING) -> Triad:
        return Triad(op, operands, type, top.line)

    test = triad("<", index, Constant(last, INT64), type=BOOLEAN)
    add = triad("+", index, Constant(1, INT64), type=INT64)
    return [
        triad(":=", outer.variable, Constant(outer.values[-1], outer.variable.type)),
        triad(":=", inner.variable, Constant(inner.values[-1], inner.variable.type)),
        triad(":=", index, Constant(first, INT64)),
        top,
        *body,
        test,
        triad("!F", test.result, outer.end),
        add,
        triad(":=", index, add.result),
        triad("!", top.result),
    ]


def _watched(routine: Routine, outer: Count, inner: Count) -> bool:
    """Could anything notice that the two variables have their last values all along?"""
    labels = {None, *(triad.id for triad in inner.body)}
    calls = any(triad.op == "call" for triad in inner.body)
    return any(triad.target not in labels for triad in inner.body) or any(
        not is_own(variable, routine) or (variable.captured and calls)
        for variable in (outer.variable, inner.variable)
    )


def _flatten(body: Code, outer: Count, inner: Count, index: Variable) -> Code | None:
    """The body with flat(a)[index] for a[i, j]; None if it uses i or j in another way."""
    i, j, flattened = outer.variable, inner.variable, []
    rows: dict[Operand | None, Operand] = {}  # the same results, with their new types
    for triad in body:
        array, subscript = triad.operands if triad.op == "[]" else (None, None)
        if array and subscript is i and array not in rows:
            flat = _flat_type(array.type, outer.values, inner.values)
            if flat is None:
                return None
            triad = Triad("flat", (array,), flat, triad.line, triad.id)
            rows[triad.result] = triad.result
        elif array in rows and subscript is j:
            triad = triad.becomes("[]", rows[array], index)
        elif any(o is i or o is j or o in rows for o in triad.operands):
            return None
        flattened.append(triad)
    return flattened if rows else None


def _flat_type(type: Type, rows: range, columns: range) -> Array | None:
    assert isinstance(type, Array)
    row = type.element
    if (
        not isinstance(row, Array)
        or range(row.index.low, row.index.high + 1) != columns
    ):
        return None
    if rows[0] < type.index.low or rows[-1] > type.index.high:
        return None
    low = type.index.low * row.length + row.index.low
    return Array(
        Ordinal("integer", low, low + type.length * row.length - 1, 8), row.element
    )
