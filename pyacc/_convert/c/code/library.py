"""The standard library, but for its files: strings, characters, numbers and memory."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

from pycparser import c_ast

from pyacc._convert.c.code import formats, places, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.code.formats import text_value
from pyacc._convert.c.code.order import operands
from pyacc._convert.c.code.places import Place
from pyacc._convert.c.model import values
from pyacc._convert.c.model.arithmetic import calculate
from pyacc._convert.c.model.types import (
    CHAR,
    DOUBLE,
    INT,
    LONG,
    SIZE,
    VOID,
    Array,
    Int,
    Pointer,
    Refusal,
    Struct,
    size_of,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, SUM, Value, any_of
from pyacc._convert.c.reading.literals import quote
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
    value = places.load(body, target)
    pointers.will_write(body.facts, value)
    pointers.string(body, value)
    body.effects.writes.add(("items", "char"))
    return value


def set_string(body: Body, target: Place, text: Value, append: bool = False) -> Value:
    if not is_whole_text(body, target):
        value = buffer(body, target)
        call = f"{'strcat' if append else 'strcpy'}({value.text}, {text.text})"
        return replace(value, text=call, binding=ATOM, acts=True)
    if append:
        old = places.load(body, target)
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
    places.assign(body, target, text)
    return Value(target.text, target.type, "text")


def _copy(call: Call) -> Value:
    target = call.destination()
    return set_string(call.body, target, call.text(0), append=call.name == "strcat")


def _strncat(call: Call) -> Value:
    target = call.destination()
    part = text_value(f"{call.text(0).at(ATOM)}[:{call.number(1, SIZE).text}]")
    return set_string(call.body, target, part, append=True)


def _strncpy(call: Call) -> Value:
    value = buffer(call.body, call.destination())
    text = f"strncpy({value.text}, {call.text(0).text}, {call.number(1, SIZE).text})"
    return replace(value, text=text, binding=ATOM, acts=True)


def _sprintf(call: Call) -> Value:
    body, target, first = call.body, call.destination(), int(call.name == "snprintf")
    template, *given = call.values[first:]
    text = formats.formatted(body, template, given, is_output=False)
    result = NOTHING
    if call.is_wanted:
        text = body.temporary("text", text)
        result = values.length(f"len({text})", INT)
    may_be_nul = any(isinstance(v.type, Int) and v.low <= 0 for v in given)
    has_char = re.search(r"%[-0-9]*c", template.literal or "")
    if may_be_nul and has_char and is_whole_text(body, target):
        text += r'.partition("\0")[0]'
    if first:
        size = call.number(0, SIZE)
        if size.low < 1:
            text = f"{text}[: max(0, {size.at(SUM)} - 1)]"
        else:
            text = f"{text}[: {size.at(SUM)} - 1]"
    done = set_string(body, target, text_value(text))
    body.emit(*[done.text] * done.acts)
    return result


def _compare(call: Call) -> Value:
    sides = [call.text(0), call.text(1)]
    ending = f"[:{call.number(2, SIZE).text}]" if len(call.nodes) > 2 else ""
    ending += ".lower()" * ("case" in call.name)
    if ending:
        sides = [text_value(side.at(ATOM) + ending) for side in sides]
    text = f"strcmp({sides[0].text}, {sides[1].text})"
    return Value(
        text, INT, "int", ATOM, -255, 255, operator="strcmp", operands=(*sides,)
    )


def _duplicate(call: Call) -> Value:
    text = call.text(0)
    if call.name == "strndup":
        text = text_value(f"{text.at(ATOM)}[:{call.number(1, SIZE).text}]")
    return Value(text.text, call.new_string(), "text", text.binding)


def _find(call: Call) -> Value:
    body, kind = call.body, call.new_string()
    part = call.text(1) if call.name == "strstr" else call.number(1, CHAR)
    within = pointers.convert(body, call.values[0], kind)
    body.facts.add(("from", kind.cell), "null")
    pointers.string(body, within)
    text = (
        f"find_in({within.text}, {part.text}{', last=True' * (call.name == 'strrchr')})"
    )
    return Value(text, kind, "text" if within.form == "text" else "pointer")


def _strtok(call: Call) -> Value:
    body, kind = call.body, Pointer(CHAR, "strtok")
    pointers.need(body.facts, kind, "pointer")
    body.facts.add(("into", kind.cell), "written")
    body.facts.add(("from", kind.cell), "null")
    body.effects.writes |= {("items", "char"), "strtok"}
    text = f"strtok({pointers.convert(body, call.values[0], kind).text}, {call.text(1).text})"
    return Value(text, kind, "pointer", acts=True)


def _to_number(call: Call) -> Value:
    text = call.text(0).text
    if len(call.nodes) > 1 and not pointers.is_null(call.values[1]):
        raise Refusal(f"{call.name} is converted only with NULL as its second argument")
    if call.name in ("atof", "strtod"):
        return any_of(DOUBLE, f"atof({text})")
    if call.name == "atoi":
        return any_of(INT, f"atoi({text})")
    base = call.number(2).text if len(call.nodes) > 2 else "10"
    return any_of(LONG, f"strtol({text}, {base})")


# Each class, and the bit that glibc gives for it.
_CLASSES = {
    "isupper": ("A-Z", 256),
    "islower": ("a-z", 512),
    "isalpha": ("A-Za-z", 1024),
    "isdigit": ("0-9", 2048),
    "isxdigit": ("0-9A-Fa-f", 4096),
    "isspace": (" \t-\r", 8192),
    "isprint": (" -~", 16384),
    "isgraph": ("!-~", 32768),
    "isblank": (" \t", 1),
    "iscntrl": ("\0-\x1f\x7f", 2),
    "ispunct": ("!-/:-@\\[-`{-~", 4),
    "isalnum": ("0-9A-Za-z", 8),
}


def _character(call: Call) -> Value:
    return call.values[0] if call.values[0].form == "char" else call.number(0)


def _classify(call: Call) -> Value:
    members, bit = _CLASSES[call.name]
    if call.name == "isdigit" and "ctype.h" not in call.body.unit.headers:
        bit = 1  # gcc's own
    text = f"is_in({_character(call).text}, {quote(members)})"
    return replace(values.boolean(text), high=bit)


def _change_case(call: Call) -> Value:
    given = _character(call)
    text = f"{call.name}({given.text})"
    if given.form == "char":
        text = f"{given.at(ATOM)}.{call.name[2:]}()"
    return Value(text, INT, given.form, ATOM, min(given.low, 65), max(given.high, 122))


def _absolute(call: Call) -> Value:
    kind = INT if call.name == "abs" else LONG
    given = call.number(0, kind)
    return Value(
        f"abs({given.text})", kind, "int", ATOM, 0, max(-given.low, given.high)
    )


def _math(template: str, call: Call) -> Value:
    given = ", ".join(call.real(n).text for n in range(len(call.nodes)))
    return any_of(DOUBLE, template.format(name=call.name, given=given))


def _allocate(call: Call) -> Value:
    size = values.unwrapped(call.values[-1])
    if call.name == "calloc":
        size = calculate(call.values[0], "*", size)
    old = call.values[:1] if call.name == "realloc" else []
    return Value("", Pointer(VOID), "fresh", operands=(size, *old))


def _free(call: Call) -> Value:
    """Python frees what is no longer used."""
    for node in call.nodes:
        if not isinstance(node, c_ast.ID):
            call.body.discard(node)
    return NOTHING


def _memset(call: Call) -> Value:
    body = call.body
    first = call.nodes.pop(0)
    is_address = isinstance(first, c_ast.UnaryOp) and first.op == "&"
    target = places.place(body, first.expr if is_address else first, twice=True)
    size, kind = call.number(1, SIZE), target.type
    if isinstance(kind, Pointer) and isinstance(kind.target, Struct) and not is_address:
        target = places.item(body, places.load(body, target), values.integer(0))
        kind = target.type
    is_all = isinstance(kind, Array | Struct) and size.constant == size_of(kind)
    if is_all and call.values[0].constant == 0:
        blank = Value(pointers.zero(body, kind), kind, "object")
        if isinstance(kind, Struct):
            places.store(body, target, blank)
        elif is_whole_text(body, target):
            places.assign(body, target, blank)
        else:
            whole = places.load(body, target)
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
    chars = f'"".join({whole.at(ATOM)}[_] for _ in range({count.text}))'
    return replace(
        value, text=f"put_chars({value.text}, {chars})", binding=ATOM, acts=True
    )


_REAL = "real_math(math.{name}, {given})"
FUNCTIONS: dict[str, Entry] = {
    "strlen": (lambda call: values.length(f"len({call.text(0).text})", SIZE), 1, 1),
    **dict.fromkeys(("strcpy", "strcat"), (_copy, 2, 2)),
    "strncpy": (_strncpy, 3, 3),
    "strncat": (_strncat, 3, 3),
    "sprintf": (_sprintf, 2, MANY),
    "snprintf": (_sprintf, 3, MANY),
    **dict.fromkeys(("strcmp", "strcasecmp"), (_compare, 2, 2)),
    **dict.fromkeys(("strncmp", "strncasecmp"), (_compare, 3, 3)),
    "strdup": (_duplicate, 1, 1),
    "strndup": (_duplicate, 2, 2),
    **dict.fromkeys(("strchr", "strrchr", "strstr"), (_find, 2, 2)),
    "strtok": (_strtok, 2, 2),
    **dict.fromkeys(("atoi", "atol", "atoll", "atof"), (_to_number, 1, 1)),
    "strtod": (_to_number, 2, 2),
    **dict.fromkeys(("strtol", "strtoll"), (_to_number, 3, 3)),
    **dict.fromkeys(_CLASSES, (_classify, 1, 1)),
    **dict.fromkeys(("toupper", "tolower"), (_change_case, 1, 1)),
    **dict.fromkeys(("abs", "labs", "llabs"), (_absolute, 1, 1)),
    **dict.fromkeys(
        [
            "sqrt",
            "exp",
            "log",
            "log2",
            "log10",
            "sin",
            "cos",
            "tan",
            "asin",
            "acos",
            "atan",
            "sinh",
            "cosh",
            "tanh",
        ],
        (partial(_math, _REAL), 1, 1),
    ),
    **dict.fromkeys(("pow", "fmod", "atan2"), (partial(_math, _REAL), 2, 2)),
    **dict.fromkeys(
        ("floor", "ceil", "trunc"),
        (partial(_math, "whole(math.{name}, {given})"), 1, 1),
    ),
    "round": (partial(_math, "whole(nearest, {given})"), 1, 1),
    "fabs": (partial(_math, "abs({given})"), 1, 1),
    "malloc": (_allocate, 1, 1),
    **dict.fromkeys(("calloc", "realloc"), (_allocate, 2, 2)),
    "free": (_free, 1, 1),
    "memset": (_memset, 3, 3),
    **dict.fromkeys(("memcpy", "memmove"), (_memcpy, 3, 3)),
}
