"""Numbers, characters and strings as they are written."""

import re
from dataclasses import replace

from pyacc._convert.c.code import formats
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import (
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SIZE,
    Int,
    Refusal,
)
from pyacc._convert.c.model.values import ATOM, Value
from pyacc._convert.c.reading.literals import unquote
from pyacc._convert.c.reading.syntax import Node


def constant(body: Body, node: Node) -> Value:
    text, encoding = node.value, body.program.lab.encoding
    if text[0] == '"':
        value = formats.literal(unquote(text, encoding).partition("\0")[0], encoding)
        if "\0" in unquote(text, encoding)[:-1].rstrip("\0"):
            raise Refusal("a string with a NUL inside is not converted")
    elif text[0] == "'" and len(unquote(text, encoding)) == 1:
        value = values.char_constant(unquote(text, encoding))
    elif text[-1] in "'\"" or "long double" in node.type:
        raise Refusal("this kind of constant is not converted")
    elif node.type in ("float", "double"):
        value = _real_constant(text.lower(), node.type == "float")
    else:
        value = _integer_constant(text.lower())
    word = body.piece.word(node)
    if word.constant and word.text == text:
        name = body.program.define(body.unit, word.constant, value.text)
        value = replace(value, text=name, binding=ATOM)
    return value


def _real_constant(text: str, is_float: bool) -> Value:
    digits = text.removesuffix("f") if is_float else text
    number = float.fromhex(digits) if "x" in digits else float(digits)
    spelt = repr(number).replace("inf", "math.inf")
    value = Value(spelt, DOUBLE, "real", literal=repr(number))
    return values.to_real(value, FLOAT) if is_float else value


def _integer_constant(text: str) -> Value:
    digits = text.rstrip("ul")
    is_octal = digits[0] == "0" and digits.isdigit() and len(digits) > 1
    spelt = "0o" + digits[1:] if is_octal else digits
    if not re.fullmatch(r"0o[0-7]+|0x[0-9a-f]+|0b[01]+|[0-9]+", spelt):
        raise Refusal("this is not a number")
    number = int(spelt[:70], 0)
    for kind in INT, Int(32, False), LONG, SIZE:
        may_be_unsigned = "u" in text or not spelt.isdigit() or kind == SIZE
        fits_suffix = (kind.bits == 64 or "l" not in text) and not (
            kind.signed and "u" in text
        )
        if number <= kind.most and fits_suffix and (kind.signed or may_be_unsigned):
            return values.integer(number, kind, spelt)
    raise Refusal("this number is too large")
