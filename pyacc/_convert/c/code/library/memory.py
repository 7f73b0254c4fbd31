"""Allocation, memset and memcpy."""

from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, places, pointers
from pyacc._convert.c.code.library.call import Call, Entry, buffer, is_whole_text
from pyacc._convert.c.model import values
from pyacc._convert.c.model.arithmetic import calculate
from pyacc._convert.c.model.types import (
    CHAR,
    SIZE,
    VOID,
    Array,
    Pointer,
    Struct,
    size_of,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, Value


def _allocate(call: Call) -> Value:
    size = values.unwrapped(call.values[-1])
    if call.name == "calloc":
        size = calculate(call.values[0], "*", size)
    old = call.values[:1] if call.name == "realloc" else []
    return Value("", Pointer(VOID), "fresh", operator=call.name, operands=(size, *old))


def _free(call: Call) -> Value:
    """Python frees what is no longer used."""
    body, (node,) = call.body, call.nodes
    body.facts.add("memory", "is used again")
    if not isinstance(node, c_ast.ID):
        body.discard(node)
    elif (found := places.place(body, node)).symbol or found.key in body.local_keys:
        body.known["freed", found.key] = found.type
    return NOTHING


def _memset(call: Call) -> Value:
    body = call.body
    first = call.nodes.pop(0)
    is_address = isinstance(first, c_ast.UnaryOp) and first.op == "&"
    target = places.place(body, first.expr if is_address else first, twice=True)
    size, kind = call.number(1, SIZE), target.type
    if isinstance(kind, Pointer) and isinstance(kind.target, Struct) and not is_address:
        target = places.item(body, access.load(body, target), values.integer(0))
        kind = target.type
    is_all = isinstance(kind, Array | Struct) and size.constant == size_of(kind)
    if is_all and call.values[0].constant == 0:
        blank = Value(pointers.zero(body, kind), kind, "object")
        if isinstance(kind, Struct):
            access.store(body, target, blank)
        elif is_whole_text(body, target):
            access.assign(body, target, blank)
        else:
            whole = access.load(body, target)
            body.effects.writes.add(places.item(body, whole, size).key)
            body.emit(f"{whole.text}[:] = {blank.text}")
    else:
        chars = f"{call.number(0, CHAR).at(ATOM)} * {size.at(ATOM)}"
        body.emit(f"put_chars({buffer(body, target).text}, {chars})")
    return call.no_value()


def _memcpy(call: Call) -> Value:
    value = buffer(call.body, call.destination())
    source, count = call.values[0], call.number(1, SIZE)
    pointers.need(call.body.facts, source.type, "list")
    whole = (
        pointers.in_form(call.body.facts, source, "list")
        if source.form == "text"
        else source
    )
    call.text(0)
    chars = f"chars_of({whole.text}, {count.text})"
    return replace(
        value, text=f"put_chars({value.text}, {chars})", binding=ATOM, acts=True
    )


FUNCTIONS: dict[str, Entry] = {
    "malloc": (_allocate, 1, 1),
    **dict.fromkeys(("calloc", "realloc"), (_allocate, 2, 2)),
    "free": (_free, 1, 1),
    "memset": (_memset, 3, 3),
    **dict.fromkeys(("memcpy", "memmove"), (_memcpy, 3, 3)),
}
