"""What one translation of a lab knows at its top level."""

import keyword
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lexyacc._base.record import record
from lexyacc._text.source import Span
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.helpers import reserved_names
from pyacc._convert.c.model.types import INT, Struct, Type
from pyacc._convert.c.model.values import Value

# What translated code calls, and what a generated module has.
_TAKEN = """
    bool float int len list print range super isinstance self input output parse
    BEGIN ECHO REJECT EOF INITIAL TYPE_CHECKING Any Lexer LexError Location ParseError
    PushParser RuntimeError Token
"""


def is_reserved(name: str) -> bool:
    return (
        keyword.iskeyword(name)
        or name in reserved_names()
        or name in _TAKEN.split()
        or name.startswith(("yy", "YY", "_yy", "_YY", "__"))
    )


@dataclass(eq=False)
class Variable:
    name: str  # in Python
    type: Type
    key: Key
    is_global: bool
    is_set: bool = True  # false for a local that is declared with no value


@dataclass(eq=False)
class Function:
    name: str
    key: Key
    result: Type
    parameters: list[Variable]


class Token(NamedTuple):
    number: int
    type: str


class Problem(NamedTuple):
    place: Span
    reason: str
    advice: str = ""
    is_error: bool = True


# None stands for a name whose declaration was refused.
Meaning = Variable | Function | Value | None


@record
class Lab:
    """What is known before any C is translated."""

    encoding: str
    words: Collection[str]  # all the names in its C
    has_grammar: bool
    has_scanner: bool
    tokens: Mapping[str, Token]
    conditions: tuple[str, ...]
    matches_nul: bool  # some rule of the scanner can
    counts_lines: bool


@dataclass(eq=False)
class Unit:
    """One file, as the C compiler would see it."""

    headers: Collection[str]
    statics: dict[str, Meaning] = field(default_factory=dict)
    prototypes: set[str] = field(default_factory=set)  # seen so far
    value_type: Type = INT  # YYSTYPE
    # Constants and classes by their names: they go before the rest of its code.
    early: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class Program:
    lab: Lab
    facts: Facts
    globals: dict[str, Meaning] = field(default_factory=dict)
    typedefs: dict[str, Type] = field(default_factory=dict)
    structs: dict[Key, Struct] = field(default_factory=dict)
    tags: dict[str, Type] = field(default_factory=dict)  # of enums and unions
    made: dict[Key, str] = field(default_factory=dict)  # names that the C has not
    taken: set[str] = field(default_factory=set)
    local_names: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)

    def fresh_name(self, wanted: str, local: Collection[str] = ()) -> str:
        """A name in Python that hides no other."""
        name = wanted
        if is_reserved(name + "_") or not name.isidentifier():
            name = "my_" + name.replace("$", "_").lstrip("_")
        stem, count = name, 1
        while (
            is_reserved(name)
            or name in self.taken
            or name in local
            or name in self.lab.tokens
            or name in self.lab.conditions
            or (name != wanted and name in self.lab.words)
        ):
            name = f"{stem}_{count if count > 1 else ''}"
            count += 1
        return name

    def global_name(self, wanted: str) -> str:
        """An action would share a local of the same name."""
        name = self.fresh_name(wanted, self.local_names)
        self.taken.add(name)
        return name

    def define(self, unit: Unit, wanted: str, value: str) -> str:
        """A constant, or a variable that the C does not declare."""
        if (wanted, value) not in self.made:
            name = self.made[wanted, value] = self.global_name(wanted)
            unit.early[name] = [f"{name} = {value}"]
        return self.made[wanted, value]
