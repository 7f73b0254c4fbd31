"""Gives symbols and rules the numbers that Bison would, and so makes the Grammar."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._grammar.model import END, Declarations, Grammar, Rule, Start, Symbol
from pyacc._grammar.semantics import Semantics
from pyacc._spec.flat import FlatRule
from pyacc._spec.inline import shift
from pyacc._spec.symbols import Entry, SymbolTable
from pyacc._spec.syntax import File, MidRule, Name

if TYPE_CHECKING:
    from pyacc._grammar.nodes import Nodes


def start_symbols(table: SymbolTable, log: Log) -> dict[Entry, Name]:
    file = table.file
    plain = [d.name for d in file.definitions if not d.parameters]
    names = file.starts or [n for n in plain if not table.entries[n.key].inline][:1]
    if file.definitions and not names and not log.has_errors:
        log.error(
            file.definitions[0].name.span,
            "the grammar has no start symbol",
            "it needs a rule that has no parameters and is not %inline",
        )
    starts: dict[Entry, Name] = {}
    for name in names:
        entry = table.entries.get(name.key)
        if entry is None or (entry.terminal and not file.starts):
            continue  # reported with the other uses of names
        if entry.terminal or entry.inline:
            what = "a token" if entry.terminal else "%inline"
            log.error(name.span, f"the start symbol {entry.name} cannot be {what}")
        elif starts.setdefault(entry, name) is not name:
            message = f"{name.key} is already a start symbol"
            log.warning(name.span, message, category="duplicate")
    return starts


def number(
    source: Source,
    table: SymbolTable,
    terminals: dict[Entry, Symbol],
    starts: dict[Entry, Name],
    flat: list[FlatRule],
    log: Log,
) -> Grammar:
    file = table.file
    order: dict[Entry, None] = {}
    order.update((table.entries[name.key], None) for name in file.nonterminals)
    plain = list(_without_midrules(flat, order))
    selectors = [
        Symbol(f"$start_{entry.name}", helper="selector")
        for entry in (starts if len(starts) > 1 else ())
    ]
    symbols = [*terminals.values(), *selectors, Symbol("$accept")]
    accept = len(symbols) - 1
    numbers = {entry: index for index, entry in enumerate(terminals)}
    for entry in order:
        if not entry.inline:
            numbers[entry] = len(symbols)
            symbols.append(Symbol(entry.name, entry.span, helper=entry.helper))
    numbered_starts, rules = [], []
    for selector, (entry, name) in enumerate(starts.items(), len(terminals)):
        numbered_starts.append(Start(numbers[entry], selector if selectors else None))
        rhs = (selector, numbers[entry], END)
        rules.append(Rule(accept, rhs if selectors else rhs[1:], name.span))
    for rule, entries in plain:
        body = tuple([numbers[entry] for entry in entries])
        tokens = [s for s in body if s < accept] if file.default_precedence else []
        if rule.prec:
            tokens = [numbers[rule.prec]]
        rules.append(
            Rule(
                numbers[rule.lhs],
                body,
                rule.span,
                tokens[-1] if tokens else None,
                rule.prec is not None,
                Semantics(rule.steps) if rule.steps else None,
                rule.expect,
                rule.expect_rr,
                dprec=rule.dprec,
                merge=rule.merge,
            )
        )
    declarations = Declarations(
        file.settings,
        tuple(file.prologue),
        file.epilogue,
        imported=file.imported,
        nodes=_nodes(file, log),
    )
    grammar = Grammar(
        source,
        tuple(symbols),
        accept,
        tuple(rules),
        tuple(numbered_starts),
        declarations,
    )

    def lookup(name: Name) -> int | None:
        entry = table.entries.get(name.key)
        return numbers.get(entry) if entry else None

    for finish in file.finishers:
        grammar = finish(grammar, lookup, log)
    log.stop_on_errors()
    return grammar


def _nodes(file: File, log: Log) -> "Nodes | None":
    if not any(each.arrows for each in (*file.definitions, *file.replaced)):
        return None
    from pyacc._spec.arrows import nodes_of

    return nodes_of(file, log)


def _without_midrules(
    rules: list[FlatRule], order: dict[Entry, None]
) -> Iterator[tuple[FlatRule, list[Entry]]]:
    """Each mid-rule action becomes an empty rule, just before its host.

    Nonterminals are added to `order` as they are defined.
    """
    # Inlining copies a host; the copies share a helper, or they would conflict.
    helpers: dict[Hashable, Entry] = {}
    for rule in rules:
        order[rule.lhs] = None
        entries = []
        for before, symbol in enumerate(rule.rhs):
            if isinstance(symbol, MidRule):
                key = span, steps = symbol.span, shift(symbol.steps, -before)
                if key not in helpers:
                    name = f"$@{len(helpers) + 1}"
                    helper = helpers[key] = Entry(name, span, helper="midrule")
                    order[helper] = None
                    yield FlatRule(helper, (), steps, span), []
                entries.append(helpers[key])
            else:
                entries.append(symbol)
        yield rule, entries
