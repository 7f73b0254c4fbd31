"""printf's formats: as f-strings where Python's fields mean the same."""

import re
from collections.abc import Iterator

from pyacc._convert.c.code import pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import CHAR, INT, Int, Pointer, Real, Refusal, name_of
from pyacc._convert.c.model.values import OR, Value
from pyacc._convert.c.reading.literals import as_text, quote

_FIELD = re.compile(
    r"%(?P<flags>[-+ #0]*)(?P<width>\*|\d*)(?P<digits>\.\*|\.\d*|)"
    r"(?P<size>hh|h|ll|l|z|)(?P<letter>.?)",
    re.DOTALL,
)
_BITS = {"hh": 8, "h": 16, "": 32}


def text_value(text: str) -> Value:
    return Value(text, Pointer(CHAR), "text")


def literal(raw: str, encoding: str) -> Value:
    text = quote(raw) if raw.isascii() else f"raw({quote(as_text(raw, encoding))})"
    return Value(text, Pointer(CHAR), "text", literal=raw)


def shown(body: Body, value: Value) -> str:
    """For output, where it does not matter how many characters a letter is."""
    if value.literal is not None and value.text.startswith("raw("):
        return value.text[4:-1]
    return pointers.string(body, value).text


def formatted(body: Body, template: Value, given: list[Value], is_output: bool) -> str:
    if template.literal is None:
        if given:
            raise Refusal("a format that is not written out is not converted")
        return f"sprintf({pointers.string(body, template).text})"
    raw, pending = template.literal, list(given)
    fields = [(f, list(_take(body, f, pending))) for f in _FIELD.finditer(raw)]
    if any(value.acts for value in pending):
        raise Refusal("the format has no field for this call's value")
    encoding = body.program.lab.encoding
    if not (is_output or raw.isascii()):
        plain = literal(raw, encoding).text
    else:
        plain = quote(as_text(raw, encoding))
        parts = [_plain_field(body, found, taken) for found, taken in fields]
        if None not in parts:
            texts = [as_text(text, encoding) for text in _FIELD.split(raw)[::6]]
            return _f_string(texts, [part or "" for part in parts])
    arguments = [value.text for _, taken in fields for value in taken]
    return f"sprintf({', '.join([plain, *arguments])})"


def _take(body: Body, field: re.Match[str], pending: list[Value]) -> Iterator[Value]:
    letter = field["letter"]
    if field[0] == "%%":
        return
    if not letter or letter not in "diuoxXcsfFeEgG":
        raise Refusal(
            f"the format {field[0]!r} is not converted", "a percent sign is %%"
        )
    stars = field[0].count("*")
    if len(pending) <= stars:
        raise Refusal(f"the format has no value for {field[0]}")
    for _ in range(stars):
        yield values.to_int(pending.pop(0), INT)
    value = pending.pop(0)
    if letter == "s" and not field["size"] and value.form == "null":
        yield value
    elif (
        letter == "s" and not field["size"] and getattr(value.type, "target", 0) == CHAR
    ):
        text = pointers.string(body, value)
        if value.form != "text" and pointers.may_come_from(body.facts, value, "null"):
            text = Value(
                f"{value.text} and {text.text}", value.type, "text", values.AND
            )
        yield text
    elif letter in "fFeEgG" and isinstance(value.type, Real):
        yield value
    elif letter == "c" and isinstance(value.type, Int):
        yield values.to_int(value, CHAR)
    elif letter in "diuoxX" and isinstance(value.type, Int):
        kind = Int(_BITS.get(field["size"], 64), letter in "di")
        if kind.bits == 64 > value.type.bits and values.number(value).low < 0:
            raise Refusal(f"{field[0]} is given an int, not a long")
        yield values.number(values.widened(value, kind))
    else:
        raise Refusal(f"{field[0]} is given {name_of(value.type)}")


def _plain_field(body: Body, field: re.Match[str], taken: list[Value]) -> str | None:
    """The same field in an f-string. Python shows no sign on a NaN, so reals have none."""
    if not taken:
        return "%"
    flags, width, letter = field["flags"], field["width"], field["letter"]
    value = taken[-1]
    if len(taken) > 1 or field["digits"] or value.form in ("real", "null"):
        return None
    if flags not in ("", "-", "0") or pointers.may_come_from(body.facts, value, "null"):
        return None
    text = value.at(OR)
    if re.search(r"""[\\#'{}]|":|!""", text):  # Python 3.11 allows few of these here
        return None
    style = ""
    if width:
        side = "<" if flags == "-" else ">" if letter in "cs" else flags
        style = side + width
    style += letter * (letter in "oxX")
    return "{" + text.replace('"', "'") + f":{style}" * bool(style) + "}"


def _f_string(texts: list[str], parts: list[str]) -> str:
    if all(part == "%" for part in parts):
        return quote("%".join(texts))
    pieces: list[str] = []
    for text, part in zip(texts, [*parts, ""], strict=True):
        inner = quote("'" * (text.count('"') + 1) + text)[text.count('"') + 2 : -1]
        pieces += inner.replace("{", "{{").replace("}", "}}"), part
    return f'f"{"".join(pieces)}"'


def print_call(text: str, file: str = "sys.stdout", newline: bool = False) -> str:
    if not newline and re.fullmatch(r"""f?(["'])(?:(?!\1)[^\\]|\\.)*\\n\1""", text):
        text, newline = text[:-3] + text[-1], True
    formats = re.match(r'(sprintf\("(?:[^"\\]|\\.)*)\\n"', text)
    if formats and not newline:
        text, newline = f'{formats[1]}"{text[formats.end():]}', True
    if re.fullmatch(r'f"\{[^{}:]+\}"', text):
        text = text[3:-2]
    arguments = [text] * (text != '""') + ['end=""'] * (not newline)
    return f"print({', '.join(arguments + [f'file={file}'] * (file != 'sys.stdout'))})"
