"""How a message speaks of another line of the grammar."""

from lexyacc._text.source import Span
from pyacc._grammar.model import Grammar


def line_words(grammar: Grammar, span: Span) -> str:
    """The file is named too, if the grammar has several."""
    if grammar.declarations.imported.sources:
        return f"line {span.line} of {span.source.name}"
    return f"line {span.line}"
