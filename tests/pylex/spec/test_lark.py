"""Lark's habits in a .l file get advice that works."""

import pytest

import pylex


def told(spec):
    found = pylex.check(spec).diagnostics
    return [str(d) for d in found if d.category != "unmatched"]


@pytest.mark.parametrize("frame", ["{}", "{}\n%%\nx ;", "%%\n{}\nx ;"])
@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("NUM: /[0-9]+/", "[0-9]+  return NUM"),
        ('STR.2: /"[^"]*" x/i', r'(?i:\"[^"]*\"\ x)  return STR'),
        ('IF: "if"', '"if"  return IF'),
        ('WORD: ("a".."z" | DIGIT)+  // c', "([a-z]|{DIGIT})+  return WORD"),
        ("%ignore WS", "{WS}  ;"),
        ('%ignore " "', '" "  ;'),
        ("%ignore /\\s+/", "\\s+  ;"),
        ("%import common.CNAME", "%import <common.l>, and then use {C_NAME}"),
        ("%declare _INDENT _DEDENT", "%option indent"),
        ('start: NAME "=" value', ".y file"),
    ],
)
def test_a_line_of_lark(frame, line, advice):
    assert advice in told(frame.format(line))[0]


@pytest.mark.parametrize(
    ("spec", "advice"),
    [
        ("%%\n/[0-9]+/ return NUM", "write it bare: [0-9]+"),
        ("NUM /[0-9]+/\n%%\n{NUM} ;", "write it bare: [0-9]+"),
        ('%%\n"select"i return SELECT', 'write (?i:"select")'),
        ('%%\n"a".."z" return LETTER', "write [a-z]"),
    ],
)
def test_a_pattern_of_lark(spec, advice):
    (found,) = told(spec)
    assert advice in found


@pytest.mark.parametrize(
    "rule",
    ["REM: BEGIN(NOWHERE)", "label: return f(", "x: n += ", "A: print(", '"in"if ;'],
)
def test_a_rule_of_lex_keeps_its_own_message(rule):
    assert not any("Lark" in each or ".y" in each for each in told(f"%%\n{rule}"))
