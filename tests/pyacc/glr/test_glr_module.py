"""Generated GLR parsers pass the linters, whichever parts of the run time they hold."""

import black

import pyacc
from tests.support.glr import expecting
from tests.support.parsers import SCANNER
from tests.support.tools import ROOT, run_python

PLAIN = "%token NUM\n%%\ne: e '-' e { $$ = $1 - $3 } | NUM;"
EVERYTHING = """%token NUM
%fallback NUM 'k'
%parse-param {depth: int = 0}
%destructor { print($$) } NUM
%%
e: e '-' e %merge <min> { print(yychar, $0) } | t %?{ $1 } %dprec 1 | e | 'k';
t: NUM { $$ = PLACE } | error;
%%
def ahead() -> object: return yychar
"""
GRAMMARS = {
    "plain": (PLAIN, {"lexer": SCANNER}),
    "bytes": (PLAIN, {"lexer": f"%option bytes\n{SCANNER}", "debug": True}),
    "tree": (EVERYTHING.replace("PLACE", "1"), {"tree": True}),
    "values": (EVERYTHING.replace("PLACE", "1"), {}),
    "located": ("%define parse.lac full\n" + EVERYTHING.replace("PLACE", "@1"), {}),
    "tests": ("%%\ns: %?{ @$ } 'a' %dprec 1 | 'a' %dprec 2;", {}),
}


def test_the_linters_pass(tmp_path):
    for name, (text, options) in GRAMMARS.items():
        module = pyacc.generate(expecting(text), "g.y", on_warning=id, **options)
        (tmp_path / f"glr_{name}.py").write_text(module, encoding="utf-8")
        part = module[
            module.index("def _yy_reduce_all") : module.index("def _yy_print")
        ]
        assert black.format_str(part, mode=black.Mode()).strip() == part.strip()
    for tool in (
        ("ruff", "check", "--config", ROOT / "pyproject.toml"),
        ("mypy", "--strict"),
    ):
        done = run_python("-m", *tool, ".", cwd=tmp_path)
        assert done.returncode == 0, done.stdout


def test_other_parsers_hold_none_of_it():
    module = pyacc.generate(f"%left '-'\n{PLAIN}", lexer=SCANNER)
    assert "_YYVertex" not in module and "Ambiguity" not in module
