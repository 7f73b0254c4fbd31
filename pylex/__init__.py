"""lex for Python: from the text of a .l file to a fast, standalone scanner."""

from lexyacc import _VERSION
from lexyacc._diagnostics import Diagnostic, Note, SpecError, SpecWarning
from pylex._api import CheckResult, check, generate, load

__all__ = [
    "CheckResult",
    "Diagnostic",
    "Note",
    "SpecError",
    "SpecWarning",
    "check",
    "generate",
    "load",
]
__version__ = _VERSION
