"""yacc for Python. The names in `__all__` are public; see docs/api.md."""

from lexyacc import _VERSION
from lexyacc._api.lazy import on_first_use as _on_first_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lexyacc._text.diagnostics import Diagnostic, Note, SpecError, SpecWarning
    from pyacc._api import CheckResult, check, generate, load
else:
    __getattr__, __dir__ = _on_first_use(__name__)
del TYPE_CHECKING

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
