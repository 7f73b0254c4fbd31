"""The operators on strings, and what becomes of a literal that is used as an array.

Later phases know only how to assign a string and how to append to one. The rest is
calls of units/system.pas.
"""

from pascalc.front import operators, typed
from pascalc.front.operators import Mismatch, text_of
from pascalc.front.scope import Scope
from pascalc.front.typed import Expression
from pascalc.model.datatypes import (
    CHAR,
    INTEGER,
    LITERAL,
    Array,
    String,
    Type,
    is_char,
    is_char_array,
    is_text,
    subrange,
)
from pascalc.model.operations import COMPARISONS
from pascalc.model.source import Location
from pascalc.model.symbols import Constant, Variable


def binary(scope: Scope, op: str, left: Expression, right: Expression) -> Expression:
    """Any binary operation; those on strings need the scope."""
    a, b = left.type, right.type
    if is_text(a) and is_text(b) and None in (text_of(left), text_of(right)):
        if op == "+":
            return operators.join(scope.string, left, right)
        if op in COMPARISONS and not (is_char(a) and is_char(b)):
            order = scope.call("_compare", left, right)
            return operators.binary(op, order, operators.integer_constant(0))
    return operators.binary(op, left, right)


def for_indexing(scope: Scope, value: Expression, at: Location) -> Expression:
    """A literal as an array from 1; anything else as it is."""
    text = text_of(value)
    if not text or value.type is not LITERAL:
        return value
    return _array(scope, text, Array(subrange(INTEGER, 1, len(text)), CHAR), at.line)


def for_storing(
    scope: Scope, value: Expression, type: Type, at: Location
) -> Expression:
    """A literal as an array of `type`, filled up with #0; anything else as it is."""
    text = text_of(value)
    if isinstance(value, typed.Join) and isinstance(type, String) and type.is_ansi:
        return typed.Join(value.parts, type, value.format)
    if text is None or not (is_char_array(type) or isinstance(type, String)):
        return value
    if len(text) > type.length - isinstance(type, String):
        if isinstance(type, String) and type.is_ansi:
            raise Mismatch(f"a string has at most {type.capacity} characters here")
        scope.log.warning(at, f"the string is too long for {type}, and is cut")
    if isinstance(type, String):
        return value
    return _array(scope, text[: type.length], type, at.line)


def _array(scope: Scope, text: bytes, type: Array, line: int) -> Variable:
    """A variable of the program's, which gets its characters as the program starts."""
    statics = scope.statics
    if (text, type) not in statics.strings:
        name = f"string.{len(statics.strings) + 1}"
        array = statics.strings[text, type] = Variable(name, type, 0, read_only=True)
        statics.owner.names[name] = name, array
        for index, code in enumerate(text, type.index.low):
            element = typed.Element(array, Constant(index, type.index), CHAR)
            statics.values.append(typed.Assign(line, element, Constant(code, CHAR)))
    return statics.strings[text, type]
