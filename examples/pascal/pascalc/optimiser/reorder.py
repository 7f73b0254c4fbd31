"""Algebra: constants are gathered, identities dropped, and powers of two become shifts.

Only integers are reordered. They wrap around, so any order gives the same bits; reals
round at each step, so theirs is left as written.
"""

from collections import Counter
from dataclasses import dataclass
from math import prod

from pascalc.forms.triads import Code, Operand, Triad
from pascalc.model.datatypes import INT64, Ordinal, Real, is_integer
from pascalc.model.symbols import Constant, Routine
from pascalc.optimiser.changes import Definitions
from pascalc.optimiser.tidy import is_constant, is_same, note_mark, substitute

# `x op k` is `x`.
_NEUTRAL = {"+": 0, "-": 0, "*": 1, "div": 1, "or": 0, "xor": 0, "shl": 0, "shr": 0}
_NEUTRAL_FOR_REALS = {"*": 1, "/": 1}  # not "+": -0.0 + 0 is 0.0


def reorder(routine: Routine, code: Code) -> Code:
    uses = Counter(operand for triad in code for operand in triad.operands)
    inner = Definitions(routine, code)
    marks: dict[Operand, Operand] = {}
    result = []
    for triad in inner.follow(code):
        triad, before = substitute(triad, marks), list[Triad]()
        if triad.type == INT64 and triad.op in ("+", "-", "*"):
            gather = _gather_product if triad.op == "*" else _gather_sum
            *before, triad = gather(triad, inner)
            if uses[triad.result] == 1:  # else taking it apart would add work
                inner.define(triad)
        triad = _cheaper(triad)
        note_mark(triad, marks)
        result += [*before, triad]
    return result


def _number(value: int) -> Constant:
    return Constant(INT64.wrap(value), INT64)


@dataclass(frozen=True)
class _Sum:
    terms: list[tuple[int, Operand]]  # each with its sign
    constant: int


def _as_sum(sign: int, operand: Operand, inner: Definitions) -> _Sum:
    if isinstance(operand, Constant):
        return _Sum([], sign * operand.value)
    if (triad := inner.of(operand)) and triad.op in ("+", "-"):
        second = sign if triad.op == "+" else -sign
        match triad.operands:
            case x, Constant(value):
                return _Sum([(sign, x)], second * value)
            case Constant(value), x:
                return _Sum([(second, x)], sign * value)
    return _Sum([(sign, operand)], 0)


def _gather_sum(triad: Triad, inner: Definitions) -> list[Triad]:
    """(x + 1) + (y + 2) is (x + y) + 3: constants move outwards until they meet."""
    left = _as_sum(1, triad.operands[0], inner)
    right = _as_sum(1 if triad.op == "+" else -1, triad.operands[1], inner)
    terms = sorted(left.terms + right.terms, key=lambda term: -term[0])
    constant, before = left.constant + right.constant, []
    if len(terms) == 2:
        (sign, x), (other_sign, y) = terms
        if x == y and sign != other_sign:
            return [is_constant(triad, INT64.wrap(constant))]
        op = "+" if sign == other_sign else "-"
        if sign > 0 and not constant:
            return [triad.becomes(op, x, y)]
        before = [Triad(op, (x, y), INT64, triad.line)]
        terms = [(sign, before[0].result)]
    if not terms:
        return [is_constant(triad, INT64.wrap(constant))]
    ((sign, x),) = terms
    if sign < 0:
        return [*before, triad.becomes("-", _number(constant), x)]
    op = "-" if constant < 0 else "+"
    return [*before, triad.becomes(op, x, _number(abs(constant)))]


def _gather_product(triad: Triad, inner: Definitions) -> list[Triad]:
    factors: list[Operand] = []
    for operand in triad.operands:
        part = inner.of(operand)
        scaled = part and part.op == "*" and isinstance(part.operands[1], Constant)
        factors += part.operands if part and scaled else [operand]
    constant = prod(f.value for f in factors if isinstance(f, Constant))
    match [factor for factor in factors if not isinstance(factor, Constant)]:
        case [x]:
            return [triad.becomes("*", x, _number(constant))]
        case [x, y] if constant != 1:
            product = Triad("*", (x, y), INT64, triad.line)
            return [product, triad.becomes("*", product.result, _number(constant))]
        case [x, y]:
            return [triad.becomes("*", x, y)]
    return [is_constant(triad, INT64.wrap(constant))]


def _cheaper(triad: Triad) -> Triad:
    if not triad.is_pure or not isinstance(triad.operands[-1], Constant):
        return triad
    op, x, k = triad.op, triad.operands[0], triad.operands[-1].value
    if isinstance(triad.type, Real):
        return is_same(triad, x) if _NEUTRAL_FOR_REALS.get(op) == k else triad
    if not is_integer(triad.type):
        return triad
    if _NEUTRAL.get(op) == k:
        return is_same(triad, x)
    if (op, k) in (("*", 0), ("and", 0), ("mod", 1), ("mod", -1)):
        return is_constant(triad, 0)
    if op in ("*", "div", "mod") and k > 0 and k.bit_count() == 1:
        shift = _number(k.bit_length() - 1)
        if op == "*":
            return triad.becomes("shl", x, shift)
        # -7 div 2 is -3, but a shift would give -4.
        if isinstance(x.type, Ordinal) and not x.type.signed:
            if op == "div":
                return triad.becomes("shr", x, shift)
            return triad.becomes("and", x, _number(k - 1))
    return triad
