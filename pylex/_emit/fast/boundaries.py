"""The pattern that cuts the input into tokens, in one start condition.

It need not say which rule matched, so it comes from the DFA minimised as if all rules
were one. There keywords vanish into the identifier rule, however many they are.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from lexyacc._base.bitset import bitset
from lexyacc._base.record import record
from pylex._automata.minimise import equivalence, minimise
from pylex._automata.model import DEAD, Dfa
from pylex._emit.fast.graph import Edges
from pylex._emit.fast.longest import HARD, Deriver
from pylex._emit.fast.terms import THE_REST, Writer
from pylex._spec.model import MAX_CODE_POINT, CharSet

_MAX_STATES_VISITED = 20_000
_MAX_STATES = 500  # once minimised
_MAX_BRANCH_LENGTH = 60_000
_MAX_PATTERN_LENGTH = 200_000
# `re` looks a character up in a table, but tries ranges beyond U+FFFF one by one.
_FIRST_ASTRAL = 0x10000
_MAX_ASTRAL_RANGES = 16

# Where the DFA is, and where it would be had the token not begun a line.
_Node = tuple[int, int]
_HARD_NODE = (DEAD, DEAD)


@record
class Roles:
    """States, by what their best rule asks of the scanner."""

    skipping: Collection[int]
    kinds: Sequence[tuple[int, ...]]  # for each state, as the Deriver takes them
    alike: Sequence[int]  # for each state, one from which tokens end in the same places
    copies_runs: bool  # unmatched text may be taken many characters at a time
    is_filter: bool  # and is to be expected


@record
class Boundaries:
    pattern: str
    is_partial: bool  # some tokens are left to the table walk for their complexity


def alike_states(dfa: Dfa, kinds: tuple[tuple[int, ...], ...]) -> list[int]:
    """Merging these once saves each start condition most of its work."""
    first: dict[int, int] = {}
    blocks = equivalence(replace(dfa, accepts=kinds))
    return [first.setdefault(block, state) for state, block in enumerate(blocks)]


def find_boundaries(
    dfa: Dfa, edges: Edges, starts: Sequence[int], roles: Roles
) -> Boundaries:
    plain, at_line_start = starts
    anchored = bitset(
        number
        for number, target in enumerate(dfa.moves[at_line_start])
        if target != dfa.moves[plain][number]
    )
    blanks = _blanks(edges, plain, roles.skipping, ~anchored)
    builder = _Builder(dfa, roles)
    first_rows = [
        builder.first_row((plain, plain), ~blanks),
        builder.first_row((at_line_start, plain), anchored),
    ]
    merged, was_cut = builder.finish(first_rows)
    writer = Writer(merged.classes)
    deriver = Deriver(merged)
    options = []
    room = _MAX_PATTERN_LENGTH
    for anchor, start in ("^", merged.starts[1]), ("", merged.starts[0]):
        # `re` tries the branches in turn: signs are frequent, and quick to rule out.
        for branch in sorted(deriver.branches(start), key=lambda b: len(b) > 1):
            if not anchor and not roles.is_filter and branch[1:] == THE_REST:
                continue  # the last option does that
            text = writer.term(branch)
            if len(text) > min(room, _MAX_BRANCH_LENGTH):
                text, was_cut = writer.term(branch[:1]) + ".*", True
            room -= len(text)
            options.append(anchor + text)
    unmatched = bitset(range(len(dfa.classes))) & ~sum(edges[at_line_start].values())
    if unmatched and roles.copies_runs:
        stray = writer.characters(unmatched)
        options.append(rf"{stray}{stray}*(?!\Z)")
    prefix = Writer(dfa.classes).characters(blanks) + "*+" if blanks else ""
    options.append(".|" if roles.is_filter else ".*")
    pattern = f"{prefix}({'|'.join(options)})"
    return Boundaries(pattern, was_cut or deriver.gave_up)


def _blanks(edges: Edges, start: int, skipping: Collection[int], allowed: int) -> int:
    """The classes of which any run is skipped, wherever it is cut."""
    used = {}
    for first in edges[start]:
        states, pending = {first}, [first]
        while pending and pending[-1] in skipping:
            following = edges[pending.pop()].keys() - states
            states |= following
            pending += following
        if not pending:
            used[first] = 0
            for state in states:
                used[first] |= sum(edges[state].values())
    while True:
        firsts = (first for first, classes in used.items() if not classes & ~allowed)
        blanks = allowed & sum(edges[start][first] for first in firsts)
        if blanks == allowed:
            return blanks
        allowed = blanks


class _Builder:
    """Builds the DFA that knows only whether a state accepts."""

    def __init__(self, dfa: Dfa, roles: Roles) -> None:
        self._dfa = dfa
        self._kinds = roles.kinds
        self._alike = roles.alike
        self._astral = _costly_astral_classes(dfa.classes)
        self._numbers: dict[_Node, int] = {}
        self._nodes: list[_Node] = []
        self._was_cut = False

    def first_row(self, node: _Node, mask: int) -> list[int]:
        return [
            (
                self._number(target)
                if target and (mask >> number & 1 or number == len(self._dfa.classes))
                else DEAD
            )
            for number, target in enumerate(self._successors(node))
        ]

    def finish(self, first_rows: list[list[int]]) -> tuple[Dfa, bool]:
        rows, kinds = [], []
        for node in self._nodes:  # which grows meanwhile
            kind = self._kind(node)
            targets = self._successors(node if kind != HARD else _HARD_NODE)
            rows.append([self._number(t) if t else DEAD for t in targets])
            kinds.append(kind)
        starts = len(rows), len(rows) + 1
        # A kind of their own keeps the starts from merging with states on a cycle.
        accepts = *kinds, (3,), (4,)
        moves = tuple(map(tuple, rows + first_rows))
        return self._cut(minimise(Dfa(self._classes(), moves, accepts, starts)))

    def _cut(self, dfa: Dfa) -> tuple[Dfa, bool]:
        if len(dfa.moves) <= _MAX_STATES:
            return dfa, self._was_cut
        moves = [tuple(min(t, _MAX_STATES) for t in r) for r in dfa.moves[:_MAX_STATES]]
        moves.append((DEAD,) * len(dfa.classes))
        accepts = *dfa.accepts[:_MAX_STATES], HARD
        return Dfa(dfa.classes, tuple(moves), accepts, dfa.starts), True

    def _number(self, node: _Node) -> int:
        if node not in self._numbers and len(self._nodes) >= _MAX_STATES_VISITED:
            node, self._was_cut = _HARD_NODE, True
        if node not in self._numbers:
            self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node]

    def _kind(self, node: _Node) -> tuple[int, ...]:
        state, plain = node
        if state == DEAD:
            return HARD
        best = self._dfa.accepts[state][:1]
        if best != (self._dfa.accepts[plain][:1] if plain != DEAD else ()):
            return HARD
        return self._kinds[state]

    def _successors(self, node: _Node) -> list[_Node | None]:
        nowhere = (DEAD,) * len(self._dfa.classes)
        rows = (self._dfa.moves[s] if s != DEAD else nowhere for s in node)
        alike = self._alike
        targets = [
            None if a == DEAD else (alike[a], alike[a]) if a == b else (a, b)
            for a, b in zip(*rows, strict=True)
        ]
        if self._astral:
            beyond = {targets[number] for number in self._astral}
            targets.append(beyond.pop() if len(beyond) == 1 else _HARD_NODE)
        return targets

    def _classes(self) -> tuple[CharSet, ...]:
        if not self._astral:
            return self._dfa.classes
        last = _FIRST_ASTRAL - 1
        basic = (
            tuple((low, min(high, last)) for low, high in ranges if low <= last)
            for ranges in self._dfa.classes
        )
        return *basic, ((_FIRST_ASTRAL, MAX_CODE_POINT),)


def _costly_astral_classes(classes: Sequence[CharSet]) -> list[int]:
    found = [n for n, c in enumerate(classes) for r in c if r[1] >= _FIRST_ASTRAL]
    return sorted(set(found)) if len(found) > _MAX_ASTRAL_RANGES else []
