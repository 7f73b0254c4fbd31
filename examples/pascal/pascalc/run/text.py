"""Strings in the interpreters' memory: a cell for the length, then one for each character."""

from pascalc.model.datatypes import INTEGER, LONGEST_STRING, Array, String, Type
from pascalc.model.faults import Fault, RunError
from pascalc.model.operations import Value
from pascalc.run.formatting import spell

Memory = list[Value]


def spelled(memory: Memory, type: Type, value: Value, *format: int) -> bytes:
    """What `write` makes of a value, which is an address if its type is structured."""
    if isinstance(type, String):
        value = bytes(memory[value + 1 : value + 1 + min(memory[value], type.capacity)])
    elif isinstance(type, Array):
        value = bytes(memory[value : value + type.length])
        if type.index.low == 0:  # Free Pascal takes it for a string of C's
            value = value.partition(b"\0")[0]
    return spell(value, type, *map(INTEGER.wrap, format))


def assign(
    memory: Memory, type: String, given: Type, target: int, source: Value
) -> None:
    text = spelled(memory, given, source)[: type.capacity]
    memory[target : target + 1 + len(text)] = len(text), *text


def append(
    memory: Memory, type: String, given: Type, target: int, *operands: Value
) -> None:
    length = min(memory[target], type.capacity)
    text = spelled(memory, given, *operands)[: type.limit - length]
    if length + len(text) > LONGEST_STRING:
        raise RunError(Fault.LONG_STRING)
    memory[target + 1 + length : target + 1 + length + len(text)] = text
    memory[target] = length + len(text)
