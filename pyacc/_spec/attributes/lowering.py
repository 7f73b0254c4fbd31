"""Turns equations into an ordinary action, which every parsing method can run.

The action builds a node and hangs a function on it for each equation. When the parse is
over, `_yy_finish` of templates/pyacc/attributes.py.j2 calls them in dependency order.
"""

import ast
from collections.abc import Iterable, Iterator

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import assigned_names, own_nodes, read_names
from pyacc._grammar.model import Grammar
from pyacc._grammar.semantics import RESULT, Operand, Semantics, Step, Value
from pyacc._spec.attributes.model import VALUE, Equation, Occurrence, Production

_NODE = "yynode"


def lower(grammar: Grammar, production: Production) -> Semantics:
    rule = production.rule
    written = rule.semantics.steps[0] if rule.semantics else None
    bindings: dict[str, Operand] = {
        name: operand
        for name, operand in (written.bindings if written else ())
        if not isinstance(operand, Value)
    } | {RESULT: None}
    children = []
    for position, symbol in enumerate(rule.rhs, 1):
        if not grammar.is_terminal(symbol):
            children.append(_node(position))
            bindings[_node(position)] = Value(position)
    late = {}
    for name, position in production.positions.items():
        if _node(position) in children and production.signatures[position].plain:
            late[name] = f"{_node(position)}.{VALUE}"
        elif position:
            bindings[name] = Value(position)
    lines = [f"{_NODE} = _YYNode({', '.join(children)})"]
    lines += [f"{name}: Any" for name in sorted(production.shared - {RESULT})]
    for index, equation in enumerate(production.equations):
        lines.append(_registration(grammar, production, index))
        lines += _function(production, index, equation, late)
    lines.append(f"{RESULT} = {_NODE}")
    lines += [statement.text for statement in production.immediate]
    span = written.code.span if written and written.code else rule.span
    step = Step(Code.made_up("\n".join(lines), span), tuple(bindings.items()))
    return Semantics((step,))


def _node(position: int) -> str:
    return f"{_NODE}{position or ''}"


def _registration(grammar: Grammar, production: Production, index: int) -> str:
    """An equation that others must follow also gives its own number."""

    def listed(occurrences: Iterable[Occurrence], numbers: Iterable[int]) -> str:
        pairs = [
            f"({_node(position)}, {attribute!r})"
            for position, attribute in occurrences
            if not grammar.is_terminal(production.symbol(position))
        ]
        return ", ".join(pairs + [f"({_NODE}, {number + 1})" for number in numbers])

    equation = production.equations[index]
    is_followed = any(index in other.after for other in production.equations)
    gives = listed(equation.defines, [index] * is_followed)
    needs = listed(equation.reads, equation.after)
    return f"@{_NODE}._yy_equation(gives=[{gives}], needs=[{needs}])"


def _function(
    production: Production, index: int, equation: Equation, late: dict[str, str]
) -> Iterator[str]:
    assigned = assigned_names(equation.code)
    outer = {
        "global": assigned & production.module_variables,
        "nonlocal": assigned & production.shared,
    }
    yield f"def yy_equation_{index + 1}() -> None:"
    for keyword, names in outer.items():
        if names:
            yield f"    {keyword} {', '.join(sorted(names))}"
    for name in sorted(read_names(equation.code) & set(late)):
        yield f"    {name} = {late[name]}"
    yield _unannotated(equation.code, outer["global"] | outer["nonlocal"]).indented(4)
    if Occurrence(0, VALUE) in equation.defines:
        yield f"    {_NODE}.{VALUE} = {RESULT}"


def _unannotated(code: Code, names: frozenset[str]) -> Code:
    """Python lets only a function's own variables have annotations."""
    edits = []
    for node in own_nodes(code):
        if isinstance(node, ast.AnnAssign) and ast.unparse(node.target) in names:
            start, end = code.range_of(node)
            if node.value:
                end = code.text.index("=", code.range_of(node.annotation)[1])
            edits.append(
                Edit(start, end, ast.unparse(node.target) if node.value else "pass")
            )
    return code.edit(edits)
