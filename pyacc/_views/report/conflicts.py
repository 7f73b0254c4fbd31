"""A report's conflicts, each explained and linked to its states and rules."""

import re

from markupsafe import Markup

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Note
from lexyacc._text.source import Span
from lexyacc._views.page import with_arrows
from pyacc._explain.drawing import focus, spelled
from pyacc._explain.explain import explain_conflicts
from pyacc._explain.model import DOT, Derivation, Explanation
from pyacc._explain.wording import describe
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.model import LRTable
from pyacc._tables.reasons import MAX_REASONS_SHOWN, Reason
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.report.lines import span_link
from pyacc._views.report.links import Links, rule_links, state_links
from pyacc._views.report.tree import Box, tree_svg

_RULE_IN_CHOICE = re.compile(r"^( *(?:shift|reduce) +\S+?)(?::| ->)(?= )", re.MULTILINE)


@record
class ConflictCard:
    id: str
    heading: str
    line: Markup
    facts: tuple[tuple[str, Markup], ...]
    # Each a text, with the source line that it speaks of, if any.
    notes: tuple[tuple[str, Markup | None], ...]
    readings: tuple[tuple[str, Markup | None], ...] = ()  # actions and their trees
    verdict: str = ""
    advice: str = ""
    cells: frozenset[tuple[int, int]] = frozenset()  # states and terminals
    rules: frozenset[int] = frozenset()  # as the user sees them numbered
    count: int = 1  # of the conflicts that it stands for


def lr_conflicts(table: LRTable, links: Links) -> list[ConflictCard]:
    return [
        _lr_card(f"conflict-{number}", table, explanation, links)
        for number, explanation in enumerate(explain_conflicts(table), 1)
    ]


def _lr_card(
    id: str, table: LRTable, explanation: Explanation, links: Links
) -> ConflictCard:
    grammar, notation = table.grammar, Notation(table.grammar)
    message = describe(table, explanation)
    disputes = explanation.disputes
    shifting = [table.items.rule[item] for item in explanation.shift_items]
    reducing = [r for d in disputes for r in (d.winner, d.loser) if r is not None]
    rules = [r for r in dict.fromkeys(reducing + shifting) if r in notation.rules]
    numbers = [notation.number(rule) for rule in rules]
    facts = (
        ("in", state_links(sorted({dispute.state for dispute in disputes}))),
        ("about", rule_links(sorted(numbers))),
    )
    actions = [
        "shift" if rule is None else f"reduce by rule {notation.number(rule)}"
        for rule in (disputes[0].winner, disputes[0].loser)
    ]
    trees = [_derivation_svg(table, tree, links) for tree in focus(explanation)]
    choice, *examples, advice = (note.message for note in message.notes)
    return ConflictCard(
        id,
        message.message,
        span_link(grammar, grammar.rules[disputes[0].loser].span),
        facts,
        ((_RULE_IN_CHOICE.sub(r"\1 →", choice), None),),
        tuple(zip(actions, trees, strict=False)),
        "\n".join(example.partition("\n")[0] for example in examples),
        advice,
        frozenset((dispute.state, dispute.terminal) for dispute in disputes),
        frozenset(numbers),
        len(disputes),
    )


def _derivation_svg(table: LRTable, tree: Derivation, links: Links) -> Markup | None:
    grammar, notation = table.grammar, Notation(table.grammar)

    def children(node: Derivation | None) -> list[Derivation | None]:
        if node is None:
            return []
        shown = [c for c in node.children if spelled(grammar, c.symbol)]
        is_empty = node.vanishes or (node.rule is not None and not shown)
        return [None] if is_empty else [*shown]

    def box(node: Derivation | None) -> Box:
        if node is None or node.symbol == DOT:
            return Box("•" if node else EMPTY, True, is_mark=bool(node))
        anchor = links.of_node(notation, node.symbol, node.rule)
        is_terminal = grammar.is_terminal(node.symbol)
        return Box(spelled(grammar, node.symbol), is_terminal, anchor)

    root: Derivation | None = tree
    return tree_svg(root, children, box)


def reason_cards(reasons: list[Reason], notation: Notation) -> list[ConflictCard]:
    """`notation` is of the grammar as written; rules are found by where they stand."""
    grammar = notation.grammar
    by_span = {grammar.rules[r].span: notation.number(r) for r in notation.rules}
    cards = []
    for number, reason in enumerate(reasons[:MAX_REASONS_SHOWN], 1):
        places = [reason.span, *(note._place for note in reason.notes)]
        spans = [place for place in places if isinstance(place, Span)]
        rules = sorted({by_span[span] for span in spans if span in by_span})
        cards.append(
            ConflictCard(
                f"conflict-{number}",
                reason.message,
                span_link(grammar, reason.span),
                (("about", rule_links(rules)),) if rules else (),
                tuple(_note(grammar, note) for note in reason.notes),
                advice=reason.fix.message if reason.fix else "",
                rules=frozenset(rules),
            )
        )
    return cards


def _note(grammar: Grammar, note: Note) -> tuple[str, Markup | None]:
    place = note._place
    return with_arrows(note.message), (
        span_link(grammar, place) if isinstance(place, Span) else None
    )
