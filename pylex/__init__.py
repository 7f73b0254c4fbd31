"""lex for Python: from the text of a .l file to a fast, standalone scanner."""

from lexyacc._diagnostics import Diagnostic, Note, SpecError, SpecWarning
from pylex._api import check, generate, load

__all__ = [
    "Diagnostic",
    "Note",
    "SpecError",
    "SpecWarning",
    "check",
    "generate",
    "load",
]
