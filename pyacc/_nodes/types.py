"""The types that values can have, as unions that only grow while they are inferred."""

import ast
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

# Below this depth, and in longer tuples, all is Any. That also ends the inference.
MAX_DEPTH = 4
MAX_TUPLE = 6

_CONTAINERS = {"list": 1, "set": 1, "dict": 2}  # and their numbers of arguments
_IN_ANNOTATIONS = (
    *(ast.Name, ast.Attribute, ast.Subscript, ast.Tuple, ast.List, ast.Constant),
    *(ast.BinOp, ast.BitOr, ast.Load),
)


class Type(NamedTuple):
    """A union. It has one container of a kind, as [] and [x] are the same list type."""

    names: frozenset[str] = frozenset()
    containers: tuple[tuple[str, tuple["Type", ...]], ...] = ()  # sorted

    def arguments(self, container: str) -> tuple["Type", ...] | None:
        return dict(self.containers).get(container)

    def without(self, name: str) -> "Type":
        return Type(self.names - {name}, self.containers)


def named(name: str) -> Type:
    return Type(frozenset([name]))


NOTHING = Type()  # no value is known yet
ANY, NONE, STR, BOOL = map(named, ("Any", "None", "str", "bool"))


def container(kind: str, *arguments: Type) -> Type:
    """A tuple with no arguments is one of any length."""
    if len(arguments) > MAX_TUPLE:
        arguments = ()
    return shallow(Type(containers=((kind, arguments),)), MAX_DEPTH)


def shallow(type: Type, depth: int) -> Type:
    if not type.containers:
        return type
    if not depth:
        return Type(type.names | ANY.names)
    return Type(
        type.names,
        tuple(
            (kind, tuple(shallow(each, depth - 1) for each in arguments))
            for kind, arguments in type.containers
        ),
    )


def union(types: Iterable[Type]) -> Type:
    names: set[str] = set()
    kinds: dict[str, list[tuple[Type, ...]]] = {}
    for type in types:
        names |= type.names
        for kind, arguments in type.containers:
            kinds.setdefault(kind, []).append(arguments)
    merged = (
        (
            (kind, tuple(map(union, zip(*all, strict=True))))
            if len(set(map(len, all))) == 1
            else (kind, ())
        )
        for kind, all in kinds.items()
    )
    return Type(frozenset(names), tuple(sorted(merged, key=lambda each: each[0])))


def items_of(type: Type) -> Type:
    """What a loop over the value gives."""
    plain = (STR if name == "str" else ANY for name in type.without("None").names)
    inner = (
        union(arguments or [ANY]) if kind == "tuple" else arguments[0]
        for kind, arguments in type.containers
    )
    return union([*plain, *inner])


def names_in(type: Type) -> set[str]:
    inner = (each for _, arguments in type.containers for each in arguments)
    return set(type.names).union(*map(names_in, inner))


def from_annotation(node: ast.expr, known: Collection[str]) -> Type | None:
    """None unless it reads as a type, and has only names that are `known`."""
    for part in ast.walk(node):
        if not isinstance(part, _IN_ANNOTATIONS):
            return None
        if isinstance(part, ast.Name) and part.id not in known:
            return None
    return _from_annotation(node, known)


def _from_annotation(node: ast.expr, known: Collection[str]) -> Type | None:
    match node:
        case ast.Constant(str(name)) if name in known:
            return named(name)
        case ast.Constant(None):
            return NONE
        case ast.Constant() | ast.Tuple() | ast.List():
            return None
        case ast.Name(kind) if kind in (*_CONTAINERS, "tuple"):
            return container(kind, *[ANY] * _CONTAINERS.get(kind, 0))
        case ast.BinOp(left, _, right):
            sides = _from_annotation(left, known), _from_annotation(right, known)
            return None if None in sides else union(filter(None, sides))
        case ast.Subscript(ast.Name(kind), index) if kind in _CONTAINERS:
            written = index.elts if isinstance(index, ast.Tuple) else [index]
            arguments = [_from_annotation(each, known) or ANY for each in written]
            is_sound = len(arguments) == _CONTAINERS[kind]
            return container(kind, *arguments) if is_sound else None
    return named(ast.unparse(node))


def spell(type: Type, spell_names: Callable[[frozenset[str]], list[str]]) -> str:
    """As an annotation."""
    parts = spell_names(type.names - {"Any", "None"})
    for kind, arguments in type.containers:
        (origin,) = spell_names(frozenset([kind]))
        inner = [spell(each, spell_names) for each in arguments]
        inner = inner or [spell(ANY, spell_names), "..."]
        parts.append(f"{origin}[{', '.join(inner)}]")
    if "Any" in type.names or type == NOTHING:
        parts += spell_names(ANY.names)
    return " | ".join([*parts, *type.names & NONE.names])
