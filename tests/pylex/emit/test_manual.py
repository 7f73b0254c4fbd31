"""The names in the indexes of flex's manual: each works as there, or gets a message."""

import io
import re

import pytest

import pylex
from tests.oracles.flex import flex_logs
from tests.support.parsers import load
from tests.support.scanners import echoed, scanner
from tests.support.tools import ROOT, run_python

MAIN = """
int main(int count, char **texts) {
    yy_scan_string(texts[1]);
    while (yylex());
    putchar(0);
}
"""
NEXT = (
    "def yywrap():\n output('w')\n if not yyextra: return 1\n"
    " yy_scan_string(yyextra.pop())\n return 0",
    'int n; int yywrap() { printf("w"); if (n++) return 1; yy_scan_string("cd"); return 0; }',
)
NO_WRAP = "", "int yywrap() { return 1; }"
# The code and the rules, each in Python and in C, and an input.
PAIRS = {
    "yyleng": (
        NO_WRAP,
        "a+ { yyleng -= 1; ECHO; output(str(yyleng)) }\nb+ ECHO",
        'a+ { yyleng -= 1; ECHO; printf("%d", yyleng); }\nb+ ECHO;',
        "aaabbaa",
    ),
    "yyleng in a function, and then yyless": (
        (
            "def cut(): yyleng = 1",
            "int yywrap() { return 1; }\n#define cut() yyleng = 1",
        ),
        "a+ { cut(); ECHO }\nbbb { cut(); yyless(2); ECHO }",
        "a+ { cut(); ECHO; }\nbbb { cut(); yyless(2); ECHO; }",
        "aaabbbc",
    ),
    "a spec's own ECHO": (
        (
            "def ECHO(): output(f'<{yytext}>')",
            'int yywrap() { return 1; }\n#define ECHO printf("<%s>", yytext)',
        ),
        "a+ ECHO\nb yymore()",
        "a+ ECHO;\nb yymore();",
        "aaxyzbz" * 30,
    ),
    "input() calls yywrap": (
        NEXT,
        "a { output(input().upper()); output(input().upper()) }",
        "a { putchar(input() - 32); putchar(input() - 32); }",
        "ab",
    ),
    "a pushed buffer calls yywrap": (
        (
            "def yywrap():\n output('w'); yypop_buffer_state()\n"
            " return not YY_CURRENT_BUFFER",
            'int yywrap() { printf("w"); yypop_buffer_state(); return !YY_CURRENT_BUFFER; }',
        ),
        "i yypush_buffer_state('xy')",
        'i yypush_buffer_state(yy_create_buffer(fmemopen("xy", 2, "r"), 99));',
        "aibic",
    ),
    "lex-compat counts lines": (
        NO_WRAP,
        "\\n yylineno += 1\na output(str(yylineno))",
        '\\n yylineno += 1;\na printf("%d", yylineno);',
        "a\na\na",
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_as_flex(name, tmp_path):
    codes, *rules, text = PAIRS[name]
    option = "%option lex-compat\n" * name.startswith("lex-compat")
    ours, theirs = (
        f"{option}%{{\n{code}\n%}}\n%%\n{rule}\n%%\n"
        for code, rule in zip(codes, rules, strict=True)
    )
    (wanted,) = flex_logs(theirs + MAIN, [text], tmp_path)
    assert echoed(scanner(ours), text, extra=["cd"]) == wanted


@pytest.mark.parametrize(
    ("action", "function", "wanted"),
    [
        ("f(); ECHO", "yytext = yytext.upper()", "A"),
        ("f(); ECHO", "yytext += '!'", "a!"),
        ("f(); ECHO", "yytext = 'b'", "b"),
        ("f(); ECHO", "yytext = 'b'; output(yytext)", "ba"),
        ("yytext = 'b'; f()", "output(yytext)", "b"),
    ],
)
def test_an_assigned_yytext_passes_between_actions_and_functions(
    action, function, wanted
):
    assert (
        echoed(scanner(f"%%\na {{ {action} }}\n%%\ndef f(): {function}"), "a") == wanted
    )


def test_yylex_leaves_an_assigned_yyleng():
    module = scanner("%%\na+ { yyleng = 1; return A }\nb+ return B")
    module.yyin = "aaabb"
    assert [module.yyleng for _ in iter(module.yylex, None)] == [1, 2]


@pytest.mark.parametrize(
    ("rules", "wanted"),
    [
        ("\\n yycolumn = 0\n. output(str(yycolumn))", "1201"),
        ("\\n ;\n. { output(str(yycolumn)); yycolumn += 4 }", "1515"),
    ],
)
def test_an_assigned_yycolumn_counts_on(rules, wanted):
    assert echoed(scanner(f"%%\n{rules}"), "ab\ncd") == wanted


def test_option_main_is_one_call_of_yylex(tmp_path):
    path = tmp_path / "main.py"
    path.write_text(pylex.generate("%option main\n%%\n; return STOP\n[^;] ECHO"))
    assert run_python(path, stdin="ab;cd").stdout == "ab"


@pytest.mark.parametrize("place", ["function", "action"])
def test_a_grammar_sets_yyin(place):
    code = "def run(text):\n yyin = text\n return yyparse()"
    action = "yyin = later.pop()" if place == "action" else "pass"
    parser = load(
        f"%{{\nseen, later = [], ['2']\n%}}\n%token NUM\n%%\n"
        f"s: NUM {{\n seen.append($1)\n if later: {action}\n}} ;\n%%\n{code}"
    )
    assert parser.run(source := io.StringIO("1")) == 0
    assert (parser.seen, parser.yyin) == ([1], "2" if place == "action" else source)


FUNCTIONS = """
    BEGIN(0) yyget_debug() yyget_extra() yyget_in() yyget_leng() yyget_lineno()
    yyget_out() yyget_text() yyget_column() yyget_lval() yyget_lloc() yylex_destroy()
    yylex_init() yylex_init_extra() yypop_buffer_state() yypush_buffer_state('')
    yyrestart('') yyset_debug(1) yyset_extra(1) yyset_in(1) yyset_lineno(1) yyset_out(1)
    yytables_destroy() yytables_fload(1) YY_AT_BOL() yy_create_buffer('',1)
    yy_delete_buffer(None) yy_flush_buffer(None) yy_new_buffer('',1) YY_NEW_FILE
    yy_push_state(0) yy_scan_buffer('',0) yy_scan_bytes('',0) yy_scan_string('')
    yy_set_bol(1) yy_set_interactive(1) yy_switch_to_buffer('') YY_FATAL_ERROR('')
    YY_FLUSH_BUFFER yyterminate() yymore() yyless(1) unput('') input() ECHO REJECT
"""
VARIABLES = """
    INITIAL yyextra yyin yyleng yylloc yylval yyout yyscanner yytext yylineno yycolumn
    YY_CURRENT_BUFFER YY_END_OF_BUFFER_CHAR YY_NUM_RULES YY_START YYSTATE YYLMAX yy_act
    yy_flex_debug YY_BUF_SIZE YY_NULL YY_FLEX_MAJOR_VERSION YY_FLEX_LEX_COMPAT FLEX_SCANNER
"""


@pytest.mark.parametrize(
    "code", [*FUNCTIONS.split(), *(f"id({name})" for name in VARIABLES.split())]
)
def test_a_name_runs_or_gets_a_message(code):
    spec = f"%%\na {code}"
    if found := pylex.check(spec).diagnostics:
        assert found[0].category == "undefined-name" and found[0].notes
    else:
        assert echoed(scanner(spec), "ba").startswith("b")


OPTIONS = """
    7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup
    batch bison-bridge bison-locations c++ case-insensitive debug ecs extra-type="x"
    fast full header-file="x" interactive lex-compat main meta-ecs never-interactive
    nodefault noline nounistd nowarn noyyalloc outfile="x" perf-report pointer posix
    prefix="x" read reentrant stack stdinit stdout tables-file="x" tables-verify trace
    verbose yyclass="x" yylineno noyywrap
"""


def test_every_option_is_read_and_documented():
    assert pylex.check(f"%option {' '.join(OPTIONS.split())}\n%%\n").ok
    page = (ROOT / "docs/lex.md").read_text(encoding="utf-8")
    names = [option.partition("=")[0] for option in OPTIONS.split()]
    assert [n for n in names if not re.search(f"`{re.escape(n)}[`=]", page)] == []
