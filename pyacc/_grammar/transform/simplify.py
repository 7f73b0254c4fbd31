"""Removing useless symbols, ε-rules and chain rules.

Algorithms 2.7 to 2.11 of Aho and Ullman, The Theory of Parsing, Translation, and
Compiling (1972).
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from pyacc._grammar.model import Grammar
from pyacc._grammar.sets import deriving
from pyacc._grammar.transform.draft import Alternative, Draft, Outcome, size_of


def remove_useless(grammar: Grammar) -> Outcome:
    """Dropping what generates nothing can cut others off, so that comes first."""
    draft = Draft(grammar)
    generating = deriving(grammar, grammar.terminals)
    _show_rounds(draft, "generating", "N", _deriving_rounds(draft, generating))
    draft.working.append(
        f"not generating: {draft.braces(s for s in draft.rules if s not in generating)}"
    )
    for symbol, alternatives in list(draft.rules.items()):
        draft.set(symbol, filter(generating.issuperset, alternatives))
    rounds = _reach(
        draft.start, lambda s: (x for a in draft.rules.get(s, ()) for x in a)
    )
    _show_rounds(draft, "reachable", "V", rounds)
    reachable = {symbol for found in rounds for symbol in found}
    lost = [s for s in draft.rules if s in generating and s not in reachable]
    draft.working.append(f"not reachable: {draft.braces(lost)}")
    draft.rules = {s: rules for s, rules in draft.rules.items() if s in reachable}
    outcome = draft.finish()
    return replace(outcome, grammar=_with_precedence(outcome.grammar, grammar))


def _with_precedence(result: Grammar, original: Grammar) -> Grammar:
    """The rules that are left are unchanged, so their precedence still holds."""

    def key(grammar: Grammar, symbols: Iterable[int]) -> tuple[int | str, ...]:
        return tuple(
            symbol if grammar.is_terminal(symbol) else grammar.name(symbol)
            for symbol in symbols
            if grammar.symbols[symbol].helper != "midrule"
        )

    old = {key(original, (r.lhs, *r.rhs)): r for r in reversed(original.rules)}
    rules = [
        replace(rule, precedence_symbol=was.precedence_symbol, has_prec=was.has_prec)
        for rule in result.rules
        for was in [old.get(key(result, (rule.lhs, *rule.rhs)), rule)]
    ]
    count = result.terminal_count
    symbols = original.symbols[:count] + result.symbols[count:]
    return replace(result, symbols=symbols, rules=tuple(rules))


def remove_epsilon(grammar: Grammar) -> Outcome:
    """If the language holds ε, a new start symbol keeps it."""
    draft = Draft(grammar)
    nullable = deriving(grammar, ())
    _show_rounds(draft, "nullable", "N", _deriving_rounds(draft, nullable))
    for symbol, alternatives in list(draft.rules.items()):
        kept: list[Alternative] = []
        size = 0
        for alternative in alternatives:
            variants = _variants(draft, symbol, alternative, nullable, size)
            variants = [each for each in variants if each not in ((), (symbol,))]
            if alternative and variants != [alternative]:
                draft.working.append(
                    f"{draft.name(symbol)} -> {draft.string(alternative)} gives "
                    + (draft.choices(variants) or "nothing")
                )
            kept += variants
            size += size_of(variants)
        draft.set(symbol, kept)
    if draft.start in nullable:
        old, draft.start = draft.start, draft.derive(draft.start)
        draft.set(draft.start, [(old,), ()])
        draft.working.append(f"ε is in the language: {draft.line(draft.start)}")
    return draft.finish()


def _variants(
    draft: Draft, lhs: int, rhs: Alternative, nullable: frozenset[int], used: int
) -> list[Alternative]:
    """`rhs` with each choice of its nullable symbols left out."""
    variants: list[Alternative] = [()]
    done = 0
    for position, symbol in enumerate(rhs):
        if symbol not in nullable:
            continue
        fixed, done = rhs[done:position], position + 1
        variants = list(
            dict.fromkeys(v + fixed + end for v in variants for end in ((symbol,), ()))
        )
        if not draft.has_room(
            used + size_of(variants) + len(variants) * (len(rhs) - done) // 2
        ):
            count = sum(symbol in nullable for symbol in rhs)
            draft.refuse(
                lhs,
                "removing ε-rules",
                f"a rule for {draft.name(lhs)} has {count} nullable symbols, and each "
                f"may be kept or left out: up to 2^{count} rules",
                "split that rule into shorter ones first",
            )
    return [variant + rhs[done:] for variant in variants]


def remove_chains(grammar: Grammar) -> Outcome:
    draft = Draft(grammar)
    before = dict(draft.rules)
    targets = {
        symbol: [a[0] for a in alternatives if len(a) == 1 and a[0] in before]
        for symbol, alternatives in before.items()
    }
    proper = {
        symbol: [a for a in alternatives if len(a) != 1 or a[0] not in before]
        for symbol, alternatives in before.items()
    }
    listed = 0
    for symbol in before:
        chained = [s for found in _reach(symbol, targets.__getitem__) for s in found]
        draft.working.append(f"N({draft.name(symbol)}) = {draft.braces(chained)}")
        draft.set(symbol, (a for other in chained for a in proper[other]))
        listed += len(chained)
        if not draft.has_room(listed // 10):
            draft.refuse(
                symbol,
                "removing chain rules",
                f"{draft.name(symbol)} alone leads by chain rules to {len(chained):,} "
                "nonterminals, and each nonterminal gets a copy of all such rules",
            )
    return draft.finish()


def _reach(root: int, successors: Callable[[int], Iterable[int]]) -> list[list[int]]:
    """What can be reached from `root`, by its distance."""
    rounds, seen = [[root]], {root}
    while True:
        near = dict.fromkeys(s for symbol in rounds[-1] for s in successors(symbol))
        if not (new := [symbol for symbol in near if symbol not in seen]):
            return rounds
        seen.update(new)
        rounds.append(new)


def _deriving_rounds(draft: Draft, members: frozenset[int]) -> list[list[int]]:
    """The nonterminals of a set from `deriving`, by the round that adds them."""
    waiting: dict[int, list[tuple[int, set[int]]]] = {}
    ready = []
    for lhs, alternatives in draft.rules.items():
        for alternative in filter(members.issuperset, alternatives):
            needs = {symbol for symbol in alternative if symbol in draft.rules}
            ready += [] if needs else [lhs]
            for symbol in needs:
                waiting.setdefault(symbol, []).append((lhs, needs))
    rounds: list[list[int]] = []
    seen: set[int] = set()
    while new := sorted(set(ready) - seen):
        rounds.append(new)
        seen.update(new)
        ready = []
        for symbol in new:
            for lhs, needs in waiting.get(symbol, ()):
                needs.discard(symbol)
                ready += [] if needs else [lhs]
    return rounds


def _show_rounds(draft: Draft, title: str, name: str, rounds: list[list[int]]) -> None:
    for number, found in enumerate(rounds or [[]], 1):
        earlier = f"{name}{number - 1} ∪ " if number > 1 else ""
        draft.working.append(
            f"{title}: {name}{number} = {earlier}{draft.braces(found)}"
        )
