"""Finding a program's rules: its names, and the source behind its functions."""

import re
import sys
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, MethodType
from typing import Any

Namespace = dict[str, Any]


def get_caller_module_dict(levels: int) -> Namespace:
    """The names that a caller sees. Wrappers of lex() and yacc() replace this."""
    caller = sys._getframe(levels)
    return {**caller.f_globals, **caller.f_locals}


def namespace_of(holder: object) -> Namespace:
    """The names of a module, class or instance."""
    found = {name: getattr(holder, name, None) for name in dir(holder)}
    if "__file__" not in found:
        module = sys.modules.get(found.get("__module__") or "")
        found["__file__"] = getattr(module, "__file__", None)
    return found


def written_code(function: Any) -> CodeType:
    """The code of the function that the user wrote, beneath any decorators."""
    while hasattr(getattr(function, "__wrapped__", None), "__code__"):
        function = function.__wrapped__
    code: CodeType = function.__code__
    return code


def extra_arguments(function: Any) -> int:
    """How many more parameters it has than the one that a rule takes."""
    count: int = function.__code__.co_argcount
    return count - 1 - isinstance(function, MethodType)


def arity_fault(function: Any) -> str | None:
    extra = extra_arguments(function)
    if not extra:
        return None
    return "has too many arguments" if extra > 0 else "requires an argument"


def source_lines(filename: str) -> list[str]:
    import linecache

    linecache.checkcache(filename)
    return linecache.getlines(filename)


def docstring(function: Any) -> str | None:
    """`python -OO` drops docstrings, so there they are read from the source."""
    text: str | None = function.__doc__
    if text is None and sys.flags.optimize >= 2:
        code = written_code(function)
        return _docstrings(code.co_filename).get((code.co_name, code.co_firstlineno))
    return text


@lru_cache(maxsize=16)
def _docstrings(filename: str) -> dict[tuple[str, int], str | None]:
    import ast

    return {
        (node.name, _first_line(node)): (ast.get_docstring(node, clean=False))
        for node in ast.walk(ast.parse("".join(source_lines(filename))))
        if isinstance(node, ast.FunctionDef)
    }


def _first_line(definition: Any) -> int:
    line: int = [*definition.decorator_list, definition][0].lineno
    return line


def redefinitions(filename: str, pattern: str) -> Iterator[tuple[int, str, int]]:
    """The line, name and first line of each definition that hides an earlier one."""
    first: dict[str, int] = {}
    for line, name in _definitions("".join(source_lines(filename)), pattern):
        if first.setdefault(name, line) != line:
            yield line, name, first[name]


@lru_cache(maxsize=16)
def _definitions(text: str, pattern: str) -> list[tuple[int, str]]:
    matches = enumerate(map(re.compile(pattern).match, text.split("\n")), 1)
    return [(line, found[found.lastindex or 0]) for line, found in matches if found]
