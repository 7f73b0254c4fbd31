"""A report's nonterminals, each with its rules and its diagram, and its tokens."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from lexyacc._base.record import record
from lexyacc._views.page import link, text_html
from pyacc._views.diagram import draw_svg
from pyacc._views.diagram_tracks import symbols_on, tracks_of
from pyacc._views.notation import Notation
from pyacc._views.report.conflicts import ConflictCard
from pyacc._views.report.lines import span_link
from pyacc._views.report.links import (
    Links,
    rule_links,
    spaced,
    state_links,
    tokens_of,
)
from pyacc._views.rules import full_rule

MAX_DIAGRAM_BOXES = 20_000  # in all the diagrams of a page


@record
class RuleRow:
    number: int
    text: Markup
    remarks: Markup
    line: Markup


@record
class SymbolEntry:
    id: str
    name: str
    used_in: Markup
    rules: tuple[RuleRow, ...] = ()
    diagram: Markup | None = None
    alias: str = ""
    precedence: str = ""


def nonterminal_entries(
    notation: Notation,
    links: Links,
    conflicts: Sequence[ConflictCard],
    reduced_in: Mapping[int, list[int]] | None,
) -> list[SymbolEntry]:
    """`reduced_in` has the states that reduce each rule, if there are states."""
    grammar, uses = notation.grammar, _uses(notation)
    diagrams = _diagrams(notation, links)
    troubles = defaultdict(list)
    for number, card in enumerate(conflicts, 1):
        for rule in card.rules:
            troubles[rule].append(link(card.id, f"conflict {number}", "bad"))

    def row(rule: int) -> RuleRow:
        number = notation.number(rule)
        remarks: list[str] = [*troubles[number][:3]]
        if reduced_in is not None and number in reduced_in:
            remarks += "reduced in", state_links(reduced_in[number])
        elif reduced_in is not None:
            remarks.append(Markup('<span class="bad">never reduced</span>'))
        line = span_link(grammar, grammar.rules[rule].span)
        return RuleRow(number, _rule_html(notation, rule, links), spaced(remarks), line)

    return [
        SymbolEntry(
            f"symbol-{symbol}",
            notation.names[symbol],
            rule_links(uses[symbol]),
            tuple(map(row, grammar.rules_of[symbol])),
            diagrams.get(symbol),
        )
        for symbol in sorted(
            notation.nonterminals,
            key=lambda symbol: grammar.rules_of[symbol] or (len(grammar.rules),),
        )
    ]


def token_entries(notation: Notation) -> list[SymbolEntry]:
    uses = _uses(notation)
    entries = []
    for terminal in tokens_of(notation):
        symbol = notation.grammar.symbols[terminal]
        given = symbol.precedence
        entries.append(
            SymbolEntry(
                f"symbol-{terminal}",
                symbol.name,
                rule_links(uses[terminal]),
                alias=symbol.alias or "",
                precedence=f"{given.level} {given.associativity}" if given else "",
            )
        )
    return entries


def _rule_html(notation: Notation, rule: int, links: Links) -> Markup:
    plain, full = notation.rule(rule), full_rule(notation, rule)
    if not full.startswith(plain):
        return text_html(full)
    return links.rule(notation, rule) + text_html(full.removeprefix(plain))


def _uses(notation: Notation) -> list[list[int]]:
    uses: list[list[int]] = [[] for _ in notation.names]
    for rule in notation.rules:
        for symbol in set(notation.grammar.rules[rule].rhs):
            uses[symbol].append(notation.number(rule))
    return uses


def _diagrams(notation: Notation, links: Links) -> dict[int, Markup]:
    diagrams, room = {}, MAX_DIAGRAM_BOXES
    for symbol, track in tracks_of(notation.grammar).items():
        room -= len(symbols_on(track))
        if room < 0:
            break
        svg = draw_svg(
            notation.grammar, track, lambda s: links.anchor(notation.names[s])
        )
        diagrams[symbol] = Markup(svg)
    return diagrams
