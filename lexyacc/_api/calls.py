"""What the Python interfaces of the two tools have in common."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from lexyacc._text.diagnostics import Diagnostic, Log, SpecError, SpecWarning

OnWarning = Callable[[Diagnostic], object]


@dataclass(frozen=True)
class Checked:
    diagnostics: tuple[Diagnostic, ...]

    @property
    def ok(self) -> bool:
        return all(d.severity != "error" for d in self.diagnostics)


@contextmanager
def raising(on_warning: OnWarning | None) -> Iterator[Log]:
    """Raise all that the block found if it holds an error; else pass its warnings on."""
    with collecting() as log:
        yield log
    log.stop_on_errors()
    for diagnostic in log.diagnostics:
        if diagnostic.severity != "warning":
            continue
        if on_warning is None:
            warnings.warn(str(diagnostic), SpecWarning, stacklevel=4)
        else:
            on_warning(diagnostic)


@contextmanager
def collecting() -> Iterator[Log]:
    """Leave the block's errors in the log, whether it logged or raised them."""
    log = Log()
    try:
        yield log
    except SpecError as error:
        log.absorb(error)
