"""Removes the branches of a function that one alternative of its rule cannot take."""

import ast
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pyacc._convert.ply.python.bodies import own_nodes
from pyacc._convert.ply.python.text import Text

# Gives the value of an expression, or raises LookupError.
Known = Callable[[ast.expr], Any]

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda a, b: a in b,
    ast.NotIn: lambda a, b: a not in b,
}


def constant(node: ast.expr, known: Known) -> Any:
    """Raises LookupError if it is not one."""
    try:
        match node:
            case ast.Constant(value):
                return value
            case ast.Tuple(items) | ast.List(items) | ast.Set(items):
                return [constant(item, known) for item in items]
            case ast.UnaryOp(ast.USub(), operand):
                return -constant(operand, known)
            case ast.UnaryOp(ast.Not(), operand):
                return not constant(operand, known)
            case ast.BinOp(left, sign, right):
                apply = _OPERATORS[type(sign)]
                return apply(constant(left, known), constant(right, known))
            case ast.Compare(left, signs, rights):
                values = [constant(each, known) for each in (left, *rights)]
                steps = zip(signs, values, values[1:], strict=False)
                return all(_OPERATORS[type(sign)](a, b) for sign, a, b in steps)
    except TypeError as error:
        raise LookupError from error
    return known(node)


def _decided(text: Text, test: ast.expr, known: Known) -> bool | str:
    """True, False, or the text of what is left to test."""
    try:
        return bool(constant(test, known))
    except LookupError:
        if not isinstance(test, ast.BoolOp):
            return text.of(test)
    deciding = isinstance(test.op, ast.Or)
    parts = [_decided(text, value, known) for value in test.values]
    if parts == list(map(text.of, test.values)):
        return text.of(test)
    left: list[str] = []
    for value, part in zip(test.values, parts, strict=True):
        if part is deciding and not left:
            return deciding
        if part is not (not deciding):
            is_loose = isinstance(value, ast.BoolOp | ast.IfExp | ast.NamedExpr)
            left.append(f"({part})" if is_loose or "\n" in str(part) else str(part))
        if part is deciding:
            break
    return (" or " if deciding else " and ").join(left) or not deciding


def folded(text: Text, known: Known) -> Text:
    """Without the branches that cannot be taken, nor what follows a `return`."""
    while (simpler := _fold_one(text, known)) is not None:
        text = Text(simpler)
    return text


def _fold_one(text: Text, known: Known) -> str | None:
    for node in own_nodes(text.tree):
        if isinstance(node, ast.Return | ast.Raise):
            block = text.block_of(node)
            dead = block[block.index(node) + 1 :]
            if dead and all(map(text.has_own_lines, dead)):
                return text.edited(text.removal(dead, comments=True))
        if isinstance(node, ast.Match):
            with suppress(LookupError):
                return _with_branch(text, node, _taken_case(node, known))
        if not isinstance(node, ast.If | ast.IfExp | ast.Assert):
            continue
        verdict = _decided(text, node.test, known)
        if verdict == text.of(node.test):
            continue
        if isinstance(verdict, str):
            return text.edited([(*text.span(node.test), verdict)])
        if isinstance(node, ast.IfExp):
            chosen = node.body if verdict else node.orelse
            is_whole = isinstance(text.parents[node], ast.stmt) and not _spans(chosen)
            new = text.of(chosen) if is_whole else f"({text.of(chosen)})"
            return text.edited([(*text.span(node), new)])
        if isinstance(node, ast.If):
            return _with_branch(text, node, node.body if verdict else node.orelse)
    return None


def _taken_case(node: ast.Match, known: Known) -> list[ast.stmt]:
    subject = constant(node.subject, known)
    for case in node.cases:
        whole = case.pattern
        for pattern in whole.patterns if isinstance(whole, ast.MatchOr) else [whole]:
            match pattern:
                case ast.MatchAs(None, None) if not case.guard:
                    return case.body
                case ast.MatchValue(value) if not case.guard:
                    if constant(value, known) == subject:
                        return case.body
                case _:
                    raise LookupError
    return []


def _spans(node: ast.expr) -> bool:
    return node.lineno != node.end_lineno


def _with_branch(text: Text, node: ast.If | ast.Match, branch: list[ast.stmt]) -> str:
    margin, is_elif = text.margin(node), text.of(node).startswith("elif")
    start, end = text.line_start(node.lineno), text.line_start(
        (node.end_lineno or 0) + 1
    )
    if not branch and not is_elif:
        return text.edited(text.removal([node], comments=False))
    if not branch:
        new = ""
    elif text.of(branch[0]).startswith("elif"):
        rest = text.text[text.span(branch[0])[0] : end]
        new = margin + (rest if is_elif else rest.removeprefix("el"))
    elif is_elif:
        new = f"{margin}else:\n{text.block(branch, margin + '    ')}\n"
    else:
        new = text.block(branch, margin) + "\n"
    return text.edited([(start, end, new)])
