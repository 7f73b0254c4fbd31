"""Memory that C does not clear. Reading it gives zero here, with a warning."""

import sys
from typing import Any

from pyacc._convert.c.runtime.strings import Array

UNSET: Any = object()


def checked(value: Any, name: str, zero: Any) -> Any:
    """In C, what is read before it is set has whatever was left there."""
    if value is not UNSET:
        return value
    print(f"warning: in C, {name} has no value yet", file=sys.stderr)
    return zero


class UnsetArray(Array):
    """It knows which of its items have been set."""

    def __init__(self, items: Any, name: str) -> None:
        super().__init__(items)
        self.name = name
        self.given: set[int] = set()

    def mark(self, index: Any) -> bool:
        """Whether all of these were set before."""
        before, places = len(self.given), range(len(self))[index]
        self.given.update([places] if isinstance(places, int) else places)
        return len(self.given) == before

    def __getitem__(self, index: Any) -> Any:
        if not self.mark(index):
            checked(UNSET, f"an item of {self.name}", None)
        return super().__getitem__(index)

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        self.mark(index)


def unset(memory: Any, name: str) -> Any:
    """A new array or struct, which warns when a part is read too soon."""
    if isinstance(memory, list):
        if any(map(is_compound, memory[:1])):
            return Array(unset(item, name) for item in memory)
        return UnsetArray(memory, name)
    zeros = dict(vars(memory))
    vars(memory).clear()
    vars(memory).update({n: unset(v, n) for n, v in zeros.items() if is_compound(v)})
    type(memory).__getattr__ = lambda _, n: checked(UNSET, f"the field {n}", zeros[n])
    return memory


def is_compound(value: Any) -> bool:
    return value is not None and not isinstance(value, (int, float, str))
