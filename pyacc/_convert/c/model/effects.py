"""What a piece of code reads and writes.

What its callees do is looked up only on demand: along a chain of calls, it adds up.
"""

from dataclasses import dataclass, field
from typing import Literal

from pyacc._convert.c.model.facts import Facts, Key

Use = Literal["reads", "writes"]


@dataclass
class Effects:
    facts: Facts
    reads: set[Key] = field(default_factory=set)
    writes: set[Key] = field(default_factory=set)
    callees: set[Key] = field(default_factory=set)
    calls: bool = False  # the library, perhaps

    def include(self, other: "Effects") -> None:
        self.reads |= other.reads
        self.writes |= other.writes
        self.callees |= other.callees
        self.calls |= other.calls

    def publish(self, owner: Key, private: set[Key]) -> None:
        """For those who call it."""
        subject = "does", owner
        for use, keys in ("reads", self.reads), ("writes", self.writes):
            for key in keys - private:
                self.facts.add(subject, (use, key))
                self.facts.add(subject, use)

    def ever(self, use: Use) -> bool:
        return bool(getattr(self, use)) or self._has_callee_that(use)

    def may(self, use: Use, key: Key) -> bool:
        return key in getattr(self, use) or self._has_callee_that((use, key))

    def _has_callee_that(self, fact: Key) -> bool:
        return any(self.facts.has(("does", each), fact) for each in self.callees)

    def changes(self, other: "Effects", use: Use) -> bool:
        """Whether it may write what the other uses so."""
        if any(other.may(use, key) for key in self.writes):
            return True
        if any(self.may("writes", key) for key in getattr(other, use)):
            return True
        return (
            self._has_callee_that("writes")
            and other._has_callee_that(use)
            and not self._of_callees("writes").isdisjoint(other._of_callees(use))
        )

    def _of_callees(self, use: Use) -> set[Key]:
        return {
            fact[1]
            for each in self.callees
            for fact in self.facts.about(("does", each))
            if isinstance(fact, tuple) and fact[0] == use
        }

    def clashes(self, other: "Effects") -> bool:
        return (
            self.changes(other, "reads")
            or self.changes(other, "writes")
            or other.changes(self, "reads")
        )
