"""Whatever features a spec uses, its module is clean, and holds only what it needs."""

import random
import re

import pytest

import pylex
from tests.support.tools import ROOT, examples, run_python

# Each feature as options, rules and code for the last section.
FEATURES = {
    "constants": ("", "if return IF\n(?i:while) return WHILE\n[a-z]+ return ID", ""),
    "values": ("", "[0-9] {\n if yytext > '5': yylval = 1\n return NUM\n}", ""),
    "unknown_types": ("", "u return {'u': U}.get(yytext)", ""),
    "echo": ("", "e { ECHO; output('x'); yyout.flush() }", ""),
    "conditions": ("%x A", "b BEGIN(A)\n<A>. { print(YY_START); BEGIN(0) }", ""),
    "stack": ("%s B", "s yy_push_state(B)\n<B>t yy_pop_state()", ""),
    "anchors": ("", "^h { yy_set_bol(YY_AT_BOL()); return H }", ""),
    "trailing": ("", "j/k return J", ""),
    "variable_trailing": ("", "j+/k+ return J", ""),
    "reject": ("", "r REJECT", ""),
    "less": ("", "ll { yyless(1); return L }", ""),
    "more": ("", "m yymore()", ""),
    "input": ("", "n print(input())", ""),
    "unput": ("", "o unput('1')", ""),
    "yield": ("", "y { yield A; yield from [B] }", ""),
    "end_rules": ("", "<<EOF>> yyterminate()", ""),
    "push": ("", "p yypush_buffer_state('1')", ""),
    "pop": ("", "q { yypop_buffer_state(); YY_FLUSH_BUFFER }", ""),
    "lines": ("", "v { yylineno = yycolumn }", ""),
    "manual_lines": ("", "\\n yylineno += 1", ""),
    "places": ("", "g { yylloc.first_line = 2; yyfilename = 'f'; return G }", ""),
    "assigned": ("", "i { yyleng = 0; yycolumn = 0; ECHO }", ""),
    "own_echo": ("", "", "def ECHO() -> None:\n    print(yytext)"),
    "trivia": ("%option trivia main", "", ""),
    "setup": ("", "", ""),
    "wrap": ("", "", "def yywrap() -> int:\n    return 1"),
    "yyerror": ("", "w yyerror('w')", "def yyerror(m: str) -> None:\n    print(m)"),
    "helper": (
        "",
        "x return f()",
        "def f() -> str:\n    yylval = yyleng\n    return X",
    ),
    "main": ("", "", "if __name__ == '__main__':\n    yylex()"),
    "hooks": (
        "",
        "",
        "def YY_USER_ACTION() -> None:\n    print(yyleng)\n"
        "def YY_USER_INIT() -> None:\n    yy_set_interactive(True)",
    ),
    "buffers": ("", "f { YY_NEW_FILE; yy_scan_bytes('ab', 1); yylex_destroy() }", ""),
    "indent": ("%option indent", "", ""),
    "debug": ("%option debug", "", ""),
    "nodefault": ("%option nodefault", "", ""),
    "interactive": ("%option always-interactive", "", ""),
}


def module_with(names, as_bytes=False):
    options, rules, code = zip(("", "z ;", ""), *map(FEATURES.get, names), strict=True)
    if as_bytes:
        options += ("%option bytes",)
        rules = [re.sub(r"(?<=[( {])'(\w+)'(?!; return G)", r"b'\1'", r) for r in rules]
    setup = ["    depth = 0", "d depth += 1"] if "setup" in names else []
    spec = "\n".join([*options, "%%", *setup, *rules, "%%", *code, ""])
    return pylex.generate(spec, "scan.l", on_warning=lambda warning: None)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    rng = random.Random(1)
    names = [*FEATURES]
    mixtures = [rng.sample(names, rng.randint(1, 14)) for _ in range(examples(5))]
    folder = tmp_path_factory.mktemp("modules")
    for number, chosen in enumerate([[], names, names[:-4], *mixtures]):
        path = folder / f"scanner_{number}.py"
        path.write_text(module_with(chosen), encoding="utf-8")
    without_echo = [name for name in names if name != "own_echo"]
    for number, chosen in enumerate([[], without_echo, without_echo[:-4]]):
        path = folder / f"bytes_{number}.py"
        path.write_text(module_with(chosen, as_bytes=True), encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    "command",
    [
        ["black", "--check", "--diff", "--workers", "1"],
        ["ruff", "check", "--isolated"],
        ["ruff", "check", "--config", ROOT / "pyproject.toml"],
        ["mypy", "--strict"],
    ],
    ids=["black", "ruff", "ruff as here", "mypy"],
)
def test_checkers_find_nothing(folder, command):
    run = run_python("-m", *command, ".", cwd=folder)
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_module_needs_only_the_standard_library_and_no_docstrings(folder):
    run = run_python("-I", "-S", "-OO", folder / "scanner_0.py", "-e", "azb")
    assert (run.stdout, run.stderr) == ("ab", "")


def test_a_plain_spec_gets_no_code_for_other_features():
    plain, full = module_with([]), module_with([*FEATURES])
    for name in (
        "_kept",
        "put_back",
        "_choices",
        "_queue",
        "_inputs",
        "_margins",
        "threading",
    ):
        assert name in full
        assert name not in plain
