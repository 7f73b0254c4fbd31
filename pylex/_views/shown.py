"""The NFA, the DFA and the minimal DFA in one form, with the names that views use."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from string import ascii_uppercase

from lexyacc._base.record import record
from lexyacc._text.diagnostics import fail
from pylex._automata.alphabet import partition
from pylex._automata.checks import contenders
from pylex._automata.model import DEAD, Dfa
from pylex._spec import charsets
from pylex._spec.model import CharSet
from pylex._views.subject import Subject

EMPTY = -1  # in the place of a class: an ε-move
MAX_SHOWN_ENTRIES = 3_000_000  # moves, and members of subsets, in one view
_MOST_LISTED = 6  # more classes than this on one arrow are written as one class


@record(slots=True)
class ShownState:
    name: str
    starts: tuple[str, ...]  # the conditions that begin here
    rules: tuple[int, ...]  # that match here, the winner first
    moves: Mapping[int, tuple[int, ...]]  # from a target to the classes that lead there
    members: tuple[int, ...] = ()  # the states of the stage before that it stands for


@record(eq=False)
class Shown:
    subject: Subject
    title: str
    classes: tuple[CharSet, ...]
    states: tuple[ShownState, ...]
    member_heading: str = ""
    member_names: tuple[str, ...] = ()
    is_deterministic: bool = True

    @cached_property
    def columns(self) -> list[int]:
        """The classes that some move reads, with ε last."""
        used = {c for state in self.states for on in state.moves.values() for c in on}
        return sorted(used, key=lambda number: (number == EMPTY, number))

    @cached_property
    def _labels(self) -> dict[tuple[int, ...], str]:
        return {(EMPTY,): "ε"}

    def label(self, *classes: int) -> str:
        if classes not in self._labels:
            self._labels[classes] = self._label(classes)
        return self._labels[classes]

    def _label(self, numbers: tuple[int, ...]) -> str:
        if len(numbers) == 1:
            return self.subject.label(self.classes[numbers[0]])
        labels = [self.label(number) for number in numbers]
        is_short = len(labels) <= _MOST_LISTED and all(
            len(label) == 1 and label != "," for label in labels
        )
        if is_short or EMPTY in numbers or self.subject.words:
            return ",".join(labels)
        return charsets.spell(charsets.union(self.classes[n] for n in numbers))

    def members_of(self, state: ShownState) -> list[str]:
        return [self.member_names[member] for member in state.members]


def braced(names: Iterable[str]) -> str:
    return f"{{{','.join(names)}}}"


def letters(number: int) -> str:
    """A to Z, then AA, as in a spreadsheet."""
    rest, last = divmod(number, 26)
    return (letters(rest - 1) if rest else "") + ascii_uppercase[last]


def shown_nfa(subject: Subject) -> Shown:
    nfa = subject.nfa
    classes = partition(chars for moves in nfa.moves for chars, _ in moves)
    by_first = {chars[0][0]: number for number, chars in enumerate(classes)}

    @cache
    def within(chars: CharSet) -> list[int]:
        if len(chars) == 1 and chars[0][0] == chars[0][1]:
            return [by_first[chars[0][0]]]
        return [n for first, n in by_first.items() if charsets.contains(chars, first)]

    check_size(subject, sum(len(within(c)) for moves in nfa.moves for c, _ in moves))
    starts = _conditions(subject, nfa.starts)
    states = []
    for number, name in enumerate(subject.state_names):
        moves = _by_target(
            [(c, target) for chars, target in nfa.moves[number] for c in within(chars)]
            + [(EMPTY, target) for target in nfa.empty_moves[number]]
        )
        rules = (nfa.accepts[number],) if number in nfa.accepts else ()
        states.append(ShownState(name, starts.get(number, ()), rules, moves))
    return Shown(subject, "NFA", classes, tuple(states), is_deterministic=False)


def shown_dfa(subject: Subject) -> Shown:
    dfa, members = subject.subsets.dfa, subject.subsets.members
    check_size(subject, sum(map(len, members)))
    states = _dfa_states(subject, dfa, dfa_names(subject), members)
    return Shown(subject, "DFA", dfa.classes, states, "NFA states", subject.state_names)


def dfa_names(subject: Subject) -> tuple[str, ...]:
    """Letters, unless the user named the states."""
    members, names = subject.subsets.members, subject.state_names
    if subject.spec is not None:
        return tuple(map(letters, range(len(members))))
    if all(len(subset) == 1 for subset in members):
        return tuple(names[state] for (state,) in members)
    return tuple(braced(names[state] for state in subset) for subset in members)


def shown_minimal(subject: Subject) -> Shown:
    dfa = subject.minimal
    members: list[list[int]] = [[] for _ in dfa.moves]
    for state, image in sorted(minimal_images(subject).items()):
        members[image].append(state)
    names = tuple(map(str, range(len(dfa.moves))))
    states = _dfa_states(subject, dfa, names, tuple(map(tuple, members)))
    return Shown(
        subject, "Minimal DFA", dfa.classes, states, "DFA states", dfa_names(subject)
    )


def minimal_images(subject: Subject) -> dict[int, int]:
    """The minimal DFA's state for each of the DFA's that is not dead."""
    large, small = subject.subsets.dfa, subject.minimal
    images = dict(zip(large.starts, small.starts, strict=True))
    pending = list(images)
    for state in pending:
        pairs = zip(large.moves[state], small.moves[images[state]], strict=True)
        for target, image in pairs:
            if image != DEAD and target not in images:
                images[target] = image
                pending.append(target)
    return images


def winners(subject: Subject, rules: tuple[int, ...]) -> tuple[int, ...]:
    return contenders(subject.spec.rules, rules) if subject.spec else rules


def check_size(subject: Subject, entries: int) -> None:
    if entries > MAX_SHOWN_ENTRIES:
        fail(
            subject.source.name,
            f"this view would have {entries:,} entries; "
            f"at most {MAX_SHOWN_ENTRIES:,} can be shown",
            "look at fewer rules, or at one pattern with -r",
        )


def _dfa_states(
    subject: Subject,
    dfa: Dfa,
    names: tuple[str, ...],
    members: tuple[tuple[int, ...], ...],
) -> tuple[ShownState, ...]:
    check_size(subject, sum(len(row) - row.count(DEAD) for row in dfa.moves))
    starts = _conditions(subject, ((start,) for start in dfa.starts))
    return tuple(
        ShownState(
            name,
            starts.get(number, ()),
            winners(subject, dfa.accepts[number]),
            _by_target(m for m in enumerate(dfa.moves[number]) if m[1] != DEAD),
            members[number],
        )
        for number, name in enumerate(names)
    )


def _by_target(moves: Iterable[tuple[int, int]]) -> dict[int, tuple[int, ...]]:
    found: dict[int, dict[int, None]] = defaultdict(dict)
    for number, target in moves:
        found[target][number] = None
    return {target: tuple(classes) for target, classes in found.items()}


def _conditions(
    subject: Subject, starts: Iterable[tuple[int, ...]]
) -> dict[int, tuple[str, ...]]:
    found: dict[int, dict[str, None]] = defaultdict(dict)
    for name, states in zip(subject.start_names, starts, strict=True):
        for state in states:
            found[state][name] = None
    return {state: tuple(names) for state, names in found.items()}
