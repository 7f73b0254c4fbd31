"""`pyacc report`: all the views of a grammar on one page, linked to one another."""

import re
from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Diagnostic, fail
from lexyacc._views import page
from lexyacc._views.model import Table, Text
from lexyacc._views.page import Picture, link, link_words, notation_html
from pyacc._grammar.model import Grammar
from pyacc._tables.ll.messages import ll_reasons
from pyacc._tables.ll.model import LLTable
from pyacc._tables.lr.model import LRTable
from pyacc._tables.precedence.model import PrecedenceTable
from pyacc._views.classes import class_view
from pyacc._views.lr_book import book_states
from pyacc._views.notation import Notation
from pyacc._views.report.conflicts import ConflictCard, lr_conflicts, reason_cards
from pyacc._views.report.grammar import nonterminal_entries, token_entries
from pyacc._views.report.links import Links, state_link
from pyacc._views.report.states import (
    automaton_picture,
    reducing_states,
    state_cards,
)
from pyacc._views.report.trace import step_table, trace_section
from pyacc._views.rules import graph_view, pda_view, rule_table
from pyacc._views.sets import sets_view
from pyacc._views.tables import table_view
from pyacc._views.trace.model import Trace
from pyacc._views.trace.pda import Runs

MAX_REPORT_STATES = 20_000
MAX_JUDGED_RULES = 1_000  # judging the classes builds a table for every method
_MOST_PDA_RULES = 60
_MOST_SYMBOL_ARROWS = 200

_ACTION = re.compile(r"([sr]?)(\d+)")
_MEMBER = re.compile(r"""(?:(["'])(?:\\.|.)+?\1|\S+)(?!\S)""")
_LINE = re.compile(r".+")

AnyTable = LRTable | LLTable | PrecedenceTable


@record
class Material:
    written: Grammar
    method: str
    table: AnyTable | None  # an LR one has no default reductions; pda has none at all
    run: Trace | Runs | None
    diagnostics: Sequence[Diagnostic]
    max_states: int | None = None
    trace_remarks: Sequence[str] = ()  # why there is no trace, or what it assumes


def report_page(material: Material) -> str:
    written, table = material.written, material.table
    notation, links = Notation(written), Links(written)
    conflicts, conflict_count = _conflicts(table, notation, links)
    lr = table if isinstance(table, LRTable) else None
    if lr and len(lr.states) > MAX_REPORT_STATES:
        fail(
            written.source.name,
            f"a report can hold {MAX_REPORT_STATES:,} states, not {len(lr.states):,}",
            "--method lalr makes the fewest; pyacc -v lists any number as text",
        )
    ids = {cell: card.id for card in reversed(conflicts) for cell in card.cells}
    reduced_in = reducing_states(lr) if lr else None
    context = {
        "method": material.method,
        "rule_count": len(notation.rules),
        "conflicts": conflicts,
        "conflict_count": conflict_count,
        "unexplained": conflict_count - sum(card.count for card in conflicts),
        "has_table": table is not None,
        "nonterminals": nonterminal_entries(notation, links, conflicts, reduced_in),
        "tokens": token_entries(notation),
        "sets": _sets(written, links),
        "classes": _classes(material),
        "table": table and _table(table, links, ids),
        "states": state_cards(lr, links, ids) if lr else [],
        "automaton": lr and automaton_picture(lr),
        "symbol_graph": _symbol_graph(notation, links),
        "pda": _pda(material),
        "trace_remarks": material.trace_remarks,
        **_trace(material.run, links),
    }
    # What the page explains as a conflict is not repeated among its messages.
    explained = {card.heading for card in conflicts}
    others = [d for d in material.diagnostics if d.message not in explained]
    return page.render_page("pyacc", written.source, others, context)


def _conflicts(
    table: AnyTable | None, notation: Notation, links: Links
) -> tuple[list[ConflictCard], int]:
    if table is None:
        return [], 0
    if isinstance(table, LRTable):
        return lr_conflicts(table, links), table.shift_reduce + table.reduce_reduce
    reasons = ll_reasons(table) if isinstance(table, LLTable) else list(table.reasons)
    return reason_cards(reasons, notation), len(reasons)


def _trace(run: Trace | Runs | None, links: Links) -> dict[str, object]:
    if not isinstance(run, Runs):
        return {
            "trace": run and trace_section(run, links, run.second_tree),
            "bottom_up": None,
        }
    steps = run.bottom_up.steps[: page.MAX_STEPS]
    return {
        "trace": trace_section(run.top_down, links, run.second_tree),
        "bottom_up": step_table(replace(run.bottom_up, steps=steps)),
    }


def _sets(grammar: Grammar, links: Links) -> Markup:
    # Linking every member would take megabytes in a large grammar.
    is_small = len(grammar.rules) <= MAX_JUDGED_RULES

    def cell(column: int, text: str) -> Markup:
        if column > 1 and is_small:
            return link_words(text, _MEMBER, lambda name: links.symbol(name[0]))
        return links.symbol(text) if column == 0 else notation_html(text)

    return page.blocks_html(sets_view(grammar).blocks, cell)


def _classes(material: Material) -> Markup | None:
    if len(material.written.rules) > MAX_JUDGED_RULES:
        return None

    def cell(column: int, text: str) -> Markup:
        if column == 1 and text == "yes":
            return Markup('<span class="good">yes</span>')
        return notation_html(text)

    view = class_view(material.written, max_states=material.max_states)
    return page.blocks_html(view.blocks, cell)


def _table(
    table: AnyTable, links: Links, ids: dict[tuple[int, int], str]
) -> Markup | None:
    """None if it has too many cells. Conflicts and rules have their own sections."""

    def heading(column: int, text: str) -> Markup:
        return links.symbol(text) if column else notation_html(text)

    if isinstance(table, LRTable):
        if len(book_states(table)) * len(table.grammar.symbols) > page.MAX_CELLS:
            return None
        matrix = table_view(table).blocks[0]
        assert isinstance(matrix, Table)
        linked = _linked_actions(table, matrix, ids)
        return page.table_html(linked, lambda _, html: Markup(html), heading=heading)

    def cell(column: int, text: str) -> Markup:
        if column == 0:
            return links.symbol(text)
        if isinstance(table, PrecedenceTable):
            return notation_html(text)
        html = link_words(text, _LINE, lambda line: links.rule_by_text(line[0]))
        return (
            Markup('<span class="clash">{}</span>').format(html)
            if "\n" in text
            else html
        )

    blocks: list[Table | Text] = [
        b for b in table_view(table).blocks if isinstance(b, Table)
    ]
    if isinstance(table, LLTable) and table.rewritten is not table.grammar:
        rules = rule_table(Notation(table.rewritten)).rows
        blocks.insert(0, Text("\n".join(rule for _, rule in rules), "As rewritten"))
        return page.blocks_html(blocks[:1]) + page.blocks_html(
            blocks[1:], cell, heading
        )
    return page.blocks_html(blocks, cell, heading)


def _linked_actions(
    table: LRTable, matrix: Table, ids: dict[tuple[int, int], str]
) -> Table:
    terminals = Notation(table.grammar).terminals

    def action(found: re.Match[str]) -> Markup:
        return link(
            f"{'rule' if found[1] == 'r' else 'state'}-{found[2]}",
            found[0],
            "t" * (found[1] == "r"),
        )

    plain = {
        text: link_words(text, _ACTION, action)
        for row in matrix.rows
        for text in set(row)
    }
    rows = []
    for state, (_, *cells) in enumerate(matrix.rows):
        linked = [plain[text] for text in cells]
        for column, text in enumerate(cells):
            if "/" in text:
                anchor = ids.get((state, terminals[column]), "conflicts")
                linked[column] = link(anchor, text, "bad clash")
        rows.append((state_link(state), *linked))
    return replace(matrix, rows=tuple(rows))


def _symbol_graph(notation: Notation, links: Links) -> Picture:
    graph = graph_view(notation.grammar).graph
    assert graph is not None
    vertices = [replace(v, link=links.anchor(v.label)) for v in graph.vertices]
    remark = ""
    if len(graph.edges) > _MOST_SYMBOL_ARROWS:
        vertices = [vertex for vertex in vertices if vertex.shape == "box"]
        remark = "The picture leaves the tokens out."
    keys = {vertex.key for vertex in vertices}
    edges = tuple(edge for edge in graph.edges if edge.head in keys)
    return page.picture(
        replace(graph, vertices=tuple(vertices), edges=edges), graph, remark
    )


def _pda(material: Material) -> Markup | None:
    if material.method != "pda" and len(material.written.rules) > _MOST_PDA_RULES:
        return None
    return page.blocks_html(pda_view(material.written).blocks)
