"""Whatever is done to a spec, the outcome is success or located messages."""

import random

import pytest

from tests.support.lexspecs import diagnostics_of
from tests.support.tools import ROOT, examples

EVERYTHING = r"""%top{
import re
}
%option noyywrap caseless outfile="x.py"
%s A
%x B
/* comment */
    depth = 0
D   [[:digit:]]{-}[0]  # one
E   ^{D}+|\p{Lu}
%%
%{
n = 0
%}
{E}/x*$   |
(?x: a b /* c */ ){2,3}  { n += 1; BEGIN A
                         }
<A,B>{
  "q\"\u{41}"  if n:
                   REJECT
  <<EOF>>      %{ return f"{n}" %}
}
<*>[^\n-]|(?#c)\x41  return (1,
    2)
%%
def f(): return '''%%'''
"""
PIECES = [
    *"(){}[]<>|/^$*+?\\\"'%#;:,.-=\n\t \0\f\x85\xa0“é\u2028😀09",
    *["%%\n", "%{", "%}", "/*", "*/", "(?", "(?x:", "<<EOF>>", "{D}", "{-}", "\\p{"],
    *["\\u{", "\\N{", "'''", "BEGIN ", "%option ", "%top", "{9}", "[:", "\n  "],
]


def mutate(rng, text):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 20, rng.randrange(len(text) + 1)])
        origin = rng.randrange(len(text) + 1)
        new = rng.choice(["", text[origin : origin + 15], *rng.choices(PIECES, k=3)])
        text = text[:start] + new + text[end:]
    return text


@pytest.mark.parametrize("ignore_actions", [False, True])
def test_mutated_specs(ignore_actions):
    paths = sorted((ROOT / "examples").rglob("*.l"))
    texts = [path.read_text(encoding="utf-8") for path in paths]
    assert not any(d.severity == "error" for d in diagnostics_of(EVERYTHING))
    outcomes = set()
    for seed in range(examples(400)):
        rng = random.Random(seed)
        text = mutate(rng, rng.choice(texts) if texts and seed % 3 == 0 else EVERYTHING)
        found = diagnostics_of(text, max_states=3000, ignore_actions=ignore_actions)
        for diagnostic in found:
            assert str(diagnostic).startswith(f"x.l:{diagnostic.line}:"), text
        outcomes.add(any(d.severity == "error" for d in found))
    assert outcomes == {False, True}
