import pytest

from lexyacc._text.diagnostics import SpecError
from pylex._spec.model import Options
from tests.support.lexspecs import diagnostics_of, spec_of


def actions_of(rules, head=""):
    return [r.action and r.action.text for r in spec_of(f"{head}%%\n{rules}").rules]


@pytest.mark.parametrize(
    ("rules", "actions"),
    [
        ("a\nb ;\nc /* x */\nd { }\ne { /* } */ }\nf ; # x", [None] * 6),
        ("a { f('}') }; # }\nb /* c */ g()", ["f('}')", "g()"]),
        ("a { x = {1: 2}\n    f(x) }", ["x = {1: 2}\nf(x)"]),
        ("a {\n  if x:\n    f()\n}\nb g()", ["if x:\n  f()", "g()"]),
        ("a %{\n  f('%}')\n%}\nb %{ g() %}", ["f('%}')", "g()"]),
        ("a  f()\n   g()\n b  h()", ["f()\ng()", "h()"]),
        (
            "a  if x:\n       f()\n\n   else:\n       g()",
            ["if x:\n    f()\n\nelse:\n    g()"],
        ),
        ("a\tf()\n\tg()", ["f()\ng()"]),
        ("a f()\n        b g()", ["f()", "g()"]),
        ('a f("""\nb\n""")\nc g()', ['f("""\nb\n""")', "g()"]),
        ("a f('(')  # (\nb g()", ["f('(')  # (", "g()"]),
        ("a |\nb | # c\nc f()", ["f()"] * 3),
        ("/* x\n*/\na f()\n    # y\n  /* z */\n%{\n# w\n%}\nb g()", ["f()", "g()"]),
        ("#  return HASH\n#.*  ;\n#  { f() }", ["return HASH", None, "f()"]),
    ],
)
def test_where_actions_begin_and_end(rules, actions):
    assert actions_of(rules) == actions


def test_an_open_bracket_carries_a_bare_action_on():
    first, second = actions_of("a f(1,\n  2,\n)\nb g()")
    assert ("".join(first.split()), second) == ("f(1,2,)", "g()")


def test_rules_joined_by_a_bar_share_one_action():
    spec = spec_of("%%\na |\n<<EOF>> |\nb f()\n")
    assert spec.rules[0].action is spec.rules[1].action is spec.end_rules[0].action


def test_the_classic_begin_becomes_a_call():
    rules = "a BEGIN A;\nb BEGIN 0\nc BEGIN class\nd f('BEGIN A'); yy_push_state(class)"
    assert actions_of(rules, "%x A class\n") == [
        "BEGIN(A);",
        "BEGIN(0)",
        'BEGIN("class")',
        "f('BEGIN A'); yy_push_state(\"class\")",
    ]


def test_code_of_every_section_is_kept_in_order():
    spec = spec_of(
        "%{\nb = 1\n%}\n/* c */\n# c\n  if b:\n\n      c = 1\nD x /* c\n*/\n"
        "%top{\n  a = {}\n}\n%{ d = 1 %}\n"
        "%%\n  e = 1\n%{\nf = 1\n%}\n{D} ;\n%%\ng = 1\n"
    )
    assert [code.text for code in (*spec.prologue, *spec.setup, spec.epilogue)] == [
        "a = {}",
        "b = 1",
        "if b:\n\n    c = 1",
        "d = 1",
        "e = 1",
        "f = 1",
        "g = 1",
    ]


def test_a_general_end_rule_takes_the_conditions_that_are_left():
    spec = spec_of("%x A B\n%%\n<A><<EOF>> f()\n<<EOF>> g()\n")
    assert [set(rule.conditions) for rule in spec.end_rules] == [{1}, {0, 2}]


def test_scopes_may_open_on_the_next_line_or_after_a_blank():
    spec = spec_of("%x A B\n%%\n<A>\n{\n  a ;\n}\n<A, B> {\n  b { f() } }\nc ;\n")
    assert [set(rule.conditions) for rule in spec.rules] == [{1}, {1, 2}, {0}]


@pytest.mark.parametrize(
    ("line", "changes"),
    [
        ("caseless nodefault", {"case_insensitive": True, "default": False}),
        ("case-insensitive caseful nonodebug", {"debug": True}),
        ("NOYYWRAP yylineno /* c */", {"yywrap": False, "yylineno": True}),
        ("main indent # c", {"yywrap": False, "indent": True, "main": True}),
        ("never-interactive", {"interactive": False}),
        ('outfile = "a b.py" stdout', {"outfile": "a b.py", "stdout": True}),
        ('outfile="lex.yy.c" prefix="zz" extra-type="struct x *" 8bit c++', {}),
        ("nounput noinput noyy_top_state reentrant bison-bridge stack", {}),
    ],
)
def test_options(line, changes):
    assert spec_of(f"%option {line}\n%%\n").options == Options(**changes)


def test_options_start_from_the_flags():
    flags = Options(case_insensitive=True, debug=True)
    assert spec_of("%option nodebug\n%%\n", options=flags).options == Options(True)


C_SPEC = r"""%{
#include <stdio.h>
int depth = 0; /* don't */
%}
%x S
%%
    int local = 0;
"{"   { depth++; putchar('{'); // isn't }
      }
"}"   if (depth) { depth--;
} else REJECT;
<S>.  printf("%s\n", "}");
%%
int main(void) { return yylex(); }
"""


def test_an_unclosed_comment_is_no_empty_action():
    with pytest.raises(SpecError):
        spec_of("%%\na { /* x\n return A }\n")


def test_code_in_c_is_skipped_on_request():
    spec = spec_of(C_SPEC, ignore_actions=True)
    found = [(rule.span.text, rule.rejects) for rule in spec.rules]
    assert found == [('"{"', False), ('"}"', True), (".", False)]
    assert (spec.prologue, spec.setup, spec.epilogue) == ((), (), None)


@pytest.mark.parametrize(
    "text",
    [
        C_SPEC,
        "%{\n#include <stdio.h>\n%}\n%%\na return A;\n",
        '%%\na printf("%s", yytext);\n',
        "%%\na { n++; }\nb { m++; }\n",
    ],
)
def test_code_in_c_gets_one_message(text):
    (error,) = diagnostics_of(text)
    assert "--ignore-actions" in str(error)


@pytest.mark.parametrize(
    ("action", "advice"),
    [
        ("yylval = atoi(yytext)", "write int(...)"),
        ("n++;", "+= 1"),
        ("/* why */ return A;", "starts with #"),
    ],
)
def test_what_is_left_of_c_gets_its_python(action, advice):
    (error,) = diagnostics_of(f"%%\na {{ {action} }}\n")
    assert advice in str(error)


def test_a_spec_may_define_its_own_printf():
    assert not diagnostics_of("%%\na printf(1)\n%%\ndef printf(x): pass\n")
