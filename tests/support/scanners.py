"""Loading a scanner from its text, and feeding it."""

import io
import textwrap

import pylex
from lexyacc._module.load import load_module
from lexyacc._text.diagnostics import Log
from lexyacc._text.files import text_source
from pylex._pipeline import Settings, to_machine, to_module, to_scanner


def scanner(spec, **options):
    """The module for a spec that may be indented as a whole; warnings are dropped."""
    text = textwrap.dedent(spec).lstrip("\n")
    return pylex.load(text, "scan.l", on_warning=lambda warning: None, **options)


def walking_scanner(spec):
    """The same without the fast path: the reference."""
    log = Log()
    machine = to_machine(text_source(spec, "scan.l"), Settings(), log)
    text = to_module(to_scanner(machine, log, fast=False), format=False)
    return load_module(text, "scan_lexer")


def pairs(module, source, **options):
    return [(token.type, token.value) for token in module.Lexer(source, **options)]


def types(module, source, **options):
    return [token.type for token in module.Lexer(source, **options)]


def echoed(module, source, **options):
    out = io.StringIO()
    list(module.Lexer(source, yyout=out, **options))
    return out.getvalue()


class Trickle:
    """A file that gives its text in pieces of the sizes that `size()` chooses."""

    def __init__(self, text, size=lambda: 1):
        self._file = io.StringIO(text, newline="")
        self._size = size

    def read(self, limit):
        return self._file.read(min(limit, self._size()))
