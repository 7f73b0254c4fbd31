"""Compiles a generated module so that a spec's code keeps its own file and lines.

Tracebacks, debuggers and coverage.py then show the .l or .y file, not the module.
"""

import __future__

import ast
import linecache
import os
from collections.abc import Iterator, Mapping, Sequence
from types import CodeType

from lexyacc._code.code import Code
from lexyacc._module.frame import Frame
from lexyacc._module.origins import Origin, statements
from lexyacc._text.source import Source

# Every module opens with this import, and here it is compiled in pieces.
_FLAGS = __future__.annotations.compiler_flag


class MappedText(str):
    """An unformatted module, which knows where the spec's code is in it."""

    pieces: Sequence[str]  # the run time's and the spec's in turn
    frame: Frame

    @classmethod
    def joining(cls, pieces: Sequence[str], frame: Frame) -> "MappedText":
        text = cls("".join(pieces))
        text.pieces, text.frame = pieces, frame
        return text

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def shown_name(source: Source) -> str:
    """The file name of a spec's compiled code."""
    if source.name.startswith("<"):  # other specs have this name too
        return f"{source.name[:-1]} {hash(source.text) & 0xFFFFFF:06x}>"
    name = source.name.replace("\0", "")
    return os.path.abspath(name) if os.path.isfile(name) else name


def remember_lines(filename: str, text: str) -> None:
    lines = [f"{line}\n" for line in text.split("\n")]
    linecache.cache[filename] = (len(text), None, lines, filename)


def compile_module(text: str, filename: str) -> list[CodeType]:
    """Code to run in order. What no spec wrote has `filename`."""
    remember_lines(filename, text)
    if not isinstance(text, MappedText):
        return [_compile(text, filename)]
    frame = text.frame
    spans = [*(o.span for o in frame.origins.values()), *(c.span for c in frame.code)]
    names = {source: shown_name(source) for source in {span.source for span in spans}}
    for source, name in names.items():
        remember_lines(name, source.text)
    compiled: list[CodeType] = []
    waiting, done = list(frame.code), 0
    for index, piece in enumerate(text.pieces):
        padded = "\n" * done + piece
        done += piece.count("\n")
        if index % 2:
            lines = _lines_of_code(padded, waiting)
            compiled += _compile_section(padded, lines, frame.origins, names, filename)
        else:
            compiled.append(_compile(padded, filename))
    return compiled


def _compile(code: str | list[ast.stmt], filename: str) -> CodeType:
    tree = code if isinstance(code, str) else ast.Module(code, [])
    compiled: CodeType = compile(tree, filename, "exec", _FLAGS, dont_inherit=True)
    return compiled


def _lines_of_code(section: str, waiting: list[Code]) -> dict[int, tuple[Source, int]]:
    """Takes from `waiting` the top-level code that stands in this section, verbatim."""
    lines, end = {}, 0
    while waiting:
        code = waiting[0]
        start = section.find(f" the spec\n{code.text.rstrip()}".rstrip(), end)
        if start < 0:
            break
        del waiting[0]
        end = start + len(code.text.rstrip()) + 1
        first = section.count("\n", 0, start) + 2
        for count, line in enumerate(code.text.split("\n")):
            at = code.offset(count + 1, len(line) - len(line.lstrip()))
            lines[first + count] = code.span.source, code.span_of(at, at + 1).line
    return lines


def _compile_section(
    section: str,
    lines: Mapping[int, tuple[Source, int]],
    origins: Mapping[str, Origin],
    names: Mapping[Source, str],
    filename: str,
) -> Iterator[CodeType]:
    numbers = {here: line for here, (_, line) in lines.items()}
    for statement in ast.parse(section, filename).body:
        if statement.lineno in lines:
            source = lines[statement.lineno][0]
            _move(statement, numbers)
            yield _compile([statement], names[source])
        elif isinstance(statement, ast.FunctionDef) and statement.name in origins:
            origin = origins[statement.name]
            _move(statement, _lines_of_action(statement, origin))
            # Defining an action is not running it.
            definition = _compile([statement], names[origin.span.source])
            yield definition.replace(co_filename=filename)
        else:
            yield _compile([statement], filename)


def _lines_of_action(function: ast.FunctionDef, origin: Origin) -> dict[int, int]:
    starts: dict[int, int] = {}
    for statement, line in zip(statements(function), origin.lines, strict=False):
        starts[statement.lineno] = line
    heads = {statement.lineno for statement in statements(function)}
    lines, line, base, is_inside = {}, origin.span.line, origin.span.line, False
    for here in range(function.lineno, (function.end_lineno or 0) + 1):
        if here in heads:
            line = base = starts.get(here, base)
            is_inside = True
        elif is_inside:
            line += 1
        lines[here] = line
    return lines


def _move(statement: ast.stmt, lines: Mapping[int, int]) -> None:
    """Columns have shifted with each $1, so they are dropped."""
    for node in ast.walk(statement):
        place = vars(node)
        if "lineno" in place:
            place["lineno"] = first = lines[place["lineno"]]
            place["end_lineno"] = max(first, lines[place["end_lineno"]])
            place["col_offset"] = place["end_col_offset"] = -1
