"""Values as Python source, laid out so that Black would leave them as they are."""

import re
import unicodedata

_LINE_LENGTH = 88
_INDENT = "    "


def literal(value: object) -> str:
    """A string, number, None, or a tuple, list, set or dict of them, on one line."""
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, set | frozenset) and not value:
        return "set()"
    if not isinstance(value, tuple | list | set | frozenset | dict):
        return repr(value)
    opening, closing = _brackets(value)
    entries = [key + literal(item) for key, item in _entries(value)]
    comma = "," if isinstance(value, tuple) and len(value) == 1 else ""
    return f"{opening}{', '.join(entries)}{comma}{closing}"


def assign(value: object, target: str) -> str:
    """A top-level assignment, over as many lines as it needs."""
    if not isinstance(value, str):
        return _wrapped(value, f"{target} = ", "", "")
    line = f"{target} = {_string(value)}"
    if len(value) < _LINE_LENGTH and _width(line) <= _LINE_LENGTH:
        return line
    pieces = "".join(f"{_INDENT}{piece}\n" for piece in _string_pieces(value))
    return f"{target} = (\n{pieces})"


def comment(text: object) -> str:
    """Text that cannot end a comment, nor be taken for a declaration of encoding."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))
    return re.sub(r"coding(?=[:=])", "coding ", shown).rstrip()


def _string(text: str) -> str:
    quote = "'" if text.count('"') > text.count("'") else '"'
    # The prefix makes repr choose single quotes, and escape those within.
    body = repr("'\"" + text)[4:-1]
    if quote == '"' and ("'" in text or '"' in text):
        body = re.sub(
            r"\\.|\"", lambda m: {"\\'": "'", '"': '\\"'}.get(m[0], m[0]), body
        )
    return quote + body + quote


def _width(line: str) -> int:
    if line.isascii():
        return len(line)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in line
    )


def _string_pieces(text: str) -> list[str]:
    room = _LINE_LENGTH - len(_INDENT)
    pieces = []
    start = 0
    while start < len(text):
        size = room - 2
        while (
            excess := _width(piece := _string(text[start : start + size])) - room
        ) > 0:
            size -= max(1, excess // 10)
        pieces.append(piece)
        start += size
    return pieces


def _brackets(value: object) -> tuple[str, str]:
    if isinstance(value, tuple):
        return "(", ")"
    return ("[", "]") if isinstance(value, list) else ("{", "}")


def _entries(value: object) -> list[tuple[str, object]]:
    if isinstance(value, dict):
        return [(f"{literal(key)}: ", item) for key, item in value.items()]
    if isinstance(value, set | frozenset):
        return [("", item) for item in sorted(value)]
    return [("", item) for item in value] if isinstance(value, tuple | list) else []


def _wrapped(value: object, before: str, after: str, indent: str) -> str:
    line = indent + before + literal(value) + after
    if _width(line) <= _LINE_LENGTH or not (entries := _entries(value)):
        return line
    opening, closing = _brackets(value)
    lines = [_wrapped(item, key, ",", indent + _INDENT) for key, item in entries]
    return "\n".join([indent + before + opening, *lines, indent + closing + after])
