"""A .y file as it was written, before names are resolved and shorthands expanded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._grammar.model import Grammar, Imported, Precedence, Setting
from pyacc._grammar.semantics import Step

if TYPE_CHECKING:
    from pyacc._grammar.nodes import Arrow


@dataclass(slots=True)
class Name:
    key: str  # an identifier, or a literal as `literal_key` spells it
    span: Span


@record(slots=True)
class Call:
    """A use of a parameterised rule. `X*` is the standard `list(X)`, with a suffix."""

    name: Name
    arguments: tuple["Term", ...]
    span: Span
    suffix: str = ""


@record(slots=True)
class Group:
    alternatives: tuple["Alternative", ...]
    span: Span


@record(slots=True)
class MidRule:
    """An action among the symbols. Its operands count the symbols of the host rule."""

    steps: tuple[Step, ...]
    span: Span


Term = Name | Call | Group


@dataclass(slots=True)
class Alternative:
    span: Span
    terms: tuple[Term | MidRule, ...] = ()
    step: Step | None = None
    action: Span | None = None  # of the last action, even if it is empty or ignored
    prec: Name | None = None
    expect: int | None = None
    expect_rr: int | None = None
    dprec: Setting | None = None
    merge: Setting | None = None


@record(slots=True)
class Definition:
    name: Name
    parameters: tuple[Name, ...]
    inline: bool
    alternatives: tuple[Alternative, ...]
    overrides: bool = False
    arrows: tuple["Arrow", ...] = ()  # those in its groups too


@record(slots=True)
class TokenDeclaration:
    name: Name
    number: int | None = None
    alias: Name | None = None
    precedence: Precedence | None = None


@record(slots=True)
class AttributeDeclaration:
    name: Name
    inherited: bool
    symbols: tuple[Name, ...]


# A symbol's number; None if the name is unknown, or %inline.
Lookup = Callable[[Name], int | None]
# What a directive leaves to be done once symbols have their numbers.
Finisher = Callable[[Grammar, Lookup, Log], Grammar]


@dataclass
class File:
    tokens: list[TokenDeclaration] = field(default_factory=list)
    token_names: set[str] = field(default_factory=set)
    nonterminals: list[Name] = field(default_factory=list)  # by %nterm
    typed: list[Name] = field(default_factory=list)  # by %type
    starts: list[Name] = field(default_factory=list)
    attributes: list[AttributeDeclaration] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    replaced: list[Definition] = field(default_factory=list)  # by %override
    imported: Imported = field(default_factory=Imported)
    settings: dict[str, Setting] = field(default_factory=dict)
    prologue: list[Code] = field(default_factory=list)
    epilogue: Code | None = None
    default_precedence: bool = True
    levels: int = 0  # of precedence
    # Where each symbol first appears, in that order.
    mentions: dict[str, Span] = field(default_factory=dict)
    # Names in text that was skipped after an error: they may be defined there.
    skipped: set[str] = field(default_factory=set)
    tags: dict[str, str] = field(default_factory=dict)  # each symbol's <tag>
    finishers: list[Finisher] = field(default_factory=list)

    def declare(self, token: TokenDeclaration) -> None:
        self.tokens.append(token)
        self.token_names.add(token.name.key)
