"""A field is an element whose index is a constant: `r.age` is `[](r, .age)`."""

import difflib

from pascalc.front.operators import Mismatch, describe
from pascalc.front.typed import INVALID, Element, Expression
from pascalc.model.datatypes import INTEGER, UNKNOWN, Record, Type
from pascalc.model.symbols import Constant


def names(type: Type) -> list[str]:
    return list(type.numbers) if isinstance(type, Record) else []


def field(record: Expression, key: str) -> Element | None:
    type = record.type
    if not isinstance(type, Record) or key not in type.numbers:
        return None
    number = type.numbers[key]
    name, field_type = type.fields[number]
    return Element(record, Constant(number, INTEGER, f".{name}"), field_type)


def select(record: Expression, name: str) -> Expression:
    """`record.name`, which had better exist."""
    type = record.type
    if found := field(record, name.lower()):
        return found
    if type is UNKNOWN:
        return INVALID
    if not isinstance(type, Record):
        raise Mismatch(f"only a record has fields, not {describe(type)}")
    near = difflib.get_close_matches(name.lower(), names(type), 1, 0.75)
    hint = f"; did you mean '{near[0]}'?" if near else ""
    raise Mismatch(f"{type} has no field '{name}'{hint}")
