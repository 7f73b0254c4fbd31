"""What the four loop passes share: finding loops, and telling which of them count."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from pascalc.forms.triads import Code, Operand, Triad, variables
from pascalc.model.datatypes import INT64, Ordinal
from pascalc.model.symbols import Constant, Role, Routine, Variable
from pascalc.optimiser.changes import Changes, Places
from pascalc.optimiser.tidy import substitute

MAX_INNER_LEVELS = 16  # a loop with more levels of loops inside it is left as it is
_TAIL = 5  # triads that end a for loop: test, leave, add, store, jump back
_COUNTING = ("<", 1, "!F", "!"), (">", -1, "!F", "!")


@dataclass(frozen=True)
class Loop:
    """A loop is entered only from the triad before it, and only at its top."""

    entry: Triad | None  # the last triad before it that does more than compute
    code: Code  # from the label at its top to the jump back


def rewrite_loops(code: Code, rewrite: Callable[[Loop], Code]) -> Code:
    """Replaces each loop by what `rewrite` makes of it, inner loops first."""
    result: list[Triad] = []
    tops: dict[int | None, int] = {}
    done: list[tuple[int, int]] = []  # the outermost loops so far: top, levels
    for triad in code:
        if triad.op == "label":
            tops[triad.id] = len(result)
        result.append(triad)
        if triad.target in tops:
            top, levels = tops[triad.target], 0
            while done and done[-1][0] >= top:
                levels = max(levels, done.pop()[1])
            done.append((top, levels + 1))
            if levels > MAX_INNER_LEVELS:
                continue  # or each triad would be looked at once for each level
            before = (result[n] for n in reversed(range(top)))
            entry = next((t for t in before if not t.is_pure), None)
            result[top:] = rewrite(Loop(entry, result[top:]))
    return result


def changes_in(routine: Routine, places: Places, code: Code) -> Changes:
    changes = Changes(routine, places)
    for triad in code:
        changes.note(triad)
    return changes


def copy_of(code: Code) -> Code:
    """The same triads and labels under new ids."""
    copies = [Triad(t.op, t.operands, t.type, t.line) for t in code]
    new: dict[Operand, Operand] = {
        t.result: copy.result for t, copy in zip(code, copies, strict=True)
    }
    return [substitute(copy, new) for copy in copies]


def step_of(add: Triad, store: Triad) -> tuple[Variable, int] | None:
    """The variable and the step, if these two triads are `v := v + step`."""
    match add.operands:
        case Variable() as variable, Constant(step) if (
            add.op in ("+", "-") and add.type == INT64
        ):
            if store.op == ":=" and store.operands == (variable, add.result):
                return variable, step if add.op == "+" else -step
    return None


@dataclass(frozen=True)
class Count:
    """A loop that runs its body once for each of some constant values."""

    variable: Variable
    values: range
    body: Code
    end: Operand  # the label that it leaves for


def count_of(routine: Routine, places: Places, loop: Loop) -> Count | None:
    if len(loop.code) <= _TAIL or not loop.entry or loop.entry.op != ":=":
        return None
    _, *body, test, leave, add, store, back = loop.code
    variable, step = step_of(add, store) or (None, 0)
    if not variable or (test.op, step, leave.op, back.op) not in _COUNTING:
        return None
    if changes_in(routine, places, body).last_change(variable):
        return None
    (assigned, first), (tested, last) = loop.entry.operands, test.operands
    condition, end = leave.operands
    if not (assigned is tested is variable and condition == test.result):
        return None
    if any(triad.result == end for triad in loop.code):
        return None
    match first, last, variable.type:
        case Constant(start), Constant(stop), Ordinal(stored=stored):
            if start in stored and stop in stored and (stop - start) * step >= 0:
                return Count(variable, range(start, stop + step, step), body, end)
    return None


def temporaries(routine: Routine, code: Code) -> Callable[[], Variable]:
    """What makes new temporaries, numbered on from those of `code`."""
    taken = [
        int(v.name[1:]) for v in variables(routine, code) if v.role is Role.TEMPORARY
    ]
    numbers = count(max(taken, default=0) + 1)
    return lambda: Variable(f"${next(numbers)}", INT64, routine.level, Role.TEMPORARY)
