"""Tetrads, or quadruples: an operation, two operands and a name for the result."""

from collections.abc import Iterator

from pascalc.forms import triads
from pascalc.forms.rpn import heading
from pascalc.model.datatypes import NOTHING


def listing(program: triads.Program) -> Iterator[str]:
    for routine, code in program.items():
        yield from heading(routine, len(program))
        yield from _lines(code)


def _lines(code: triads.Code) -> Iterator[str]:
    number = triads.numbers(code)
    with_result = [triad.id for triad in code if triad.type is not NOTHING]
    temporary = {id: n for n, id in enumerate(with_result, 1)}
    for triad in code:
        if triad.op == "label":
            continue
        operands = [
            f"T{temporary[o.id]}" if isinstance(o, triads.Result) else str(o)
            for o in triad.inputs
        ]
        if triad.target is not None:
            result = str(number[triad.target])
        elif triad.op in (":=", "R"):
            result = operands.pop(0)
        else:
            result = f"T{temporary[triad.id]}" if triad.id in temporary else "_"
        first, second = [*operands, "_", "_"][:2]
        yield f"{number[triad.id]}) {triad.op}({first}, {second}, {result})"
