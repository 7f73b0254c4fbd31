"""Removing left recursion, and left factoring.

Algorithms 4.19 (Paull's) and 4.21 of Aho, Lam, Sethi and Ullman, Compilers (2006).
A nonterminal is substituted only where it lies on a left-recursive cycle, so the rest
of a grammar is left as it was.
"""

from pyacc._grammar.digraph import propagate
from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import nullable_symbols
from pyacc._grammar.transform.draft import Alternative, Draft, Outcome
from pyacc._grammar.transform.simplify import remove_chains, remove_epsilon


def left_corners(grammar: Grammar) -> list[int]:
    """For each symbol, the bit set of nonterminals that can begin what it derives."""
    nullable = nullable_symbols(grammar)
    edges: list[set[int]] = [set() for _ in grammar.symbols]
    for rule in grammar.rules:
        for symbol in rule.rhs:
            if not grammar.is_terminal(symbol):
                edges[rule.lhs].add(symbol)
            if symbol not in nullable:
                break
    return propagate(edges, [sum(1 << symbol for symbol in heads) for heads in edges])


def left_recursive(grammar: Grammar) -> list[int]:
    corners = left_corners(grammar)
    return [symbol for symbol in grammar.nonterminals if corners[symbol] >> symbol & 1]


def remove_left_recursion(grammar: Grammar, no_epsilon: bool = False) -> Outcome:
    """The algorithm is sure only without ε-rules and cycles, but often works with them."""
    working: list[str] = []
    if no_epsilon and not all(rule.rhs for rule in grammar.rules):
        prepared = remove_epsilon(grammar)
        grammar = prepared.grammar
        working += ["ε-rules are removed first", *(f"  {w}" for w in prepared.working)]
    outcome = _paull(grammar, no_epsilon)
    obstacles = ("ε-rules", remove_epsilon), ("chain rules", remove_chains)
    for obstacle, remove in obstacles[no_epsilon:]:
        if not left_recursive(outcome.grammar):
            break
        prepared = remove(grammar)
        grammar = prepared.grammar
        working.append(
            f"{obstacle} would leave left recursion, so they are removed first"
        )
        working += [f"  {line}" for line in prepared.working]
        outcome = _paull(grammar, no_epsilon)
    return Outcome(outcome.grammar, (*working, *outcome.working))


def _paull(grammar: Grammar, no_epsilon: bool) -> Outcome:
    draft = Draft(grammar)
    corners = left_corners(grammar)
    recursive = [symbol for symbol in draft.rules if corners[symbol] >> symbol & 1]
    draft.working.append(
        f"left-recursive, in the order taken: {draft.braces(recursive)}"
    )
    # The members of a cycle reach the same symbols.
    earlier: dict[int, list[int]] = {}
    for symbol in recursive:
        cycle = earlier.setdefault(corners[symbol], [])
        for other in cycle:
            _substitute(draft, symbol, other, cycle)
        _remove_direct(draft, symbol, no_epsilon)
        cycle.append(symbol)
    return draft.finish()


def _substitute(draft: Draft, symbol: int, other: int, cycle: list[int]) -> None:
    alternatives = draft.rules[symbol]
    tails = [a[1:] for a in alternatives if a[:1] == (other,)]
    if not tails:
        return
    heads = draft.rules[other]
    growth = len(tails) * sum(map(len, heads)) + len(heads) * sum(map(len, tails))
    if not draft.has_room(growth):
        draft.refuse(
            symbol,
            "removing left recursion",
            f"{len(tails):,} alternatives of {draft.name(symbol)} begin with "
            f"{draft.name(other)}, and each would be copied for its {len(heads):,}",
            "the copies multiply along the cycle through "
            + draft.braces([*cycle[-8:], symbol])
            + "; applying left-factor first may help",
        )
    draft.set(
        symbol,
        (
            result
            for a in alternatives
            for result in ([h + a[1:] for h in heads] if a[:1] == (other,) else [a])
        ),
    )
    draft.working.append(f"substitute {draft.name(other)}: {draft.line(symbol)}")


def _remove_direct(draft: Draft, symbol: int, no_epsilon: bool) -> None:
    alternatives = draft.rules[symbol]
    tails = [a[1:] for a in alternatives if a[:1] == (symbol,)]
    others = [a for a in alternatives if a[:1] != (symbol,)]
    if not tails:
        return
    draft.working.append(f"direct recursion in {draft.name(symbol)}:")
    if others and any(tails):
        rest = draft.derive(symbol)
        tails = [tail for tail in tails if tail]
        heads, loops = ([(*each, rest) for each in part] for part in (others, tails))
        draft.set(symbol, [*others, *heads] if no_epsilon else heads)
        draft.set(rest, [*tails, *loops] if no_epsilon else [*loops, ()])
        draft.working += [f"  {draft.line(symbol)}", f"  {draft.line(rest)}"]
    else:
        draft.set(symbol, others)
        draft.working.append(f"  {draft.line(symbol)}")


def left_factor(grammar: Grammar) -> Outcome:
    draft = Draft(grammar)
    pending = list(draft.rules)[::-1]
    while pending:
        symbol = pending.pop()
        groups: dict[Alternative, list[Alternative]] = {}
        for alternative in draft.rules[symbol]:
            groups.setdefault(alternative[:1], []).append(alternative)
        shared = {head: group for head, group in groups.items() if len(group) > 1}
        factored = {
            head: _factor(draft, symbol, group) for head, group in shared.items()
        }
        draft.set(
            symbol, [factored.get(head, group[0]) for head, group in groups.items()]
        )
        pending += [alternative[-1] for alternative in reversed(factored.values())]
    if not draft.working:
        draft.working.append("no two alternatives of a nonterminal begin alike")
    return draft.finish()


def _factor(draft: Draft, symbol: int, group: list[Alternative]) -> Alternative:
    first, last = min(group), max(group)
    pairs = enumerate(zip(first, last, strict=False))
    length = next((i for i, (a, b) in pairs if a != b), len(first))
    rest = draft.derive(symbol)
    tails = [alternative[length:] for alternative in group]
    draft.set(rest, sorted(tails, key=lambda tail: not tail))
    draft.working.append(
        f"{len(group)} alternatives of {draft.name(symbol)} begin with "
        f"{draft.string(first[:length])}: {draft.line(rest)}"
    )
    return (*first[:length], rest)
