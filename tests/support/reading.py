"""Reading grammars from text, for the tests of the .y reader."""

import pytest

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pyacc._grammar.useless import drop_useless
from pyacc._spec.reader import read_grammar


def as_written(text, log=None, **options):
    return read_grammar(Source.from_text(text, "test.y"), log or Log(), **options)


def rule_texts(grammar):
    return [
        grammar.rule_text(n) for n in range(len(grammar.starts), len(grammar.rules))
    ]


def _line(diagnostic):
    notes = "".join(f" | {note.message}" for note in diagnostic.notes)
    return f"{diagnostic.line}:{diagnostic.column}: {diagnostic.message}{notes}"


def errors_of(text, **options):
    """Each error as `line:column: message | note`."""
    log = Log()
    with pytest.raises(SpecError) as raised:
        drop_useless(as_written(text, log, **options), log)
    return [_line(d) for d in raised.value.diagnostics if d.severity == "error"]


def warnings_of(text, **options):
    log = Log()
    drop_useless(as_written(text, log, **options), log)
    return [_line(d) for d in log.diagnostics]


def letters(text):
    """Each character as a token. A digit is a NUM, and has its number as its value."""
    return [("NUM", int(c)) if c.isdigit() else (c, c) for c in text]


def value_of(grammar, text, **options):
    import pyacc

    parser = pyacc.load(grammar, on_warning=lambda warning: None, **options)
    return parser.parse(letters(text))
