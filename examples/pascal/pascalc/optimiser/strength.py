"""Strength reduction: where a loop steps `i`, the product `i * k` is stepped beside it.

The product has 64 bits and `i` may have fewer. If `i` wrapped around, the two would
part ways; so either a test must show that it cannot, or only the product's low bits
may matter.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from pascalc.forms.triads import Code, Operand, Triad, loops
from pascalc.model.datatypes import INT64, NOTHING, Ordinal
from pascalc.model.symbols import Constant, Routine, Variable
from pascalc.optimiser.changes import Places
from pascalc.optimiser.loops import changes_in, rewrite_loops, step_of, temporaries


def strength(routine: Routine, code: Code) -> Code:
    reducer = _Reducer(
        routine, Places(code), temporaries(routine, code), _bytes_used(code)
    )
    return rewrite_loops(code, lambda loop: reducer.reduce(loop.code))


def _bytes_used(code: Code) -> dict[Operand, int]:
    """How many low bytes of each result matter."""
    used: dict[Operand, int] = {}
    for triad in reversed(code):
        needed = 8
        if triad.op == ":=":
            needed = triad.operands[0].type.size
        elif triad.op in ("+", "-", "*", "neg"):
            needed = used.get(triad.result, 8)
        for operand in triad.operands:
            used[operand] = max(used.get(operand, 0), needed)
    return used


@dataclass(frozen=True)
class _Reducer:
    routine: Routine
    places: Places
    new_temporary: Callable[[], Variable]
    bytes_used: dict[Operand, int]

    def reduce(self, loop: Code) -> Code:
        # For each variable that is stepped: the index of each store, and its step.
        steps: dict[Variable, dict[int, int]] = defaultdict(dict)
        for index, (add, store) in enumerate(pairwise(loop), 1):
            if found := step_of(add, store):
                steps[found[0]][index] = found[1]
        code, before = [[triad] for triad in loop], []
        for variable, stores in steps.items():
            for factor, indexes in self.products(loop, variable, stores).items():
                product, line = self.new_temporary(), loop[0].line
                before += _assign(product, "*", variable, factor, line)
                for index in indexes:
                    code[index] = [loop[index].becomes("val", product)]
                for index, step in stores.items():
                    amount = _times(factor, abs(step), before, line)
                    op = "+" if step > 0 else "-"
                    code[index] += _assign(
                        product, op, product, amount, loop[index].line
                    )
        return before + [triad for group in code for triad in group]

    def products(
        self, loop: Code, variable: Variable, stores: dict[int, int]
    ) -> dict[Operand, list[int]]:
        """Where `variable` is multiplied by each factor that the loop does not change."""
        found: dict[Operand, list[int]] = defaultdict(list)
        candidates = [
            n for n, t in enumerate(loop) if t.op == "*" and variable in t.operands
        ]
        if not candidates:
            return found
        others = [triad for n, triad in enumerate(loop) if n not in stores]
        if changes_in(self.routine, self.places, others).last_change(variable):
            return found
        changes = changes_in(self.routine, self.places, loop)
        computed = {triad.result for triad in loop}
        never_wraps = all(_guarded(loop, variable, n, stores) for n in stores)
        for index in candidates:
            a, b = loop[index].operands
            factor = b if a is variable else a
            varies = (
                changes.last_change(factor)
                if isinstance(factor, Variable)
                else factor in computed
            )
            low_bits = self.bytes_used.get(loop[index].result, 8) <= variable.type.size
            if not varies and (never_wraps or low_bits):
                found[factor].append(index)
        return found


def _assign(
    target: Variable, op: str, a: Operand, b: Operand, line: int
) -> list[Triad]:
    value = Triad(op, (a, b), INT64, line)
    return [value, Triad(":=", (target, value.result), NOTHING, line)]


def _times(factor: Operand, step: int, before: list[Triad], line: int) -> Operand:
    if isinstance(factor, Constant):
        return Constant(INT64.wrap(factor.value * step), INT64)
    if step == 1:
        return factor
    before.append(Triad("*", (factor, Constant(INT64.wrap(step), INT64)), INT64, line))
    return before[-1].result


def _guarded(
    loop: Code, variable: Variable, store: int, stores: dict[int, int]
) -> bool:
    """Does a test of `variable` come before each such step, and leave room for it?"""
    step = stores[store]
    if store >= 3 and _leaves_room(loop[store - 3], loop[store - 2], variable, step):
        return True  # as a for loop ends
    once_a_round = len(stores) == 1 and not any(
        a < store < b for a, b in loops(loop[:-1])
    )
    leaves = all(triad.id != loop[2].target for triad in loop)
    return once_a_round and leaves and _leaves_room(loop[1], loop[2], variable, step)


def _leaves_room(test: Triad, jump: Triad, variable: Variable, step: int) -> bool:
    if jump.op != "!F" or jump.operands[0] != test.result:
        return False
    limiting = ("<", "<=") if step > 0 else (">", ">=")
    if test.op not in limiting or test.operands[0] is not variable:
        return False
    bound = test.operands[1]
    assert isinstance(bound.type, Ordinal) and isinstance(variable.type, Ordinal)
    extreme = bound.type.stored[-1 if step > 0 else 0]
    limit = bound.value if isinstance(bound, Constant) else extreme
    last_to_pass = limit + {"<": -1, ">": 1}.get(test.op, 0)
    return last_to_pass + step in variable.type.stored
