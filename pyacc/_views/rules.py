"""Views of the rules alone: as a list, as a graph, and as pushdown automata."""

from collections import Counter

from lexyacc._text.spelling import join_words
from lexyacc._views.model import Edge, Graph, Table, Text, Vertex, View
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.sets import deriving
from pyacc._views.notation import ARROW, EMPTY, Notation


def grammar_view(grammar: Grammar) -> View:
    notation = Notation(grammar)
    names = notation.names
    starts = [names[start.symbol] for start in grammar.starts]
    terminals = [names[t] for t in notation.terminals if t != END]
    nonterminals = [names[symbol] for symbol in notation.nonterminals]
    levels = _precedence_levels(notation)
    summary = [
        ("start", " ".join(starts)),
        ("nonterminals", " ".join(nonterminals)),
        ("terminals", " ".join(terminals)),
        *((f"%{kind}", " ".join(members)) for kind, members in levels),
    ]
    data = {
        "start": starts[0],
        "nonterminals": nonterminals,
        "terminals": terminals,
        "rules": [_rule_data(notation, number) for number in notation.rules],
        "precedence": [{"associativity": k, "terminals": m} for k, m in levels],
    }
    return View((rule_table(notation), Table(("", ""), tuple(summary))), data)


def rule_table(notation: Notation) -> Table:
    rows = ((str(notation.number(n)), full_rule(notation, n)) for n in notation.rules)
    return Table(("#", "rule"), tuple(rows))


def full_rule(notation: Notation, number: int) -> str:
    """With its output and its %prec, if it has them."""
    rule = notation.grammar.rules[number]
    text = notation.rule(number)
    if rule.translation is not None:
        right, output = _scheme_sides(notation, number)
        sides = (" ".join(side) or EMPTY for side in (right, output))
        text = f"{notation.names[rule.lhs]} {ARROW} {' => '.join(sides)}"
    if rule.has_prec and rule.precedence_symbol is not None:
        text += f" %prec {notation.names[rule.precedence_symbol]}"
    return text


def _scheme_sides(notation: Notation, number: int) -> tuple[list[str], list[str]]:
    """Repeated symbols that the output uses are told apart as A.1 and A.2."""
    rule = notation.grammar.rules[number]
    parts = rule.translation or ()
    counts, seen = Counter(rule.rhs), Counter[int]()
    written = {rule.rhs[part - 1] for part in parts if isinstance(part, int)}
    right = []
    for symbol in rule.rhs:
        seen[symbol] += 1
        index = f".{seen[symbol]}" if counts[symbol] > 1 and symbol in written else ""
        right.append(notation.names[symbol] + index)
    return right, [right[p - 1] if isinstance(p, int) else _plain(p) for p in parts]


def _plain(text: str) -> str:
    return text if text.isprintable() and " " not in text else repr(text)


def _rule_data(notation: Notation, number: int) -> dict[str, object]:
    rule = notation.grammar.rules[number]
    data: dict[str, object] = {
        "number": notation.number(number),
        "lhs": notation.names[rule.lhs],
        "rhs": [notation.names[symbol] for symbol in rule.rhs],
        "line": rule.span.line,
    }
    if rule.span.source is not notation.grammar.source:
        data["file"] = rule.span.source.name
    if rule.translation is not None:
        data["output"] = _scheme_sides(notation, number)[1]
    return data


def _precedence_levels(notation: Notation) -> list[tuple[str, list[str]]]:
    levels: dict[tuple[int, str], list[str]] = {}
    for name, symbol in zip(notation.names, notation.grammar.symbols, strict=True):
        if given := symbol.precedence:
            levels.setdefault((given.level, given.associativity), []).append(name)
    return [(kind, names) for (_, kind), names in sorted(levels.items())]


def graph_view(grammar: Grammar) -> View:
    """An edge leads from each nonterminal to each symbol in its rules."""
    notation = Notation(grammar)
    names = notation.names
    uses = {
        symbol: list(
            dict.fromkeys(
                s for n in grammar.rules_of[symbol] for s in grammar.rules[n].rhs
            )
        )
        for symbol in notation.nonterminals
    }
    users: dict[int, list[str]] = {symbol: [] for symbol in range(len(names))}
    for symbol, used in uses.items():
        for other in used:
            users[other].append(names[symbol])
    starts = {start.symbol for start in grammar.starts}
    generating = deriving(grammar, grammar.terminals)
    vertices = [
        Vertex(f"s{s}", names[s], "box", s in starts, marked=s not in generating)
        for s in uses
    ]
    vertices += [
        Vertex(f"s{t}", names[t], "rounded") for t in grammar.terminals if users[t]
    ]
    edges = [Edge(f"s{s}", f"s{other}") for s, used in uses.items() for other in used]
    named = {names[s]: [names[other] for other in used] for s, used in uses.items()}
    rows = [(names[s], " ".join(named[names[s]]), " ".join(users[s])) for s in uses]
    return View(
        (Table(("nonterminal", "uses", "used by"), tuple(rows)),),
        {"uses": named},
        Graph(tuple(vertices), tuple(edges)),
    )


# State, what is read, what is popped; then the next state and what is pushed.
_Move = tuple[str, list[str], list[str], str, list[str]]


def pda_view(grammar: Grammar) -> View:
    """Lemmas 2.24 and 2.25 of Aho and Ullman (1972)."""
    notation = Notation(grammar)
    names = notation.names
    terminals = [names[t] for t in notation.terminals if t != END]
    starts = [names[start.symbol] for start in grammar.starts]
    rules = [
        ([names[rule.lhs]], [names[symbol] for symbol in rule.rhs])
        for rule in grammar.rules[len(starts) :]
    ]
    down: list[_Move] = [("q", [], lhs, "q", rhs) for lhs, rhs in rules]
    down += [("q", [t], [t], "q", []) for t in terminals]
    up: list[_Move] = [("q", [t], [], "q", [t]) for t in terminals]
    up += [("q", [], rhs, "q", lhs) for lhs, rhs in rules]
    up += [("q", [], ["$", start], "r", []) for start in starts]
    blocks = (
        Text(
            f"It starts in q with {join_words(starts, 'or')} on the stack, and accepts "
            "when input and stack are empty.\nThe top of the stack is written first.",
            "Top-down automaton",
        ),
        _move_table(down),
        Text(
            "It starts in q with $ on the stack, and accepts in r when the input is "
            "empty.\nThe top of the stack is written last.",
            "Extended bottom-up automaton",
        ),
        _move_table(up),
    )
    data = {
        "top_down": _automaton_data(down, starts[0], []),
        "bottom_up": _automaton_data(up, "$", ["r"]),
    }
    return View(blocks, data, _automata_graph(down, up))


def _spaced(words: list[str]) -> str:
    return " ".join(words) or EMPTY


def _move_table(moves: list[_Move]) -> Table:
    choices: dict[str, list[str]] = {}
    for state, read, pop, target, push in moves:
        situation = f"δ({state}, {_spaced(read)}, {_spaced(pop)})"
        choices.setdefault(situation, []).append(f"({target}, {_spaced(push)})")
    rows = [(key, "{" + ", ".join(results) + "}") for key, results in choices.items()]
    return Table(("δ(state, input, popped)", "(state, pushed)"), tuple(rows))


def _automaton_data(moves: list[_Move], bottom: str, final: list[str]) -> object:
    keys = ("state", "read", "pop", "next", "push")
    return {
        "states": ["q", *final],
        "start": "q",
        "stack": [bottom],
        "final": final,
        "transitions": [dict(zip(keys, move, strict=True)) for move in moves],
    }


def _automata_graph(down: list[_Move], up: list[_Move]) -> Graph:
    labels: dict[tuple[str, str], list[str]] = {}
    for prefix, moves in ("down", down), ("up", up):
        for state, read, pop, target, push in moves:
            label = f"{_spaced(read)}, {_spaced(pop)} / {_spaced(push)}"
            labels.setdefault((prefix + state, prefix + target), []).append(label)
    vertices = (
        Vertex("downq", "q\ntop-down", "circle", initial=True),
        Vertex("upq", "q\nbottom-up", "circle", initial=True),
        Vertex("upr", "r", "doublecircle"),
    )
    edges = (Edge(*ends, "\n".join(lines)) for ends, lines in labels.items())
    return Graph(vertices, tuple(edges))
