"""The outermost layer of a command: its streams, and the ways it may be cut short.

It imports next to nothing, so that it is in place before the first Ctrl-C.
"""

import gc
import os
import sys
from collections.abc import Callable, Sequence

from lexyacc._text.streams import _yy_drop_output, _yy_prepare_streams

_INTERRUPTED = 130
_CLOSED_PIPE = 141


def run_command(command: Callable[[list[str]], int], argv: Sequence[str] | None) -> int:
    """Run a command so that nothing a user can do ends in a traceback."""
    # Nearly all that a command builds lives until it ends: looking for garbage is waste.
    gc.set_threshold(200_000)
    _yy_prepare_streams()
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["help"] and not os.path.exists("help"):
        words = [*words[1:], "--help"]
    try:
        try:
            return _with_diagnostics(command, words)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _yy_drop_output()
        return _CLOSED_PIPE
    except OSError as error:
        # Files are opened where a diagnostic can name them: this leaves the streams.
        problem = f"cannot write the output: {error}"
    except MemoryError:
        problem = "out of memory"
    try:
        print(f"error: {problem}", file=sys.stderr, flush=True)
    finally:
        _yy_drop_output()
    return 1


def _with_diagnostics(command: Callable[[list[str]], int], words: list[str]) -> int:
    from lexyacc._command.cli import print_diagnostics
    from lexyacc._text.diagnostics import SpecError

    try:
        return command(words)
    except SpecError as error:
        print_diagnostics(error.diagnostics)
        return 1
