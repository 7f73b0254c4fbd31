"""Strings are only constants. One that is indexed or stored becomes an array of char."""

from pascalc.front import typed
from pascalc.front.operators import text_of
from pascalc.front.scope import Scope
from pascalc.front.typed import Expression
from pascalc.model.datatypes import (
    CHAR,
    INTEGER,
    STRING,
    Array,
    Type,
    is_text,
    subrange,
)
from pascalc.model.source import Location
from pascalc.model.symbols import Constant, Variable


def for_indexing(scope: Scope, value: Expression, at: Location) -> Expression:
    """A string as an array from 1; anything else as it is."""
    text = text_of(value)
    if not text or value.type is not STRING:
        return value
    return _array(scope, text, Array(subrange(INTEGER, 1, len(text)), CHAR), at.line)


def for_storing(
    scope: Scope, value: Expression, type: Type, at: Location
) -> Expression:
    """A string as an array of `type`, filled up with #0; anything else as it is."""
    text = text_of(value)
    if text is None or not is_text(type):
        return value
    if len(text) > type.length:
        scope.log.warning(at, f"the string is too long for {type}, and is cut")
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
