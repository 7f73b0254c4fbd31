"""What the checks need to know about a spec's actions."""

import ast
import re
from collections.abc import Iterator, Sequence

from lexyacc._code.code import Code
from lexyacc._code.names import bound_names, free_names, own_nodes, read_names
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pylex._spec.atoms import did_you_mean
from pylex._spec.model import Rule, Spec

_SWITCHES = ("BEGIN", "yy_push_state")
_WAYS_ON = {*_SWITCHES, "yy_pop_state", "yylexer", "yyterminate", "input", "yyinput"}
IN_PYTHON = {
    "printf": 'print(f"...", end="")',
    "fprintf": 'print(f"...", end="", file=...)',
    "putchar": "output(...)",
    "puts": "print(...)",
    "atoi": "int(...)",
    "atof": "float(...)",
    "strdup": "the string itself",
    "strcpy": "an assignment",
}
_C_CALL = re.compile(rf"(?<![\w.])({'|'.join(IN_PYTHON)}) ?\(")
_RUN_TIME_VALUES = {"YY_START", "YYSTATE", "yytext", "yyextra", "yylval"}


def _actions(spec: Spec) -> list[Code]:
    actions = [*(r.action for r in spec.rules), *(r.action for r in spec.end_rules)]
    return list(dict.fromkeys(filter(None, actions)))


def returns_tokens(spec: Spec) -> bool:
    return any(
        isinstance(node, ast.Return | ast.Yield | ast.YieldFrom) and node.value
        for rule in spec.rules
        if rule.action
        for node in own_nodes(rule.action)
    )


def may_change_condition(rule: Rule) -> bool:
    """Whether a match that reads nothing can lead anywhere but to itself."""
    return rule.rejects or bool(rule.action and read_names(rule.action) & _WAYS_ON)


def undeclared_condition(name: str, span: Span, known: Sequence[str], log: Log) -> None:
    log.error(
        span,
        f"undeclared start condition {name}",
        *did_you_mean(name, known) or [f"declare it before the first %%: %x {name}"],
    )


def call_to_c(spec: Spec) -> Span | None:
    """`printf("%s", yytext);` is valid Python, but unless the spec defines it, it is C."""
    for code in _actions(spec):
        for found in code.find(_C_CALL) if _C_CALL.search(code.text) else ():
            bound = bound_names([*spec.module_code, *spec.setup, code])
            if found[1] not in bound and "*" not in bound:
                return code.span_of(*found.span(1))
    return None


def check_conditions(spec: Spec, log: Log) -> None:
    """Report each BEGIN or yy_push_state that names no condition and no variable."""
    known = [condition.name for condition in spec.conditions]
    module = spec.module_code
    variables = bound_names([*module, *spec.setup]) | _RUN_TIME_VALUES
    for code in [*module, *spec.setup, *_actions(spec)]:
        for argument in _switch_arguments(code):
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                name = argument.value
            elif isinstance(argument, ast.Name) and "*" not in variables:
                name = argument.id
                if name in known or name in variables or name not in free_names(code):
                    continue
            else:
                continue
            if name not in known:
                span = code.span_of(*code.range_of(argument))
                undeclared_condition(name, span, known, log)


def _switch_arguments(code: Code) -> Iterator[ast.expr]:
    if not any(name in code.text for name in _SWITCHES):
        return
    for node in ast.walk(code.tree):
        match node:
            case ast.Call(ast.Name(name), [ast.IfExp(_, yes, no)]) if name in _SWITCHES:
                yield from (yes, no)
            case ast.Call(ast.Name(name), [argument]) if name in _SWITCHES:
                yield argument
