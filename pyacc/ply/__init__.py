"""A stand-in for PLY 3.11: `from pyacc.ply import lex, yacc`. See docs/from-ply.md."""

import sys as _sys
from typing import Any as _Any

from pyacc.ply import lex, yacc
from pyacc.ply._engine import compiled as _compiled
from pyacc.ply._recovery import end_symbol as _end_symbol

__all__ = ["engine", "install", "lex", "yacc"]
__version__ = "3.11"

engine = "compiled" if _compiled else "python"


def _narrowed(regex: _Any) -> _Any:
    from pyacc.ply._narrow import narrowed

    return narrowed(regex)


if _compiled:
    _compiled.bind(lex, yacc, _end_symbol, _narrowed)


def install() -> None:
    """Make `import ply`, `ply.lex` and `ply.yacc` give these modules from now on."""
    ours = {"ply": _sys.modules[__name__], "ply.lex": lex, "ply.yacc": yacc}
    _sys.modules.update(ours)
