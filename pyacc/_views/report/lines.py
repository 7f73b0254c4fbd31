"""Links to the listing of the grammar, which has its own file and no imported one."""

from markupsafe import Markup, escape

from lexyacc._text.source import Span
from lexyacc._views.page import line_link
from pyacc._grammar.model import Grammar


def span_link(grammar: Grammar, span: Span) -> Markup:
    if span.source is grammar.source:
        return line_link(span.line)
    return escape(f"{span.line} of {span.source.name}")
