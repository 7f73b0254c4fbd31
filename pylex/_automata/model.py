"""The automata that a Spec compiles to."""

from collections.abc import Mapping

from lexyacc._base.record import record
from pylex._spec.model import CharSet, Spec

DEAD = -1


@record
class Nfa:
    """States are numbered from 0; `moves` and `empty_moves` have an entry for each."""

    moves: tuple[tuple[tuple[CharSet, int], ...], ...]
    empty_moves: tuple[tuple[int, ...], ...]
    accepts: Mapping[int, int]  # from a final state to its rule
    starts: tuple[tuple[int, ...], ...]  # for each start of the DFA, a set of states


@record
class Dfa:
    # A partition of all code points: characters in one class behave alike.
    classes: tuple[CharSet, ...]
    # moves[state][class] is a state or DEAD. Any state but a start can reach a match.
    moves: tuple[tuple[int, ...], ...]
    # The rules that match in each state, best first, up to one that cannot REJECT.
    accepts: tuple[tuple[int, ...], ...]
    starts: tuple[int, ...]


@record
class Split:
    """How to cut a match of `head/tail`. The first field that is set says how.

    The two automata share the classes of the scanner's. The head is the longest
    prefix that it matches and whose rest the tail matches.
    """

    head_length: int | None = None
    tail_length: int | None = None
    head: Dfa | None = None
    reversed_tail: Dfa | None = None


@record
class Machine:
    """One minimal DFA for all of a spec's rules, each followed by its trailing context.

    `dfa.starts[2 * condition + at_line_start]` is where a scan begins. The default
    rule is not part of it: text is unmatched where no rule matches a character or more.
    """

    spec: Spec
    dfa: Dfa
    splits: tuple[Split | None, ...]  # one a rule
    nfa_states: int
    unminimised_states: int
