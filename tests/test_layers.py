"""Imports point one way: see docs/architecture.md."""

import ast

from tests.support.tools import ROOT

# A part may import only those before it.
ORDER = [
    "lexyacc",
    "pylex._spec",
    "pylex._automata",
    "pylex._emit",
    "pylex._pipeline",
    "pylex._views",
    "pylex._api",
    "pylex._cli",
    "pyacc._grammar",
    "pyacc._spec",
    "pyacc._tables",
    "pyacc._explain",
    "pyacc._emit",
    "pyacc._pipeline",
    "pyacc._views",
    "pyacc._api",
    "pyacc._build",
    "pyacc._cli",
]


def rank(module):
    return next(
        (n for n, part in enumerate(ORDER) if f"{module}.".startswith(f"{part}.")), None
    )


def test_no_part_imports_a_later_one():
    backwards = []
    for path in (
        p for top in ("lexyacc", "pylex", "pyacc") for p in (ROOT / top).rglob("*.py")
    ):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if rank(module) is None:
            assert path.stem in (
                "__init__",
                "__main__",
            ), f"{module} has no place in ORDER"
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (
                node.level or (rank(node.module) or 0) > rank(module)
            ):
                backwards.append(f"{module} imports {node.module}")
    assert backwards == []
