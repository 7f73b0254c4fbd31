"""Cuts Unicode into the few classes of characters that a spec can tell apart."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from pylex._spec.model import MAX_CODE_POINT, CharSet


def distinct(sets: Iterable[CharSet]) -> list[CharSet]:
    # Hashing \p{L} is slow, and a repeated pattern brings the same object many times.
    return list(dict.fromkeys({id(chars): chars for chars in sets}.values()))


def partition(sets: Iterable[CharSet]) -> tuple[CharSet, ...]:
    """The fewest classes of which each set is a union, ordered by first character."""
    changes: dict[int, int] = defaultdict(int, {0: 0, MAX_CODE_POINT + 1: 0})
    for number, chars in enumerate(distinct(sets)):
        for low, high in chars:
            changes[low] ^= 1 << number
            changes[high + 1] ^= 1 << number
    classes = defaultdict(list)
    inside = 0
    for low, end in pairwise(sorted(changes)):
        inside ^= changes[low]
        classes[inside].append((low, end - 1))
    return tuple(map(tuple, classes.values()))
