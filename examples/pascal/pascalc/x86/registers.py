"""Gives each triad's result a register, by linear scan (Poletto and Sarkar, 1999).

rax, rcx, rdx, rsi, rdi, xmm0 and xmm1 are never handed out: they are for the
instructions of a single triad. An extended has no register, as only the x87 knows it.
"""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import chain, count

from pascalc.forms.triads import Code, Operand, Triad, loops
from pascalc.model.datatypes import EXTENDED, NOTHING, Real

KEPT_BY_CALLS = ("rbx", "r12", "r13", "r14", "r15")
_LOST_IN_CALLS = ("r8", "r9", "r10", "r11")
_FOR_REALS = tuple(f"xmm{n}" for n in range(2, 16))  # calls keep none of these
_CALLING = {"call", "R", "RL", "W", "W:", "W::", "WL", "eof", "eoln"}
_CALLING |= {"append", "append::", "key", "terminal", "sleep"}


def allocate(code: Code) -> dict[Operand, str | int]:
    """For each result, a register or else the number of a slot in the frame."""
    last_use = _last_uses(code)
    calls = [index for index, triad in enumerate(code) if triad.op in _CALLING]
    homes: dict[Operand, str | int] = {}
    busy_until: dict[str | int, int] = {}
    for index, triad in enumerate(code):
        if triad.type is NOTHING:
            continue
        end = last_use.get(triad.result, index)
        reached = end if code[end].op == "R" else max(index, end - 1)  # R stores last
        across_call = bisect_right(calls, index) != bisect_right(calls, reached)
        # The first operand's register may be taken over, as in `add r8, 1`.
        first = homes.get(triad.operands[0]) if triad.operands else None
        candidates: Iterable[str | int] = chain(_registers(triad, across_call), count())
        for home in candidates:
            until = busy_until.get(home, -1)
            if until < index or (until == index and home == first):
                break
        homes[triad.result], busy_until[home] = home, end
    return homes


def _registers(triad: Triad, across_call: bool) -> tuple[str, ...]:
    if not isinstance(triad.type, Real) or triad.op == "[]":
        return KEPT_BY_CALLS if across_call else _LOST_IN_CALLS + KEPT_BY_CALLS
    return () if across_call or triad.type is EXTENDED else _FOR_REALS


def _last_uses(code: Code) -> dict[Operand, int]:
    """What a loop uses but does not compute must last to the end of that loop."""
    born: dict[Operand, int] = {triad.result: index for index, triad in enumerate(code)}
    last = {
        o: index for index, triad in enumerate(code) for o in triad.inputs if o in born
    }
    bottoms = dict(loops(code))
    around: list[int] = []  # the tops of the loops around this triad, outermost first
    for index, triad in enumerate(code):
        if index in bottoms:
            around.append(index)
        for operand in triad.inputs:
            outermost = bisect_right(around, born.get(operand, index))
            if outermost < len(around):
                last[operand] = max(last[operand], bottoms[around[outermost]])
        while around and bottoms[around[-1]] <= index:
            around.pop()
    return last
