"""Refusing an automaton that outgrows time and memory, and showing progress."""

from dataclasses import dataclass
from typing import NoReturn

from lexyacc._text.diagnostics import Log, fail

MAX_STATES = 100_000
# States differ a thousandfold in size, so their items and transitions count as well.
MAX_ENTRIES_PER_STATE = 50
_FEWEST_ENTRIES = 1_000_000
_PROGRESS_STEP = 100_000


@dataclass
class SizeLimit:
    filename: str
    method: str
    log: Log
    max_states: int
    _entries: int = 0
    _next_progress: int = _PROGRESS_STEP

    def check(self, states: int, new_entries: int) -> None:
        self._entries += new_entries
        if states > self.max_states:
            self._refuse(f"{self.max_states:,} states")
        if self._entries >= self._next_progress:
            self._next_progress = self._entries + _PROGRESS_STEP
            self.log.progress(f"{states:,} states")
            most = max(self.max_states * MAX_ENTRIES_PER_STATE, _FEWEST_ENTRIES)
            if self._entries > most:
                self._refuse(f"{most:,} items and transitions")

    def _refuse(self, amount: str) -> NoReturn:
        notes = ["--max-states raises the limit"]
        if self.method == "lr1":
            notes.insert(
                0, "--method ielr accepts the same inputs with far fewer states"
            )
        name = "canonical LR(1)" if self.method == "lr1" else self.method.upper()
        fail(self.filename, f"the {name} automaton has more than {amount}", *notes)
