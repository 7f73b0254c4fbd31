"""A report's trace: the steps, the tree that grows with them, and the derivation."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from lexyacc._base.record import record
from lexyacc._text.spelling import counted
from lexyacc._views import page
from lexyacc._views.model import Table
from lexyacc._views.page import Moment, link, notation_html
from lexyacc._views.text import one_line
from pyacc._tables.lr.build import LR_METHODS
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.report.links import Links, rule_link
from pyacc._views.report.tree import MAX_TREE_NODES, Box, tree_svg
from pyacc._views.trace.model import Trace, Tree
from pyacc._views.trace.trees import label
from pyacc._views.trace.view import step_rows, trace_view


@record
class TraceSection:
    accepted: bool
    verdict: str
    data: dict[str, object]
    table: Markup
    remark: str
    tree: Markup | None
    second_tree: Markup | None
    derivation: Markup
    shows_states: bool


def trace_section(trace: Trace, links: Links, second: Tree | None) -> TraceSection:
    shown = replace(trace, steps=trace.steps[: page.MAX_STEPS])
    notation = Notation(trace.grammar)
    states = [_state(trace, step.stack) for step in shown.steps]
    moments = [
        Moment(
            row,
            step.stack,
            step.position,
            step.position,
            page.with_arrows(step.action),
            state,
        )
        for row, (step, state) in enumerate(zip(shown.steps, states, strict=True))
    ]
    tokens = [
        one_line(t.text.strip()) or notation.names[t.symbol] for t in trace.tokens
    ]
    remark = ""
    if len(trace.steps) > page.MAX_STEPS:
        remark = f"These are the first {page.MAX_STEPS:,} steps; pyacc trace has all."
    tree = _tree(notation, trace.tree, links, _births(trace)) if trace.tree else None
    if trace.tree and not tree:
        remark += f" A tree of more than {MAX_TREE_NODES:,} nodes is not drawn."
    return TraceSection(
        trace.accepted,
        _verdict(trace, second),
        page.stepper_data(tokens, moments),
        step_table(shown),
        remark,
        tree,
        _tree(notation, second, links, {}) if second else None,
        _derivation(trace) if tree else Markup(),
        any(states),
    )


def _state(trace: Trace, stack: Sequence[str]) -> str | None:
    return (
        f"state-{stack[-1]}" if trace.method in (*LR_METHODS, "glr") and stack else None
    )


def step_table(trace: Trace) -> Markup:
    notation = Notation(trace.grammar)
    rows: list[tuple[str, ...]] = []
    for step, (stack, rest, action) in zip(trace.steps, step_rows(trace), strict=True):
        stack_html, action_html = notation_html(stack), notation_html(action)
        if state := _state(trace, step.stack):
            top = step.stack[-1]
            stack_html = notation_html(stack.removesuffix(top)) + link(state, top)
        if step.rule is not None and step.rule in notation.rules:
            action_html = link(
                f"rule-{notation.number(step.rule)}", page.with_arrows(action)
            )
        elif action.startswith("error"):
            action_html = Markup('<b class="bad">{}</b>').format(action_html)
        rows.append((str(len(rows) + 1), stack_html, notation_html(rest), action_html))
    table = Table(("step", "stack", "input", "action"), tuple(rows))
    return page.table_html(table, lambda column, html: Markup(html))


def _verdict(trace: Trace, second: Tree | None) -> str:
    if trace.accepted:
        ambiguous = " The input has more than one tree." if second else ""
        return f"Accepted in {counted(len(trace.steps), 'step')}.{ambiguous}"
    outcome = "The parser recovered from" if trace.finished else "Rejected, with"
    text = f"{outcome} {counted(len(trace.faults), 'error')}."
    for fault in trace.faults[:1]:
        token = trace.place(fault)
        text += f" At {token.line}:{token.column}: {fault.message}."
    return text


def _derivation(trace: Trace) -> Markup:
    blocks = trace_view(replace(trace, steps=())).blocks
    forms, *facts = (b for b in blocks if isinstance(b, Table) and b.rows)

    def cell(column: int, text: str) -> Markup:
        is_rule = column == 0 and int(text) > 0
        return rule_link(int(text)) if is_rule else notation_html(text)

    return page.blocks_html([forms], cell) + page.blocks_html(facts)


def _births(trace: Trace) -> dict[Tree, int]:
    """The step that makes each node; the last, if steps and tree do not correspond."""
    if trace.tree is None:
        return {}
    at_last = dict.fromkeys(
        trace.tree.walk(), min(len(trace.steps), page.MAX_STEPS) - 1
    )
    if trace.faults:
        return at_last
    top_down = trace.order == "leftmost"
    nodes = list(trace.tree.walk() if top_down else trace.tree.walk_up())
    inner = [node for node in nodes if node.rule is not None]
    applying = [n for n, step in enumerate(trace.steps) if step.rule is not None]
    if [node.rule for node in inner] != [trace.steps[n].rule for n in applying]:
        return at_last
    made = dict(zip(inner, applying, strict=True))
    if top_down:
        return {child: step for node, step in made.items() for child in node.children}
    shifted = {id(trace.tokens[s.position]): n for n, s in enumerate(trace.steps)}
    return made | {leaf: shifted[id(leaf.token)] for leaf in nodes if leaf.token}


def _tree(
    notation: Notation, tree: Tree, links: Links, births: dict[Tree, int]
) -> Markup | None:
    grammar = notation.grammar
    Node = tuple[Tree, bool]  # True: the ε below that node

    def children(pair: Node) -> list[Node]:
        node, is_epsilon = pair
        if (
            not is_epsilon
            and node.rule is not None
            and not grammar.rules[node.rule].rhs
        ):
            return [(node, True)]
        return [(child, False) for child in node.children]

    def box(pair: Node) -> Box:
        node, is_epsilon = pair
        if is_epsilon:
            return Box(EMPTY, True, step=births.get(node))
        anchor = links.of_node(notation, node.symbol, node.rule)
        is_terminal = grammar.is_terminal(node.symbol)
        return Box(label(notation, node, {}), is_terminal, anchor, births.get(node))

    return tree_svg((tree, False), children, box)
