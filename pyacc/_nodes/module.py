"""Gathers what templates/pyacc/nodes/classes.py.j2 needs."""

import ast
import re
from collections.abc import Collection, Sequence
from functools import partial

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import bound_names
from lexyacc._module.frame import origin
from lexyacc._text.diagnostics import Log
from pyacc._grammar.model import Grammar
from pyacc._nodes.flow import Flow
from pyacc._nodes.hierarchy import Hierarchy
from pyacc._nodes.tokens import scanner_code
from pyacc._nodes.types import (
    ANY,
    MAX_DEPTH,
    NONE,
    Type,
    names_in,
    shallow,
    spell,
    union,
)
from pylex._door import Machine

_OF_EVERY_PARSER = (
    *("Location", "ParseError", "PushParser", "TYPE_CHECKING", "Transformer"),
    *("Visitor", "parse", "sys", "transform", "visit"),
)
_OF_A_SCANNER = ("LexError", "Lexer", "Token", "re", "unput", "BEGIN", "ECHO", "REJECT")
_MAX_CONTAINERS = 12  # in one annotation
_HOMES = {"Any": "typing"} | dict.fromkeys(
    ("bool", "bytes", "complex", "dict", "float", "int", "list", "set", "str", "tuple"),
    "builtins",
)


@record
class Class:
    name: str
    parents: tuple[str, ...]
    fields: dict[str, str]  # with their annotations
    place: str  # empty for a base

    @property
    def slots(self) -> list[str]:
        """In the order that linters want: a2 before a10."""
        return sorted(
            self.fields, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(20), name)
        )


@record
class TypedNodes:
    root: str  # the name of the class that all derive from
    classes: tuple[Class, ...]
    result: str  # the type of a parse's value
    names: Code  # binds the classes' names, for the checks that read the spec's code
    unparses: bool  # they keep their text, since the scanner has %option trivia

    @property
    def public(self) -> list[str]:
        return [each.name for each in self.classes] + ["Node"] * (self.root == "Node")

    @property
    def modules(self) -> list[str]:
        """Those whose names an annotation must spell in full, as the spec hides them."""
        text = " ".join(
            [self.result, *(t for c in self.classes for t in c.fields.values())]
        )
        return [name for name in ("builtins", "typing") if f"_yy_{name}." in text]


def typed_nodes(
    grammar: Grammar,
    machine: Machine | None,
    own_code: Sequence[Code],
    log: Log,
    *,
    tree: bool,
) -> TypedNodes:
    """`own_code` is the grammar's module-level code."""
    code = [*scanner_code(machine), *own_code]
    taken = _taken_names(grammar, machine, code)
    hierarchy = Hierarchy(grammar, taken, log)
    flow = Flow(grammar, machine, code, hierarchy, log)
    flow.warn_of_lost_nodes()
    names = [*hierarchy.bases, *hierarchy.classes]
    root = "_YYNode" if tree or "Node" in {*names, *taken} else "Node"
    hidden = {*names, *taken} - ({"Any"} if any(map(_imports_any, code)) else set())
    speller = _Speller(hierarchy, flow, hidden)
    classes = [
        Class(name, (parent or root,), {}, "")
        for name, parent in hierarchy.bases.items()
    ]
    for name, arrow in hierarchy.classes.items():
        fields = flow.fields[name]
        annotations = {field: speller(type, fields) for field, type in fields.items()}
        parents = hierarchy.parents[name] or (root,)
        classes.append(Class(name, parents, annotations, origin(arrow.span)))
    stubs = "\n".join(f"class {name}: ..." for name in names)
    place = next(iter(hierarchy.classes.values())).span
    result = ANY if tree else _result(grammar, flow)
    unparses = bool(machine and machine.spec.options.trivia and not tree)
    return TypedNodes(
        root, tuple(classes), speller(result), Code.made_up(stubs, place), unparses
    )


def _taken_names(
    grammar: Grammar, machine: Machine | None, code: Sequence[Code]
) -> dict[str, str]:
    tokens = grammar.symbols[: grammar.terminal_count]
    ours = _OF_EVERY_PARSER + (_OF_A_SCANNER if machine else ())
    conditions = machine.spec.conditions if machine else ()
    return {
        **dict.fromkeys(ours, "one of the generated module's names"),
        **{condition.name: "a start condition" for condition in conditions},
        **{token.name: "a token" for token in tokens},
        **dict.fromkeys(bound_names(code), "defined by the spec's code"),
    }


def _imports_any(code: Code) -> bool:
    imports = (each for each in code.tree.body if isinstance(each, ast.ImportFrom))
    names = (
        alias for each in imports if each.module == "typing" for alias in each.names
    )
    return any(alias.name == "Any" and not alias.asname for alias in names)


def _result(grammar: Grammar, flow: Flow) -> Type:
    steps = (
        s for rule in grammar.rules if rule.semantics for s in rule.semantics.steps
    )
    ends_early = any(step.code and "YYACCEPT" in step.code.text for step in steps)
    if ends_early or len(grammar.starts) > 1:
        return ANY
    result = flow.values[grammar.starts[0].symbol]
    return ANY if result == NONE else result


class _Speller:
    """Writes a base in the place of its classes, where a value may be any of them."""

    def __init__(self, hierarchy: Hierarchy, flow: Flow, hidden: set[str]) -> None:
        self.hidden = hidden
        members: dict[str, set[str]] = {base: set() for base in hierarchy.bases}
        for name in names_in(union(flow.values)).intersection(hierarchy.classes):
            for base in hierarchy.above(hierarchy.parents[name]):
                members[base].add(name)
        self.members = dict(sorted(members.items(), key=lambda item: -len(item[1])))

    def __call__(self, type: Type, fields: Collection[str] = ()) -> str:
        """A recursive type is cut shorter, until one can read it."""
        for depth in range(MAX_DEPTH, 0, -1):
            text = spell(shallow(type, depth), partial(self._names, fields))
            if text.count("[") <= _MAX_CONTAINERS:
                break
        return text

    def _names(self, fields: Collection[str], names: frozenset[str]) -> list[str]:
        left = set(names)
        for base, members in self.members.items():
            if base in left or len(members) > 1 and members <= names and members & left:
                left = left - members | {base}
        return [
            (
                f"_yy_{_HOMES[name]}.{name}"
                if name in _HOMES and (name in self.hidden or name in fields)
                else name
            )
            for name in sorted(left)
        ]
