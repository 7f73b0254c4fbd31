"""Whole tables, state by state, by way of the two tools' reports."""

import random
import re

import pytest

from lexyacc._text.diagnostics import Log
from pyacc._explain.unused import report_useless_precedence
from pyacc._tables.lr.build import build_lr
from pyacc._views.states_report import states_report
from tests.oracles.bison import bison_report, read_report
from tests.support.grammars import random_grammar, read
from tests.support.tools import examples, shared

SETTINGS = (
    *[""] * 7,
    "%define lr.default-reduction consistent\n",
    "%define lr.default-reduction accepting\n",
    "%define lr.default-reduction most\n",
    "%define lr.keep-unreachable-state\n",
)


def check_table(text, method, folder):
    table = build_lr(read(text), method, Log())
    report, warnings = bison_report(text, method, folder)
    assert read_report(states_report(table)) == read_report(report), text
    counts = {kind: int(n) for n, kind in re.findall(r"(\d+) (\w+)/reduce", warnings)}
    assert table.shift_reduce == counts.get("shift", 0), text
    assert table.reduce_reduce == counts.get("reduce", 0), text
    return table, warnings


@pytest.mark.parametrize("method", ["lalr", "ielr", "lr1"])
def test_random_grammars(method, tmp_path):
    for seed in range(examples(40)):
        rng = random.Random(f"{method} {seed}")
        grammar = random_grammar(
            rng,
            precedence=rng.random() < 0.7,
            errors=rng.random() < 0.4,
            # Bison miscounts canonical states of some grammars with useless symbols.
            useless=method == "lalr" and rng.random() < 0.3,
            size=rng.randint(2, 6),
        )
        check_table(rng.choice(SETTINGS) + grammar.text(), method, tmp_path)


def test_useless_precedence(tmp_path):
    """Bison also names tokens of open conflicts, and counts use in removed states."""
    compared = 0
    for seed in range(examples(60)):
        text = random_grammar(random.Random(seed), precedence=True, size=2).text()
        text = "%define lr.keep-unreachable-state\n" + text
        table, warnings = check_table(text, "lalr", tmp_path)
        if not table.conflicts:
            report_useless_precedence(table, log := Log())
            ours = re.findall("'.'", " ".join(d.message for d in log.diagnostics))
            theirs = re.findall("useless precedence.* for ('.')", warnings)
            assert sorted(ours) == sorted(theirs), text
            compared += 1
    assert compared > 10


@pytest.mark.parametrize("method", ["lalr", "ielr"])
@pytest.mark.parametrize("name", ["awk", "jq", "plpgsql"])
def test_real_grammars(name, method, tmp_path):
    text = shared(f"corpus/{name}.y").read_text(encoding="utf-8")
    check_table(text, method, tmp_path)


@pytest.mark.parametrize(
    ("name", "figures", "ielr_states"),
    [
        ("postgres", (3402, 6451, 0, 0), 6452),
        ("plpgsql", (253, 334, 0, 0), 334),
        ("yosys", (739, 1444, 0, 0), 1444),
        ("awk", (187, 370, 44, 85), 403),
        ("jq", (168, 312, 0, 0), 312),
    ],
)
def test_figures_of_the_corpus(name, figures, ielr_states):
    grammar = read(shared(f"corpus/{name}.y").read_text(encoding="utf-8"))
    table = build_lr(grammar, "lalr", Log())
    conflicts = table.shift_reduce, table.reduce_reduce
    assert (len(grammar.rules), len(table.states), *conflicts) == figures
    assert len(build_lr(grammar, "ielr", Log()).states) == ielr_states
