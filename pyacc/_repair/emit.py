"""Adds repair and %message to an LR driver."""

import ast
from dataclasses import replace

from lexyacc._text.diagnostics import Log
from pyacc._emit.driver import Driver
from pyacc._emit.parser import Parser
from pyacc._grammar.model import ERROR
from pyacc._grammar.repair import Repair
from pyacc._repair.examples import message_states
from pyacc._repair.plan import insertion_weights
from pyacc._repair.table import kernels
from pyacc._tables.lr.model import LRTable


def with_repair(
    parser: Parser, driver: Driver, table: LRTable
) -> tuple[Parser, Driver]:
    grammar, repair = table.grammar, table.grammar.declarations.repair
    assert repair
    tables = dict(driver.tables)
    if repair.examples:
        tables["_YY_MESSAGES: dict[int, str]"] = message_states(table, Log())
    if repair.is_on:
        weights = insertion_weights(grammar, repair)
        tables |= _packed_kernels(table, weights)
        tables["_YY_WEIGHTS: dict[int, int]"] = weights
        tables["_YY_TEXTS: dict[int, str]"] = repair.texts
        if scanner := parser.scanner:
            reads_pairs = not (parser.tree or parser.debug or parser.reducers.located)
            features = scanner.features.union(["mended"], ["previous"] * reads_pairs)
            parser = replace(parser, scanner=replace(scanner, features=features))
    reducers = parser.reducers
    runs_code = reducers.names or reducers.for_every_rule or reducers.destructors
    options = {
        "is_exact": parser.mends and bool(runs_code),
        "name": "_YYPlainDriver",
        "has_error_rules": any(ERROR in rule.rhs for rule in grammar.rules),
        "missing": _constants(repair) if parser.tree else reducers.missing,
    }
    template = "pyacc/repair/driver.py.j2"
    return parser, Driver(template, tables, {**driver.options, **options})


def _packed_kernels(table: LRTable, weights: dict[int, int]) -> dict[str, object]:
    kernel = kernels(table, weights)
    items: dict[str, int] = {}
    lines = []
    for state in range(len(table.states)):
        texts = (
            " ".join(map(str, [dot, lhs, *word])) for dot, lhs, word in kernel(state)
        )
        lines.append(" ".join(str(items.setdefault(t, len(items))) for t in texts))
    return {"_YY_KERNELS": ";".join(lines), "_YY_ITEMS": ";".join(items)}


def _constants(repair: Repair) -> dict[int, str]:
    """A parser of trees runs no code, so only a %missing that is a constant counts."""
    functions = {}
    for terminal, step in repair.missing.items():
        match step.code and step.code.tree.body:
            case [ast.Assign(value=ast.Constant() as value)]:
                functions[terminal] = f"lambda *_: ({ast.unparse(value)}, None)"
    return functions
