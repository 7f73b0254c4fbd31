"""Writes a recursive descent parser: one generator function for each nonterminal."""

import re
from itertools import count
from unicodedata import normalize

from lexyacc._base.bitset import members
from lexyacc._base.record import record
from lexyacc._module.literals import comment, literal
from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers
from pyacc._emit.top_down import lean_bodies, shared_options, shared_tables
from pyacc._grammar.model import ERROR
from pyacc._tables.ll.model import LLTable

_LONGEST_STEM = 40
_LONGEST_REMINDER = 48


@record
class Branch:
    tokens: tuple[str, ...]  # none for the branch that takes all the rest
    text: str
    statements: tuple[str, ...]


@record
class Function:
    name: str
    remark: str
    chooses: bool
    branches: tuple[Branch, ...]


def driver(table: LLTable, reducers: Reducers) -> Driver:
    writer = _Writer(table, reducers)
    functions = [writer.function(symbol) for symbol in table.rewritten.nonterminals[1:]]
    return Driver(
        "pyacc/drivers/descent.py.j2",
        shared_tables(table),
        {**shared_options(table), "fused": False, "functions": functions},
    )


class _Writer:
    def __init__(self, table: LLTable, reducers: Reducers) -> None:
        taken = {function.name for function in reducers.functions}
        self.bodies = lean_bodies(table, reducers)
        self.table = table
        self.grammar = table.rewritten
        self.names: dict[int, str] = {}
        for symbol in self.grammar.nonterminals[1:]:
            name = stem = f"_yy_parse_{self._stem(symbol)}"
            suffixes = count(2)
            while name in taken:
                name = f"{stem}_{next(suffixes)}"
            taken.add(name)
            self.names[symbol] = name

    def _stem(self, symbol: int) -> str:
        owner = self.table.owners[symbol]
        text = normalize("NFKC", self.grammar.name(owner))
        for sign, word in {
            "*": "list",
            "+": "items",
            "?": "option",
            "'": "prime",
        }.items():
            text = re.sub(rf"(?<=[\w)]){re.escape(sign)}$", f"_{word}", text)
        letters = "".join(c if f"_{c}".isidentifier() else " " for c in text)
        stem = "_".join(letters.split())[:_LONGEST_STEM] or "group"
        if self.grammar.symbols[owner].helper == "midrule":
            stem = f"action_{stem}"
        return stem + "_rest" * (symbol in self.table.fragments)

    def function(self, symbol: int) -> Function:
        table = self.table
        owner = self.grammar.name(table.owners[symbol])
        remark = ""
        if symbol not in table.grammar.nonterminals:
            remark = f"{self.grammar.name(symbol)} was made by rewriting {owner}."
        if (only := table.only_production(symbol)) is not None:
            return Function(self.names[symbol], remark, False, (self._branch(only, 0),))
        mismatch = ("raise _YYMismatch",)
        branches = [self._branch(*choice) for choice in table.choices(symbol).items()]
        if table.barred[symbol]:
            branches.append(
                Branch(self._tokens(table.barred[symbol]), "%nonassoc", mismatch)
            )
        empty = table.empty_production(symbol)
        branches.append(
            Branch((), "", mismatch) if empty is None else self._branch(empty, 0)
        )
        return Function(self.names[symbol], remark, True, tuple(branches))

    def _branch(self, number: int, terminals: int) -> Branch:
        statements = tuple(map(self._statement, self.bodies[number]))
        text = self.grammar.rule_text(number)
        return Branch(self._tokens(terminals), text, statements or ("yield from ()",))

    def _statement(self, item: int) -> str:
        if item < 0:
            return f"yield _yy_reduce({~item}){self._reminder(~item)}"
        return f"yield {self.names.get(item) or literal(self._token(item))}"

    def _reminder(self, rule: int) -> str:
        """Which of the user's rules ends here, where rewriting has hidden that."""
        if self.table.grammar.rules[rule].lhs not in self.table.split_symbols:
            return ""
        text = comment(self.table.grammar.rule_text(rule))
        return f"  # {text}" if len(text) <= _LONGEST_REMINDER else ""

    def _tokens(self, terminals: int) -> tuple[str, ...]:
        return tuple(map(self._token, members(terminals)))

    def _token(self, terminal: int) -> str:
        return (
            "$error" if terminal == ERROR else self.grammar.symbols[terminal].types[0]
        )
