"""The passes by name, and which of them each level runs."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from pascalc.forms import triads
from pascalc.forms.triads import Code
from pascalc.model.symbols import Routine
from pascalc.optimiser.boolean import boolean
from pascalc.optimiser.dead import dead
from pascalc.optimiser.fold import fold
from pascalc.optimiser.invariant import invariant
from pascalc.optimiser.merge import merge
from pascalc.optimiser.redundant import redundant
from pascalc.optimiser.reorder import reorder
from pascalc.optimiser.strength import strength
from pascalc.optimiser.tidy import MARKS, tidy
from pascalc.optimiser.unroll import unroll

PASSES: dict[str, Callable[[Routine, Code], Code]] = {
    "fold": fold,
    "redundant": redundant,
    "dead": dead,
    "reorder": reorder,
    "boolean": boolean,
    "invariant": invariant,
    "strength": strength,
    "merge": merge,
    "unroll": unroll,
}
_LOCAL = ("fold", "reorder", "boolean", "redundant", "dead")
LEVELS = (
    (),
    _LOCAL,
    ("fold", "merge", "unroll", "fold", "invariant", "strength", *_LOCAL),
)


def optimise(
    program: triads.Program,
    names: Sequence[str],
    show: Callable[[str], None] | None = None,
) -> triads.Program:
    optimised = {}
    for routine, code in program.items():
        for name in names:
            marked = PASSES[name](routine, code)
            after = code if marked == code else tidy(routine, marked)
            if show:
                title = f"{name} in {routine.path}"
                show("\n".join(_comparison(title, code, marked, after)))
            code = after
        optimised[routine] = code
    return optimised


def _comparison(title: str, before: Code, marked: Code, after: Code) -> Iterator[str]:
    columns = [["before", *triads.lines(before)], ["after", *triads.lines(after)]]
    if columns[0][1:] == columns[1][1:]:
        yield f"{title}: no change"
        return
    if any(triad.op in MARKS for triad in marked):
        columns.insert(1, ["marked", *triads.lines(marked)])
    widths = [max(map(len, column)) + 3 for column in columns]
    yield f"{title}:"
    for row in zip_longest(*columns, fillvalue=""):
        yield "  " + "".join(map(str.ljust, row, widths)).rstrip()
