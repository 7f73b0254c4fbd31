"""Makes the standard streams safe to use. Generated scripts carry a copy of this."""

import sys


def _yy_prepare_streams() -> None:
    import io
    import os

    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, mode), "utf-8"))
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            # ASCII is what a missing locale gives, so nobody has asked for it.
            unset = stream.encoding == "ascii" and "PYTHONIOENCODING" not in os.environ
            encoding = "utf-8" if unset else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _yy_drop_output() -> None:
    """Python flushes once more as it exits, and would complain of a broken stream."""
    import os

    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _yy_as_typed(word: str) -> str:
    """A word of the command line, with the UTF-8 that an ASCII locale left undecoded."""
    try:
        return word.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return word
