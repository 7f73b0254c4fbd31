"""What a program declares about its grammar, gathered with no work on the rules."""

from itertools import pairwise
from types import FunctionType, MethodType
from typing import Any, NamedTuple

from pyacc.ply._logs import Messages
from pyacc.ply._reflect import Namespace, docstring, written_code


class Function(NamedTuple):
    """A `p_` function. These sort as PLY sorts them."""

    line: int
    module: str
    name: str
    rules: str  # its docstring
    file: str


class Declared(NamedTuple):
    method: str
    start: Any
    tokens: tuple[str, ...]
    precedence: tuple[tuple[str, ...], ...]  # an associativity, then the tokens
    functions: tuple[Function, ...]

    def essence(self) -> tuple[object, ...]:
        """All that the tables follow from, as plain data.

        A reduce/reduce conflict goes to the rule on the lower line. So lines count,
        but only where the rules of one function reach as far as the next.
        """
        rules = tuple(function.rules for function in self.functions)
        gaps = tuple(
            min(following.line - each.line, len(each.rules.splitlines()))
            for each, following in pairwise(self.functions)
        )
        return self.method, self.start, self.tokens, self.precedence, rules, gaps

    def signature(self) -> str:
        """As it stands in a parsetab.py."""
        levels = "".join(map("".join, self.precedence))
        rules = "".join(function.rules for function in self.functions)
        return f"{self.start or ''}{levels}{' '.join(self.tokens)}{rules}"


class Request(NamedTuple):
    """What the arguments of `yacc()` ask of a build."""

    names: Namespace
    log: Any
    verbose: bool  # report conflicts
    listing: Any  # for parser.out: a file's name, a logger or None
    check_recursion: bool
    writes: bool
    cache_file: str | None
    parsetab: str | None


def gather(names: Namespace, method: str, messages: Messages) -> Declared:
    functions = [
        Function(
            getattr(value, "co_firstlineno", value.__code__.co_firstlineno),
            value.__module__ or "",
            name,
            docstring(value) or "",
            written_code(value).co_filename,
        )
        for name, value in names.items()
        if name.startswith("p_") and name != "p_error" and is_function(value)
    ]
    start = names.get("start")
    if start is not None and not isinstance(start, str):
        messages.warning("'start' must be a string")
        start = None
    return Declared(
        method,
        start,
        _tokens(names.get("tokens"), messages),
        _precedence(names.get("precedence"), messages),
        tuple(sorted(functions)),
    )


def is_function(value: object) -> bool:
    return isinstance(value, (FunctionType, MethodType))


def _are_strings(value: Any) -> bool:
    return all(isinstance(each, str) for each in value)


def _tokens(tokens: Any, messages: Messages) -> tuple[str, ...]:
    if not tokens:
        messages.error("No token list is defined")
    elif not isinstance(tokens, list | tuple):
        messages.error("tokens must be a list or tuple")
    elif not _are_strings(tokens):
        messages.error("tokens must be strings")
    else:
        return tuple(sorted(tokens))
    return ()


def _precedence(levels: Any, messages: Messages) -> tuple[tuple[str, ...], ...]:
    if levels and not isinstance(levels, list | tuple):
        messages.error("precedence must be a list or tuple")
        return ()
    for level in levels or ():
        if not isinstance(level, list | tuple):
            messages.error("Bad precedence table")
        elif len(level) < 2:
            shape = "Must be (assoc, term, ..., term)"
            messages.error(f"Malformed precedence entry %s. {shape}", level)
        elif not isinstance(level[0], str):
            messages.error("precedence associativity must be a string")
        elif not _are_strings(level):
            messages.error("precedence items must be strings")
        else:
            continue
        return ()
    return tuple(map(tuple, levels or ()))
