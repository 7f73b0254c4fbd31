"""Each pass fires where it should, and holds back where it must."""

import re

import pytest
from pascalc.optimiser.passes import PASSES

from tests.support.pascal import emit

PROGRAM = """
var a, b, c, i, j: integer; u: byte; x, y: real; p, q: boolean; l: int64;
  v: array[1..9] of integer; m: array[1..3, 0..3] of integer;
function f: integer; begin inc(a); f := a end;
procedure aliased(var r, s: integer); var t: integer; begin {} end;
begin {} end.
"""


def triads(statements, *passes):
    """Of the program, or of `aliased` if the statements use its parameters."""
    inside = re.search(r"\b[rs]\b", statements)
    text = PROGRAM.format(*((statements, "") if inside else ("", statements)))
    lines = emit(text, "triads", *passes)
    start, end = lines.index("procedure aliased:"), lines.index("program:")
    chosen = lines[start + 1 : end] if inside else lines[end + 1 :]
    return " ".join(line.partition(" ")[2] for line in chosen)


FIRES = [
    ("fold", "a := maxint; a := a + 1; b := a div 2", ":=(a, 2147483647) :=(a, 2147483648) :=(b, -1073741824)"),
    ("fold", "a := -7; write(a div 2, a mod 2)", ":=(a, -7) W(-3) W(-1)"),
    ("fold", "a := 1; if a > 2 then b := 1 else b := 2; c := b", ":=(a, 1) :=(b, 2) :=(c, 2)"),
    ("fold", "t := 1; r := 2; s := t", ":=(t, 1) :=(r, 2) :=(s, 1)"),
    ("redundant", "v[a] := v[a] + b * c + b * c", "[](v, a) val(^1) *(b, c) +(^2, ^3) +(^4, ^3) :=(^1, ^5)"),
    ("dead", "t := r * 2; t := t + 1; s := 1; s := 2", ":=(s, 2)"),
    ("dead", "i := b div c; i := f; i := 1", "div(b, c) call(f) :=(i, 1)"),
    ("reorder", "a := 1 + b + 2 - c + 3", "-(b, c) +(^1, 6) :=(a, ^2)"),
    ("reorder", "a := 2 * b * 3 * c", "*(b, c) *(^1, 6) :=(a, ^2)"),
    ("reorder", "a := (b + 0) * 1 + c * 0 + (c - c)", ":=(a, b)"),
    ("reorder", "a := b * 8; a := u div 4; x := y * 1", "shl(b, 3) :=(a, ^1) shr(u, 2) :=(a, ^3) :=(x, y)"),
    ("reorder", "a := f * 0", "call(f) :=(a, 0)"),
    ("boolean", "p := not not q and true", ":=(p, q)"),
    ("boolean", "p := not (a < b) = true", ">=(a, b) :=(p, ^1)"),
    ("boolean", "p := q or not q", ":=(p, true)"),
    ("boolean", "p := q or (p and q)", ":=(p, q)"),
    ("boolean", "p := not p and not q", "or(p, q) not(^1) :=(p, ^2)"),
    ("invariant", "while a < 9 do a := a + b * c", "*(b, c) <(a, 9) !F(^2, 7) +(a, ^1) :=(a, ^4) !(2)"),
    ("invariant", "repeat a := a + b div c until p", "div(b, c) +(a, ^1) :=(a, ^2) !F(p, 2)"),
    ("invariant", "repeat write(x * y) until p", "*(x, y) W(^1) !F(p, 2)"),
    ("invariant", "while p do if q then write(x * 0.5)", "*(x, 0.5) !F(p, 6) !F(q, 5) W(^1) !(2)"),
    ("invariant", "while p do if q then write(a * 2.5)", "float(a) *(^1, 2.5) !F(p, 7) !F(q, 6) W(^2) !(3)"),
    ("invariant", "while p do write(x * y)", "!F(p, 7) *(x, y) W(^2) !F(p, 7) W(^2) !(4)"),
    ("invariant", "repeat write(a, x * y) until p", "W(a) *(x, y) W(^2) !F(p, 6) !(9) W(a) W(^2) !F(p, 6)"),
    ("strength", "for i := 1 to 9 do write(i * 5)", ":=(i, 1) *(i, 5) :=($1, ^2) W($1) <(i, 9) !F(^5, 12) +(i, 1) :=(i, ^7) +($1, 5) :=($1, ^9) !(4)"),
    ("strength", "repeat a := i * b; dec(i) until p", "*(i, b) :=($1, ^1) :=(a, $1) -(i, 1) :=(i, ^4) -($1, b) :=($1, ^6) !F(p, 3)"),
    ("merge", "for i := 1 to 3 do for j := 0 to 3 do m[i, j] := 0", ":=(i, 1) :=(i, 3) :=(j, 3) :=($1, 4) flat(m) [](^5, $1) :=(^6, 0) <($1, 15) !F(^8, 13) +($1, 1) :=($1, ^10) !(5)"),
    ("unroll", "for i := 3 downto 1 do write(i)", ":=(i, 3) W(i) :=(i, 2) W(i) :=(i, 1) W(i)"),
]  # fmt: skip

HOLDS_BACK = [
    ("fold", "r := 1; s := 2; write(r)"),
    ("fold", "a := 1; r := 2; write(a)"),
    ("fold", "a := 1; b := f; write(a)"),
    ("fold", "a := 1; while p do a := a + 1"),
    ("redundant", "t := r * 2; s := 0; t := r * 2"),
    ("redundant", "b := a * 2; c := f; b := a * 2"),
    ("redundant", "b := f; c := f"),
    ("redundant", "if p then a := b * c; i := b * c"),
    ("dead", "r := 1; write(s); r := 2"),
    ("dead", "a := 1; b := f; a := 2"),
    ("dead", "a := 1; if p then a := 2"),
    ("reorder", "a := b div 2; a := b mod 4"),
    ("reorder", "x := 1 + y + 2; x := y * 0"),
    ("boolean", "a := not not b"),
    ("invariant", "while p do a := b div c"),
    ("invariant", "while p do a := v[b]"),
    ("invariant", "while p do if q then write(x * y)"),
    ("invariant", "while p do if q then write(x * 1.5)"),
    ("invariant", "while p do x := x * y"),
    ("invariant", "while p do begin if q then continue; write(x * y) end"),
    ("invariant", "repeat write(1); a := b div c until p"),
    ("invariant", "while p do r := s * 2"),
    ("invariant", "while p do b := a * 2 + f"),
    ("strength", "repeat l := i * 3; inc(i) until p"),
    ("strength", "for i := 1 to 9 do b := i * a + f"),
    ("strength", "repeat t := r * 3; inc(r); inc(s) until p"),
    ("merge", "for i := 1 to 3 do for j := 1 to 3 do m[i, j] := 0"),
    ("merge", "for i := 1 to 3 do for j := 0 to 3 do m[i, j] := j"),
    ("merge", "for i := 1 to 4 do for j := 0 to 3 do m[i, j] := 0"),
    ("merge", "for i := 1 to 3 do for j := 0 to 3 do if m[i, j] > 0 then break"),
    ("unroll", "for i := 1 to 9 do write(i)"),
    ("unroll", "for i := 1 to a do write(i)"),
    ("unroll", "for i := 2 to 1 do write(i)"),
    ("unroll", "for a := 1 to 3 do write(f)"),
]


def test_every_pass_has_cases_of_both_kinds():
    assert (
        {case[0] for case in FIRES} == {case[0] for case in HOLDS_BACK} == set(PASSES)
    )


@pytest.mark.parametrize(("name", "statements", "expected"), FIRES)
def test_fires(name, statements, expected):
    assert triads(statements) != expected
    assert triads(statements, name) == expected


@pytest.mark.parametrize(("name", "statements"), HOLDS_BACK)
def test_holds_back(name, statements):
    assert triads(statements, name) == triads(statements)
