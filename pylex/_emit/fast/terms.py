"""Regular expressions as values, simplified as they are built, and their text for `re`."""

from collections.abc import Iterable, Sequence

from lexyacc._base.record import record
from pylex._spec.model import MAX_CODE_POINT, CharSet


@record(slots=True)
class Star:
    """A loop. Only one that `gives_back` may be backtracked into, a turn at a time."""

    body: "Term"
    gives_back: bool = False


@record(slots=True)
class Either:
    """The first option that matches."""

    options: tuple["Term", ...]


# A bit set of character classes, a loop, a choice, or text in the syntax of `re`.
Factor = int | Star | Either | str
Term = tuple[Factor, ...]

EMPTY: Term = ()
AT_END: Term = (r"\Z",)
THE_REST: Term = (".*",)


def either(options: Iterable[Term]) -> Term:
    """Options that end alike share their ending, which keeps the text short."""
    by_ending: dict[Term, list[Term]] = {}
    for option in options:
        by_ending.setdefault(option[-1:], []).append(option)
    merged = [_join_endings(group) for group in by_ending.values()]
    return merged[0] if len(merged) == 1 else (Either(tuple(merged)),)


def or_else(options: Sequence[Term], last: Term) -> Term:
    """Unlike `either`, for a last option that overlaps the others."""
    if not options:
        return last
    joined = either(options)
    if len(joined) == 1 and isinstance(joined[0], Either):
        return (Either((*joined[0].options, last)),)
    return (Either((joined, last)),)


def _join_endings(options: list[Term]) -> Term:
    first = options[0]
    if len(options) == 1:
        return first
    # Each option keeps its first factor, by which the options are told apart.
    limit = min(map(len, options)) - 1
    shared = 0
    while shared < limit and all(o[-1 - shared] == first[-1 - shared] for o in options):
        shared += 1
    if not shared:
        return (Either(tuple(options)),)
    return either(option[:-shared] for option in options) + first[-shared:]


class Writer:
    """Writes terms for `re` under DOTALL, in printable ASCII."""

    def __init__(self, classes: Sequence[CharSet]) -> None:
        self._classes = classes
        self._sets: dict[int, str] = {}

    def term(self, term: Term) -> str:
        return "".join(map(self._factor, term))

    def _factor(self, factor: Factor) -> str:
        if isinstance(factor, str):
            return factor
        if isinstance(factor, int):
            return self.characters(factor)
        if isinstance(factor, Either):
            return f"(?:{'|'.join(map(self.term, factor.options))})"
        if len(factor.body) == 1 and isinstance(factor.body[0], int):
            return self.term(factor.body) + "*+"
        # Before Python 3.11.5, (?:x)*+ loses its place when x fails half way.
        return f"(?>{self.term(factor.body)})" + ("*" if factor.gives_back else "*+")

    def characters(self, mask: int) -> str:
        if mask not in self._sets:
            self._sets[mask] = _set_text(self._ranges(mask), self._ranges(~mask))
        return self._sets[mask]

    def _ranges(self, mask: int) -> list[tuple[int, int]]:
        chosen = (c for number, c in enumerate(self._classes) if mask >> number & 1)
        merged: list[tuple[int, int]] = []
        for low, high in sorted(r for ranges in chosen for r in ranges):
            if merged and merged[-1][1] + 1 == low:
                low = merged.pop()[0]
            merged.append((low, high))
        return merged


def _set_text(inside: list[tuple[int, int]], outside: list[tuple[int, int]]) -> str:
    if not outside or not inside:
        return "." if inside else r"[^\s\S]"
    if len(inside) == 1 and inside[0][0] == inside[0][1]:
        return _character(inside[0][0], r".^$*+?{}[]\|()")
    # `re` compiles a set by visiting each of its members.
    negated = inside[-1][1] == MAX_CODE_POINT
    items = "".join(_range(*r) for r in (outside if negated else inside))
    return f"[^{items}]" if negated else f"[{items}]"


def _range(low: int, high: int) -> str:
    ends = [_character(point, r"\[]^-&~|") for point in sorted({low, high})]
    return ("-" if high > low + 1 else "").join(ends)


def _character(point: int, special: str) -> str:
    character = chr(point)
    if character in "\t\n\r":
        return repr(character)[1:-1]
    if 32 <= point < 127:
        return "\\" + character if character in special else character
    if point < 0x100:
        return f"\\x{point:02x}"
    return f"\\u{point:04x}" if point < 0x10000 else f"\\U{point:08x}"
