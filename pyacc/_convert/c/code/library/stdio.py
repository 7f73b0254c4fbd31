"""The standard library's input and output."""

import re
from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, classic, formats, places, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.code.classic import A_FILE
from pyacc._convert.c.code.formats import print_call, text_value
from pyacc._convert.c.code.library.call import MANY, Call, Entry, put_input
from pyacc._convert.c.code.places import Place
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import (
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    Array,
    Int,
    Refusal,
    Type,
    name_of,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, Value, any_of
from pyacc._convert.c.reading.literals import quote
from pyacc._convert.c.reading.syntax import Node

_SCANNED = re.compile(r"%(\*?)\d*(hh|h|ll|l|)(\[\^?.[^]]*\]|.?)", re.DOTALL)


def _acting(value: Value) -> Value:
    return replace(value, acts=True)


def _output(call: Call, index: int) -> str:
    """print takes None, as yyout is at first, for stdout."""
    classic.file(call.body, call.values[index])
    return call.values[index].text


def _printf(call: Call) -> Value:
    first = int(call.name == "fprintf")
    template, *given = call.values[first:]
    text = formats.formatted(call.body, template, given, not call.is_wanted)
    if call.is_wanted:
        text = call.body.temporary("text", text)
    call.body.emit(print_call(text, _output(call, 0) if first else "sys.stdout"))
    return values.length(f"len({text})", INT)


def _put(call: Call) -> Value:
    is_string = call.name.endswith("s")
    text = (
        formats.shown(call.body, call.values[0])
        if is_string
        else call.number(0, CHAR).text
    )
    file = _output(call, 1) if len(call.nodes) > 1 else "sys.stdout"
    call.body.emit(print_call(text, file, newline=call.name == "puts"))
    return call.no_value()


def _fopen(call: Call) -> Value:
    name, mode = call.values
    letters = re.fullmatch(r"([rwa])[bt]?(\+?)[btw]?", mode.literal or "")
    if not letters:
        raise Refusal("this mode of fopen is not converted")
    text = f"fopen({call.text(0).text}, {quote(letters[1] + letters[2])})"
    if name.form != "text" and pointers.may_come_from(call.body.facts, name, "null"):
        text = text.replace("(", f"({name.text} and ", 1)
    if classic.reads_by_hand(call.body):
        text = f"stream({text})"
    return Value(text, A_FILE, "object", acts=True)


def _method(call: Call) -> Value:
    file = classic.file(call.body, call.values[0])
    if call.name != "fflush" or file.text not in ("stdin()", "sys.stdin"):
        call.body.emit(f"{file.at(ATOM)}.{call.name[1:]}()")
    return values.integer(0)


def _input(call: Call, index: int | None) -> Value:
    call.body.facts.add("files", "read by hand")
    if index is None:
        return classic.stdin(call.body)
    return classic.file(call.body, call.values[index])


def _getc(call: Call) -> Value:
    file = _input(call, 0 if call.nodes else None)
    return Value(f"getc({file.text})", INT, "int", ATOM, -1, 255, acts=True)


def _ungetc(call: Call) -> Value:
    return _acting(
        any_of(INT, f"ungetc({call.number(0).text}, {_input(call, 1).text})")
    )


def _rewind(call: Call) -> Value:
    call.body.emit(f"rewind({_input(call, 0).text})")
    return NOTHING


def _fgets(call: Call) -> Value:
    body, target = call.body, call.destination()
    is_gets = call.name == "gets"
    size = "2**31" if is_gets else call.number(0).text
    line = body.temporary(
        "line", f"fgets({size}, {_input(call, None if is_gets else 1).text})"
    )
    with body.apart() as lines:
        kept = line + r'.removesuffix("\n")' * is_gets
        put_input(body, target, text_value(kept))
    body.emit_block(f"if {line}:", lines)
    # Its value is fit only to be tested.
    return Value(f"{line} or None", A_FILE, "object", values.OR)


def _scanf(call: Call) -> Value:
    body, count = call.body, 1 + (call.name != "scanf")
    targets, call.nodes = call.nodes[count:], call.nodes[:count]
    template = call.values[-1].literal
    if template is None:
        raise Refusal("a format that is not written out is not converted")
    is_text = call.name == "sscanf"
    source = call.text(0) if is_text else _input(call, 0 if count == 2 else None)
    fields = [f for f in _SCANNED.finditer(template) if f[3] != "%"]
    if any(not f[3] or f[3][0] not in "diuoxefgsc[" for f in fields):
        raise Refusal("this format of scanf is not converted")
    fields = [field for field in fields if not field[1]]
    if len(fields) != len(targets):
        raise Refusal("the format does not fit the number of arguments")
    aims = [_aim(body, node) for node in targets]
    done, found = body.local_name("count"), body.local_name("found")
    body.emit(f"{done}, {found} = scanf({source.text}, {call.values[-1].text})")
    for index, (field, aim) in enumerate(zip(fields, aims, strict=True)):
        with body.apart() as lines:
            _store_field(body, field, *aim, f"{found}[{index}]")
        body.emit_block(f"if {done} > {index}:", lines)
        if not call.is_wanted:
            access.check_now(body, aim[0])
    return Value(done, INT, "int", ATOM, -1, len(fields))


def _aim(body: Body, node: Node) -> tuple[Place, bool]:
    """Also whether the argument is that place's address, and not its value."""
    is_address = isinstance(node, c_ast.UnaryOp) and node.op == "&"
    return places.place(body, node.expr if is_address else node, twice=True), is_address


def _store_field(
    body: Body, field: re.Match[str], target: Place, is_address: bool, text: str
) -> None:
    size, letter = field[2], field[3][0]
    if letter in "s[" and (not is_address or isinstance(target.type, Array)):
        put_input(body, target, text_value(text))
        return
    if not is_address:
        target = places.item(body, access.load(body, target), values.integer(0))
    wanted: Type = Int({"hh": 8, "h": 16, "": 32}.get(size, 64))
    value = any_of(LONG, text)
    if letter in "efg":
        wanted, value = DOUBLE if size else FLOAT, any_of(DOUBLE, text)
    elif letter in "sc[":
        wanted, value = CHAR, any_of(CHAR, text)
    given = Int(target.type.bits) if isinstance(target.type, Int) else target.type
    if given != wanted or (wanted == CHAR and field[0] != "%c"):
        raise Refusal(f"{field[0]} is given the address of {name_of(target.type)}")
    access.store(body, target, value)


def _statement(template: str, call: Call, *arguments: str) -> Value:
    call.body.emit(template.format(*arguments))
    return NOTHING


FUNCTIONS: dict[str, Entry] = {
    "printf": (_printf, 1, MANY),
    "fprintf": (_printf, 2, MANY),
    **dict.fromkeys(("puts", "putchar"), (_put, 1, 1)),
    **dict.fromkeys(("fputs", "fputc", "putc"), (_put, 2, 2)),
    "perror": (lambda call: _statement("perror({})", call, call.text(0).text), 1, 1),
    "fopen": (_fopen, 2, 2),
    **dict.fromkeys(("fclose", "fflush"), (_method, 1, 1)),
    "getchar": (_getc, 0, 0),
    **dict.fromkeys(("getc", "fgetc"), (_getc, 1, 1)),
    "ungetc": (_ungetc, 2, 2),
    "feof": (lambda call: values.boolean(f"{_input(call, 0).at(ATOM)}.at_end"), 1, 1),
    "rewind": (_rewind, 1, 1),
    "fgets": (_fgets, 3, 3),
    "gets": (_fgets, 1, 1),
    "scanf": (_scanf, 1, MANY),
    **dict.fromkeys(("fscanf", "sscanf"), (_scanf, 2, MANY)),
    "exit": (lambda call: _statement("sys.exit({})", call, call.number(0).text), 1, 1),
    "abort": (lambda call: _statement("os.abort()", call), 0, 0),
    "assert": (
        lambda call: _statement("assert {}", call, values.truth(call.values[0]).text),
        1,
        1,
    ),
    "system": (
        lambda call: _acting(any_of(INT, f"os.system({call.text(0).text})")),
        1,
        1,
    ),
}
