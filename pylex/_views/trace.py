"""A scan as a table: the states passed, each back-up and the rule that wins."""

from collections.abc import Iterator

from lexyacc._text.spelling import counted
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from lexyacc._views.text import one_line, width
from pylex._views.automata import has_conditions
from pylex._views.walk import Match, Walk

_PATH_WIDTH = 56  # columns; a longer path goes on in the next line


def trace_view(walk: Walk) -> View:
    matches = [
        _match_data(walk, match) | {"line": line, "column": column}
        for match, (line, column) in zip(walk.matches, _places(walk), strict=True)
    ]
    data = {"accepted": walk.accepted, "matches": matches}
    return View((trace_table(walk), Text(verdict(walk))), data, trace_graph(walk))


def trace_table(walk: Walk) -> Table:
    header = ["at", "condition", "states passed", "back-up", "text", "rule"]
    rows = [
        [
            f"{line}:{column}",
            condition_name(walk, match.condition),
            _path(walk, match),
            back_up(walk, match),
            quoted_text(walk, match.start, match.length),
            "\n".join([outcome(walk, match), *match.remarks]),
        ]
        for match, (line, column) in zip(walk.matches, _places(walk), strict=True)
    ]
    if not has_conditions(walk.subject):
        for row in [header, *rows]:
            del row[1]
    return Table(tuple(header), tuple(map(tuple, rows)), _title(walk))


def condition_name(walk: Walk, condition: int) -> str:
    return walk.subject.start_names[2 * condition]


def quoted_text(walk: Walk, start: int, length: int) -> str:
    return repr(_text(walk, start, length))


def back_up(walk: Walk, match: Match) -> str:
    if not match.backed_up:
        return ""
    returned = quoted_text(walk, match.start + match.matched, match.backed_up)
    return f"over {returned} to {walk.state_names[match.states[match.matched]]}"


def outcome(walk: Walk, match: Match) -> str:
    spec = walk.subject.spec
    if spec is None or walk.subject.kind != "scanner":
        return "no match" if match.rule is None else "match"
    if match.rule is None:
        fate = "copied to yyout" if spec.options.default else "an error"
        return f"no rule: {fate}"
    span = spec.rules[match.rule].span
    return f"rule {match.rule + 1}, line {spec.line_of(span)}: {one_line(span.text)}"


def verdict(walk: Walk) -> str:
    spec = walk.subject.spec
    if spec is None or walk.subject.kind != "scanner":
        if walk.accepted:
            return "The whole text is accepted."
        return f"The whole text is rejected: {_objection(walk)}."
    found = sum(match.rule is not None for match in walk.matches)
    back_ups = sum(bool(match.backed_up) for match in walk.matches)
    text = f"{found:,} match{'es' * (found != 1)}, {counted(back_ups, 'back-up')}"
    if found < len(walk.matches):
        text += f", {counted(len(walk.matches) - found, 'unmatched character')}"
    for rule in spec.end_rules:
        if walk.last_condition in rule.conditions:
            text += f"; then the <<EOF>> rule of line {spec.line_of(rule.span)}"
    return text + "."


def _objection(walk: Walk) -> str:
    states = walk.matches[0].states if walk.matches else walk.dfa.starts[-1:]
    name, read = walk.state_names[states[-1]], len(states) - 1
    if read == len(walk.symbols):
        return f"it ends in state {name}, which is not final"
    return f"state {name} has no move on {walk.symbols[read]!r}, symbol {read + 1}"


def _title(walk: Walk) -> str:
    automaton = "minimal DFA" if walk.subject.spec else "DFA"
    return f"On the {automaton} (* marks a final state)"


def _text(walk: Walk, start: int, length: int) -> str:
    return (" " if walk.subject.words else "").join(
        walk.symbols[start : start + length]
    )


def _places(walk: Walk) -> Iterator[tuple[int, int]]:
    line = column = 1
    done = 0
    for match in walk.matches:
        for symbol in walk.symbols[done : match.start]:
            line, column = (line + 1, 1) if symbol == "\n" else (line, column + 1)
        done = match.start
        yield line, column


def symbol_text(symbol: str) -> str:
    return "' '" if symbol == " " else one_line(symbol)


def _path(walk: Walk, match: Match) -> str:
    def name(state: int) -> str:
        return walk.state_names[state] + "*" * bool(walk.dfa.accepts[state])

    lines = [name(match.states[0])]
    for position, state in enumerate(match.states[1:], match.start):
        move = f" -{symbol_text(walk.symbols[position])}-> {name(state)}"
        if width(lines[-1] + move) > _PATH_WIDTH:
            lines.append(" ")
        lines[-1] += move
    return "\n".join(lines)


def _match_data(walk: Walk, match: Match) -> dict[str, object]:
    return {
        "text": _text(walk, match.start, match.length),
        "rule": None if match.rule is None else match.rule + 1,
        "condition": condition_name(walk, match.condition),
        "states": [walk.state_names[state] for state in match.states],
        "backed_up": match.backed_up,
        "remarks": list(match.remarks),
    }


def trace_graph(walk: Walk) -> Graph:
    """The part of the automaton that the text uses."""
    symbols: dict[tuple[int, int], dict[str, None]] = {}
    for match in walk.matches:
        moves = zip(match.states, match.states[1:], strict=False)
        for position, move in enumerate(moves, match.start):
            symbols.setdefault(move, {})[symbol_text(walk.symbols[position])] = None
    names = walk.state_names
    vertices = (
        Vertex(
            names[state],
            names[state],
            "doublecircle" if walk.dfa.accepts[state] else "circle",
            initial=state in walk.dfa.starts,
        )
        for state in sorted({s for match in walk.matches for s in match.states})
    )
    edges = (Edge(names[a], names[b], ",".join(on)) for (a, b), on in symbols.items())
    return Graph(tuple(vertices), tuple(edges), "Trace")
