"""No pattern of ours depends on what `re` gets wrong in Python 3.11.0 to 3.11.4.

There `(?:ab)*+` keeps the `a` of a turn that failed half way. `(?>ab)*+` means the
same and is sound, as is a possessive loop over one character.
"""

import ast
import json
import random
import re
import warnings
from re import _constants, _parser

import pytest

from lexyacc._text.diagnostics import Log
from pylex._emit.scanner import build_scanner
from tests.support.lexspecs import machine_of
from tests.support.tools import ROOT, examples, run_python

SOUND = {"ATOMIC_GROUP", "LITERAL", "NOT_LITERAL", "IN", "ANY"}
PACKAGES = "lexyacc", "pylex", "pyacc"
# Patterns that are put together from pieces show only when they are compiled.
IMPORT_ALL = f"""
import importlib, json, pathlib, re, sys
found, compile = [], re.compile
def watch(pattern, flags=0):
    if isinstance(pattern, str) and sys._getframe(1).f_globals["__name__"].startswith({PACKAGES}):
        found.append((pattern, int(flags)))
    return compile(pattern, flags)
re.compile = watch
for top in {PACKAGES}:
    for path in pathlib.Path(top).rglob("*.py"):
        if path.stem != "__main__" and "re.compile" in path.read_text(encoding="utf-8"):
            importlib.import_module(".".join(path.with_suffix("").parts))
print(json.dumps(found))
"""


def is_faulty(pattern, flags=0):
    pending = [_parser.parse(pattern, flags)]
    for item in pending:
        if isinstance(item, tuple) and item and item[0] is _constants.POSSESSIVE_REPEAT:
            body = item[1][2]
            if len(body) != 1 or body[0][0].name not in SOUND:
                return True
        if isinstance(item, tuple | list | _parser.SubPattern):
            pending += item
    return False


@pytest.mark.parametrize(
    ("pattern", "wanted"),
    [("(?:ab)*+", True), ("x|(?=(a|bc)?+)", True), ("(?>ab)*+", False), ("a++", False)],
)
def test_the_kind_is_recognised(pattern, wanted):
    assert is_faulty(pattern) == wanted


def test_no_compiled_pattern_is_of_the_kind():
    run = run_python("-c", IMPORT_ALL, cwd=ROOT)
    assert run.returncode == 0, run.stderr
    patterns = json.loads(run.stdout)
    assert len(patterns) > 100
    assert [pattern for pattern, flags in patterns if is_faulty(pattern, flags)] == []


def test_no_string_that_could_be_a_pattern_is_of_the_kind():
    faulty = []
    for folder in *PACKAGES, "examples":
        for path in (ROOT / folder).rglob("*.py"):
            text = path.read_text(encoding="utf-8")
            if not re.search(r"\)(?:[*+?]|\{[\d,]+\})\+", text):
                continue
            for node in ast.walk(ast.parse(text)):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    with warnings.catch_warnings(action="ignore"):
                        try:
                            faulty += [node.value] * is_faulty(node.value)
                        except re.error:
                            continue
    assert faulty == []


def test_no_template_has_a_possessive_group():
    loop = re.compile(r"\)(?:[*+?]|\{[\d,]+\})\+")
    paths = (ROOT / "templates").rglob("*.py.j2")
    assert [p.name for p in paths if loop.search(p.read_text(encoding="utf-8"))] == []


def random_pattern(rng, depth=3):
    if not depth:
        return rng.choice(["a", "b", "c", "[ab]", "[^a]"])
    left, right = (random_pattern(rng, depth - 1) for _ in range(2))
    return rng.choice(["({}|{})", "{}{}", "({}{})*a", "{}({})+"]).format(left, right)


def test_no_derived_pattern_is_of_the_kind():
    rng, patterns = random.Random(1), []
    for _ in range(examples(60)):
        rules = "".join(f"{random_pattern(rng)} return T{n}\n" for n in range(3))
        scanner = build_scanner(machine_of(f"%%\n{rules}"), Log())
        patterns += (plan.pattern for plan in scanner.plans)
    assert any("(?>" in pattern for pattern in patterns)
    assert [pattern for pattern in patterns if is_faulty(pattern)] == []
