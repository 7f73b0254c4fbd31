"""Compares a DFA with the full table that `flex -Cf` writes: on all texts at once."""

import re
import subprocess

from pylex._automata.model import DEAD
from tests.support.lexspecs import classifier
from tests.support.tools import require


def run_flex(text, folder, *flags):
    (folder / "x.l").write_bytes(text.encode("latin-1"))
    return subprocess.run(
        [require("flex"), "-8", "-t", *flags, "x.l"],
        cwd=folder,
        capture_output=True,
        encoding="latin-1",
    )


def _array(output, name):
    body = re.search(rf"{name}\[[^=;]*=(.*?);", output, re.DOTALL)[1]
    return [int(number) for number in re.findall(r"-?\d+", body)]


def first_difference(machine, output):
    """A start and a text after which the two accept different rules, or None."""
    dfa, default_rule = machine.dfa, len(machine.spec.rules) + 1
    assert f"#define YY_NUM_RULES {default_rule}\n" in output
    moves, accepts = _array(output, "yy_nxt"), _array(output, "yy_accept")
    classes = list(map(classifier(dfa), range(256)))
    pending = [(ours, n + 1, n, "") for n, ours in enumerate(dfa.starts)]
    seen = set()
    for ours, theirs, start, text in pending:
        for point in range(1, 256):  # flex keeps NUL apart
            pair = mine, other = (
                DEAD if ours == DEAD else dfa.moves[ours][classes[point]],
                max(0, moves[theirs * 256 + point]),
            )
            if pair not in seen:
                seen.add(pair)
                rule = dfa.accepts[mine][:1] if mine != DEAD else ()
                if (rule[0] + 1 if rule else 0) != accepts[other] % default_rule:
                    return start, text + chr(point)
                pending.append((mine, other, start, text + chr(point)))
    return None
