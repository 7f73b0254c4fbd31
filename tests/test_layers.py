"""Imports point one way: see docs/architecture.md."""

import ast
from graphlib import TopologicalSorter

from tests.support.tools import ROOT

# A part may import only those before it.
ORDER = [
    "lexyacc._base",
    "lexyacc._text",
    "lexyacc._code",
    "lexyacc._module",
    "lexyacc._engine",
    "lexyacc._api",
    "lexyacc._command",
    "lexyacc._views",
    "pylex._spec",
    "pylex._automata",
    "pylex._emit",
    "pylex._pipeline",
    "pylex._views",
    "pylex._door",
    "pylex._api",
    "pylex._cli",
    "pyacc._grammar",
    "pyacc._spec",
    "pyacc._tables",
    "pyacc._explain",
    "pyacc._nodes",
    "pyacc._emit",
    "pyacc._repair",
    "pyacc._pipeline",
    "pyacc._sample",
    "pyacc._views",
    "pyacc._api",
    "pyacc.coverage",
    "pyacc.strategies",
    "pyacc.ply",
    "pyacc._convert",
    "pyacc._build",
    "pyacc._lsp",
    "pyacc._play",
    "pyacc._cli",
]
PACKAGES = "lexyacc", "pylex", "pyacc"
# These only hand on the public names, on first use.
TOPS = {f"{top}{inner}" for top in PACKAGES for inner in ("", ".__main__")}


def rank(module):
    return next(
        (n for n, part in enumerate(ORDER) if f"{module}.".startswith(f"{part}.")), None
    )


def read_imports():
    """What each module imports of ours, inside functions too."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for top in PACKAGES
        for path in (ROOT / top).rglob("*.py")
    }
    imports = {module: set() for module in paths.keys() - TOPS}
    for module, found in imports.items():
        for node in ast.walk(ast.parse(paths[module].read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                found.update(name if name in paths else node.module for name in inner)
        found.intersection_update(imports)
    return imports


IMPORTS = read_imports()
EDGES = sorted((module, other) for module in IMPORTS for other in IMPORTS[module])


def test_every_module_has_a_place():
    assert [module for module in IMPORTS if rank(module) is None] == []


def test_no_part_imports_a_later_one():
    assert [(a, b) for a, b in EDGES if rank(b) > rank(a)] == []


def test_no_modules_import_each_other_in_a_cycle():
    assert len([*TopologicalSorter(IMPORTS).static_order()]) == len(IMPORTS)


def test_pyacc_reaches_pylex_through_one_door():
    reached = {b for a, b in EDGES if a.startswith("pyacc") and b.startswith("pylex")}
    assert reached == {"pylex._door"}
