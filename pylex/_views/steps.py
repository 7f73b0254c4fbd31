"""The working behind each automaton, as a course has it done by hand.

The generator minimises by Hopcroft's algorithm. The rounds shown here are Moore's, from
"Gedanken-experiments on sequential machines" (1956), which end in the same partition.
"""

from collections.abc import Hashable, Iterator, Mapping

from lexyacc._text.spelling import join_words
from lexyacc._views.model import Table, Text
from pylex._automata.minimise import equivalence
from pylex._automata.model import DEAD
from pylex._automata.subsets import closure
from pylex._automata.thompson import rules_nfa
from pylex._spec import charsets
from pylex._spec.model import Chars, Choice, Pattern, Repeat, Sequence
from pylex._views.automata import targets_by_class
from pylex._views.shown import Shown, braced, check_size, shown_dfa, shown_nfa
from pylex._views.subject import Subject

_LONGEST_PART = 60  # characters of a subexpression
_QUANTIFIERS = {(0, None): "*", (1, None): "+", (0, 1): "?"}

Partition = dict[int, int]  # from a state to its block


def nfa_steps(subject: Subject) -> list[Table | Text]:
    rows, entries = [], 0
    for state, name in enumerate(subject.state_names):
        reached = sorted(closure(subject.nfa.empty_moves, [state]))
        check_size(subject, entries := entries + len(reached))
        rows.append((name, braced(subject.state_names[s] for s in reached)))
    closures = Table(("state", "ε-closure"), tuple(rows), "ε-closures")
    return [*_thompson_parts(subject), closures]


def _thompson_parts(subject: Subject) -> list[Table]:
    if subject.spec is None:
        return []
    rows = []
    spelled: dict[int, str] = {}

    def record(pattern: Pattern, start: int, end: int) -> None:
        kind, text = _describe(pattern, spelled)
        if len(text) > _LONGEST_PART:
            text = text[: _LONGEST_PART - 3] + "..."
        spelled[id(pattern)] = text
        rows.append((text, kind, str(start), str(end)))

    spec = subject.spec
    rules_nfa(spec.rules, len(spec.conditions), as_in_books=True, on_part=record)
    header = ("expression", "built as", "from", "to")
    return [Table(header, tuple(rows), "Thompson's construction")]


def _describe(pattern: Pattern, spelled: Mapping[int, str]) -> tuple[str, str]:
    """The kind of a pattern and its text, given those of its parts."""

    def text(part: Pattern, *bracketed: type) -> str:
        inner = spelled.get(id(part), "...")  # x{0} builds no x
        return f"({inner})" if isinstance(part, bracketed) else inner

    if isinstance(pattern, Chars):
        return "symbol", charsets.spell(pattern.ranges)
    if isinstance(pattern, Choice):
        return "union", "|".join(map(text, pattern.options))
    if isinstance(pattern, Sequence):
        joined = "".join(text(part, Choice) for part in pattern.parts)
        return ("concatenation", joined) if joined else ("empty string", "ε")
    least, most = pattern.least, pattern.most
    counts = str(least) if least == most else f"{least},{most or ''}"
    sign = _QUANTIFIERS.get((least, most), f"{{{counts}}}")
    return "repetition", text(pattern.body, Choice, Sequence, Repeat) + sign


def dfa_steps(subject: Subject) -> list[Table | Text]:
    nfa, dfa = shown_nfa(subject), shown_dfa(subject)
    nfa_moves = [targets_by_class(state) for state in nfa.states]
    check_size(subject, sum(len(s.members) * len(dfa.columns) for s in dfa.states))
    seen: set[int] = set()

    def row(origin: str, symbol: str, moved: set[int], target: int) -> tuple[str, ...]:
        state, news = dfa.states[target], "" if target in seen else " (new)"
        seen.add(target)
        kernel = braced(subject.state_names[s] for s in sorted(moved))
        return origin, symbol, kernel, braced(dfa.members_of(state)), state.name + news

    starts = dict(zip(subject.subsets.dfa.starts, subject.nfa.starts, strict=True))
    rows = [row("start", "", set(kernel), state) for state, kernel in starts.items()]
    for state in dfa.states:
        for symbol, (target,) in sorted(targets_by_class(state).items()):
            moved = {t for s in state.members for t in nfa_moves[s].get(symbol, ())}
            rows.append(row(state.name, dfa.label(symbol), moved, target))
    header = ("from", "on", "move", "ε-closure", "to")
    return [Table(header, tuple(rows), "Subset construction")]


def minimal_steps(subject: Subject) -> list[Table | Text]:
    dfa = shown_dfa(subject)
    alive = [s for s, b in enumerate(equivalence(subject.subsets.dfa)) if b != DEAD]
    rows = []
    for number, (partition, reason) in enumerate(_rounds(dfa, alive)):
        check_size(subject, (number + 1) * len(alive) * len(dfa.columns))
        rows.append((str(number), " ".join(_blocks(dfa, partition)), reason))
    table = Table(("round", "partition", "why"), tuple(rows), "Partitions")
    return [*_dropped(dfa, alive), table]


def _dropped(dfa: Shown, alive: list[int]) -> list[Text]:
    lines = []
    if dfa.subject.spec is None:
        reached = {member for state in dfa.states for member in state.members}
        names = [n for s, n in enumerate(dfa.member_names) if s not in reached]
        lines += [f"No input leads to {join_words(names, 'or')}."] if names else []
    dead = [dfa.states[s].name for s in sorted({*range(len(dfa.states))} - {*alive})]
    if dead:
        lines.append(f"No final state can be reached from {join_words(dead, 'or')}.")
    return [Text("\n".join(lines), "States left out")] if lines else []


def _rounds(dfa: Shown, alive: list[int]) -> Iterator[tuple[Partition, str]]:
    moves = dfa.subject.subsets.dfa.moves
    partition = _numbered({state: dfa.states[state].rules for state in alive})
    by_rule = dfa.subject.kind == "scanner"
    yield partition, "by the rule that wins" if by_rule else "final or not"
    while True:
        leads = {
            state: tuple(partition.get(moves[state][c], DEAD) for c in dfa.columns)
            for state in alive
        }
        finer = _numbered({state: (partition[state], leads[state]) for state in alive})
        if finer == partition:
            yield partition, "no symbol splits a block"
            return
        yield finer, _splitters(dfa, partition, leads)
        partition = finer


def _numbered(keys: Mapping[int, Hashable]) -> Partition:
    blocks: dict[Hashable, int] = {}
    return {state: blocks.setdefault(key, len(blocks)) for state, key in keys.items()}


def _blocks(dfa: Shown, partition: Partition) -> list[str]:
    blocks: dict[int, list[str]] = {}
    for state, block in partition.items():
        blocks.setdefault(block, []).append(dfa.states[state].name)
    return [braced(names) for names in blocks.values()]


def _splitters(
    dfa: Shown, partition: Partition, leads: Mapping[int, tuple[int, ...]]
) -> str:
    firsts: dict[int, tuple[int, ...]] = {}
    differing: dict[int, set[int]] = {}
    for state, block in partition.items():
        first = firsts.setdefault(block, leads[state])
        for column, one, other in zip(dfa.columns, first, leads[state], strict=True):
            if one != other:
                differing.setdefault(block, set()).add(column)
    blocks = _blocks(dfa, partition)
    return "\n".join(
        f"{blocks[block]} splits on {dfa.label(*sorted(columns))}"
        for block, columns in sorted(differing.items())
    )
