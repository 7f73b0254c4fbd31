"""Where in the spec each line of a generated function stood, for exceptions' notes.

Black moves lines but not statements, so the two are matched statement by statement.
"""

import ast
import warnings
from collections.abc import Iterator, Mapping, Sequence

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.source import Span

_BLOCKS = ast.stmt, ast.ExceptHandler, ast.match_case


@record
class Origin:
    span: Span
    lines: tuple[int, ...] = ()  # one a statement; none if all are the span's first


def origin_of(code: Code, added: int = 0) -> Origin:
    """For a function whose body is `added` statements of ours, and then the code."""
    return _origin(code.span, code, code.tree, added)


def origin_of_function(code: Code, function: ast.FunctionDef) -> Origin:
    span = code.span_of(*code.range_of(function))
    return Origin(span) if function.decorator_list else _origin(span, code, function, 0)


def _origin(span: Span, code: Code, parent: ast.AST, added: int) -> Origin:
    lines = [code.span_of(*code.range_of(s)).line for s in statements(parent)]
    if set(lines) <= {span.line}:
        return Origin(span)
    return Origin(span, (*[span.line] * added, *lines))


def statements(parent: ast.AST) -> Iterator[ast.stmt]:
    pending = [parent]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.stmt) and node is not parent:
            yield node
        pending += [n for n in ast.iter_child_nodes(node) if isinstance(n, _BLOCKS)][
            ::-1
        ]


def line_tables(
    sections: Sequence[str], origins: Mapping[str, Origin]
) -> dict[str, dict[int, int]]:
    """By function: from so many lines below its `def` on, it is this line of the spec."""
    wanted = {name: origin.lines for name, origin in origins.items() if origin.lines}
    tables: dict[str, dict[int, int]] = {}
    for section in sections if wanted else ():
        for function in _functions(section):
            if lines := wanted.get(function.name):
                table = tables[function.name] = {}
                last = origins[function.name].span.line
                for statement, line in zip(statements(function), lines, strict=False):
                    if line != last:
                        table[statement.lineno - function.lineno] = last = line
    return tables


def _functions(section: str) -> list[ast.FunctionDef]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse(section).body
    except (SyntaxError, RecursionError):
        return []  # a template override may mark any text for Black
    return [node for node in body if isinstance(node, ast.FunctionDef)]
