"""A precedence matrix, and the reasons why a grammar has none.

The matrix decides whether to shift or to reduce, and where a handle begins. On its own
it notices an error late, or for operator precedence not at all. So each symbol on the
stack also carries a `Prefix`, which knows whether a sentence can still begin this way.
"""

from collections.abc import Mapping
from dataclasses import field
from functools import cached_property

from lexyacc._base.record import record
from pyacc._grammar.model import END, Grammar
from pyacc._tables.reasons import Reason

SIMPLE = "simple-precedence"
WEAK = "weak-precedence"
OPERATOR = "operator-precedence"
PRECEDENCE_METHODS = (SIMPLE, WEAK, OPERATOR)


@record(slots=True)
class Handle:
    """A right side as it lies on the stack. `a: b c?` has two, and most rules one."""

    rule: int
    lhs: int
    rhs: tuple[int, ...]  # without mid-rule actions and absent symbols
    absent: frozenset[int]  # positions in the rule's own right side
    # For each symbol of `rhs`, and for its end: the mid-rule actions that come first.
    actions: tuple[tuple[int, ...], ...]


Chain = tuple[Handle, ...]  # chain rules, in the order in which they are reduced


@record(slots=True)
class Cause:
    """The symbols at `position` and after it in a handle give rise to a relation."""

    handle: int
    position: int


@record(slots=True)
class Preparation:
    """What to reduce that the matrix knows nothing of."""

    symbol: int  # what chain rules are to make of the top of the stack
    actions: tuple[int, ...]  # the rules of mid-rule actions


@record(slots=True)
class Prefix:
    """A set of LR(0) items: all the ways in which the stack can begin a sentence."""

    symbol: int  # on top of the stack, once `on_entry` is done
    transitions: Mapping[int, int]
    complete: tuple[int, ...]  # handles
    on_entry: Preparation | None
    before: Mapping[int, Preparation]  # by the terminal that is about to be shifted


@record(eq=False)
class PrecedenceTable:
    grammar: Grammar
    method: str
    handles: tuple[Handle, ...]  # those of the $accept rules, (start,) or (), first
    # An operator with a declared precedence that is both prefix and infix, as '-' is,
    # gets a second number, after all of the grammar's symbols, for its prefix use.
    prefix_uses: Mapping[int, int]
    # Bit sets by symbol: the leftmost and rightmost symbols, or for operator
    # precedence the leading and trailing terminals.
    leftmost: tuple[int, ...]
    rightmost: tuple[int, ...]
    # By row and column: those of "<=>" that hold, once declarations have had their say.
    matrix: Mapping[tuple[int, int], str]
    reasons: tuple[Reason, ...]
    prefixes: tuple[
        Prefix, ...
    ] = ()  # begins with one for each start symbol, if no reasons
    # For operator precedence, by (A, B): the chain rules that make an A of a B.
    chains: Mapping[tuple[int, int], Chain] = field(default_factory=dict)

    @property
    def in_class(self) -> bool:
        return not self.reasons

    @cached_property
    def symbols(self) -> tuple[int, ...]:
        """The rows of the matrix, which are its columns too."""
        grammar = self.grammar
        used = {symbol for handle in self.handles for symbol in handle.rhs} - {END}
        terminals = sorted(s for s in used if self.is_terminal(s))
        others = [s for s in grammar.nonterminals if s in used]
        return (*(() if self.method == OPERATOR else others), *terminals, END)

    @property
    def state_count(self) -> int:
        return len(self.symbols)

    def is_terminal(self, symbol: int) -> bool:
        return symbol not in self.grammar.nonterminals

    def terminal_of(self, symbol: int) -> int:
        """The grammar's own number for a symbol that may be a prefix use."""
        return next((t for t, use in self.prefix_uses.items() if use == symbol), symbol)

    def name(self, symbol: int) -> str:
        terminal = self.terminal_of(symbol)
        return ("" if terminal == symbol else "prefix ") + self.grammar.name(terminal)

    def is_chain(self, handle: Handle) -> bool:
        return len(handle.rhs) == 1 and not self.is_terminal(handle.rhs[0])

    def skeleton(self, rhs: tuple[int, ...]) -> tuple[int | None, ...]:
        """All that an operator precedence parser sees of a handle."""
        return tuple(symbol if self.is_terminal(symbol) else None for symbol in rhs)
