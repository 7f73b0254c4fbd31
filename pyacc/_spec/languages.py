"""One message, not a hundred, for a grammar whose code is C, C++ or Java."""

from contextlib import suppress

from lexyacc._code.code import Edit
from lexyacc._code.foreign import includes_header, looks_foreign, refuse_foreign
from lexyacc._code.lift import check_syntax, lift
from lexyacc._diagnostics import Log, SpecError, fail
from lexyacc._source import Source
from pyacc._spec.actions import REFERENCE
from pyacc._spec.declarations import directive_name
from pyacc._spec.settings import NEEDS_C
from pyacc._spec.tokens import Token, tokenize

_DELIMITERS = {"code": 1, "prologue": 2, "epilogue": 0}


def has_signs_of_c(tokens: list[Token]) -> bool:
    return any(
        directive_name(token) in NEEDS_C or _includes_a_header(token)
        for token in tokens
        if token.kind in ("directive", "prologue", "code")
    )


def refuse_other_languages(source: Source) -> None:
    """Return only if nothing shows that the grammar was written for Bison."""
    tokens: list[Token] = []
    with suppress(SpecError):
        tokens = tokenize(source, Log(), foreign=True)
    for token in tokens:
        if token.kind in _DELIMITERS and _is_foreign(token):
            refuse_foreign(source.span(token.span.start))
    for token in tokens:
        if advice := NEEDS_C.get(directive_name(token)):
            fail(
                token.span,
                f"{token.text} is for parsers in C, C++ or Java; "
                "use --ignore-actions to read such a grammar without its code",
                f"in a Python grammar, {advice}",
            )


def _includes_a_header(token: Token) -> bool:
    return includes_header(token.text[_DELIMITERS.get(token.kind, 0) :])


def _is_foreign(token: Token) -> bool:
    if _includes_a_header(token):
        return True
    span, width = token.span, _DELIMITERS[token.kind]
    code = lift(span.source.span(span.start + width, span.end - width))
    code = code.edit(
        Edit(*found.span(), "yy")
        for found in code.find(REFERENCE)
        if found[0][0] == "$" or found["own"] or found["number"]
    )
    is_python = check_syntax(code, Log(), in_function=token.kind == "code")
    return not is_python and looks_foreign(code.text)
