"""A call of a library's function, and the strings that it writes to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from pyacc._convert.c.code import access, places, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.code.formats import text_value
from pyacc._convert.c.code.order import operands
from pyacc._convert.c.code.places import Place
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import (
    CHAR,
    DOUBLE,
    INT,
    Array,
    Int,
    Pointer,
    Refusal,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, SUM, Value
from pyacc._convert.c.reading.syntax import Node


@dataclass
class Call:
    body: Body
    node: Node
    name: str
    nodes: list[Node]  # the arguments that are still to be translated
    is_wanted: bool

    @cached_property
    def values(self) -> list[Value]:
        return operands(self.body, self.nodes, backwards=True)

    def text(self, index: int) -> Value:
        return pointers.string(self.body, self.values[index])

    def number(self, index: int, kind: Int = INT) -> Value:
        return values.to_int(self.values[index], kind)

    def real(self, index: int) -> Value:
        return pointers.convert(self.body, self.values[index], DOUBLE)

    def new_string(self) -> Pointer:
        return Pointer(CHAR, ("result", self.body.key(self.node)))

    def destination(self) -> Place:
        """Take the first argument, which is written to."""
        return places.place(self.body, self.nodes.pop(0), twice=True)

    def no_value(self) -> Value:
        if self.is_wanted:
            raise Refusal(f"the value of {self.name} is not converted")
        return NOTHING


# A function's translation, and the least and the most arguments that it takes.
Entry = tuple[Callable[[Call], Value], int, int]


MANY = 127


def is_whole_text(body: Body, target: Place) -> bool:
    """An array that is only ever given whole strings is a variable that holds a str."""
    kind = target.type
    if not isinstance(kind, Array) or kind.target != CHAR or target.fixed:
        return False
    body.facts.add(("shares", kind.cell), "assigned")
    return pointers.form_of(body.facts, kind) == "text"


def buffer(body: Body, target: Place) -> Value:
    value = access.load(body, target)
    pointers.will_write(body.facts, value)
    pointers.string(body, value)
    body.effects.writes.add(("items", "char"))
    return value


def put_input(body: Body, target: Place, text: Value) -> None:
    """A text that may have a NUL in it."""
    is_cut = is_whole_text(body, target)
    done = set_string(body, target, pointers.until_nul(text) if is_cut else text)
    body.emit(*[done.text] * done.acts)


def set_string(body: Body, target: Place, text: Value, append: bool = False) -> Value:
    if not is_whole_text(body, target):
        value = buffer(body, target)
        call = f"{'strcat' if append else 'strcpy'}({value.text}, {text.text})"
        return replace(value, text=call, binding=ATOM, acts=True)
    if append:
        old = access.load(body, target)
        text = text_value(f"{old.text} + {text.at(SUM + 1)}")
    size = getattr(target.type, "length", None) or 0
    known = (
        getattr(text.type, "length", None)
        if text.literal is None
        else len(text.literal) + 1
    )
    if size and (append or known is None or known > size):
        text = text_value(
            f"fit({text.text}, {getattr(target.type, 'spelt', '') or size})"
        )
    access.assign(body, target, text)
    return Value(target.text, target.type, "text")
