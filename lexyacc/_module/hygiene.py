"""Keeps a spec's names and the run time's apart, though they share one module.

A spec may count into `len` or define its own `Token`. Its names stay as written, and
the run time's uses of them are renamed.
"""

import ast
import builtins
import re
from collections.abc import Collection, Iterator, Sequence

from lexyacc._code.code import Code, Edit
from lexyacc._code.names import bound_names, own_nodes
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source

_PREFIX = "_yy_spare_"
_TOP_LEVEL_NAME = re.compile(r"^(?:class |def )?(\w+)[:( ]", re.MULTILINE)
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import ([\w., ]+)$", re.MULTILINE)
_FIRST_IMPORT = re.compile(r"^from __future__ import .*\n", re.MULTILINE)


def avoid_clashes(runtime: str, spec_code: Sequence[Code]) -> str:
    names = _clashes(runtime, spec_code)
    if not names:
        return runtime
    code = Code.made_up(runtime, Source("", "").span(0))
    edits = list(_renamings(code, code.tree, names))
    renamed = {edit.text.rpartition(_PREFIX)[2] for edit in edits}
    if first_import := _FIRST_IMPORT.search(runtime):
        end = first_import.end()
        imports = "".join(
            f"from builtins import {name} as {_PREFIX}{name}\n"
            for name in sorted(renamed & vars(builtins).keys())
        )
        edits.append(Edit(end, end, imports))
    return code.edit(edits).text


def warn_of_hidden_names(
    spec_code: Sequence[Code], public: Collection[str], log: Log
) -> None:
    """Warn where a spec defines a name that callers expect from the generated module."""
    for code in spec_code:
        for name in sorted(bound_names([code]).intersection(public)):
            found = next(code.find(re.compile(rf"\b{name}\b")), None)
            log.warning(
                code.span_of(*found.span()) if found else code.span,
                f"this {name} hides the one that the generated module would offer",
                category="hidden-name",
            )


def _clashes(runtime: str, spec_code: Sequence[Code]) -> set[str]:
    # Names with yy are hooks that the spec is meant to define, such as yyerror.
    names = {n for n in bound_names(spec_code) if not re.match(r"_?yy|_?YY|__", n)}
    if not names:
        return names
    imported = {
        (name.split()[-1], module, name.split()[0])
        for module, listed in _IMPORT.findall(runtime)
        for name in listed.split(",")
    }
    same_import = {name for name, _, _ in imported.intersection(_imports(spec_code))}
    ours = {
        *vars(builtins),
        *_TOP_LEVEL_NAME.findall(runtime),
        *(i[0] for i in imported),
    }
    return (names & ours) - same_import - {"TYPE_CHECKING"}


def _imports(spec_code: Sequence[Code]) -> Iterator[tuple[str, str, str]]:
    """(bound name, module it comes from, its name there) for each import."""
    for code in spec_code:
        for node in own_nodes(code):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or ""
                for alias in node.names:
                    yield alias.asname or alias.name, module, alias.name


def _renamings(
    code: Code, parent: ast.AST, names: set[str], in_class: bool = False
) -> Iterator[Edit]:
    """Parameters and members of classes keep their names: callers use those."""
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, ast.Name):
            if node.id in names and not (in_class and isinstance(node.ctx, ast.Store)):
                yield Edit(*_name_range(code, node), _PREFIX + node.id)
        elif isinstance(node, ast.alias):
            bound = node.asname or node.name
            if bound in names:
                yield Edit(*code.range_of(node), f"{node.name} as {_PREFIX}{bound}")
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
            if not isinstance(node, ast.Lambda) and node.name in names and not in_class:
                keyword = "class " if isinstance(node, ast.ClassDef) else "def "
                start = code.range_of(node)[0] + len(keyword)
                yield Edit(start, start + len(node.name), _PREFIX + node.name)
            if isinstance(node, ast.ClassDef):
                yield from _renamings(code, node, names, in_class=True)
            else:
                parameters = {
                    a.arg for a in ast.walk(node.args) if isinstance(a, ast.arg)
                }
                yield from _renamings(code, node, names - parameters)
        else:
            yield from _renamings(code, node, names, in_class)


def _name_range(code: Code, node: ast.Name) -> tuple[int, int]:
    start, end = code.range_of(node)
    if code.text[start:end] == node.id:
        return start, end
    # Inside an f-string, before Python 3.12.
    word = re.compile(rf"(?<![\w.]){node.id}\b")
    line_start = code.offset(node.lineno, 0)
    return next(m.span() for m in code.find(word) if m.start() >= line_start)
