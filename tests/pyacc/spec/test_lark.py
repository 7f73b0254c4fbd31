"""Each of Lark's habits gets one message, with the right advice."""

import pytest

import pyacc


def said(text, name="g.y"):
    return [str(each) for each in pyacc.check(text, name).diagnostics]


@pytest.mark.parametrize(
    "line, advice",
    [
        ("NUM: /[0-9]+/", "write there: [0-9]+  return NUM"),
        ('TEXT.2 : /"[^" ]* ?"/i', 'write there: \\"[^" ]*\\ ?\\"  return TEXT'),
        ('%ignore " "', 'a rule with an empty action: " "  ;'),
        ("%ignore /\\s+/", "a rule with an empty action: \\s+  ;"),
        ("%ignore WS", "{WHITE_SPACE}  ;"),
        ("%import common.CNAME", "<common.l>, and the rule {C_NAME}  return CNAME"),
        ("%import .other.rule", 'write %import "other.y"'),
        ("%declare A B", "declared by %token"),
        ("%extend s: 'b'", "there is no %extend"),
        ("?s: 'b'", "hands its value on anyway"),
        ("!s: 'b'", "--tree keeps every token"),
        ("sep{x, y}: x (y x)*", "write sep(x, y)"),
        ("s: 'b' /[a-z]+/", "give it a token, and write there: [a-z]+"),
        ("s: 'b' ['c' s]", "write ('c' s)?"),
        ("s: 'b' [s]", "for an optional one, write s?"),
        ("s: 'b'~2..3", "there is no ~"),
        ('s: "b".."z"', "a range of characters belongs in the scanner"),
        ('s: "b"i', "ignores case"),
    ],
)
def test_a_habit_in_a_y_file(line, advice):
    (message,) = said(f"%%\ns: 'a'\n{line}\n")
    assert message.startswith("g.y:3:") and advice in message


def test_a_mark_before_the_first_rule():
    assert "has no ? before it" in said("%%\n?s: 'b'")[0]


def test_a_whole_lark_file():
    first, *others = said('start: NUM "+" NUM -> add\nNUM: /[0-9]+/\n%ignore " "\n')
    assert first.startswith("g.y:1:1: error: this is a grammar for Lark")
    assert [message[:6] for message in others] == ["g.y:2:", "g.y:3:"]
    assert "for Lark" in said('start: "a"', "g.lark")[0]


@pytest.mark.parametrize(
    "rules", ["e: e/e | e/e", "e: e / e / e", "e: /* c */ f", "e: 'a' { $$ = /x/ }"]
)
def test_other_slips_are_not_taken_for_larks(rules):
    assert not any("scanner" in message for message in said(f"%%\n{rules}"))


def test_a_name_may_stand_apart_if_it_is_used():
    assert said("%%\ns: t [u] { $$ = $u } | 'a' [x];\nt: u; u: 'b';") == []
