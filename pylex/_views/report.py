"""`pylex report`: the rules, the three automata and a trace on one page."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from markupsafe import Markup

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Diagnostic, SpecError
from lexyacc._views import page
from lexyacc._views.model import Table, Text
from lexyacc._views.page import Moment, Picture, link, link_words, text_html
from pylex._spec.model import Rule
from pylex._views import steps, trace
from pylex._views.automata import (
    MOST_COLUMNS,
    automaton_graph,
    automaton_table,
    has_conditions,
    lists_members,
)
from pylex._views.grammar import grammar_view
from pylex._views.shown import Shown, shown_dfa, shown_minimal, shown_nfa
from pylex._views.subject import Subject
from pylex._views.walk import Walk

MAX_LINKS = 20  # in one list of states
MAX_WORKED_STATES = 300  # a larger automaton is shown without the working
# In pixels. Of a larger automaton the stepper shows the part that is used.
_STEPPER_WIDTH, _STEPPER_HEIGHT = 1500, 600
_SHOWN_PATH = 60  # states in the stepper

_SIZE = re.compile(r'<svg width="(\d+)" height="(\d+)"')
_RULE_NUMBER = re.compile(r"(?:(?<=rule )|(?<=then ))\d+")
_LISTED_TARGET = re.compile(r"(?<= → )\S+$", re.MULTILINE)
_MOVE = re.compile(r"\s+-(' '|\S+?)-> ")
_PASSED_STATE = re.compile(r"(?:^|(?<=→ ))[^\s*]+")
# Within {A,B} or A,B; a name that is itself a set keeps its braces.
_MEMBER = re.compile(r"\{[^{}]*\}|[^{},]+")

_LEADS = {
    "nfa": "It may be in several states at once; ε marks a move that reads nothing.",
    "dfa": "Each state is a set of states of the NFA.",
    "min": "States of the DFA that no input tells apart are merged.",
}


@record
class _Stage:
    id: str
    title: str
    lead: str
    size: int = 0
    picture: Picture | None = None
    table: Markup = Markup()
    steps: Markup = Markup()


class _Links:
    """The ids of the rows that the page has, by stage and name."""

    def __init__(self) -> None:
        self.ids: dict[tuple[str, str], str] = {}

    def add(self, stage: str, shown: Shown, table: Table) -> None:
        for number, state in enumerate(shown.states[: page.rows_shown(table)]):
            self.ids[stage, state.name] = f"{stage}-{number}"

    def to(self, stage: str, text: str, pattern: re.Pattern[str] = _MEMBER) -> Markup:
        def linked(name: re.Match[str]) -> Markup | None:
            anchor = self.ids.get((stage, name[0]))
            return link(anchor, name[0]) if anchor else None

        return link_words(text, pattern, linked)


def report_page(
    subject: Subject, walk: Walk | None, diagnostics: Sequence[Diagnostic]
) -> str:
    links = _Links()
    stages = [
        _stage("nfa", "NFA", subject, shown_nfa, steps.nfa_steps, links),
        _stage("dfa", "DFA", subject, shown_dfa, steps.dfa_steps, links),
        _stage(
            "min", "Minimal DFA", subject, shown_minimal, steps.minimal_steps, links
        ),
    ]
    rules = _rules(subject, links)
    grammar = _grammar(subject) if 0 < stages[-1].size <= MAX_WORKED_STATES else None
    contents: list[tuple[str, str, int | None]] = []
    contents += [("trace", "Trace", None)] if walk else []
    contents += [("rules", "Rules", len(rules))] if rules else []
    contents += [(stage.id, stage.title, stage.size or None) for stage in stages]
    contents += [("grammar", "Grammar", None)] if grammar else []
    context: dict[str, object] = {
        "contents": contents,
        "kind": subject.kind,
        "has_conditions": has_conditions(subject),
        "rules": rules,
        "stages": stages,
        "grammar": grammar,
        "trace": walk and _trace(walk, stages[2 if subject.spec else 1], links),
    }
    if subject.kind == "regular expression":
        context["title"] = subject.source.text[:-1]
    return page.render_page("pylex", subject.source, diagnostics, context)


def _stage(
    id: str,
    title: str,
    subject: Subject,
    build: Callable[[Subject], Shown],
    working: Callable[[Subject], list[Table | Text]],
    links: _Links,
) -> _Stage:
    try:
        shown = build(subject)
    except SpecError as error:
        return _Stage(id, title, f"Left out: {error.diagnostics[0].message}.")
    table = automaton_table(shown)
    links.add(id, shown, table)
    graph = automaton_graph(shown, f"{id}-")
    html = page.table_html(table, _cell_writer(id, shown, links), anchor=f"{id}-")
    stage = _Stage(
        id, title, _LEADS[id], len(shown.states), page.picture(graph, graph), html
    )
    if max(stage.size, len(shown.member_names)) > MAX_WORKED_STATES:
        return stage
    try:
        return replace(stage, steps=page.blocks_html(working(subject)))
    except SpecError:
        return stage  # too long to show


def _cell_writer(id: str, shown: Shown, links: _Links) -> page.CellWriter:
    as_matrix = len(shown.columns) <= MOST_COLUMNS
    members_column = 2 + (len(shown.columns) if as_matrix else 1)
    before = "nfa" if id == "dfa" else "dfa"

    def cell(column: int, text: str) -> Markup:
        if column == 0:
            return text_html(text)
        if column == 1:
            return _rule_links(text)
        if column < members_column or not lists_members(shown):
            return links.to(
                id, page.with_arrows(text), _MEMBER if as_matrix else _LISTED_TARGET
            )
        inner = links.to(before, text[1:-1])
        if text.count(",") >= MAX_LINKS:
            inner = text_html(text[1:-1])
        return Markup('<span class="members">{{{}}}</span>').format(inner)

    return cell


def _rule_links(text: str) -> Markup:
    return link_words(text, _RULE_NUMBER, lambda n: link(f"rule-{n[0]}", n[0]))


def _rules(subject: Subject, links: _Links) -> list[dict[str, object]]:
    if subject.spec is None or subject.kind != "scanner":
        return []
    spec = subject.spec
    states: list[list[str]] = [[] for _ in spec.rules]
    for state, winners in enumerate(subject.minimal.accepts):
        for number in winners:
            states[number].append(str(state))

    def row(rule: Rule, wins: list[str]) -> dict[str, object]:
        listed = Markup(" ").join(links.to("min", name) for name in wins[:MAX_LINKS])
        more = f" and {len(wins) - MAX_LINKS:,} more" if wins[MAX_LINKS:] else ""
        return {
            "pattern": rule.span.text,
            "conditions": " ".join(
                spec.conditions[c].name for c in sorted(rule.conditions)
            ),
            "action": rule.action.text.expandtabs() if rule.action else "",
            "states": (
                listed + more if wins else Markup('<span class="bad">never</span>')
            ),
            "line": (
                page.line_link(rule.span.line)
                if rule.span.source is spec.source
                else spec.line_of(rule.span)
            ),
        }

    return list(map(row, spec.rules, states))


def _grammar(subject: Subject) -> Markup:
    return page.blocks_html(grammar_view(subject).blocks)


def _trace(walk: Walk, stage: _Stage, links: _Links) -> dict[str, object]:
    moments = list(islice(_moments(walk, stage.id, links), page.MAX_STEPS + 1))
    remark = ""
    shown = walk
    if len(moments) > page.MAX_STEPS:
        shown = replace(walk, matches=walk.matches[: moments[-1].row + 1])
        remark = f"These are the first {page.MAX_STEPS:,} steps; pylex trace has all."
    table = trace.trace_table(shown)

    def cell(column: int, text: str) -> Markup:
        if table.header[column] == "states passed":
            moves = _MOVE.sub(" ─\\1→ ", text)
            return links.to(stage.id, moves, _PASSED_STATE)
        if table.header[column] == "rule" and text.startswith("rule "):
            first, rest = text.split(",", 1)
            return link(first.replace(" ", "-"), first) + text_html("," + rest)
        return text_html(text)

    tokens = ["␣" if s == " " else trace.symbol_text(s) for s in walk.symbols]
    return {
        "verdict": trace.verdict(walk),
        "data": page.stepper_data(tokens, moments),
        "table": page.table_html(table, cell),
        "picture": _stepper_picture(shown, stage, links),
        "remark": remark,
    }


def _stepper_picture(walk: Walk, stage: _Stage, links: _Links) -> Markup | None:
    whole = stage.picture.svg if stage.picture else None
    size = _SIZE.search(whole or "")
    if size and int(size[1]) <= _STEPPER_WIDTH and int(size[2]) <= _STEPPER_HEIGHT:
        return whole
    graph = trace.trace_graph(walk)
    linked = (replace(v, link=links.ids.get((stage.id, v.key))) for v in graph.vertices)
    return page.picture(replace(graph, vertices=tuple(linked)), None).svg


def _moments(walk: Walk, stage: str, links: _Links) -> Iterator[Moment]:
    for row, match in enumerate(walk.matches):
        names = [walk.state_names[state] for state in match.states]
        condition = trace.condition_name(walk, match.condition)
        where = f" in {condition}" if has_conditions(walk.subject) else ""
        actions = [(0, f"start{where} in state {names[0]}")]
        for read, name in enumerate(names[1 : page.MAX_STEPS + 1], 1):
            symbol = trace.quoted_text(walk, match.start + read - 1, 1)
            final = ", which is final" if walk.dfa.accepts[match.states[read]] else ""
            actions.append((read, f"read {symbol} and go to {name}{final}"))
        if match.backed_up:
            actions.append((match.matched, f"back up {trace.back_up(walk, match)}"))
        text = trace.quoted_text(walk, match.start, match.length)
        outcome = "; ".join([trace.outcome(walk, match), *match.remarks])
        actions.append((match.matched, f"{text}: {outcome}"))
        for read, action in actions:
            path = names[max(0, read - _SHOWN_PATH) : read + 1]
            focus = links.ids.get((stage, path[-1]))
            yield Moment(row, path, match.start, match.start + read, action, focus)
