"""Puts each alternative of an %inline rule in the place of its name.

The idea is from Pottier and Régis-Gianas, "Towards Efficient, Typed LR Parsers" (2006).
The inlined action becomes a step that runs just before the action of the host.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Source
from pyacc._grammar.semantics import RESULT, Extent, Operand, Outcome, Step, Value
from pyacc._spec.flat import Budget, FlatRule, rebind
from pyacc._spec.symbols import Entry
from pyacc._spec.syntax import MidRule

_FIRST_VALUE = Step(None, ((RESULT, Value(1)),))


def inline(
    rules: list[FlatRule], budget: Budget, root: Source, log: Log
) -> list[FlatRule]:
    """A rule may go unused, unless it is in the file `root`."""
    bodies: dict[Entry, list[FlatRule]] = {}
    for rule in rules:
        if rule.lhs.inline:
            bodies.setdefault(rule.lhs, []).append(rule)
    if not bodies:
        return rules
    used = {symbol for rule in rules for symbol in rule.rhs}
    for entry in _innermost_first(bodies):
        if entry not in used and entry.span and entry.span.source is root:
            log.warning(entry.span, f"{entry.name} is never used", category="useless")
        bodies[entry] = _inline_all(bodies[entry], bodies, budget)
    return _inline_all((r for r in rules if not r.lhs.inline), bodies, budget)


def _innermost_first(bodies: Mapping[Entry, list[FlatRule]]) -> list[Entry]:
    uses = {
        entry: [s for r in body for s in r.rhs if isinstance(s, Entry) and s.inline]
        for entry, body in bodies.items()
    }
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle: list[Entry] = error.args[1][::-1]
        first = cycle[0]
        fail(
            first.span or bodies[first][0].span,
            f"{first.name} cannot be %inline, because it is recursive",
            " uses ".join(entry.name for entry in cycle),
        )


def _inline_all(
    rules: Iterable[FlatRule], bodies: Mapping[Entry, list[FlatRule]], budget: Budget
) -> list[FlatRule]:
    result = []
    for rule in rules:
        variants = [rule]
        # From the right, so that positions still to do stay put and steps come in order.
        for position in range(len(rule.rhs), 0, -1):
            symbol = rule.rhs[position - 1]
            if isinstance(symbol, Entry) and symbol.inline:
                hosts, variants = variants, []
                for guest in bodies[symbol]:
                    for host in hosts:
                        variants.append(_substitute(host, position, guest))
                        budget.spend(variants[-1], f"%inline {symbol.name}", rule.span)
        result += variants
    return result


def _substitute(host: FlatRule, position: int, guest: FlatRule) -> FlatRule:
    growth = len(guest.rhs) - 1
    guest_steps, value = _guest_steps(guest, position)

    def in_host(operand: Operand) -> Operand:
        match operand:
            case Value(at) if at == position:
                return value
            case Value(at) if at > position:
                return Value(at + growth)
            case Extent(first, last):
                return Extent(
                    first + growth * (first > position),
                    last + growth * (last >= position),
                )
            case Outcome(step):
                return Outcome(step + len(guest_steps))
        return operand

    def after_guest(symbol: Entry | MidRule) -> Entry | MidRule:
        if isinstance(symbol, Entry):
            return symbol
        operands = [operand for step in symbol.steps for _, operand in step.bindings]
        if guest_steps and Value(position) in operands:
            fail(
                symbol.span,
                f"a mid-rule action cannot use the value of %inline {guest.lhs.name}",
                "an inlined action runs only when the whole rule has been read",
            )
        return MidRule(rebind(symbol.steps, in_host), symbol.span)

    rhs = (
        *host.rhs[: position - 1],
        *(
            s if isinstance(s, Entry) else MidRule(shift(s.steps, position - 1), s.span)
            for s in guest.rhs
        ),
        *map(after_guest, host.rhs[position:]),
    )
    steps = guest_steps + rebind(host.steps or (_FIRST_VALUE,), in_host)
    plain = (_FIRST_VALUE if rhs else Step(None, ((RESULT, None),)),)
    return replace(
        host,
        rhs=rhs,
        steps=() if steps == plain else steps,
        prec=host.prec or guest.prec,
        dprec=host.dprec or guest.dprec,
        merge=host.merge or guest.merge,
    )


def _guest_steps(guest: FlatRule, position: int) -> tuple[tuple[Step, ...], Operand]:
    """The steps to run for an inlined rule, and where its value is afterwards."""
    if not guest.steps:
        return (), Value(position) if guest.rhs else None
    steps = shift(guest.steps, position - 1)
    if steps[-1].code is None:
        return steps[:-1], dict(steps[-1].bindings)[RESULT]
    return steps, Outcome(len(steps) - 1)


def shift(steps: Iterable[Step], distance: int) -> tuple[Step, ...]:
    """The same steps, for a rule whose symbols stand `distance` further right."""

    def moved(operand: Operand) -> Operand:
        match operand:
            case Value(position):
                return Value(position + distance)
            case Extent(first, last):
                return Extent(first + distance, last + distance)
        return operand

    return rebind(steps, moved)
