"""Makes the body of a function out of an action's code."""

import ast
import re
from collections.abc import Sequence

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import own_nodes, shared_names
from lexyacc._module.origins import Origin, origin_of
from pyacc._grammar.semantics import RESULT

_RESULT_WORD = re.compile(rf"\b{RESULT}\b")


def function_text(name: str, parameters: Sequence[str], heading: str, body: str) -> str:
    signature = "".join(f", {parameter}: Any" for parameter in parameters)
    return f"def {name}(yy: _YYParse{signature}) -> Any:\n    {heading}\n{body}"


def function_body(
    code: Code, head: list[str], result: str, variables: frozenset[str]
) -> tuple[str, Origin]:
    """`result` is what to return, with {} for $$; `variables` are the module's."""
    if shared := shared_names(code, variables):
        head = [f"global {', '.join(shared)}", *head]
    leave = f"return {result.format(RESULT)}"
    returns = (
        [n for n in own_nodes(code) if isinstance(n, ast.Return)]
        if "return" in code.text
        else []
    )
    assignment = None if returns else _final_assignment(code)
    declared = [line for line in head if line.startswith(f"{RESULT}:")]
    if assignment or _declares_result(code):
        head = [line for line in head if line not in declared]
    place = origin_of(code, len(head))
    if assignment and result == "{}":
        code = code.edit([Edit(*assignment, "return ")])
        return f"{indent(head)}{code.indented(4)}\n", place
    if assignment and declared:
        code = code.edit([Edit(*assignment, f"{RESULT}: Any = ")])
    code = code.edit(Edit(*code.range_of(node), leave) for node in returns)
    return indent(head) + code.indented(4) + "\n" + indent([leave]), place


def _final_assignment(code: Code) -> tuple[int, int] | None:
    """The range of `yyval =`, if it begins the last statement and is its only use."""
    last = code.tree.body[-1] if code.tree.body else None
    uses = _RESULT_WORD.findall(code.text)
    if isinstance(last, ast.Assign) and len(last.targets) == len(uses) == 1:
        start = code.range_of(last)[0]
        if found := re.compile(rf"{RESULT} *= *").match(code.text, start):
            return found.span()
    return None


def _declares_result(code: Code) -> bool:
    """Whether `$$: T = ...` comes before any other use, and before any way out."""
    for statement in code.tree.body:
        uses = [
            node
            for node in ast.walk(statement)
            if isinstance(node, ast.Return)
            or (isinstance(node, ast.Name) and node.id == RESULT)
        ]
        if uses:
            return (
                isinstance(statement, ast.AnnAssign)
                and statement.value is not None
                and uses == [statement.target]
            )
    return False


def indent(lines: Sequence[str]) -> str:
    return "".join(f"    {line}\n" for line in lines)
