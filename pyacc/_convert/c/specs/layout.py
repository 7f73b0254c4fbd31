"""Lays Python out, and puts it in the place of a spec's C."""

import ast
from collections.abc import Iterable
from functools import lru_cache

from lexyacc._code.code import Edit
from lexyacc._text.source import Span
from pyacc._convert.c.code.body import has_code
from pyacc._convert.c.reading.literals import DOLLAR

_WIDTH = 88


@lru_cache(maxsize=256)
def _formatted(code: str, width: int) -> str:
    import black

    try:
        ast.parse(code)
        code = black.format_str(code, mode=black.Mode(line_length=width))
    except (SyntaxError, RecursionError, MemoryError):
        pass  # too deep for Python: the check of the whole spec says so
    return code.replace(DOLLAR, "$").strip("\n")


def module_code(lines: list[str]) -> str:
    return _formatted("\n".join(lines), _WIDTH)


def first_section(lines: list[str]) -> str:
    return f"%{{\n{module_code(lines)}\n%}}\n" if lines else ""


def action(lines: list[str], margin: int) -> str:
    """In braces, on one line if it is one statement."""
    code = _formatted("\n".join(lines), _WIDTH - margin - 4)
    if "\n" not in code and "#" not in code:
        return f"{{ {code} }}" if has_code(lines) else "{ }"
    inner = "\n".join(line and " " * (margin + 4) + line for line in code.split("\n"))
    return f"{{\n{inner}\n{' ' * margin}}}"


def removal(span: Span) -> Edit:
    """Of its line too, if it has that to itself."""
    text, start, end = span.source.text, span.start, span.end
    line_start, line_end = text.rfind("\n", 0, start) + 1, text.find("\n", end) + 1
    if line_end and not (text[line_start:start] + text[end:line_end]).strip():
        return Edit(line_start, line_end, "")
    return Edit(start, end, "")


def edited(text: str, edits: Iterable[Edit]) -> str:
    pieces: list[str] = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        pieces += text[done:start], new
        done = max(done, end)
    return "".join([*pieces, text[done:]])
