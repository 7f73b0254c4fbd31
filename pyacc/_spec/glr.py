"""What a rule can say to a GLR parser: %dprec, %merge and %?{ }."""

import ast
from dataclasses import replace
from keyword import iskeyword

from lexyacc._code.code import Edit
from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from pyacc._grammar.model import Setting
from pyacc._grammar.semantics import Step
from pyacc._spec.cursor import Cursor


def read_dprec(cursor: Cursor, directive: Span, earlier: Setting | None) -> Setting:
    rank = cursor.number("a number after %dprec")
    span = directive.to(cursor.previous.span)
    if earlier:
        cursor.log.error(span, "a rule can have only one %dprec")
    if not rank:
        cursor.log.error(span, "%dprec needs a number above 0")
    return Setting(str(rank), span)


def read_merge(cursor: Cursor, directive: Span, earlier: Setting | None) -> Setting:
    tag = cursor.expect("tag", "a <function> after %merge")
    name, span = tag.text[1:-1].strip(), directive.to(tag.span)
    if earlier:
        cursor.log.error(span, "a rule can have only one %merge")
    words = name.split(".")
    is_name = all(word.isidentifier() and not iskeyword(word) for word in words)
    if not (is_name or cursor.ignore_actions):
        fail(tag.span, "%merge needs the name of a function, as in %merge <pick>")
    return Setting(name, span)


def as_predicate(step: Step | None, braces: Span, log: Log) -> Step | None:
    """As in Bison, `%?{ test }` is the action `if not test: YYERROR`."""
    body = step.code.tree.body if step and step.code else []
    if step and step.code and len(body) == 1 and isinstance(body[0], ast.Expr):
        start, end = step.code.range_of(body[0])
        edits = Edit(start, start, "if not ("), Edit(end, end, "): YYERROR")
        return replace(step, code=step.code.edit(edits), is_predicate=True)
    if step or not braces.text[1:-1].strip():
        log.error(braces, "a predicate must be one Python expression")
    return None
