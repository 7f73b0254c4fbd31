"""What an action can return, as far as reading it shows."""

import ast
from collections.abc import Collection, Iterator, Sequence
from typing import Literal

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import assigned_names, bare_statements, own_nodes
from lexyacc._text.source import Span
from pylex._emit.actions.survey import Survey

# token: a known type. text: some other string. ready: a pair or None as it stands.
Kind = Literal["token", "text", "ready", "unknown"]

_TEXTS = ("yytext", "yylexer._yytext")
_WHOLE_TEXT = ("yytext", "yytext[:]", "str(yytext)")
_TEXT_METHODS = ("upper", "lower", "casefold", "strip", "lstrip", "rstrip")
_LEAVING = ("yylexer._reject()", "yylexer._terminate()")


@record
class Constant:
    """An action that does nothing but return a token."""

    type: str | None  # None for the text
    value: tuple[object, ...] = ()  # a literal, or nothing for the text

    def pair(self, text: str) -> tuple[str, object]:
        return self.type or text, self.value[0] if self.value else text


@record
class Results:
    types: tuple[tuple[str, Span], ...]
    names: tuple[tuple[str, Span], ...]  # returned, but not as themselves
    returns_text: bool  # as a type
    returns_initial: bool  # yytext[0]
    has_unknown_types: bool
    computes_types: bool  # at least one is not written out
    yields: bool
    always_returns: bool  # a token
    constant: Constant | None


def results_of(code: Code, survey: Survey) -> Results:
    local = assigned_names(code)
    nodes = [
        node
        for node in own_nodes(code)
        if isinstance(node, ast.Return | ast.Yield | ast.YieldFrom)
    ]
    delegates = any(isinstance(node, ast.YieldFrom) for node in nodes)
    values = [n.value for n in nodes if n.value and not isinstance(n, ast.YieldFrom)]
    leaves = [leaf for value in values for leaf in type_expressions(value)]
    known = [(t, leaf) for leaf in leaves if (t := _token_type(leaf, survey, local))]
    others = {ast.unparse(leaf) for leaf in leaves}
    others -= {"None", "0", "yylex()", *(ast.unparse(leaf) for _, leaf in known)}
    text_is_sure = "yytext" not in local and not {"yyless", "yymore"} & survey.used
    text_is_sure &= not survey.helpers_set_text
    understood = {*_WHOLE_TEXT, "yytext[0]"} if text_is_sure else set()
    kinds = {kind_of(value, survey, local) for value in values}
    return Results(
        types=tuple((t, code.span_of(*code.range_of(leaf))) for t, leaf in known),
        names=tuple(
            (name, code.span_of(*code.range_of(leaf)))
            for leaf in leaves
            if (name := ast.unparse(leaf)).isidentifier()
            and name not in local
            and not _token_type(leaf, survey, local)
        ),
        returns_text=bool(others & understood & {*_WHOLE_TEXT}),
        returns_initial="yytext[0]" in others & understood,
        has_unknown_types=delegates or bool(others - understood),
        computes_types=delegates or bool(others),
        yields=any(not isinstance(node, ast.Return) for node in nodes),
        always_returns=not can_fall_through(code.tree.body)
        and not bare_statements(code, ["yyterminate"])
        and len(values) == len(nodes)
        and kinds <= {"token", "text", "ready"}
        and not {"None", "0"} & set(map(ast.unparse, leaves)),
        constant=_constant(code.tree.body, survey, local),
    )


def type_expressions(result: ast.expr) -> Iterator[ast.expr]:
    if isinstance(result, ast.IfExp):
        yield from type_expressions(result.body)
        yield from type_expressions(result.orelse)
    elif isinstance(result, ast.Tuple) and len(result.elts) == 2:
        yield from type_expressions(result.elts[0])
    else:
        yield result


def _token_type(node: ast.expr, survey: Survey, local: Collection[str]) -> str | None:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return node.value
    # After `from x import *` any name may be bound.
    if isinstance(node, ast.Name) and node.id not in local and "*" not in survey.bound:
        return node.id if survey.stands_for_itself(node.id) else None
    return None


def is_written_out(result: ast.expr, survey: Survey, local: Collection[str]) -> bool:
    """Does no type in the result come from the text, or from a computation?"""
    return all(
        _token_type(leaf, survey, local) or ast.unparse(leaf) in ("None", *_LEAVING)
        for leaf in type_expressions(result)
    )


def kind_of(result: ast.expr, survey: Survey, local: Collection[str]) -> Kind:
    if _token_type(result, survey, local):
        return "token"
    if isinstance(result, ast.Tuple):
        is_pair = len(result.elts) == 2 and not any(
            isinstance(item, ast.Starred) for item in result.elts
        )
        return "ready" if is_pair else "unknown"
    if ast.unparse(result) in ("None", *_LEAVING):
        return "ready"
    if isinstance(result, ast.IfExp):
        kinds = {kind_of(part, survey, local) for part in (result.body, result.orelse)}
        return "text" if kinds <= {"token", "text"} else "unknown"
    return "text" if "yytext" not in local and _is_text(result) else "unknown"


def _is_text(node: ast.expr) -> bool:
    if isinstance(node, ast.Subscript):
        return _is_text(node.value)
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        return node.func.attr in _TEXT_METHODS and _is_text(node.func.value)
    return isinstance(node, ast.JoinedStr) or ast.unparse(node) in _TEXTS


def _constant(
    body: Sequence[ast.stmt], survey: Survey, local: Collection[str]
) -> Constant | None:
    if not body or len(body) > 2 or not isinstance(body[-1], ast.Return):
        return None
    result = body[-1].value
    value: tuple[object, ...] = ()
    if result is None:
        return None
    if len(body) == 2 and ast.unparse(body[0]) != "yylval = yytext":
        first = body[0]
        if not isinstance(first, ast.Assign) or not _is_simple_literal(first.value):
            return None
        if list(map(ast.unparse, first.targets)) != ["yylval"]:
            return None
        value = (ast.literal_eval(first.value),)
    if token_type := _token_type(result, survey, local):
        return Constant(token_type, value)
    return Constant(None, value) if ast.unparse(result) == "yytext" else None


def _is_simple_literal(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and (
        node.value is None or isinstance(node.value, str | int)
    )


def can_fall_through(body: Sequence[ast.stmt]) -> bool:
    """False only where the last statement plainly returns or raises."""
    last = body[-1] if body else None
    if isinstance(last, ast.If):
        return can_fall_through(last.body) or can_fall_through(last.orelse)
    return not isinstance(last, ast.Return | ast.Raise)
