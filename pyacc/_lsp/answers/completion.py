"""What may be typed next. Directives, options and the like come from the readers."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from pyacc._emit.actions import ACTION_WORDS
from pyacc._lsp.answers.names import Unit
from pyacc._lsp.outline.model import Block
from pyacc._lsp.workspace import SCANNERS, SPECS, File
from pyacc._spec import settings
from pyacc._spec.book.build import DIRECTIVES as BOOK_DIRECTIVES
from pyacc._spec.declarations import DIRECTIVES
from pyacc._spec.standard import STANDARD_NAMES
from pylex._door import library_folder, scanner_words

Sort = Literal[
    "keyword", "token", "nonterminal", "variable", "condition", "definition", "file"
]
Offers = dict[str, Sort]

_LOOK_BEHIND = 500
_FILE = re.compile(r'%(lexer|import)\s+(["<])((?:[^"<>]*/)?)([^"<>/]*)\Z')
_DEFINE = re.compile(r"%define\s+(?:([\w.-]+)\s+)?([\w.-]*)\Z")
_DIRECTIVE = re.compile(r"(?<![%'\"\w])%[\w-]*\Z")
_WORD = re.compile(r"\w*\Z")
_NAME = re.compile(r"[\w.-]*\Z")


def complete(unit: Unit, file: File, offset: int) -> tuple[int, Offers]:
    """Where the word that is being typed begins, and what it may become."""
    before = file.source.text[max(0, offset - _LOOK_BEHIND) : offset].rpartition("\n")[
        2
    ]
    typed, offers = _offers(unit, file, offset, before)
    return offset - len(typed), offers


def _all(sort: Sort, names: Iterable[str]) -> Offers:
    return dict.fromkeys(sorted(names), sort)


def _end(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(text)
    return found[0] if found else ""


def _offers(unit: Unit, file: File, offset: int, before: str) -> tuple[str, Offers]:
    if block := file.outline.block_at(offset):
        word = _end(_WORD, before)
        return word, _in_python(unit, file, block, before.removesuffix(word))
    if found := _FILE.search(before):
        return found[4], _all("file", _files(file, *found.groups()[:3]))
    directive = _end(_DIRECTIVE, before)
    if file.is_scanner:
        if directive == before != "":
            return directive, _all(
                "keyword", (f"%{n}" for n in scanner_words().directives)
            )
        name = _end(_NAME, before)
        return name, _in_scanner(unit, before.removesuffix(name))
    if directive:
        return directive, _all("keyword", (f"%{name}" for name in _directives(file)))
    if found := _DEFINE.search(before):
        choices = settings.CHOICES.get(found[1], ()) if found[1] else settings.CHOICES
        return found[2], _all("keyword", choices)
    return _end(_WORD, before), _symbols(unit, file, offset)


def _directives(file: File) -> set[str]:
    if file.outline.notation == "book":
        return {*BOOK_DIRECTIVES, "prec", "empty", "error"}
    needless = {*settings.WITHOUT_EFFECT, *settings.NEEDS_C, *settings.ALWAYS_ON}
    return set(DIRECTIVES) - needless


def _files(file: File, directive: str, quote: str, folder: str) -> list[str]:
    base = library_folder() if quote == "<" else os.path.dirname(file.path)
    wants_scanner = directive == "lexer" or file.is_scanner
    with suppress(OSError, ValueError):
        return [
            name
            for name in os.listdir(os.path.join(base, folder))
            if name.endswith(SPECS) and name.endswith(SCANNERS) == wants_scanner
            if os.path.join(base, folder, name) != file.path
        ]
    return []


def _tokens(unit: Unit) -> set[str]:
    """A scanner that has no grammar makes its tokens up."""
    returned = (
        key.name
        for key, places in unit.places.items()
        if key.kind == "symbol" and any(p.mention.role == "return" for p in places)
    )
    return unit.tokens or set(returned)


def _in_python(unit: Unit, file: File, block: Block, before: str) -> Offers:
    if before.endswith(("$", "@", "$[", "@[")):
        is_bracketed = before.endswith("[")
        return _all(
            "variable", (n for n in block.names if is_bracketed or n.isidentifier())
        )
    if before.endswith("."):
        is_operand = re.search(r"\$(?:\$|\w+)\.\Z", before)
        return _all("variable", unit.declared["attribute"] if is_operand else ())
    if re.search(r"\b(?:BEGIN|yy_push_state)[\s(]+\Z", before):
        return _all("condition", unit.conditions)
    tokens = _all("token", filter(str.isidentifier, _tokens(unit)))
    words = scanner_words().in_actions if file.is_scanner else ACTION_WORDS
    return tokens | _all("keyword", words)


def _in_scanner(unit: Unit, before: str) -> Offers:
    if before.startswith("%option") and before[-1].isspace():
        return _all("keyword", scanner_words().options)
    if re.fullmatch(r"\s*<(?:[\w\s-]*,\s*)*", before):
        return _all("condition", unit.conditions)
    return _all(
        "definition", unit.declared["definition"] if before.endswith("{") else ()
    )


def _symbols(unit: Unit, file: File, offset: int) -> Offers:
    offers = _all("nonterminal", unit.nonterminals) | _all("token", _tokens(unit))
    outline = file.outline
    if outline.notation == "book" or offset < (outline.rules_start or offset + 1):
        return offers
    rule = max((r.start for r in outline.rules if r.start <= offset), default=-1)
    parameters = (
        m.name for m in outline.mentions if m.kind == "parameter" and m.scope == rule
    )
    extras = _all("keyword", {"error", *STANDARD_NAMES} - offers.keys())
    return _all("variable", parameters) | offers | extras
