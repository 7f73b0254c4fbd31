"""The token that an LR trace has next."""

from collections.abc import Sequence
from typing import Any

from pyacc._views.trace.model import Tree
from pyacc._views.trace.recorder import Recorder


class Lookahead:
    """As it comes from the input."""

    is_refused = False  # before it causes any reduction
    message = ""  # what %message says, if it is wrong

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder

    @property
    def terminal(self) -> int:
        return self._recorder.lookahead

    def read(self, entry: Any, shown: Sequence[str], may_mend: bool) -> None:
        """`entry` is the stack as nested pairs, and `shown` as a step has it."""

    def take(self) -> Tree:
        return self._recorder.advance()

    def forget(self) -> None:
        """The stack has changed under it."""
