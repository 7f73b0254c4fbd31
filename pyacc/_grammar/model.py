"""The one grammar model, read by the generator, the reports and the classroom views.

Symbols and rules are known by their numbers. Terminals come first, so that a set of
them is a small bit set: `$end`, `error`, then the rest as they first appear in the
file. The first nonterminal is `$accept`, and rule 0 is `$accept: start $end`.
"""

from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._text.source import Source, Span
from pyacc._grammar.semantics import Semantics, Step

if TYPE_CHECKING:
    from pyacc._grammar.nodes import Nodes
    from pyacc._grammar.repair import Repair

END = 0
ERROR = 1

Associativity = Literal["left", "right", "nonassoc", "precedence"]


@record(slots=True)
class Precedence:
    level: int  # from 1; higher binds tighter
    associativity: Associativity
    span: Span


@record(slots=True)
class Symbol:
    # As the user wrote it: expr, NUM, '+', "if", item*, separated_list(',', expr).
    name: str
    span: Span | None = None  # where it first appears
    # The token types that stand for a terminal, the main one first: ("LE", "<=").
    types: tuple[str, ...] = ()
    alias: str | None = None  # without its quotes
    precedence: Precedence | None = None
    # Made by pyacc: for a mid-rule action, for EBNF or a standard parameterised rule,
    # or (a terminal) to select a start symbol. A tree has no node for these.
    helper: Literal["midrule", "ebnf", "selector"] | None = None


@record(slots=True)
class Rule:
    lhs: int
    rhs: tuple[int, ...]
    span: Span  # of the alternative that the user wrote
    # The terminal named by %prec, or else the last one in the rule.
    precedence_symbol: int | None = None
    has_prec: bool = False
    # None: the value is $1, or None in an empty rule.
    semantics: Semantics | None = None
    expect: int | None = None
    expect_rr: int | None = None
    # What a rule of a translation scheme writes: text, or a symbol's position, from 1.
    translation: tuple[str | int, ...] | None = None
    # Its number in the grammar as read, once useless rules have been dropped.
    number_as_read: int | None = None
    # How a GLR parser settles an ambiguity: a rank, and the name of a function.
    dprec: "Setting | None" = None
    merge: "Setting | None" = None


@record(slots=True)
class Start:
    """With several start symbols, each has a rule `$accept: selector symbol $end`."""

    symbol: int
    selector: int | None = None


@record(slots=True)
class Setting:
    value: str
    span: Span


@record(slots=True)
class Attributes:
    """Marks an attribute grammar, whose rules build nodes for `_yy_finish` to evaluate."""

    kind: Literal["S-attributed", "L-attributed", "neither"]
    verdict: str  # the kind as a sentence, with the reason
    span: Span  # of what the reason speaks of


@record(slots=True)
class Imported:
    """What %import adds to a grammar, beside declarations and rules."""

    sources: tuple[Source, ...] = ()
    epilogues: tuple[Code, ...] = ()
    offered: frozenset[str] = frozenset()  # rules that the importer need not use


@record
class Declarations:
    """What a file says beside its symbols and rules."""

    # By name, without the %: expect, expect-rr, lexer, glr-parser, debug, verbose,
    # defines, output, file-prefix, and each %define variable, such as lr.type.
    settings: dict[str, Setting] = field(default_factory=dict)
    prologue: tuple[Code, ...] = ()
    epilogue: Code | None = None
    book_notation: bool = False
    attributes: Attributes | None = None
    initial_action: Step | None = None
    destructors: dict[str, Step] = field(default_factory=dict)  # by a symbol's name
    parameters: tuple[Code, ...] = ()  # of %parse-param: each as in a `def`
    repair: "Repair | None" = None  # and %message
    fallbacks: dict[int, int] = field(default_factory=dict)  # keyword to terminal
    imported: Imported = field(default_factory=Imported)
    nodes: "Nodes | None" = None  # the classes of `-> Name`


@record(eq=False)
class Grammar:
    source: Source
    symbols: tuple[Symbol, ...]
    terminal_count: int
    rules: tuple[Rule, ...]  # begins with one $accept rule for each start
    starts: tuple[Start, ...]
    declarations: Declarations = field(default_factory=Declarations)

    @property
    def accept(self) -> int:
        return self.terminal_count

    @property
    def terminals(self) -> range:
        return range(self.terminal_count)

    @property
    def nonterminals(self) -> range:
        return range(self.terminal_count, len(self.symbols))

    def is_terminal(self, symbol: int) -> bool:
        return symbol < self.terminal_count

    @cached_property
    def rules_of(self) -> tuple[tuple[int, ...], ...]:
        """For each symbol, the numbers of the rules that have it on the left."""
        numbers: list[list[int]] = [[] for _ in self.symbols]
        for number, rule in enumerate(self.rules):
            numbers[rule.lhs].append(number)
        return tuple(map(tuple, numbers))

    def name(self, symbol: int) -> str:
        return self.symbols[symbol].name

    def rule_text(self, number: int, dot: int | None = None) -> str:
        """`expr: expr '+' term`, with a • before the symbol at `dot`."""
        rule = self.rules[number]
        words = [self.name(symbol) for symbol in rule.rhs]
        if dot is not None:
            words.insert(dot, "•")
        return self.rule_with_body(rule.lhs, " ".join(words))

    def rule_with_body(self, lhs: int, body: str) -> str:
        """In the notation of the grammar's own file."""
        if self.declarations.book_notation:
            return f"{self.name(lhs)} -> {body or 'ε'}"
        return f"{self.name(lhs)}: {body or '%empty'}"
