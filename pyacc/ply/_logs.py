"""PLY's two loggers, and the messages that go to them.

Programs filter messages by their text, so the wording is PLY's, and a format travels
apart from its arguments, as `logging` expects.
"""

from typing import Any, Protocol, Self


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


class PlyLogger:
    """Writes to a file. It has the methods of a `logging.Logger` that PLY calls."""

    def __init__(self, f: Writable) -> None:
        self.f = f

    def debug(self, msg: str, *args: object, **kwargs: object) -> None:
        self.f.write(f"{msg % args}\n")

    info = critical = debug

    def warning(self, msg: str, *args: object, **kwargs: object) -> None:
        self.f.write(f"WARNING: {msg % args}\n")

    def error(self, msg: str, *args: object, **kwargs: object) -> None:
        self.f.write(f"ERROR: {msg % args}\n")


class NullLogger:
    """Takes any call, and does nothing."""

    def __getattr__(self, name: str) -> Self:
        return self

    def __call__(self, *args: object, **kwargs: object) -> Self:
        return self


class Messages:
    """What one build has to say, kept so that it can be said again."""

    def __init__(self) -> None:
        self.entries: list[tuple[str, str, tuple[object, ...]]] = []
        self.failed = False

    def debug(self, text: str, *args: object) -> None:
        self.entries.append(("debug", text, args))

    def warning(self, text: str, *args: object) -> None:
        self.entries.append(("warning", text, args))

    def error(self, text: str, *args: object) -> None:
        self.entries.append(("error", text, args))
        self.failed = True

    def send(self, log: Any) -> None:
        for level, text, args in self.entries:
            getattr(log, level)(text, *args)
