"""A stand-in for PLY 3.11: `from pyacc.ply import lex, yacc`. See docs/from-ply.md."""

import sys as _sys

from pyacc.ply import lex, yacc

__all__ = ["install", "lex", "yacc"]
__version__ = "3.11"


def install() -> None:
    """Make `import ply`, `ply.lex` and `ply.yacc` give these modules from now on."""
    ours = {"ply": _sys.modules[__name__], "ply.lex": lex, "ply.yacc": yacc}
    _sys.modules.update(ours)
