"""Recognises a spec whose code is C, C++ or Java."""

import re
from typing import NoReturn

from lexyacc._code.regions import blank_out
from lexyacc._text.diagnostics import fail
from lexyacc._text.source import Span

_INCLUDE = re.compile(
    r'^[ \t]*#[ \t]*include[ \t]*(?:<[\w./+-]+>|"[\w./+-]+\.h\w*")', re.M
)
_TYPE = r"(?:int|char|void|long|short|float|double|bool|boolean|unsigned|size_t|FILE)"
_SURE = re.compile(
    rf"""\b{_TYPE}(?:[ \t]+\**|\*+[ \t]*)(?!(?:if|else|for|in|is|and|or|not|as)\b)\w+[ \t]*[;=(\[,]
      | \b(?:static|extern|struct|typedef|const|enum|union|using|namespace|public|private)[ \t]+\w
      | \b(?:if|for|while|switch)[ \t]*\([^\n]*\)\s*\{{
      | \b(?:package|import)[ \t]+(?:java|org|com)\.[\w.*]+;
      | \bstd::\w
    """,
    re.VERBOSE,
)
# Slips that a Python programmer makes too, unless the code is full of semicolons.
_LIKELY = re.compile(
    r"""[\w)\]]->\w | \+\+ | --[ \t]*; | && | \|\| | ::\w | \bnew[ \t]+\w | \bNULL\b
      | [(,=][ \t]*[&!]\w | \?[^\n]*: | =[ \t]*\*\w | \(\w[\w ]*\**\)[ \t]*[\w$]
      | \b(?:if|for|while)[ \t]*\([^\n]*\)\s+[\w$] | /\* | ^[ \t]*//
      | ^[ \t]*(?!(?:return|yield|raise|del|import|global|assert|not|print|BEGIN)\b)
        [A-Za-z_]\w*[ \t]+\**[A-Za-z_]\w*[ \t]*[;=]
    """,
    re.VERBOSE | re.MULTILINE,
)


def includes_header(text: str) -> bool:
    """`#include` gives C away even where all its code happens to be valid Python."""
    return _INCLUDE.search(text) is not None


def looks_foreign(text: str) -> bool:
    """Whether code that failed as Python reads like C, C++ or Java."""
    code = blank_out(text)
    return bool(
        includes_header(text)
        or _SURE.search(code)
        or (";" in code and _LIKELY.search(code))
    )


def refuse_foreign(span: Span, *notes: str) -> NoReturn:
    fail(
        span,
        "this code looks like C, C++ or Java, but a spec's code must be Python",
        *notes,
        "pass --ignore-actions to read the spec without its code",
    )
