"""string.h, and sprintf."""

import re
from dataclasses import replace

from pyacc._convert.c.code import formats, pointers
from pyacc._convert.c.code.formats import text_value
from pyacc._convert.c.code.library.call import (
    MANY,
    Call,
    Entry,
    buffer,
    put_input,
    set_string,
)
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import (
    CHAR,
    INT,
    SIZE,
    Int,
    Pointer,
    Refusal,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, SUM, Value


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
    if first and call.number(0, SIZE).constant == 0:
        return result
    # glibc writes as it goes, which does no harm only to a string that stays in place.
    is_appending = not first and (template.literal or "").startswith("%s")
    if any(value.text == target.text for value in given[is_appending:]):
        raise Refusal(f"{call.name} reads the string that it is writing")
    if first:
        text = f"{text}[: {call.number(0, SIZE).at(SUM)} - 1]"
    may_be_nul = any(isinstance(v.type, Int) and v.low <= 0 for v in given)
    with body.apart() as lines:
        if may_be_nul and re.search(r"%[-0-9]*c", template.literal or ""):
            put_input(body, target, text_value(text))
        elif (done := set_string(body, target, text_value(text))).acts:
            body.emit(done.text)
        known = body.known
    if first and call.number(0, SIZE).low < 1:
        body.emit_block(f"if {call.number(0, SIZE).text}:", lines)
    else:
        body.emit(*lines)
        body.known = known
    return result


def _compare(call: Call) -> Value:
    sides = [call.text(0), call.text(1)]
    ending = f"[:{call.number(2, SIZE).text}]" if len(call.nodes) > 2 else ""
    ending += ".lower()" * ("case" in call.name)
    if ending:
        sides = [text_value(side.at(ATOM) + ending) for side in sides]
    text = f"strcmp({sides[0].text}, {sides[1].text})"
    if all(v.literal is not None or v.constant is not None for v in call.values):
        text = f"max(-1, min({text}, 1))"  # gcc works it out, and gives only the sign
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


def _span(call: Call) -> Value:
    ending = ", inside=False" * (call.name == "strcspn")
    return values.length(
        f"strspn({call.text(0).text}, {call.text(1).text}{ending})", SIZE
    )


def _strtok(call: Call) -> Value:
    body, kind = call.body, Pointer(CHAR, "strtok")
    pointers.need(body.facts, kind, "pointer")
    body.facts.add(("into", kind.cell), "written")
    body.facts.add(("from", kind.cell), "null")
    body.effects.writes |= {("items", "char"), "strtok"}
    text = f"strtok({pointers.convert(body, call.values[0], kind).text}, {call.text(1).text})"
    return Value(text, kind, "pointer", acts=True)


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
    **dict.fromkeys(("strspn", "strcspn"), (_span, 2, 2)),
    "strtok": (_strtok, 2, 2),
}
