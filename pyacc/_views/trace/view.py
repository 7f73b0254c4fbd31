"""A trace as it is shown: the steps, then the derivation and the tree."""

from lexyacc._views.model import Table, Text, View
from lexyacc._views.text import one_line
from pyacc._grammar.scheme import is_scheme, separator
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.trace.model import UNKNOWN, Trace, Tree
from pyacc._views.trace.pda import Runs
from pyacc._views.trace.trees import (
    SHOWN_SYMBOLS,
    Attributes,
    derivation,
    draw,
    tree_data,
    tree_graph,
)


def trace_view(trace: Trace, attributes: Attributes | None = None) -> View:
    notation, attributes = Notation(trace.grammar), attributes or {}
    trees = [tree for tree in (trace.tree, trace.second_tree) if tree]
    blocks: list[Table | Text] = [_step_table(trace), Text(_outcome(trace))]
    data = _run_data(trace) | _result_data(trace, attributes)
    for tree in trees:
        blocks += _tree_blocks(trace, tree, attributes, second=tree is not trace.tree)
    if trace.method == "glr":
        data["ambiguous"] = trace.second_tree is not None
        data["trees"] = [tree_data(notation, tree, attributes) for tree in trees]
    return View(tuple(blocks), data, tree_graph(notation, trees, attributes))


def pda_trace_view(runs: Runs, attributes: Attributes | None = None) -> View:
    trace, second, attributes = runs.top_down, runs.second_tree, attributes or {}
    notation = Notation(trace.grammar)
    trees = [tree for tree in (trace.tree, second) if tree]
    blocks: list[Table | Text] = [
        _step_table(trace, "Top-down automaton (the top of the stack comes first)"),
        _step_table(
            runs.bottom_up, "Extended bottom-up automaton (the top comes last)"
        ),
        Text(
            _outcome(trace)
            + "; the input has more than one tree, so the grammar is ambiguous"
            * bool(second)
        ),
    ]
    for tree in trees:
        blocks += _tree_blocks(trace, tree, attributes, second=tree is second)
    data = _run_data(trace) | _result_data(trace, attributes)
    data["bottom_up"] = _run_data(runs.bottom_up)
    data["ambiguous"] = second is not None
    data["trees"] = [tree_data(notation, tree, attributes) for tree in trees]
    return View(tuple(blocks), data, tree_graph(notation, trees, attributes))


def step_rows(trace: Trace) -> list[tuple[str, str, str]]:
    """Stack, input and action."""
    names = Notation(trace.grammar).names
    words = [
        one_line(token.text) if token.symbol == UNKNOWN else names[token.symbol]
        for token in trace.tokens
    ]
    top_first = trace.method == "pda" and trace.order == "leftmost"  # as in `show pda`
    rows = []
    for step in trace.steps:
        ahead = words[step.position : step.position + SHOWN_SYMBOLS + 1]
        if step.position + len(ahead) < len(words):
            ahead[-1] = "…"
        ahead[:0] = [names[terminal] for terminal in step.inserted]
        stack = step.stack[::-1] if top_first else step.stack
        rows.append((" ".join(stack) or EMPTY, " ".join(ahead), step.action))
    return rows


def _step_table(trace: Trace, title: str = "") -> Table:
    rows = ((str(number), *row) for number, row in enumerate(step_rows(trace), 1))
    return Table(("step", "stack", "input", "action"), tuple(rows), title)


def _outcome(trace: Trace) -> str:
    if trace.accepted:
        return "accepted" + "; %merge joins its trees" * bool(trace.second_tree)
    count = len(trace.faults)
    errors = f"{count} error{'s' * (count != 1)}"
    return f"rejected, with {errors}" + "; the parser recovered" * trace.finished


def _tree_blocks(
    trace: Trace, tree: Tree, attributes: Attributes, second: bool = False
) -> list[Table | Text]:
    notation = Notation(trace.grammar)
    rows = [
        ("", form) if rule is None else (str(notation.number(rule)), f"=> {form}")
        for rule, form in derivation(notation, tree, trace.order)
    ]
    facts = [
        (name, " ".join(map(str, numbers)))
        for name, numbers in zip(
            ("left parse", "right parse"), _parses(notation, tree), strict=True
        )
    ]
    if is_scheme(trace.grammar) and trace.accepted:
        facts.append(("translation", _translation(trace, tree)))
    title = f"Second {trace.order}" if second else trace.order.capitalize()
    return [
        Table(("rule", "sentential form"), tuple(rows), f"{title} derivation"),
        Table(("", ""), tuple(facts)),
        Text(draw(notation, tree, attributes), "Second tree" if second else "Tree"),
    ]


def _parses(notation: Notation, tree: Tree) -> list[list[int]]:
    return [
        [notation.number(node.rule) for node in nodes if node.rule is not None]
        for nodes in (tree.walk(), tree.walk_up())
    ]


def _translation(trace: Trace, tree: Tree) -> str:
    words = []
    pending: list[Tree | str] = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            words.append(part)
        elif part.rule is not None:
            parts = reversed(trace.grammar.rules[part.rule].translation or ())
            pending += [
                part.children[p - 1] if isinstance(p, int) else p for p in parts
            ]
        elif part.token:
            words.append(str(part.token.value))
    return separator(trace.grammar).join(words)


def _run_data(trace: Trace) -> dict[str, object]:
    notation = Notation(trace.grammar)
    steps = [
        {
            "stack": stack,
            "input": rest,
            "action": action,
            "position": step.position,
            "rule": None if step.rule is None else notation.number(step.rule),
        }
        for step, (stack, rest, action) in zip(
            trace.steps, step_rows(trace), strict=True
        )
    ]
    rules = [notation.number(rule) for rule in trace.rules]
    return {"accepted": trace.accepted, "rules": rules, "steps": steps}


def _result_data(trace: Trace, attributes: Attributes) -> dict[str, object]:
    notation, tree = Notation(trace.grammar), trace.tree
    errors = [
        {
            "message": fault.message,
            "position": fault.position,
            "line": trace.place(fault).line or None,
            "column": trace.place(fault).column if trace.place(fault).line else None,
        }
        for fault in trace.faults
    ]
    data: dict[str, object] = {"method": trace.method, "errors": errors}
    if tree:
        data["left_parse"], data["right_parse"] = _parses(notation, tree)
        data["derivation"] = [
            form for _, form in derivation(notation, tree, trace.order)
        ]
        data["tree"] = tree_data(notation, tree, attributes)
        if is_scheme(trace.grammar) and trace.accepted:
            data["translation"] = _translation(trace, tree)
    return data
