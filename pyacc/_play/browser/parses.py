"""The tokens and the tree of the input, as the page shows them."""

from contextlib import suppress
from dataclasses import field
from itertools import islice
from typing import Any

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._views.text import one_line
from pyacc._play.browser.running import as_a_program, fresh_module
from pyacc._play.browser.specs import Specs
from pyacc._views.notation import EMPTY, Notation
from pyacc._views.report.material import gather_material
from pyacc._views.report.tree import Box, tree_svg
from pyacc._views.trace.methods import trace_table
from pyacc._views.trace.model import UNKNOWN, Trace, Tree
from pyacc._views.trace.pda import Runs
from pyacc._views.trace.tokens import pull_input, scan_input, split_input
from pyacc._views.trace.trees import Attributes, draw, label

MAX_TOKENS = 2_000  # that are listed
_MOST_CHARACTERS = 200  # of a token's text or value

_FAILED = "There are no tokens, as the spec's code failed or left."


@record
class Parse:
    """`tokens` has each token's line, column, type, text and value."""

    tokens: list[tuple[int, int, str, str, str]] = field(default_factory=list)
    trace: Trace | None = None
    attributes: Attributes = field(default_factory=dict)
    remark: str = ""


def parse_by_reading(specs: Specs, text: str, start: int) -> Parse:
    """With no code run, as a report does it."""
    if specs.written is None:
        return Parse()
    try:
        material = gather_material(specs.written, text, start, specs.options, Log())
    except SpecError as error:
        return Parse(remark=_reason(error))
    trace = material.run.top_down if isinstance(material.run, Runs) else material.run
    remark = " ".join(material.trace_remarks)
    return Parse(_rows(trace, False) if trace else [], trace, remark=remark)


def parse_by_running(specs: Specs, text: str, start: int) -> Parse:
    """With the scanner's own code. What that prints has been shown already."""
    with as_a_program(text):
        try:
            return _traced(specs, text, start) if specs.analysis else _scan(specs, text)
        except SpecError as error:
            return Parse(remark=_reason(error))
        except Exception as error:
            return Parse(remark=f"{_FAILED} {type(error).__name__}: {error}")
    return Parse(remark=_FAILED)


def _reason(error: SpecError) -> str:
    first = next(d for d in error.diagnostics if d.severity == "error")
    return f"There is no trace: {first.message}."


def _scan(specs: Specs, text: str) -> Parse:
    module = fresh_module(specs)
    source = getattr(module, "_yy_as_bytes", str)(text)
    lexer = module.Lexer(source, on_error=lambda error: None)
    return Parse(
        [
            (t.line, t.column, str(t.type), _shown(t.text), _shown(t.value))
            for t in islice(lexer, MAX_TOKENS + 1)
        ]
    )


def _traced(specs: Specs, text: str, start: int) -> Parse:
    assert specs.analysis
    table, parser = specs.analysis.table, specs.analysis.parser
    grammar, module = table.grammar, None
    if parser.hooks.yylex or parser.scanner:
        module = fresh_module(specs)
        read = pull_input if parser.hooks.yylex else scan_input
        trace = trace_table(table, read(grammar, text, module, start))
    else:
        trace = trace_table(table, split_input(grammar, text, start))
    attributes: Attributes = {}
    if trace.accepted and trace.tree and grammar.declarations.attributes:
        from pyacc._views.attribute_values import attribute_values

        with suppress(SpecError):  # the output has told of it
            attributes = attribute_values(grammar, trace.tree, module)
    return Parse(_rows(trace, True), trace, attributes)


def _rows(trace: Trace, with_values: bool) -> list[tuple[int, int, str, str, str]]:
    names = Notation(trace.grammar).names
    selectors = {start.selector for start in trace.grammar.starts}
    return [
        (
            token.line,
            token.column,
            token.text if token.symbol == UNKNOWN else names[token.symbol],
            _shown(token.text),
            _shown(token.value) if with_values else "",
        )
        for token in trace.tokens[:-1][: MAX_TOKENS + 2]
        if token.symbol not in selectors
    ]


def _shown(value: object) -> str:
    text = one_line(repr(value))
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…"


def parse_data(parse: Parse) -> dict[str, Any]:
    trace, remark = parse.trace, parse.remark
    if len(parse.tokens) > MAX_TOKENS:
        remark += f" These are the first {MAX_TOKENS:,} tokens."
    faults = [(trace.place(f), f.message) for f in trace.faults[:100]] if trace else []
    return {
        "tokens": parse.tokens[:MAX_TOKENS],
        "remark": remark.strip(),
        "accepted": trace and trace.accepted,
        "faults": [
            {"line": t.line, "column": t.column, "size": len(t.text), "text": message}
            for t, message in faults
        ],
        "tree": trace and trace.tree and _tree(trace, trace.tree, parse.attributes),
    }


def _tree(trace: Trace, tree: Tree, attributes: Attributes) -> dict[str, str | None]:
    notation = Notation(trace.grammar)

    def children(node: Tree | None) -> tuple[Tree | None, ...]:
        if node and node.rule is not None and not trace.grammar.rules[node.rule].rhs:
            return (None,)
        return node.children if node else ()

    def box(node: Tree | None) -> Box:
        if node is None:
            return Box(EMPTY, True)
        return Box(label(notation, node, attributes), node.rule is None)

    root: Tree | None = tree
    return {
        "svg": tree_svg(root, children, box),
        "text": draw(notation, tree, attributes),
    }
