"""yacc for Python. The names in `__all__` are public; see docs/api.md."""

from lexyacc import _VERSION
from lexyacc._diagnostics import Diagnostic, Note, SpecError, SpecWarning
from pyacc._api import CheckResult, check, generate, load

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
