"""Small parsers for tests of the run time."""

import pyacc
from tests.support.tools import ROOT

CALC = ROOT / "examples/calc/calc.y"

SCANNER = r"""%%
[0-9]+    { yylval = int(yytext); return NUM }
[ \t\n]+  ;
.         { return yytext }
"""


def load(grammar, lexer=SCANNER, **options):
    """A parser whose tokens are numbers and single characters."""
    return pyacc.load(
        grammar,
        "g.y",
        lexer=lexer,
        lexer_filename="s.l",
        on_warning=lambda warning: None,
        **options,
    )


def messages(grammar, **options):
    found = pyacc.check(grammar, "g.y", **options).diagnostics
    return [f"{d.line}:{d.column}: {d.severity}: {d.message}" for d in found]
