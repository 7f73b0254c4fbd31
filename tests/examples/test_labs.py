"""The solutions, on other inputs than those that their pages show."""

import json
import re

import pytest

from tests.support.tools import ROOT, run_tool

LABS = ROOT / "examples" / "labs"


def lab(command, *more, stdin=""):
    return run_tool(*command.split(), *more, stdin=stdin, cwd=LABS)


@pytest.mark.parametrize(
    ("command", "given", "printed"),
    [
        ("pylex run 1-word-count/count.l", " one\ttwo  \n\nthree", "2 3 17\n"),
        ("pylex run 1-word-count/count.l", "", "0 0 0\n"),
        (
            "pylex run 2-comments/strip.l",
            'a/***/b"\\"//"\'"\'/*\n*/c//d',
            'a b"\\"//"\'"\'\n c',
        ),
        ("pyacc run 4-calculator/calc.y", "2 * (3 + 4) - 5 - 6\n\n7\n", "3\n7\n"),
        (
            "pyacc run 5-precedence/brackets.y",
            "-1*2<3/4/5+6",
            "(((-1) * 2) < (((3 / 4) / 5) + 6))\n",
        ),
        ("pyacc run 6-recovery/assign.y", "a = 2; b = a + a;", "a is 2\nb is 4\n"),
        ("pyacc run 8-rpn/rpn.g", "a-b-c*a", "ab-ca*-\n"),
        ("pyacc run 9-attributes/binary.y", "10.101", "2.625\n"),
    ],
)
def test_a_solution_does_its_task(command, given, printed):
    done = lab(command, stdin=given)
    assert (done.stdout, done.stderr, done.returncode) == (printed, "", 0)


def test_the_automaton_is_that_of_the_strings_that_end_in_01():
    def minimal(*subject):
        states = json.loads(lab("pylex show min --format json", *subject).stdout)[
            "states"
        ]
        return [(state["final"], state["moves"]) for state in states]

    assert minimal("3-automata/ends.fa") == minimal("-r", "(0|1)*01")


def test_recovery_reports_errors_that_follow_closely():
    done = lab("pyacc run 6-recovery/assign.y", stdin="a = ; = 1; b = 2;")
    assert re.findall(r":1:(\d+): error", done.stderr) == ["5", "7"]
    assert (done.stdout, done.returncode) == ("b is 2\n", 1)


def test_only_the_solved_grammar_is_ll1():
    assert lab("pyacc check --method ll1 7-ll1/given.g").returncode == 1
    assert lab("pyacc run --method ll1 7-ll1/solved.g -e id+id(id+id)").returncode == 0
