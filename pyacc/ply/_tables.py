"""Tables as plain data, and as PLY's dicts, whose rows are made on first use."""

import sys
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from importlib import import_module
from typing import Any, NamedTuple

from lexyacc._base.bitset import members

TABLE_VERSION = "3.10"  # of PLY's parsetab.py

Row = dict[str, int | None]


class YaccError(Exception):
    """The grammar cannot be used; the log says why."""


class GrammarError(YaccError):
    pass


class LALRError(YaccError):
    pass


class VersionError(YaccError):
    pass


class Packed(NamedTuple):
    """Only tuples, strings, numbers and None. Symbols are numbers, terminals first."""

    names: tuple[str, ...]
    terminal_count: int
    # Left side, right side, the function's place in the grammar, the line from its own.
    rules: tuple[tuple[str, tuple[str, ...], int, int], ...]
    # By state: the symbols that leave it, and where they lead.
    symbols: tuple[tuple[int, ...], ...]
    targets: tuple[tuple[int, ...], ...]
    # By state: (move, bit set of terminals) for all but shifts, which they override.
    # A move is minus the rule to reduce, 0 to accept, or None for a nonassoc's error.
    moves: tuple[tuple[tuple[int | None, int], ...], ...]
    defaults: tuple[tuple[int, int], ...]  # state and move, where no token is read

    def actions(self, state: int) -> Row:
        names, count = self.names, self.terminal_count
        pairs = zip(self.symbols[state], self.targets[state], strict=True)
        row: Row = {names[symbol]: to for symbol, to in pairs if symbol < count}
        for move, terminals in self.moves[state]:
            row.update(dict.fromkeys([names[t] for t in members(terminals)], move))
        return row

    def gotos(self, state: int) -> Row:
        names, count = self.names, self.terminal_count
        pairs = zip(self.symbols[state], self.targets[state], strict=True)
        return {names[symbol]: to for symbol, to in pairs if symbol >= count}


class Rows(MutableMapping[int, Row]):
    """`parser.action` or `parser.goto`. Most states of a large grammar are never met."""

    def __init__(
        self,
        count: int,
        make: Callable[[int], Row],
        defaults: tuple[tuple[int, int], ...] | None = None,
    ) -> None:
        self.ready: list[Row | None] = [None] * count
        self.defaults = defaults
        self._states = range(count)
        self._make = make

    def __getitem__(self, state: int) -> Row:
        if state not in self._states:
            raise KeyError(state)
        if (row := self.ready[state]) is None:
            row = self.ready[state] = self._make(state)
        return row

    def __setitem__(self, state: int, row: Row) -> None:
        self.ready[state] = row

    def __delitem__(self, state: int) -> None:
        self.ready[state] = {}

    def __iter__(self) -> Iterator[int]:
        return iter(self._states)

    def __len__(self) -> int:
        return len(self._states)

    def __repr__(self) -> str:
        return repr(dict(self))


class Production:
    """An entry of `parser.productions`."""

    __slots__ = ("__dict__", "callable", "file", "func", "len", "line", "name", "prod")

    def __init__(
        self, name: str, prod: tuple[str, ...], func: Any, file: Any, line: Any
    ) -> None:
        self.name = name
        self.prod = prod
        self.len = len(prod)
        self.func = func
        self.file = file
        self.line = line
        self.callable: Any = None

    def bind(self, pdict: Mapping[str, Any]) -> None:
        if self.func:
            self.callable = pdict[self.func]

    def __str__(self) -> str:
        return rule_text(self.name, self.prod)

    def __repr__(self) -> str:
        return f"Production({self})"

    str = property(__str__)


def rule_text(name: str, symbols: tuple[str, ...]) -> str:
    return f"{name} -> {' '.join(symbols) or '<empty>'}"


class LRTable:
    """What an `LRParser` is made from."""

    def __init__(self) -> None:
        self.lr_action: Any = None
        self.lr_goto: Any = None
        self.lr_productions: Any = None
        self.lr_method: str | None = None

    def read_table(self, module: Any) -> Any:
        """Take the tables of a parsetab.py that PLY wrote, and return its signature."""
        if isinstance(module, str):
            module = import_module(module)
        if module._tabversion != TABLE_VERSION:
            raise VersionError("yacc table file version is out of date")
        self.lr_action, self.lr_goto = module._lr_action, module._lr_goto
        self.lr_method = module._lr_method
        self.lr_productions = [
            Production(sys.intern(name), tuple(text.split()[2:][:length]), *origin)
            for text, name, length, *origin in module._lr_productions
        ]
        return module._lr_signature

    def bind_callables(self, pdict: Mapping[str, Any]) -> None:
        for production in self.lr_productions:
            production.bind(pdict)
