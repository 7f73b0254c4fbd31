"""Checks what denotes a type, and the first value of a variable of that type."""

import re

from pascalc.front import expressions, operators, records, syntax, typed
from pascalc.front.operators import Mismatch
from pascalc.front.scope import Scope
from pascalc.front.typed import INVALID
from pascalc.model import datatypes as types
from pascalc.model.datatypes import UNKNOWN, Array, Ordinal, Record, String, Type
from pascalc.model.symbols import Constant, TypeName

MAX_DIMENSIONS = 64
MAX_CELLS = 2**26  # scalars in the variables of one routine


def excuse_names(scope: Scope, node: syntax.Broken) -> None:
    """One syntax error should not be followed by a "not declared" for each name in it."""
    text = scope.log.source.text[node.at.start : node.at.end]
    scope.excused.update(re.findall(r"\w+", text.lower()))


def type_of(scope: Scope, node: syntax.TypeExpression, name: str = "record") -> Type:
    """`name` is what messages will call it, if it is a record."""
    match node:
        case syntax.Name():
            symbol = scope.find(node)
            if isinstance(symbol, TypeName):
                return symbol.type
            if symbol is not INVALID:
                scope.log.error(node.at, f"'{node.text}' is not a type")
        case syntax.Range():
            return _subrange(scope, node)
        case syntax.ArrayOf():
            index, element = type_of(scope, node.index), type_of(scope, node.element)
            return _array(scope, node, index, element)
        case syntax.RecordOf():
            return _record(scope, node, name)
        case syntax.Broken():
            excuse_names(scope, node)
        case syntax.Index(_, syntax.Name() as base, size) if base.key == "string":
            return _string(scope, size)
        case _:
            scope.log.error(node.at, "expected a type")
    return UNKNOWN


def _array(scope: Scope, node: syntax.ArrayOf, index: Type, element: Type) -> Type:
    if UNKNOWN in (index, element):
        return UNKNOWN
    if not isinstance(index, Ordinal):
        scope.log.error(node.index.at, f"an array cannot be indexed by {index}")
    elif types.dimensions(element) == MAX_DIMENSIONS:
        scope.log.error(node.at, f"the array has more than {MAX_DIMENSIONS} dimensions")
    elif types.cells(array := Array(index, element)) > MAX_CELLS:
        scope.log.error(node.at, f"the array has more than {MAX_CELLS:,} elements")
    else:
        return array
    return UNKNOWN


def _string(scope: Scope, node: syntax.Expression) -> Type:
    size = expressions.expect(scope, node, types.INT64)
    size = expressions.constant(scope, node, size)
    if size is INVALID:
        return UNKNOWN
    if 1 <= size.value <= types.LONGEST_STRING:
        return String(types.subrange(types.BYTE, 0, size.value), types.CHAR)
    scope.log.error(node.at, f"a string has 1 to {types.LONGEST_STRING} characters")
    return UNKNOWN


def _record(scope: Scope, node: syntax.RecordOf, name: str) -> Type:
    fields: dict[str, tuple[str, Type]] = {}
    for group in node.groups:
        if isinstance(group, syntax.Broken):
            return UNKNOWN
        type = type_of(scope, group.type)
        for field in group.names:
            if field.key in fields:
                scope.log.error(field.at, f"there is already a field '{field.text}'")
            fields[field.key] = field.text, type
    record = Record(name, tuple(fields.values()))
    if types.cells(record) <= MAX_CELLS:
        return record
    scope.log.error(node.at, f"the record has more than {MAX_CELLS:,} elements")
    return UNKNOWN


def _subrange(scope: Scope, node: syntax.Range) -> Type:
    first = expressions.ordinal(
        scope, node.low, expressions.expression(scope, node.low)
    )
    low = expressions.constant(scope, node.low, first)
    _, last = expressions.choice(scope, node.high, low.type)
    high = expressions.constant(scope, node.high, last)
    if not isinstance(low.type, Ordinal) or high is INVALID:
        return UNKNOWN
    if low.value > high.value:
        scope.log.error(node.at, f"the range {low}..{high} is empty")
        return UNKNOWN
    return types.subrange(low.type, low.value, high.value)


def first_value(
    scope: Scope,
    target: typed.Expression,
    node: syntax.Expression | syntax.Values | syntax.FieldValue,
) -> typed.Statements:
    type = target.type
    if isinstance(node, syntax.FieldValue):
        try:
            return first_value(
                scope, records.select(target, node.name.text), node.value
            )
        except Mismatch as mismatch:
            scope.log.error(node.name.at, str(mismatch))
            return []
    if isinstance(node, syntax.Values) and isinstance(node.items[0], syntax.FieldValue):
        return [
            step for item in node.items for step in first_value(scope, target, item)
        ]
    if types.is_char_array(type) and not isinstance(node, syntax.Values):
        expressions.constant(scope, node, expressions.expression(scope, node))
        string = expressions.expect(scope, node, type)
        return [typed.Assign(node.at.line, target, string)]
    if isinstance(type, Array) and not isinstance(type, String):
        items = node.items if isinstance(node, syntax.Values) else [node]
        if len(items) != type.length:
            scope.log.error(
                node.at, f"expected {type.length} values, found {len(items)}"
            )
        assignments: list[typed.Statement] = []
        for index, item in enumerate(items, type.index.low):
            element = typed.Element(target, Constant(index, type.index), type.element)
            assignments += first_value(scope, element, item)
        return assignments
    if not isinstance(node, syntax.Values):
        value = expressions.constant(scope, node, expressions.expect(scope, node, type))
        return [typed.Assign(node.at.line, target, value)]
    if type is not UNKNOWN:
        scope.log.error(node.at, f"expected {operators.describe(type)}, found a list")
    return []
