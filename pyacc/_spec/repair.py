"""Reads %missing, %avoid-insert and %message."""

import ast
import re
from collections.abc import Callable
from dataclasses import replace

from lexyacc._code.code import Edit
from lexyacc._code.names import assigned_names
from lexyacc._text.diagnostics import Log, fail
from pyacc._grammar.model import END, ERROR, Grammar
from pyacc._grammar.repair import Example, Repair
from pyacc._grammar.semantics import RESULT, Step
from pyacc._spec.code_directives import read_step
from pyacc._spec.cursor import Cursor
from pyacc._spec.literals import is_literal, literal_key, unquote
from pyacc._spec.suggestions import did_you_mean
from pyacc._spec.syntax import Lookup, Name
from pyacc._spec.tokens import Token

_STEERING = re.compile(r"\b(?:YY(?:ERROR|ABORT|ACCEPT|BACKUP)|yyclearin|yychar)\b")


def _missing(cursor: Cursor, directive: Token) -> None:
    names = _names(cursor, directive)
    if cursor.token.kind != "code":
        cursor.unexpected("a value in braces, as in %missing NUM { 0 }")
    step = _value(cursor, directive)

    def add(repair: Repair, tokens: dict[int, Name], log: Log) -> Repair:
        for terminal in sorted(tokens.keys() & repair.missing.keys()):
            span = tokens[terminal].span
            log.error(span, f"{span.text} already has a %missing value")
        values = dict.fromkeys(tokens, step) if step else {}
        return replace(repair, missing=repair.missing | values)

    _once_numbered(cursor, names, add)


def _avoid_insert(cursor: Cursor, directive: Token) -> None:
    _once_numbered(
        cursor,
        _names(cursor, directive),
        lambda repair, tokens, _: replace(repair, avoided=repair.avoided.union(tokens)),
    )


def _message(cursor: Cursor, directive: Token) -> None:
    usage = 'as in %message "1 + ;" "an operand is missing"'
    text = cursor.expect("literal", f"a wrong input in quotes, {usage}").span
    message = cursor.expect("literal", f"a message in quotes, {usage}").span
    example = Example(unquote(text), unquote(message), text)
    if not example.message.strip():
        fail(message, "the message is empty")
    _once_numbered(
        cursor,
        [],
        lambda repair, *_: replace(repair, examples=(*repair.examples, example)),
    )


def _names(cursor: Cursor, directive: Token) -> list[Name]:
    """Unlike a use in a rule, this neither makes a token nor gives it its number."""
    names = []
    while cursor.at_symbol:
        kind, text, span = cursor.advance()
        names.append(Name(text if kind == "name" else literal_key(span), span))
        cursor.accept(",")
    if not names:
        cursor.not_a_symbol(f"a token after {directive.text}")
    return names


def _value(cursor: Cursor, directive: Token) -> Step | None:
    """An expression, or an action that sets $$."""
    if cursor.ignore_actions:
        cursor.advance()
        return None
    braces, errors = cursor.token.span, len(cursor.log.diagnostics)
    step = read_step(cursor, directive)
    code = step and step.code
    if step and code:
        for found in code.find(_STEERING):
            fail(code.span_of(*found.span()), f"%missing cannot use {found[0]}")
        if RESULT in assigned_names(code):
            return step
        if len(code.tree.body) == 1 and isinstance(code.tree.body[0], ast.Expr):
            start = code.range_of(code.tree.body[0])[0]
            return replace(step, code=code.edit([Edit(start, start, f"{RESULT} = ")]))
    if len(cursor.log.diagnostics) == errors:
        fail(braces, "%missing needs a value: an expression, or code that sets $$")
    return None


def _once_numbered(
    cursor: Cursor,
    names: list[Name],
    change: Callable[[Repair, dict[int, Name], Log], Repair],
) -> None:
    def finish(grammar: Grammar, lookup: Lookup, log: Log) -> Grammar:
        tokens = {}
        for name in names:
            symbol = lookup(name)
            if symbol is None:
                known = [grammar.name(t) for t in grammar.terminals]
                notes = [] if is_literal(name.key) else did_you_mean(name.key, known)
                message = f"{name.span.text} is not a token of the grammar"
                log.error(name.span, message, *notes)
            elif symbol in (END, ERROR) or not grammar.is_terminal(symbol):
                message = f"{name.span.text} is never inserted"
                log.error(name.span, message, "a repair inserts tokens of the input")
            else:
                tokens[symbol] = name
        repair = change(grammar.declarations.repair or Repair(), tokens, log)
        declarations = replace(grammar.declarations, repair=repair)
        return replace(grammar, declarations=declarations)

    cursor.file.finishers.append(finish)


READERS = {"missing": _missing, "avoid-insert": _avoid_insert, "message": _message}
