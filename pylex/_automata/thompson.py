"""From patterns to an NFA.

Thompson, "Regular expression search algorithm" (1968), in the shape and with the
numbering of Aho, Lam, Sethi and Ullman, "Compilers", section 3.7.4: the end of one
part of a sequence is the start of the next.
"""

from collections.abc import Callable, Iterable
from collections.abc import Sequence as List

from pylex._automata.model import Nfa
from pylex._spec.model import Chars, CharSet, Pattern, Repeat, Rule, Sequence

# Told of each part of a pattern once it is built, with its first and last state.
Watcher = Callable[[Pattern, int, int], None]


def thompson(
    patterns: Iterable[Pattern],
    starts: Iterable[Iterable[int]] | None = None,
    *,
    as_in_books: bool = False,
    on_part: Watcher | None = None,
) -> Nfa:
    """An NFA whose rule n is the nth pattern; the states of a rule are consecutive.

    Each of `starts` lists the rules that begin there; by default one start has all.
    `as_in_books` joins alternatives two at a time, which is slow when there are many.
    """
    builder = _Builder(as_in_books, on_part)
    entries, accepts = [], {}
    for rule, pattern in enumerate(patterns):
        entries.append(builder.new_state())
        accepts[builder.add(pattern, entries[-1])] = rule
    return Nfa(
        tuple(builder.moves),
        tuple(map(tuple, builder.empty_moves)),
        accepts,
        tuple(
            tuple(entries[rule] for rule in rules)
            for rules in ([range(len(entries))] if starts is None else starts)
        ),
    )


def rules_nfa(
    rules: List[Rule],
    condition_count: int = 1,
    *,
    as_in_books: bool = False,
    on_part: Watcher | None = None,
) -> Nfa:
    """Each rule followed by its trailing context, with the starts of a Machine."""
    starts: list[list[int]] = [[] for _ in range(2 * condition_count)]
    for number, rule in enumerate(rules):
        for condition in rule.conditions:
            starts[2 * condition + 1].append(number)
            if not rule.at_line_start:
                starts[2 * condition].append(number)
    patterns = (
        Sequence((rule.pattern, rule.trailing)) if rule.trailing else rule.pattern
        for rule in rules
    )
    return thompson(patterns, starts, as_in_books=as_in_books, on_part=on_part)


def from_transitions(
    transitions: Iterable[tuple[int, CharSet | None, int]],
    start: int,
    finals: Iterable[int],
) -> Nfa:
    """An automaton given as (from, characters or None for ε, to), all for rule 0."""
    transitions, accepts = list(transitions), dict.fromkeys(finals, 0)
    count = 1 + max([start, *accepts, *(max(a, b) for a, _, b in transitions)])
    builder = _Builder()
    for _ in range(count):
        builder.new_state()
    for origin, chars, target in transitions:
        if chars is None:
            builder.link(origin, target)
        else:
            builder.moves[origin] += ((chars, target),)
    empty_moves = tuple(map(tuple, builder.empty_moves))
    return Nfa(tuple(builder.moves), empty_moves, accepts, ((start,),))


class _Builder:
    """No move of a part enters its start or leaves its end, so parts can share them."""

    def __init__(self, pairwise: bool = False, on_part: Watcher | None = None) -> None:
        self.on_part = on_part
        self.pairwise = pairwise
        self.moves: list[tuple[tuple[CharSet, int], ...]] = []
        self.empty_moves: list[list[int]] = []

    def new_state(self, *entered_from: int) -> int:
        state = len(self.moves)
        self.moves.append(())
        self.empty_moves.append([])
        for origin in entered_from:
            self.link(origin, state)
        return state

    def link(self, origin: int, target: int) -> None:
        self.empty_moves[origin].append(target)

    def add(self, pattern: Pattern, start: int) -> int:
        """Hang the pattern on `start`, and return the state in which it ends."""
        end = self._add(pattern, start)
        if self.on_part:
            self.on_part(pattern, start, end)
        return end

    def _add(self, pattern: Pattern, start: int) -> int:
        if isinstance(pattern, Chars):
            end = self.new_state()
            self.moves[start] += ((pattern.ranges, end),)
            return end
        if isinstance(pattern, Repeat):
            return self._add_repeat(pattern, start)
        if isinstance(pattern, Sequence):
            for part in pattern.parts:
                start = self.add(part, start)
            return start if pattern.parts else self.new_state(start)
        if self.pairwise:
            return self._add_pairs(pattern.options, start)
        ends = [self.add(option, self.new_state(start)) for option in pattern.options]
        return self.new_state(*ends)

    def _add_pairs(self, options: tuple[Pattern, ...], start: int) -> int:
        forks = [start]
        for _ in options[1:]:
            forks.append(self.new_state(forks[-1]))
        end = self.add(options[0], forks.pop())
        for option in options[1:]:
            end = self.new_state(end, self.add(option, self.new_state(forks.pop())))
        return end

    def _add_repeat(self, repeat: Repeat, start: int) -> int:
        body, least, most = repeat.body, repeat.least, repeat.most
        for _ in range(least - (most is None)):
            start = self.add(body, start)
        if most is None:
            again = self.new_state(start)
            last = self.add(body, again)
            self.link(last, again)
            return self.new_state(last) if least else self.new_state(last, start)
        if least and most == least:
            return start
        # Every optional copy skips straight to the end, which keeps subsets small.
        skipping = []
        for _ in range(most - least):
            skipping.append(start)
            start = self.add(body, self.new_state(start))
        return self.new_state(start, *skipping)
