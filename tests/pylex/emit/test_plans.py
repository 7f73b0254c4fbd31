"""Which tokens the fast path takes, and that it steps aside where it must."""

import random

import pytest

from tests.support.scanners import pairs, scanner, walking_scanner


def walks(module, text):
    """How often a scan of the text falls back on the table."""
    calls = []
    walk = module._yy_walk
    module._yy_walk = lambda *arguments: calls.append(1) or walk(*arguments)
    pairs(module, text)
    return len(calls)


def test_keywords_leave_no_trace_in_the_pattern():
    names = "[a-z_]+ return NAME\n[ ] ;\n"
    keywords = "".join(f"{word} return K\n" for word in ["if", "in", "int", "while"])
    head = "%option case-insensitive\n%%\n"
    patterns = {
        scanner(head + more + names)._YY_PLANS["INITIAL"].source
        for more in ("", keywords)
    }
    assert len(patterns) == 1


def test_the_usual_tokens_never_reach_the_table():
    module = scanner(r"""
        %%
        [0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?   return NUMBER
        \w+                                return NAME
        \"([^"\\\n]|\\.)*\"                return STRING
        "/*"([^*]|"*"+[^*/])*"*"+"/"       ;
        "<"|"<="|"<<="|"/"|"."|"..."       return yytext
        \s+                                ;
    """)
    assert walks(module, '1.5e3 1..2 имя "a\\"😀" /* ** */ <<= << / x ' * 500) == 0


def test_a_rule_for_unclosed_strings_costs_closed_ones_nothing():
    module = scanner(r"""
        %%
        \"[^"\n]*\"  return STRING
        \"[^"\n]*    yyerror("unclosed")
        [ \n]        ;
    """)
    assert module._YY_PLANS["INITIAL"].by_first['"'] == "STRING"
    assert walks(module, '"a" "" ' * 500) == 0


def test_integers_are_told_from_reals_by_their_alphabet():
    module = scanner(r"""
        %%
        -?[0-9]+                          { yylval = int(yytext); return INT }
        -?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?   { yylval = float(yytext); return REAL }
        " "                               ;
    """)
    assert {*"".join(module._YY_PLANS["INITIAL"].by_alphabet)} == {*"-0123456789"}
    wanted = [("INT", -12), ("REAL", -0.1), ("REAL", 1.5), ("INT", 7)]
    assert pairs(module, "-12 -1e-1 1.5 7 ") == wanted


@pytest.mark.parametrize(
    "pattern",
    [
        "(a|b)*a(a|b){10}",  # too many states
        "(a|b)*a(a|b){4}",  # too many cycles
        "(ab|ba){150}",  # too deep
        "(" * 25 + "a" + "".join(f"{'ab'[n % 2]})*b" for n in range(25)),
    ],
)
def test_a_pattern_beyond_re_is_left_to_the_table(pattern):
    spec = f"%%\n{pattern} return HARD\n[0-9]+ return EASY\n.|\\n ;\n"
    rng = random.Random(1)
    text = "".join(rng.choices(["a", "b", "ab" * 160, " 12 "], [20, 20, 1, 1], k=300))
    module = scanner(spec)
    assert pairs(module, text) == pairs(walking_scanner(spec), text)
    assert walks(module, "12 " * 100) == 0


def test_any_character_stays_itself_in_a_pattern():
    points = [*range(256), 0x2028, 0xD800, 0xFFFF, 0x10000, 0x10FFFF]
    rules = "".join(f"\\u{{{p:x}}}{{2}} return T{p}\n" for p in points if p != 0xD800)
    module = scanner(f"%%\n{rules}. return OTHER\n")
    found = pairs(module, "".join(chr(point) * 2 for point in points))
    assert [kind for kind, _ in found if kind != "OTHER"] == [
        f"T{point}" for point in points if point != 0xD800
    ]
