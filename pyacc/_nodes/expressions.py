"""The type of a Python expression, for the forms that actions commonly have.

Whatever is not understood is Any. An operand of which nothing is known yet gives
nothing, so that the result grows with it.
"""

import ast
from collections.abc import Callable, Collection, Mapping, Sequence

from lexyacc._base.record import record
from pyacc._nodes.types import (
    ANY,
    BOOL,
    NONE,
    NOTHING,
    STR,
    Type,
    container,
    items_of,
    named,
    union,
)

_MAX_NESTING = 40
_NUMBERS = ("int", "float", "complex")
_TEXT_METHODS = (
    *("capitalize", "casefold", "expandtabs", "format", "join", "lower", "lstrip"),
    *("removeprefix", "removesuffix", "replace", "rstrip", "strip", "title"),
    *("translate", "upper"),
)
BUILT_IN_RESULTS = {
    **{name: named(name) for name in (*_NUMBERS, "bool", "bytes", "str")},
    **dict.fromkeys(("len", "ord"), named("int")),
    **dict.fromkeys(("chr", "repr"), STR),
}


@record
class Module:
    """What is known of the names in the spec's code."""

    results: Mapping[str, Type]  # of calling each
    bound: Collection[str]  # by the spec
    type_names: Collection[str]  # that an annotation may use
    # Is told of each call of a name, with the types of its arguments.
    on_call: Callable[[str, Sequence[Type], Mapping[str, Type]], None]


def type_of(
    node: ast.expr, variable: Callable[[str], Type], module: Module, depth: int = 0
) -> Type:
    def of(inner: ast.expr) -> Type:
        return type_of(inner, variable, module, depth + 1)

    def of_item(item: ast.expr) -> Type:
        return items_of(of(item.value)) if isinstance(item, ast.Starred) else of(item)

    match node:
        case _ if depth > _MAX_NESTING:
            return ANY
        case ast.Name(name):
            return variable(name)
        case ast.Constant(value) if value is not ...:
            return NONE if value is None else named(type(value).__name__)
        case ast.JoinedStr():
            return STR
        case ast.Compare() | ast.UnaryOp(ast.Not()):
            return BOOL
        case ast.UnaryOp(_, operand):
            return _each(of(operand), lambda name: name in _NUMBERS)
        case ast.IfExp(_, body, other):
            return union([of(body), of(other)])
        case ast.BoolOp(ast.Or(), [*first, last]):
            return union([*(of(each).without("None") for each in first), of(last)])
        case ast.BinOp(left, operator, right):
            return operation(of(left), operator, of(right))
        case ast.List(items) | ast.Set(items):
            kind = type(node).__name__.lower()
            return container(kind, union(map(of_item, items)))
        case ast.ListComp():
            return container("list", ANY)
        case ast.Tuple(items):
            is_open = any(isinstance(item, ast.Starred) for item in items)
            return container("tuple", *([] if is_open else map(of, items)))
        case ast.Dict(keys, values) if None not in keys:
            of_keys = union(of(key) for key in keys if key)
            return container("dict", of_keys, union(map(of, values)))
        case ast.Subscript(value, index):
            return _subscript(of(value), index)
        case ast.Call(ast.Name(name), arguments, keywords):
            given = [of(argument) for argument in arguments]
            if not any(isinstance(argument, ast.Starred) for argument in arguments):
                module.on_call(
                    name, given, {k.arg: of(k.value) for k in keywords if k.arg}
                )
            if name in ("list", "sorted") and name not in module.bound:
                return container("list", union(map(items_of, given)))
            return module.results.get(name, ANY)
        case ast.Call(ast.Attribute(value, method)) if method in _TEXT_METHODS:
            return _each(of(value), lambda name: name in ("str", "bytes"))
        case ast.Call(ast.Attribute(value, "decode")):
            return {NOTHING: NOTHING, named("bytes"): STR}.get(of(value), ANY)
        case ast.Call(ast.Attribute(ast.Name("int"), "from_bytes")):
            return named("int")
    return ANY


def _each(type: Type, stays: Callable[[str], bool]) -> Type:
    names = [name if stays(name) else "Any" for name in type.without("None").names]
    return Type(frozenset(names + ["Any"] * bool(type.containers)))


def operation(left: Type, operator: ast.operator, right: Type) -> Type:
    left, right = left.without("None"), right.without("None")
    if NOTHING in (left, right):
        return NOTHING
    if isinstance(operator, ast.Add):
        if left == right == STR:
            return STR
        if any(side.arguments("list") and not side.names for side in (left, right)):
            return container("list", union([items_of(left), items_of(right)]))
    both = union([left, right])
    is_closed = isinstance(operator, ast.Add | ast.Sub | ast.Mult)
    return (
        both if is_closed and not both.containers and both.names <= {*_NUMBERS} else ANY
    )


def _subscript(type: Type, index: ast.expr) -> Type:
    is_slice = isinstance(index, ast.Slice)
    found = [_each(Type(type.names), lambda n: n == "str" or n == "bytes" and is_slice)]
    for kind, arguments in type.containers:
        if is_slice:
            found.append(container(kind, *([] if kind == "tuple" else arguments)))
        elif kind != "tuple":
            found.append(arguments[-1])
        elif isinstance(index, ast.Constant) and isinstance(index.value, int):
            found += arguments[index.value : index.value + 1] or [ANY]
        else:
            found.append(union(arguments or [ANY]))
    return union(found)
