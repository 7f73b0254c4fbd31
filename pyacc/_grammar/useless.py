"""Finds the symbols and rules that no sentence uses, and drops them as Bison does."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar, Rule
from pyacc._grammar.sets import deriving


def drop_useless(grammar: Grammar, log: Log) -> Grammar:
    """Tokens all stay, and keep their numbers. A start that derives nothing is an error."""
    productive = deriving(grammar, grammar.terminals)
    _require_sentences(grammar, productive, log)
    kept = _reachable_rules(grammar, productive)
    useful = {grammar.rules[number].lhs for number in kept}
    if len(kept) == len(grammar.rules) and len(useful) == len(grammar.nonterminals):
        return grammar
    _warn_of_symbols(grammar, useful, productive, log)
    _warn_of_rules(grammar, useful, productive, log)
    return _renumbered(grammar, sorted(useful), sorted(kept))


def _require_sentences(grammar: Grammar, productive: frozenset[int], log: Log) -> None:
    barren = [
        start.symbol for start in grammar.starts if start.symbol not in productive
    ]
    for symbol in barren:
        log.error(
            grammar.symbols[symbol].span or grammar.source.name,
            f"start symbol {grammar.name(symbol)} does not derive any sentence",
            _why_barren(grammar, symbol, productive),
        )
    if barren:
        log.stop_on_errors()


def _why_barren(grammar: Grammar, symbol: int, productive: frozenset[int]) -> str:
    """Follow the first rules to a symbol that has none, or that comes round again."""
    seen = set()
    while symbol not in seen:
        seen.add(symbol)
        if not grammar.rules_of[symbol]:
            return f"{grammar.name(symbol)} has no rules"
        rhs = grammar.rules[grammar.rules_of[symbol][0]].rhs
        symbol = next(each for each in rhs if each not in productive)
    return f"{grammar.name(symbol)} needs an alternative that ends its recursion"


def _reachable_rules(grammar: Grammar, productive: frozenset[int]) -> list[int]:
    kept = []
    reached = {*grammar.terminals, grammar.accept}
    pending = [grammar.accept]
    while pending:
        for number in grammar.rules_of[pending.pop()]:
            rhs = grammar.rules[number].rhs
            if productive.issuperset(rhs):
                kept.append(number)
                pending += set(rhs) - reached
                reached.update(rhs)
    return kept


def _warn_of_symbols(
    grammar: Grammar, useful: set[int], productive: frozenset[int], log: Log
) -> None:
    for number in grammar.nonterminals:
        symbol = grammar.symbols[number]
        if number in useful or symbol.helper:
            continue
        if number in productive:
            if symbol.name in grammar.declarations.imported.offered:
                continue
            reason = "the start symbol never leads to it"
        else:
            reason = "it derives no string of tokens"
        log.warning(
            symbol.span or grammar.source.name,
            f"nonterminal {symbol.name} is useless: {reason}",
            category="useless",
        )


def _warn_of_rules(
    grammar: Grammar, useful: set[int], productive: frozenset[int], log: Log
) -> None:
    """The rules of a useless nonterminal go without saying."""
    for number, rule in enumerate(grammar.rules):
        barren = [symbol for symbol in rule.rhs if symbol not in productive]
        if barren and rule.lhs in useful:
            log.warning(
                rule.span,
                f"rule {grammar.rule_text(number)} is useless: "
                f"{grammar.name(barren[0])} derives no string of tokens",
                category="useless",
            )


def _renumbered(grammar: Grammar, nonterminals: list[int], kept: list[int]) -> Grammar:
    numbers = {old: new for new, old in enumerate([*grammar.terminals, *nonterminals])}

    def renumbered(number: int) -> Rule:
        rule = grammar.rules[number]
        return replace(
            rule,
            lhs=numbers[rule.lhs],
            rhs=tuple(numbers[symbol] for symbol in rule.rhs),
            number_as_read=rule.number_as_read or number,
        )

    return replace(
        grammar,
        symbols=tuple(grammar.symbols[old] for old in numbers),
        rules=tuple(map(renumbered, kept)),
        starts=tuple(replace(s, symbol=numbers[s.symbol]) for s in grammar.starts),
    )
