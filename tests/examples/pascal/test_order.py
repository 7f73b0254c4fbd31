"""Where functions have side effects, operands are taken in Free Pascal's order."""

import random

import pytest

from tests.oracles.fpc import run_with_fpc
from tests.support.pascal import run
from tests.support.tools import examples

PRELUDE = """
var g, k: integer; l: int64; x, y: real; a: array[0..40] of integer;
procedure change; begin inc(g); inc(l); x := x + 1; inc(a[1]); inc(a[2]) end;
function f(n: integer): integer; begin write('<', n, '>'); change; f := n end;
function r(n: integer): real; begin write('[', n, ']'); change; r := n end;
function quiet(n: integer): integer; begin quiet := n + g end;
function two(a, b: integer): integer; begin write(a, ',', b); two := a + b end;
function mixed(a: real; b: integer): real; begin write(a:0:1, ',', b); mixed := a + b end;
procedure put(var a: integer; b: integer); begin a := b + 100 end;
procedure show;
begin
  writeln(' ', k, ' ', y:0:2, ' ', g, ' ', a[1], ' ', a[2], ' ', a[3]);
  for k := 0 to 40 do a[k] := k * 10;
  g := 1; l := 7; k := 0; x := 1; y := 0
end;
"""
# I is an integer, X a real, and N a small index.
LEAVES = {
    "I": ["g", "g", "3", "f(1)", "f(2)", "quiet(4)", "a[g mod 4]", "a[1]", "l"],
    "X": ["x", "x", "r(1)", "r(2)", "0.5", "0.1", "g", "f(1)"],
    "N": ["g", "g + 1", "f(1)", "f(1) + 1"],
}
BRANCHES = {
    "I": ["(I + I)", "(I - I)", "(I * I)", "(I div f(3))", "(I mod g)", "two(I, I)"]
    + ["f(I)", "a[abs(I) mod 4]", "round(X)", "(-I)"],
    "X": ["(X + X)", "(X - X)", "(X * X)", "(X / r(2))", "sqr(X)", "mixed(X, I)"],
}
STATEMENTS = [
    "k := I",
    "write(I)",
    "y := X",
    "write(I < I)",
    "write(X < X)",
    "a[N] := I",
]
STATEMENTS += [
    "inc(g, I)",
    "inc(a[N], I)",
    "put(a[N], I)",
    "for k := N to N do write(k)",
]


def expand(chance, pattern, depth):
    def one(letter):
        if depth and letter in BRANCHES:
            return expand(chance, chance.choice(BRANCHES[letter]), depth - 1)
        return chance.choice(LEAVES.get(letter, [letter]))

    return "".join(map(one, pattern))


@pytest.mark.parametrize("seed", range(examples(1)))
def test_random_statements(seed, tmp_path):
    chance = random.Random(seed)
    statements = [
        expand(chance, chance.choice(STATEMENTS), chance.randrange(3))
        for _ in range(200)
    ]
    text = f"{PRELUDE} begin show; {'; show; '.join(statements)}; show end."
    expected = run_with_fpc(text, tmp_path)[0].splitlines()[1:]
    for route in ("rpn", "triads-O2", "native-O1"):
        found = run(text, route, tmp_path).output.splitlines()[1:]
        differing = [
            s for s, a, b in zip(statements, found, expected, strict=True) if a != b
        ]
        assert not differing, route
