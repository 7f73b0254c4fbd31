"""Works out where the head of a rule with trailing context ends."""

from pylex._automata.minimise import minimise
from pylex._automata.model import Dfa, Split
from pylex._automata.subsets import determinise
from pylex._automata.thompson import thompson
from pylex._spec.model import Chars, CharSet, Choice, Pattern, Repeat, Rule, Sequence


def find_split(
    rule: Rule, classes: tuple[CharSet, ...], max_states: int | None
) -> Split | None:
    if rule.trailing is None:
        return None
    shortest, longest = lengths(rule.pattern)
    if shortest == longest:
        return Split(head_length=shortest)
    shortest, longest = lengths(rule.trailing)
    if shortest == longest:
        return Split(tail_length=shortest)

    def automaton(pattern: Pattern) -> Dfa:
        nfa = thompson([pattern])
        return minimise(determinise(nfa, classes=classes, max_states=max_states).dfa)

    return Split(
        head=automaton(rule.pattern), reversed_tail=automaton(_reverse(rule.trailing))
    )


def lengths(pattern: Pattern) -> tuple[int, float]:
    """Bounds on the length of a match; the upper one may be infinite."""
    if isinstance(pattern, Chars):
        return 1, 1
    if isinstance(pattern, Repeat):
        shortest, longest = lengths(pattern.body)
        most = float("inf") if pattern.most is None else pattern.most
        return shortest * pattern.least, longest * most if longest and most else 0
    if isinstance(pattern, Sequence):
        bounds = list(map(lengths, pattern.parts))
        return sum(low for low, _ in bounds), sum(high for _, high in bounds)
    bounds = list(map(lengths, pattern.options))
    return min(low for low, _ in bounds), max(high for _, high in bounds)


def _reverse(pattern: Pattern) -> Pattern:
    if isinstance(pattern, Chars):
        return pattern
    if isinstance(pattern, Repeat):
        return Repeat(_reverse(pattern.body), pattern.least, pattern.most)
    if isinstance(pattern, Sequence):
        return Sequence(tuple(map(_reverse, reversed(pattern.parts))))
    return Choice(tuple(map(_reverse, pattern.options)))
