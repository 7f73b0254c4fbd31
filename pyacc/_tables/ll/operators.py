"""Make %left, %right and %nonassoc mean to an LL parser what they mean to an LR one.

Once `e: e '-' e | NUM` has become `e: NUM e'` and `e': '-' e e' | %empty`, the inner
`e` would take every operator that follows it. An LR parser weighs the operator against
the rule that waits for that operand. So each such operand gets a copy of `e` whose loop
stops at the operators to which the waiting rule does not yield. This is the precedence
climbing of Clarke, "The top-down parsing of expressions" (1986), done in the grammar.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from pyacc._grammar.sets import Sets, compute_sets
from pyacc._tables.declared import only_ends, verdict
from pyacc._tables.ll.model import Production
from pyacc._tables.ll.rewrite import Draft, followed_by


@record(slots=True)
class Limits:
    """Bit sets of the operators at which a loop ends, and of those that are errors."""

    stops: int = 0
    errors: int = 0


@dataclass
class Operators:
    limits: dict[int, Limits] = field(default_factory=dict)  # by copy of a loop
    originals: dict[int, int] = field(default_factory=dict)  # by copy
    # By loop: the operators that precedence does not weigh against some waiting rule.
    undecided: dict[int, int] = field(default_factory=dict)
    # By loop: those at which it would have to stop in some contexts only.
    overruled: dict[int, int] = field(default_factory=dict)


def waiting_rule(draft: Draft, sets: Sets, body: Sequence[int]) -> int | None:
    """The first rule that is reduced if all of `body` up to there is empty."""
    seen = set()
    while body and body[0] in sets.nullable and body[0] not in seen:
        seen.add(body[0])
        alternatives = draft.alternatives[body[0]]
        body = next(p.body for p in alternatives if sets.all_nullable(p.rhs))
    return ~body[0] if body and body[0] < 0 else None


def apply_precedence(draft: Draft) -> Operators:
    operators = Operators()
    if not draft.loops:
        return operators
    sets = compute_sets(draft.finish()[0])
    follow = compute_sets(draft.grammar).follow
    wanted: dict[tuple[int, Limits], list[tuple[int, int, int]]] = {}
    for lhs, alternatives in draft.alternatives.items():
        for index, production in enumerate(alternatives):
            for position, symbol in enumerate(production.body):
                if symbol in draft.loops:
                    rest = production.body[position + 1 :]
                    limits = _weigh(draft, sets, follow, symbol, rest, operators)
                    if limits != Limits():
                        uses = wanted.setdefault((symbol, limits), [])
                        uses.append((lhs, index, position))
    copies = {key: draft.new_part(key[0]) for key in wanted}
    for key, uses in wanted.items():
        for lhs, index, position in uses:
            old = draft.alternatives[lhs][index]
            body = (*old.body[:position], copies[key], *old.body[position + 1 :])
            draft.alternatives[lhs][index] = replace(old, body=body)
    for symbol in dict.fromkeys(symbol for symbol, _ in wanted):
        _share_seeds(draft, symbol)
    for (symbol, limits), copy in copies.items():
        _define_copy(draft, sets, symbol, copy, limits, operators)
    return operators


def _weigh(
    draft: Draft,
    sets: Sets,
    follow: Sequence[int],
    symbol: int,
    rest: Sequence[int],
    operators: Operators,
) -> Limits:
    """How far the `symbol` that comes before `rest` may reach."""
    rule = waiting_rule(draft, sets, rest)
    if rule is None:
        return Limits()
    loop = draft.loops[symbol]
    lhs = draft.grammar.rules[rule].lhs
    contested = sets.first[loop] & follow[lhs]
    # An operator that the same rule may go on with is a conflict, whatever is declared.
    contested &= ~sets.first[max(rest[0], 0)]
    outcomes = dict.fromkeys(("shift", "reduce", "error", None), 0)
    for terminal in members(contested):
        outcomes[verdict(draft.grammar, rule, terminal)] |= 1 << terminal
    operators.undecided[loop] = operators.undecided.get(loop, 0) | outcomes[None]
    refused = outcomes["reduce"] | outcomes["error"]
    if refused and not only_ends(draft.grammar, lhs, symbol):
        operators.overruled[loop] = operators.overruled.get(loop, 0) | refused
        return Limits()
    return Limits(outcomes["reduce"], outcomes["error"])


def _share_seeds(draft: Draft, symbol: int) -> None:
    """Give the operands a nonterminal of their own, so that no copy repeats them."""
    seeds = draft.alternatives[symbol]
    if len(seeds) > 1:
        part = draft.new_part(symbol)
        draft.define(part, _without_loop(seeds))
        sources = tuple(rule for seed in seeds for rule in seed.sources)
        draft.define(symbol, [Production(symbol, (part, draft.loops[symbol]), sources)])


def _define_copy(
    draft: Draft,
    sets: Sets,
    symbol: int,
    copy: int,
    limits: Limits,
    operators: Operators,
) -> None:
    loop = draft.new_fragment(symbol)
    *steps, end = draft.alternatives[draft.loops[symbol]]
    allowed = ~(limits.stops | limits.errors)

    def usable(step: Production) -> bool:
        first = step.body[0]
        plain = 0 <= first < len(sets.first) and first not in sets.nullable
        return not plain or bool(sets.first[first] & allowed)

    draft.define(copy, followed_by(_without_loop(draft.alternatives[symbol]), loop))
    draft.define(loop, [*followed_by(_without_loop(filter(usable, steps)), loop), end])
    operators.limits[loop] = limits
    operators.originals[copy] = symbol
    operators.originals[loop] = draft.loops[symbol]


def _without_loop(productions: Iterable[Production]) -> list[Production]:
    return [replace(p, body=p.body[:-1]) for p in productions]
