"""Picks the outline that suits a file."""

import re

from lexyacc._text.source import Source
from pyacc._lsp.outline.book import book_outline
from pyacc._lsp.outline.lex import lex_outline
from pyacc._lsp.outline.model import Outline
from pyacc._lsp.outline.yacc import yacc_outline
from pyacc._spec.reader import is_book


def outline_of(source: Source, is_scanner: bool) -> Outline:
    if is_scanner:
        outline = lex_outline(source)
    elif not is_book(source):
        outline = yacc_outline(source)
    else:
        outline = book_outline(source)
        if not outline.rules and not re.search(r"\.(?:g|e?bnf)\Z", source.name):
            outline = yacc_outline(source)  # whose %% is not typed yet
    outline.mentions.sort()
    outline.blocks.sort(key=lambda block: block.start)
    return outline
