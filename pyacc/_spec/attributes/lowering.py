"""Turns equations into an ordinary action, which every parsing method can run.

The action builds a node and hangs a function on it for each equation. When the parse is
over, `_yy_finish` of templates/pyacc/attributes.py.j2 calls them in dependency order.
"""

import ast
from collections.abc import Iterable, Iterator

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import assigned_names, own_nodes, read_names
from pyacc._grammar.model import Grammar
from pyacc._grammar.semantics import (
    RESULT,
    RESULT_LOCATION,
    Extent,
    Operand,
    Semantics,
    Step,
    Value,
)
from pyacc._spec.attributes.model import VALUE, Occurrence, Production

_NODE = "yynode"


def lower(grammar: Grammar, production: Production) -> Semantics:
    rule = production.rule
    written = rule.semantics.steps[0] if rule.semantics else None
    nodes = _node_names(grammar, production)
    # An ordinary value is in its node only by the time that an equation runs.
    late = {
        name: f"{nodes[position]}.{VALUE}"
        for name, position in production.positions.items()
        if position and position in nodes and production.signatures[position].plain
    }
    bindings: dict[str, Operand] = dict(written.bindings if written else ())
    bindings |= {name: Value(at) for name, at in production.positions.items()}
    bindings |= {name: Value(at) for at, name in nodes.items() if at}
    bindings[RESULT] = None
    if any(_errors_without_location(each.code) for each in production.equations):
        bindings[RESULT_LOCATION] = Extent(1, len(rule.rhs))
    node, *children = nodes.values()
    lines = [f"{node} = _YYNode({', '.join(children)})"]
    lines += [f"{name}: Any" for name in sorted(production.shared - {RESULT})]
    for index in range(len(production.equations)):
        lines.append(_registration(production, index, nodes))
        lines += _function(production, index, late)
    lines += [f"{RESULT} = {node}"] * (node != RESULT)
    lines += [statement.text for statement in production.immediate]
    span = written.code.span if written and written.code else rule.span
    used = tuple(binding for binding in bindings.items() if binding[0] not in late)
    return Semantics((Step(Code.made_up("\n".join(lines), span), used),))


def _node_names(grammar: Grammar, production: Production) -> dict[int, str]:
    """By position, for each nonterminal. Where it has attributes, $n is its node."""
    written = {position: name for name, position in production.positions.items()}
    names = {}
    for position, signature in enumerate(production.signatures):
        if not grammar.is_terminal(production.symbol(position)):
            own = f"{_NODE}{position or ''}"
            names[position] = own if signature.plain else written.get(position, own)
    return names


def _registration(production: Production, index: int, nodes: dict[int, str]) -> str:
    """An equation that others must follow also gives its own number."""

    def listed(occurrences: Iterable[Occurrence], numbers: Iterable[int]) -> str:
        pairs = [f"({nodes[at]}, {name!r})" for at, name in occurrences if at in nodes]
        return ", ".join(pairs + [f"({nodes[0]}, {number + 1})" for number in numbers])

    equation = production.equations[index]
    gives = listed(equation.defines, [index] * equation.is_followed)
    needs = listed(equation.reads, equation.after)
    return f"@_yy_equation({nodes[0]}, gives=[{gives}], needs=[{needs}])"


def _function(
    production: Production, index: int, late: dict[str, str]
) -> Iterator[str]:
    equation = production.equations[index]
    assigned = assigned_names(equation.code)
    outer = {
        "global": assigned & production.module_variables,
        "nonlocal": assigned & {RESULT, *production.shared},
    }
    yield f"def yy_equation_{index + 1}() -> None:"
    for keyword, names in outer.items():
        if names:
            yield f"    {keyword} {', '.join(sorted(names))}"
    for name in sorted(read_names(equation.code) & set(late)):
        yield f"    {name} = {late[name]}"
    code = _unannotated(equation.code, outer["global"] | outer["nonlocal"])
    yield _with_error_locations(code).indented(4)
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


def _errors_without_location(code: Code) -> list[ast.Call]:
    return [
        node
        for node in own_nodes(code)
        if isinstance(node, ast.Call)
        and isinstance(node.func, ast.Name)
        and node.func.id == "yyerror"
        and len(node.args) == 1
        and not (node.keywords or isinstance(node.args[0], ast.Starred))
    ]


def _with_error_locations(code: Code) -> Code:
    """The last token read, which yyerror points to, is by now the end of the input."""
    edits = []
    for call in _errors_without_location(code):
        text = f"yyerror({ast.unparse(call.args[0])}, {RESULT_LOCATION})"
        edits.append(Edit(*code.range_of(call), text))
    return code.edit(edits)
