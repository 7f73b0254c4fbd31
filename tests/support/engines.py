"""One generated module on both engines, and all that a caller can see of a run."""

import os
from unittest import mock

import pyacc
import pylex
from lexyacc._engine import MAIN, problem_with
from lexyacc._module.load import load_module
from tests.support.tools import missing

_PLACE = "line", "column", "start", "end", "end_line", "end_column"


def parser_text(grammar, lexer=None, **options):
    return pyacc.generate(
        grammar,
        "g.y",
        lexer=lexer,
        lexer_filename="s.l",
        format=False,
        on_warning=lambda warning: None,
        **options,
    )


def scanner_text(spec):
    return pylex.generate(spec, "s.l", format=False, on_warning=lambda warning: None)


def on_engine(text, engine="compiled"):
    if engine == "compiled" and (problem := problem_with(MAIN)):
        missing(f"the engine ({problem})")
    with mock.patch.dict(os.environ, PYACC_ENGINE=engine):
        return load_module(text, "generated")


def on_both(text):
    modules = on_engine(text, "compiled"), on_engine(text, "python")
    assert [module.yyengine for module in modules] == ["compiled", "python"]
    return modules


def seen(value):
    """As plain data, with types and places, so that two modules' values compare."""
    name = type(value).__name__
    if isinstance(value, BaseException):
        notes = getattr(value, "__notes__", None)
        parts = (getattr(value, part, None) for part in ("token", "expected", "result"))
        return name, str(value), notes, seen([*parts])
    if isinstance(value, list | tuple):
        return name, [*map(seen, value)]
    if isinstance(value, dict):
        return name, seen([*value.items()])
    if hasattr(value, "children"):
        return value.name, seen(value.location), seen(value.children)
    if hasattr(value, "end_column"):
        parts = *_PLACE, "type", "value", "text"
        return name, repr([getattr(value, part, None) for part in parts])
    if hasattr(value, "__dataclass_fields__"):
        return name, seen([getattr(value, part) for part in value.__dataclass_fields__])
    return name, repr(value)


def outcome(work, *arguments, **options):
    try:
        return "gave", seen(work(*arguments, **options))
    except Exception as error:
        return "raised", seen(error)
