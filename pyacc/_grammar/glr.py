"""Whether a grammar gets a GLR parser."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar, Setting

_SETTING = "glr-parser"
# What the module of a GLR parser offers beyond any other.
PUBLIC_NAMES = "AmbiguityError", "Forest", "parse_all"


def is_glr(grammar: Grammar) -> bool:
    return _SETTING in grammar.declarations.settings


def as_glr(grammar: Grammar) -> Grammar:
    """As if it said %glr-parser."""
    declared = grammar.declarations
    settings = {_SETTING: Setting("", grammar.source.span(0)), **declared.settings}
    return replace(grammar, declarations=replace(declared, settings=settings))


def ranks_of(grammar: Grammar) -> dict[int, int]:
    """Each %dprec, by rule."""
    return {n: int(r.dprec.value) for n, r in enumerate(grammar.rules) if r.dprec}


def warn_of_idle_marks(grammar: Grammar, log: Log) -> None:
    marks = {
        mark.span: name
        for rule in grammar.rules
        for name, mark in (("%dprec", rule.dprec), ("%merge", rule.merge))
        if mark
    }
    for span, name in marks.items():
        log.warning(span, f"{name} affects only GLR parsers", category="no-effect")
