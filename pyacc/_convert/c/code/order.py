"""C leaves the order of operands and of arguments open. Mostly it does not matter."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from pyacc._convert.c.code import pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.model.effects import Effects
from pyacc._convert.c.model.types import Array, Refusal, is_string
from pyacc._convert.c.model.values import ATOM, Value
from pyacc._convert.c.reading.syntax import Node

_OPEN = "C leaves open which part of this is evaluated first"


def require_independent(first: Effects, second: Effects) -> None:
    if first.clashes(second):
        raise Refusal(f"{_OPEN}, and that matters here", "split it into statements")


def operands(body: Body, nodes: Sequence[Node], backwards: bool = False) -> list[Value]:
    """Where calls depend on each other, they are made in gcc's order, with a warning."""
    found, watched, lines = [], [], []
    for node in nodes:
        before = len(body.lines)
        with body.watching() as effects:
            found.append(body.value(node))
        watched.append(effects)
        lines.append(body.lines[before:])
        del body.lines[before:]
    busy = watched if nodes[1:] and any(each.ever("writes") for each in watched) else []
    clashing = [pair for pair in combinations(busy, 2) if pair[0].clashes(pair[1])]
    for first, second in clashing:
        is_settled = first.calls and second.calls
        if not (is_settled or (backwards and (first.calls or second.calls))):
            require_independent(first, second)
    # A callee reads the chars of its strings only after all the arguments are made.
    changes_text = any(each.may("writes", ("items", "char")) for each in busy)
    is_early = backwards and changes_text and any(is_string(v.type) for v in found)
    for value in found if clashing else ():
        if isinstance(value.type, Array):
            pointers.need(body.facts, value.type, "list")
    order = range(len(nodes))[:: -1 if backwards else 1]
    for index in order:
        body.emit(*lines[index])
        value, effects = found[index], watched[index]
        is_busy = effects.ever("reads") or effects.ever("writes")
        if (clashing or is_early) and is_busy and value.form != "fresh":
            name = body.temporary("value", value.text)
            found[index] = replace(
                value, text=name, binding=ATOM, operator="", acts=False
            )
    if clashing:
        way = "last argument" if backwards else "left side"
        body.warn(nodes[0], f"{_OPEN}; as with gcc, the {way} is")
    return found
