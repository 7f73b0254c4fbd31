"""%fallback, as in Lemon: keywords that are names wherever they cannot be keywords."""

from dataclasses import replace

from lexyacc._text.diagnostics import Log, fail
from pyacc._grammar.model import ERROR, Grammar
from pyacc._spec.cursor import Cursor
from pyacc._spec.syntax import Lookup, Name
from pyacc._spec.tokens import Token


def add_fallbacks(cursor: Cursor, directive: Token, names: list[Name]) -> None:
    if len(names) < 2:
        fail(
            directive.span,
            "%fallback needs a token, and then the keywords that may stand for it",
            'as in %fallback ID "on" TYPE',
        )

    def finish(grammar: Grammar, lookup: Lookup, log: Log) -> Grammar:
        target, *keywords = (_token(grammar, lookup, name, log) for name in names)
        fallbacks = dict(grammar.declarations.fallbacks)
        for name, keyword in zip(names[1:], keywords, strict=True):
            if target is None or keyword is None:
                continue
            if fallbacks.setdefault(keyword, target) != target:
                earlier = grammar.name(fallbacks[keyword])
                log.error(
                    name.span, f"{name.span.text} already falls back to {earlier}"
                )
            elif target in fallbacks or keyword in fallbacks.values():
                log.error(name.span, "a token cannot both fall back and be a fallback")
        declarations = replace(grammar.declarations, fallbacks=fallbacks)
        return replace(grammar, declarations=declarations)

    cursor.file.finishers.append(finish)


def _token(grammar: Grammar, lookup: Lookup, name: Name, log: Log) -> int | None:
    number = lookup(name)
    if number is not None and ERROR < number < grammar.terminal_count:
        return number
    notes = [f"declare it: %token {name.key}"] if number is None else []
    log.error(name.span, f"%fallback needs a token, and {name.key} is not one", *notes)
    return None
