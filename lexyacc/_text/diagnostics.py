"""Errors and warnings as values. Stages add them to a Log; only a command prints them."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, NoReturn

from lexyacc._text.source import Span

Severity = Literal["error", "warning", "note"]

MAX_OF_A_KIND = 1_000  # errors, or warnings of one category, in one log

# A stretch of a spec, or just a file's name when there is no text to point to.
Place = Span | str


@dataclass(frozen=True)
class _Message:
    message: str
    _place: Place | None = None

    @property
    def filename(self) -> str | None:
        place = self._place
        return place.source.name if isinstance(place, Span) else place

    @property
    def line(self) -> int | None:
        return self._place.line if isinstance(self._place, Span) else None

    @property
    def column(self) -> int | None:
        return self._place.column if isinstance(self._place, Span) else None


@dataclass(frozen=True)
class Note(_Message):
    """More about a diagnostic: a related place, an example or a fix. May span lines."""


@dataclass(frozen=True)
class Diagnostic(_Message):
    """An error or a warning about a spec. `str()` gives it as the commands print it."""

    severity: Severity = "error"
    category: str | None = None
    notes: tuple[Note, ...] = ()

    def __str__(self) -> str:
        return format_diagnostic(self)


class SpecError(Exception):
    """A spec cannot be used. `diagnostics` holds its errors and its warnings."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class SpecWarning(UserWarning):
    """How `generate` and `load` pass on a warning about a spec."""


def fail(place: Place, message: str, *notes: Note | str) -> NoReturn:
    """Give up on the piece of work at hand; `Log.absorb` lets the next one go on."""
    raise SpecError([Diagnostic(message, place, notes=_as_notes(notes))])


def _as_notes(notes: Iterable[Note | str]) -> tuple[Note, ...]:
    return tuple(Note(note) if isinstance(note, str) else note for note in notes)


@dataclass
class Log:
    """Collects what one run has to say, so that all errors of a spec come at once."""

    diagnostics: list[Diagnostic] = field(default_factory=list)
    # Long work calls this now and then with a line such as "12,000 states".
    progress: Callable[[str], None] = lambda status: None
    _counts: Counter[str | None] = field(default_factory=Counter, repr=False)

    def error(self, place: Place, message: str, *notes: Note | str) -> None:
        self._add(Diagnostic(message, place, notes=_as_notes(notes)))

    def warning(
        self, place: Place, message: str, *notes: Note | str, category: str
    ) -> None:
        self._add(Diagnostic(message, place, "warning", category, _as_notes(notes)))

    def _add(self, diagnostic: Diagnostic) -> None:
        self._counts[diagnostic.category] += 1
        count = self._counts[diagnostic.category]
        if count == MAX_OF_A_KIND:
            last = Note(
                f"any further {diagnostic.severity}s of this kind are not shown"
            )
            diagnostic = replace(diagnostic, notes=(*diagnostic.notes, last))
        if count <= MAX_OF_A_KIND:
            self.diagnostics.append(diagnostic)

    def note(self, place: Place, message: str) -> None:
        self.diagnostics.append(Diagnostic(message, place, "note"))

    def absorb(self, error: SpecError) -> None:
        known = set(map(id, self.diagnostics))
        self.diagnostics += [d for d in error.diagnostics if id(d) not in known]

    @property
    def has_errors(self) -> bool:
        return any(d.severity == "error" for d in self.diagnostics)

    def stop_on_errors(self) -> None:
        if self.has_errors:
            raise SpecError(self.diagnostics)


def format_diagnostic(diagnostic: Diagnostic, colour: bool = False) -> str:
    from lexyacc._text.carets import message_lines

    tag = f" [-W{diagnostic.category}]" if diagnostic.category else ""
    lines = message_lines(
        diagnostic.message, diagnostic._place, diagnostic.severity, tag, colour
    )
    for note in diagnostic.notes:
        lines += message_lines(note.message, note._place, "note", "", colour)
    return "\n".join(lines)


def diagnostic_data(diagnostic: Diagnostic) -> dict[str, object]:
    return {
        "severity": diagnostic.severity,
        "category": diagnostic.category,
        **_message_data(diagnostic),
        "notes": [_message_data(note) for note in diagnostic.notes],
    }


def _message_data(entry: Diagnostic | Note) -> dict[str, object]:
    span = entry._place
    end_line = end_column = None
    if isinstance(span, Span):
        end_line, end_column = span.source.position(max(span.start, span.end))
    return {
        "message": entry.message,
        "file": entry.filename,
        "line": entry.line,
        "column": entry.column,
        "end_line": end_line,
        "end_column": end_column,
    }
