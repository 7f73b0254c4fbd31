import random
import re

import pytest

from pylex._automata.splits import lengths
from tests.oracles.lex_tables import first_difference, run_flex
from tests.support.lexspecs import diagnostics_of, machine_of
from tests.support.tools import examples

ATOMS = r"""
    a b c A B - , < > ] % ' # : . \n \t \. \\ \" \x41 \x7 \142 \q \a "" "ab" "a\"|" "\n"
    [ab] [^a] [^a\n] [a-c] [A-Cb] []a] [^]a] [-a] [a-] [+--] [a^] [[a] [\]\-] [$"] [^-a]
    [[:alpha:]] [[:^digit:]] [[:upper:][:blank:]] [^[:lower:]] [[:punct:]] [[:space:]]
    [[:cntrl:][:xdigit:]] [[:print:]]{-}[[:graph:]] [[:alnum:]]{-}[b-y]{+}[c] [^a]{-}[^b]
    [A-b] [@-C] [_-{] [!-~] (a$) a^ (?#note)a (?s:.) (?x:a/*c*/b) {D} {E}
"""
WRITTEN = [
    "D ^a|b\n%%\n{D}c ;\n",
    "D a|b$\n%%\nc{D} ;\n{D}c ;\n",
    '%%\n(?x: a  b | /* c */ " " \\  [ ]\n   d+ ) ;\n',
    "D a b\n%%\n(?x:{D}c) ;\n",
    "%%\n(?i:a(?-i:b)c)(?is-x:.d) ;\n",
    "%option posix-compat\n%%\nab{2}c|de{1,2} ;\n",
    "%option lex-compat\nD ab|c\n%%\n{D}+ ;\n",
    "%Start A\n%X B C\n%%\n<A>{\n a ;\n <B>{\n  b ;\n  <C>^c ;\n }\n}\n<*>d ;\ne ;\n",
    "%x A B\n%%\n<A,\n  B>a ;\n<A>{b ;\n}\n",
    "%state A\n%xstate B\n%%\n<A>\n{\na ;\n}\n<B> /* c */\n\n  b ;\nc ;\n",
    "%p 3000\n%e 10\n%array\nD[0-9]\nd-e  x  \n%%\n{D}{d-e} ;\n  y ;\n  /* z */\n",
    "%%\na|bb/c ;\ng/c|d ;\n^e|f$ ;\n$a ;\n",
    "%%\na |\nb | /* c */\nd\ne { if (x) {\n '}'; \"}\"; /* } */ }\n} f();\ng %{\n}\n%}\n",
]


def random_pattern(rng, atoms, depth):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(atoms)
    left, right = (random_pattern(rng, atoms, depth - 1) for _ in range(2))
    repeat = rng.choice(["*", "+", "?", "{2}", "{0,2}", "{2,}", "{1,3}"])
    return rng.choice(
        [
            left + right,
            left + right,
            f"{left}|{right}",
            f"({left}|{right})",
            f"({left}){repeat}",
            f"{rng.choice(atoms)}{repeat}",
            f"(?{rng.choice(['i', '-i', 's', ''])}:{left})",
        ]
    )


def random_spec(rng):
    atoms = ATOMS.split()
    lines = [
        f"%option {rng.choice(['caseless', 'caseful', 'caseful'])}",
        "%s S",
        "%x X",
    ]
    lines.append(f"D (a|{random_pattern(rng, atoms[:-2], 1)})")
    lines += [f"E b{random_pattern(rng, atoms[:-1], 1)}", "%%"]
    for _ in range(rng.randint(1, 5)):
        pattern = random_pattern(rng, atoms, 3)
        before = rng.choice(["", "", "", "<S>", "<X>", "<*>", "<INITIAL,X>"])
        anchor = rng.choice(["", "", "", "^"])
        after = rng.choice(["", "", "", "$", "/a", "/[bc]\\n"])
        lines.append(f"{before}{anchor}{re.sub('^[<%]', 'x', pattern)}{after} ;")
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("text", WRITTEN)
def test_written_specs_have_the_automaton_of_flex(text, tmp_path):
    flags = [] if "lex-compat" in text else ["-Cf"]
    if not flags:  # flex refuses full tables there, so spell the meaning out
        flex = run_flex("%%\nab|c+ ;\n", tmp_path, "-Cf")
    else:
        flex = run_flex(text, tmp_path, *flags)
    assert flex.returncode == 0, flex.stderr
    assert first_difference(machine_of(text, ignore_actions=True), flex.stdout) is None


def test_the_comparison_finds_a_difference(tmp_path):
    flex = run_flex("%%\nab+ ;\n", tmp_path, "-Cf")
    assert first_difference(machine_of("%%\nab{1,3} ;\n"), flex.stdout) == (0, "abbbb")


def test_random_specs_have_the_automaton_and_the_hidden_rules_of_flex(tmp_path):
    compared = 0
    for seed in range(examples(150)):
        text = random_spec(random.Random(seed))
        flex = run_flex(text, tmp_path, "-Cf")
        if flex.returncode:  # full tables cannot hold variable trailing context
            assert re.search("trailing context|too complicated", flex.stderr), text
            continue
        compared += 1
        machine = machine_of(text)
        assert first_difference(machine, flex.stdout) is None, text
        hidden = {int(n) for n in re.findall(r"(\d+): warning, rule can", flex.stderr)}
        ours = {d.line for d in diagnostics_of(text) if d.category == "hidden-rule"}
        # flex counts an empty match, though its scanners never take one.
        empty = {r.span.line for r in machine.spec.rules if not lengths(r.pattern)[0]}
        assert hidden - empty == ours - empty, text
    assert compared > examples(150) // 2
