"""What passes between the server and a process that analyses."""

from typing import Literal, NamedTuple

from pyacc._build.config import Target


class Job(NamedTuple):
    target: Target  # with the scanner that the grammar names
    is_scanner: bool
    buffers: dict[str, str]  # by path
    warning_flags: list[str]


class Where(NamedTuple):
    path: str
    start: int = 0
    end: int = 0


class Problem(NamedTuple):
    where: Where
    message: str
    severity: str = "error"
    category: str | None = None
    notes: tuple[tuple[str, Where | None], ...] = ()


# For a symbol's name, or a token's type in double quotes: texts, by their headings.
Facts = dict[str, dict[str, str]]


class Answer(NamedTuple):
    """A job gets its facts, then perhaps a draft, and always, at last, an end."""

    stage: Literal["facts", "draft", "end"]
    problems: tuple[Problem, ...] = ()
    facts: Facts | None = None
