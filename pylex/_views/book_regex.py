"""The signs that books use in regular expressions, where lex has others."""

import re

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pylex._views.sketch import CLASS

# Each stands for as many characters, so that a message still points to its place.
_SIGNS = {"∪": "|", "∣": "|", "·": " ", "∘": " ", "∗": "*", "⁺": "+"}
_SIGNS |= {"λ": "ε", "ϵ": "ε"}
_LITERAL = rf'"[^"]*+"|{CLASS}|\\.'
_SIGN = re.compile(rf"{_LITERAL}|(?P<sign>[{''.join(_SIGNS)}]|(?<=[\w)])\^(?=[*+]))")
_PLUS = re.compile(rf"{_LITERAL}|\^\+|\+")
_PLUS_AS_UNION = re.compile(r"\(\s*+\w++\*?\s*+(\+)\s*+\w++\*?\s*+[+)]")


def in_lex_signs(source: Source, log: Log, plus_is_union: bool = False) -> Source:
    def plain(found: re.Match[str]) -> str:
        return _SIGNS.get(found[0], " ") if found["sign"] else found[0]

    def union(found: re.Match[str]) -> str:
        return "|" if found[0] == "+" else found[0]

    text = _PLUS.sub(union, source.text) if plus_is_union else source.text
    text = _SIGN.sub(plain, text)
    if text != source.text:
        log.note(source.name, f"read as {text.strip()}")
    bare = re.sub(_LITERAL, lambda found: "." * len(found[0]), text)
    if "|" not in bare and not plus_is_union and (found := _PLUS_AS_UNION.search(bare)):
        log.warning(
            source.span(*found.span(1)),
            "+ repeats what is before it, as in lex",
            "for a union, write |, or pass --plus-is-union",
            category="other",
        )
    if "∅" in bare:
        log.warning(
            source.span(bare.index("∅")),
            "∅ is read as a character: no pattern stands for the empty set",
            "the empty string is written ε",
            category="other",
        )
    return Source(source.name, text) if text != source.text else source
