"""Bison's report on a grammar, read so that pyacc's own can be compared with it."""

import os
import re
import subprocess
from dataclasses import dataclass

from tests.support.tools import require

LR_TYPES = {"lalr": "lalr", "ielr": "ielr", "lr1": "canonical-lr"}


def run_bison(*arguments, cwd):
    return subprocess.run(
        [require("bison"), *arguments],
        cwd=cwd,
        env={**os.environ, "LC_ALL": "C"},
        capture_output=True,
        encoding="utf-8",
    )


def bison_report(text, method, folder):
    """The .output file, and the warnings."""
    (folder / "g.y").write_text(text, encoding="utf-8")
    flags = f"-Dlr.type={LR_TYPES[method]}", "--report=state,solved", "-Wprecedence"
    done = run_bison(*flags, "-fno-caret", "g.y", cwd=folder)
    assert done.returncode == 0, done.stderr + text
    return (folder / "g.output").read_text(encoding="utf-8"), done.stderr


@dataclass
class Report:
    rules: list
    never_reduced: list
    conflicts: dict  # by state
    states: list  # of sorted lines


def read_report(text):
    """States are numbered anew, in the order in which sorted symbols lead to them."""
    text = text.replace(" • ", " . ").replace(" •\n", " .\n").replace("ε", "%empty")
    sections = dict(part.partition("\n\n")[::2] for part in text.split("\n\n\n"))
    order, states = ["0"], []
    numbers = {"0": 0}
    for old in order:
        lines = []
        for line in sorted(_lines(sections[f"State {old}"])):
            action, found, target = line.partition("go to state ")
            if found and target not in numbers:
                numbers[target] = len(order)
                order.append(target)
            lines.append(f"{action}{numbers[target]}" if found else line)
        states.append(lines)
    # With lr.keep-unreachable-state there are more.
    states += [None] * (len(re.findall(r"(?m)^State \d+$", text)) - len(states))
    conflicts = re.findall(r"(?m)^State (\d+) conflicts: (.*)", text)
    return Report(
        _lines(sections["Grammar"]),
        _lines(sections.get("Rules useless in parser due to conflicts", "")),
        {numbers[old]: counts for old, counts in conflicts if old in numbers},
        states,
    )


def _lines(section):
    return [" ".join(line.split()) for line in section.splitlines() if line]
