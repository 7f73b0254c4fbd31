"""An explanation of a conflict as data, apart from its wording."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from lexyacc._base.record import record
from pyacc._grammar.model import Associativity, Precedence

DOT = -1  # in an example, where the parser stands when it has to choose


class Dispute(NamedTuple):
    """One conflict as Bison counts them: two actions of a state on one terminal."""

    state: int
    terminal: int
    winner: int | None  # a rule, or None for the shift
    loser: int


@record(slots=True, eq=False)
class Derivation:
    symbol: int  # or DOT
    rule: int | None = None  # None in a leaf
    children: tuple["Derivation", ...] = ()
    vanishes: bool = False  # a leaf that derives the empty string here

    def leaves(self) -> list[int]:
        found, pending = [], [self]
        while pending:
            node = pending.pop()
            pending += reversed(node.children)
            if node.rule is None and not node.vanishes:
                found.append(node.symbol)
        return found

    def spine(self) -> list["Derivation"]:
        """The nodes from this one down to the one that holds DOT."""
        parents: dict[Derivation, Derivation] = {}
        nodes = [self]
        for node in nodes:
            parents.update(dict.fromkeys(node.children, node))
            nodes += node.children
        path = [next(node for node in nodes if node.symbol == DOT)]
        while path[-1] in parents:
            path.append(parents[path[-1]])
        return path[:0:-1]


@record
class Reading:
    """An input as one of the two actions would have it."""

    action: Literal["shift", "reduce"]
    derivation: Derivation  # from $accept
    sentence: tuple[int, ...]  # its leaves spelled out as terminals, with DOT
    # False if the terminal never follows this reduction here: SLR only thinks it can.
    has_terminal: bool = True


@record
class PrecedenceLine:
    associativity: Associativity
    names: tuple[str, ...]
    # Relative to a declaration that is there; with none, it goes before the rules.
    place: Literal["before", "after", "join", "replace"] = "after"
    anchor: Precedence | None = None


@record
class AddPrecedence:
    lines: tuple[PrecedenceLine, ...]  # the weakest first
    prec: str | None  # the name to give the rule with %prec


@record
class UseMethod:
    method: str


@record
class Inline:
    """Put the alternatives of these nonterminals in the places where they are used."""

    # Of a list that may be empty, only the empty case is put in place.
    symbols: tuple[int, ...]
    then: AddPrecedence | None = None  # for the operators that this brings into a rule


Fix = AddPrecedence | UseMethod | Inline


@record
class Explanation:
    """Conflicts between the same rules, and an example for the first of them."""

    disputes: tuple[Dispute, ...]
    shift_items: tuple[int, ...]  # the example's come first
    reached_by: tuple[int, ...]  # a shortest input after which the parser meets it
    is_reached: bool  # False if that takes other conflicts going the other way
    readings: tuple[Reading, Reading] | None  # the winner's, then the loser's
    ambiguous: bool  # then both readings have one sentence
    fix: Fix | None  # one that was tried, and removed these conflicts


@dataclass
class Budget:
    """Searches are bounded by steps, not time, so that their results are the same."""

    steps: int

    def spend(self, steps: int = 1) -> bool:
        self.steps -= steps
        return self.steps > 0
