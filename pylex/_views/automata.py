"""An automaton as a table, as data and as a graph."""

from collections import defaultdict
from collections.abc import Iterable

from lexyacc._text.spelling import counted
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from pylex._views.shown import EMPTY, Shown, ShownState, braced
from pylex._views.subject import Subject

MOST_COLUMNS = 14  # with more symbols than this, a state's moves are listed instead


def automaton_view(shown: Shown, steps: Iterable[Table | Text] = ()) -> View:
    steps = tuple(steps)
    data = automaton_data(shown)
    if steps:
        data["steps"] = [_step_data(step) for step in steps]
    blocks = (*steps, automaton_table(shown), *_rules_table(shown.subject))
    return View(blocks, data, automaton_graph(shown))


def automaton_data(shown: Shown) -> dict[str, object]:
    return {
        "states": [_state_data(shown, state) for state in shown.states],
        "starts": [state.name for state in shown.states if state.starts],
        "finals": [state.name for state in shown.states if state.rules],
        "alphabet": [shown.label(c) for c in shown.columns if c != EMPTY],
    }


def automaton_graph(shown: Shown, anchor: str | None = None) -> Graph:
    """With `anchor`, state n links to the element whose id is `anchor` and n."""
    starts, entries = _common_starts(shown)
    joined = bool(starts)
    vertices = (
        Vertex(
            state.name,
            "\n".join([state.name, *_captions(shown.subject, state, joined)]),
            "doublecircle" if state.rules else "circle",
            initial=bool(state.starts) and not joined,
            link=anchor and f"{anchor}{number}",
        )
        for number, state in enumerate(shown.states)
    )
    edges = (
        Edge(state.name, shown.states[target].name, shown.label(*classes))
        for state in shown.states
        for target, classes in state.moves.items()
    )
    return Graph((*starts, *vertices), (*entries, *edges), shown.title)


def _common_starts(shown: Shown) -> tuple[list[Vertex], list[Edge]]:
    """A scanner's NFA has a start for each rule; books join them by ε-moves."""
    entries = [
        Edge(f"start of {name}", state.name, "ε")
        for state in shown.states
        for name in state.starts
    ]
    keys = [*dict.fromkeys(edge.tail for edge in entries)]
    if shown.subject.kind != "scanner" or len(keys) == len(entries):
        return [], []
    names = [key.removeprefix("start of ") for key in keys]
    labels = names if has_conditions(shown.subject) else ["start"]
    pairs = zip(keys, labels, strict=True)
    return [Vertex(key, label, "ellipse", True) for key, label in pairs], entries


def targets_by_class(state: ShownState) -> dict[int, list[int]]:
    targets = defaultdict(list)
    for target, classes in sorted(state.moves.items()):
        for number in classes:
            targets[number].append(target)
    return targets


def has_conditions(subject: Subject) -> bool:
    return len(set(subject.start_names)) > 1


def _captions(subject: Subject, state: ShownState, joined: bool) -> list[str]:
    captions = list(state.starts) if has_conditions(subject) and not joined else []
    if state.rules and subject.kind == "scanner":
        captions.append(f"rule {state.rules[0] + 1}")
    return captions


def _role(subject: Subject, state: ShownState) -> str:
    roles = []
    if state.starts:
        of = f" of {' '.join(state.starts)}" if has_conditions(subject) else ""
        roles.append(f"start{of}")
    if state.rules and subject.kind == "scanner":
        roles.append("rule " + ", then ".join(str(rule + 1) for rule in state.rules))
    elif state.rules:
        roles.append("final")
    return ", ".join(roles)


def lists_members(shown: Shown) -> bool:
    """Not where the names of the states are their sets of members."""
    named = shown.title == "DFA" and shown.subject.spec is None
    return bool(shown.member_heading) and not named


def automaton_table(shown: Shown) -> Table:
    as_matrix = len(shown.columns) <= MOST_COLUMNS
    header = ["state", "kind"]
    header += map(shown.label, shown.columns) if as_matrix else ["moves"]
    header += [shown.member_heading] if lists_members(shown) else []
    rows = []
    for state in shown.states:
        row = [state.name, _role(shown.subject, state)]
        row += _cells(shown, state) if as_matrix else [_listed_moves(shown, state)]
        row += [braced(shown.members_of(state))] if lists_members(shown) else []
        rows.append(tuple(row))
    title = f"{shown.title}: {counted(len(rows), 'state')}"
    return Table(tuple(header), tuple(rows), title)


def _cells(shown: Shown, state: ShownState) -> list[str]:
    targets = targets_by_class(state)
    return [
        ",".join(shown.states[target].name for target in targets.get(column, ()))
        for column in shown.columns
    ]


def _listed_moves(shown: Shown, state: ShownState) -> str:
    return "\n".join(
        f"{shown.label(*classes)} -> {shown.states[target].name}"
        for target, classes in state.moves.items()
    )


def _rules_table(subject: Subject) -> list[Table]:
    if subject.spec is None or subject.kind != "scanner":
        return []
    rows = (
        (str(number), subject.spec.line_of(rule.span), rule.span.text)
        for number, rule in enumerate(subject.spec.rules, 1)
    )
    return [Table(("rule", "line", "pattern"), tuple(rows), "Rules")]


def _state_data(shown: Shown, state: ShownState) -> dict[str, object]:
    moves: dict[str, object] = {}
    for number, targets in sorted(targets_by_class(state).items()):
        names = [shown.states[target].name for target in targets]
        moves[shown.label(number)] = names[0] if shown.is_deterministic else names
    data: dict[str, object] = {
        "name": state.name,
        "start": bool(state.starts),
        "final": bool(state.rules),
        "moves": moves,
    }
    if shown.member_heading:
        data["members"] = shown.members_of(state)
    if shown.subject.kind == "scanner":
        data["conditions"] = list(state.starts)
        data["rule"] = state.rules[0] + 1 if state.rules else None
    return data


def _step_data(step: Table | Text) -> dict[str, object]:
    if isinstance(step, Text):
        return {"title": step.title, "text": step.text}
    return {"title": step.title, "header": step.header, "rows": step.rows}
