"""One message, not a hundred, for a grammar whose code is C, C++ or Java."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lexyacc._code.code import Edit
from lexyacc._code.foreign import includes_header, looks_foreign, refuse_foreign
from lexyacc._code.lift import check_syntax, lift
from lexyacc._code.regions import blank_out
from lexyacc._text.diagnostics import Diagnostic, Log, Note, SpecError, fail
from lexyacc._text.source import Source
from pyacc._spec.actions import REFERENCE
from pyacc._spec.declarations import directive_name
from pyacc._spec.settings import NEEDS_C
from pyacc._spec.tokens import Token, tokenize

_DELIMITERS = {"code": 1, "prologue": 2, "epilogue": 0}
_C_PARAMETER = re.compile(r"\w+(?:::\w+)*(?:<.*>)?[\s*&][\w\s*&:<>,()\[\]]*")


def has_signs_of_c(tokens: list[Token]) -> bool:
    return any(
        directive_name(token) in NEEDS_C or includes_header(token.text.lstrip("%{"))
        for token in tokens
        if token.kind in ("directive", "prologue", "code")
    )


def refuse_other_languages(source: Source) -> None:
    """Return only if nothing shows that the grammar was written for Bison."""
    as_python = [b for b in _blocks(_tokens(source, foreign=False)) if b.is_python]
    sound = {block.start for block in as_python}
    tokens = _tokens(source, foreign=True)
    leftovers = [token for token in tokens if directive_name(token) in NEEDS_C]
    foreign = [
        block
        for block in _blocks(tokens)
        if includes_header(block.code.text)
        or (block.start not in sound and block.is_foreign)
    ]
    # Among actions that are plainly Python, one in C is a slip, with its own message.
    outvoted = len(foreign) <= sum(block.cannot_be_c for block in as_python)
    if not outvoted or not all(block.is_action for block in foreign):
        refuse_foreign(source.span(foreign[0].start))
    for token in leftovers[:1]:
        fail(
            token.span,
            f"{token.text} is for parsers in C, C++ or Java: delete it",
            NEEDS_C[directive_name(token)],
            "or, if the actions are not Python either, pass --ignore-actions",
        )


def _tokens(source: Source, *, foreign: bool) -> list[Token]:
    try:
        return tokenize(source, Log(), foreign=foreign)
    except SpecError:
        return []


class _Block:
    def __init__(self, token: Token, is_action: bool, directive: str) -> None:
        span, width = token.span, _DELIMITERS[token.kind]
        code = lift(span.source.span(span.start + width, span.end - width))
        self.start = span.start
        self.is_action = is_action
        self.directive = directive  # the last one before it
        self.code = code.edit(
            Edit(*found.span(), "yy")
            for found in code.find(REFERENCE)
            if found[0][0] == "$" or found["own"] or found["number"]
        )

    @property
    def is_python(self) -> bool:
        if self.directive.endswith("param"):
            return not self.is_foreign  # `FILE *in` would pass for a product
        return check_syntax(self.code, Log(), in_function=True)

    @property
    def is_foreign(self) -> bool:
        if self.directive.endswith("param") and not self.is_action:
            text = self.code.text.strip()
            return bool(_C_PARAMETER.fullmatch(text)) and not re.match(r"\w+\s+:", text)
        return looks_foreign(self.code.text)

    @property
    def cannot_be_c(self) -> bool:
        """Statements in C end in a semicolon."""
        text = blank_out(self.code.text)
        return self.is_action and bool(self.code.tree.body) and ";" not in text


def _blocks(tokens: list[Token]) -> Iterator[_Block]:
    in_rules, directive = False, ""
    for token in tokens:
        in_rules |= token.kind == "%%"
        if token.kind in _DELIMITERS and directive not in NEEDS_C:
            yield _Block(token, token.kind == "code" and in_rules, directive)
        if token.kind != "name" and not (token.kind == "code" and "param" in directive):
            directive = directive_name(token)


def as_skipped_code(diagnostics: list[Diagnostic]) -> Diagnostic | None:
    """The error that recommends --ignore-actions, as a note that this was done."""
    for found in diagnostics:
        texts = found.message, *(note.message for note in found.notes)
        if found.severity == "error" and any("--ignore-actions" in t for t in texts):
            return replace(found, severity="note", notes=(Note("its code is skipped"),))
    return None
