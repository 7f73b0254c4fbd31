"""Rules as railroad tracks: sequences, branches and loops.

Recursion at one end of a rule becomes a loop by Arden's lemma: A → A α | β is β α*.
The rules that stand behind EBNF are drawn where they are used.
"""

from collections.abc import Iterable

from lexyacc._base.record import record
from pyacc._grammar.model import Grammar

# Beyond these, what EBNF stands for gets a diagram of its own.
_DEEPEST_INLINING = 20
_LARGEST_INLINING = 200


@record(slots=True)
class Branch:
    options: tuple["Track", ...]


@record(slots=True)
class Loop:
    """The body, once or more, with the separator between."""

    body: "Track"
    separator: "Track"


# A number is a symbol.
Track = tuple[int | Branch | Loop, ...]


def tracks_of(grammar: Grammar) -> dict[int, Track]:
    """The track of each nonterminal that needs a diagram, in the order of the rules."""
    layer = _TrackLayer(grammar)
    pending = [
        symbol
        for symbol in dict.fromkeys(rule.lhs for rule in grammar.rules)
        if symbol != grammar.accept and grammar.symbols[symbol].helper is None
    ]
    tracks: dict[int, Track] = {}
    for symbol in pending:
        if symbol not in tracks:
            tracks[symbol] = layer.track(symbol)
            pending += (s for s in symbols_on(tracks[symbol]) if grammar.rules_of[s])
    return tracks


def symbols_on(track: Track) -> list[int]:
    found = []
    for part in track:
        if isinstance(part, int):
            found.append(part)
        else:
            found += (s for inner in _inner_tracks(part) for s in symbols_on(inner))
    return found


def _inner_tracks(part: Branch | Loop) -> tuple[Track, ...]:
    return part.options if isinstance(part, Branch) else (part.body, part.separator)


def _depth(track: Track) -> int:
    nested = [part for part in track if not isinstance(part, int)]
    return max((1 + _depth(t) for p in nested for t in _inner_tracks(p)), default=0)


class _TrackLayer:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.laid: dict[int, Track] = {}
        self.open: set[int] = set()

    def track(self, symbol: int) -> Track:
        if symbol not in self.laid:
            self.open.add(symbol)
            rules = (self.grammar.rules[n] for n in self.grammar.rules_of[symbol])
            alternatives = [
                tuple(part for used in rule.rhs for part in self._use(used))
                for rule in rules
            ]
            self.open.remove(symbol)
            self.laid[symbol] = _without_recursion(symbol, alternatives)
        return self.laid[symbol]

    def _use(self, symbol: int) -> Track:
        helper = self.grammar.symbols[symbol].helper
        if helper == "midrule":
            return ()
        if helper != "ebnf" or symbol in self.open:
            return (symbol,)
        if len(self.open) > _DEEPEST_INLINING:
            return (symbol,)
        track = self.track(symbol)
        symbols = symbols_on(track)
        too_big = len(symbols) > _LARGEST_INLINING or _depth(track) > _DEEPEST_INLINING
        return (symbol,) if too_big or symbol in symbols else track


def _without_recursion(symbol: int, alternatives: list[Track]) -> Track:
    left = [a[1:] for a in alternatives if a[:1] == (symbol,)]
    right = [a[:-1] for a in alternatives if a[-1:] == (symbol,)]
    bases = [a for a in alternatives if symbol not in a[:1] + a[-1:]]
    nested = any(symbol in step for step in left + right)
    if not bases or nested or bool(left) == bool(right):
        return _branch(alternatives)
    separators = _separators(left or right, bases, base_is_last=bool(left))
    if separators and bases != [()]:
        return (Loop(_branch(bases), _branch(separators)),)
    repeated = _branch([(), (Loop(_branch(left or right), ()),)])
    return _branch(bases) + repeated if left else repeated + _branch(bases)


def _separators(
    steps: list[Track], bases: list[Track], base_is_last: bool
) -> list[Track]:
    """The separators, if the steps are just each base beside each separator."""
    size = len(bases[0])
    if base_is_last:
        found = [s[: len(s) - size] for s in steps if s[len(s) - size :] == bases[0]]
        joined = {separator + base for separator in found for base in bases}
    else:
        found = [s[size:] for s in steps if s[:size] == bases[0]]
        joined = {base + separator for separator in found for base in bases}
    return found if joined == set(steps) else []


def _branch(alternatives: Iterable[Track]) -> Track:
    options: list[Track] = []
    for track in dict.fromkeys(alternatives):
        merged = _with_option(options[-1], track) if options else None
        if merged is None:
            options.append(track)
        else:
            options[-1] = merged
    if len(options) == 1:
        return options[0]
    return (Branch(tuple(sorted(options, key=bool))),)  # the empty one goes on top


def _with_option(one: Track, other: Track) -> Track | None:
    """Two tracks as one, if they begin alike and one only has a stretch more."""
    short, long = sorted((one, other), key=len)
    same = next((i for i, part in enumerate(short) if part != long[i]), len(short))
    rest = same + len(long) - len(short)
    if not same or rest == same or short[same:] != long[rest:]:
        return None
    return (*short[:same], Branch(((), long[same:rest])), *short[same:])
