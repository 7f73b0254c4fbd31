"""Semantic colours, and a file's list of symbols."""

from collections.abc import Iterator
from typing import NamedTuple

from pyacc._lsp.answers.names import Key, Unit
from pyacc._lsp.outline.model import Stretch
from pyacc._lsp.workspace import File

# The protocol's own names, which every theme has a colour for.
COLOURS = (
    *("keyword", "string", "number", "regexp", "comment", "variable", "function"),
    *("enumMember", "typeParameter", "property", "class", "macro", "namespace"),
)
_OF_KINDS = {
    "literal": "string",
    "parameter": "typeParameter",
    "label": "variable",
    "attribute": "property",
    "node": "class",
    "definition": "macro",
    "condition": "namespace",
}


class Coloured(NamedTuple):
    start: int
    end: int
    colour: str
    is_declaration: bool = False


class Entry(NamedTuple):
    name: str
    colour: str
    whole: Stretch
    own: Stretch


def _colour_of(unit: Unit, key: Key) -> str:
    is_token = key.name in unit.tokens or key.name == "error"
    is_token |= key.name not in unit.nonterminals and bool(unit.returns(key))
    return _OF_KINDS.get(key.kind) or ("enumMember" if is_token else "function")


def colours(unit: Unit, file: File) -> list[Coloured]:
    """In order. None overlaps another, or goes past the end of its line."""
    outline, text = file.outline, file.source.text
    of_keys = {key: _colour_of(unit, key) for key in unit.places}
    named = [
        Coloured(m.start, m.end, of_keys[key], m.role in ("rule", "declaration"))
        for m in outline.mentions
        if m.kind != "literal" and (key := unit.key(file, m))
    ]
    found, next_name = list(named), 0
    for start, end, colour in sorted(outline.paint):
        while next_name < len(named) and named[next_name].start < end:
            inner = named[next_name]
            next_name += 1
            if inner.end > start:  # a name within a pattern, say, cuts it in two
                found.append(Coloured(start, inner.start, colour))
                start = inner.end
        found.append(Coloured(start, end, colour))
    pieces, done = [], 0
    for each in sorted(found):
        start = max(each.start, done)
        for line in text[start : each.end].split("\n") if start < each.end else ():
            if line:
                pieces.append(each._replace(start=start, end=start + len(line)))
            start, done = start + len(line) + 1, each.end
    return pieces


def entries(file: File) -> Iterator[Entry]:
    """What the file defines; of a scanner, its rules too."""
    outline = file.outline
    for mention in outline.mentions:
        is_local = mention.kind in ("label", "parameter", "literal", "string")
        if mention.role in ("rule", "declaration") and not is_local:
            own = Stretch(mention.start, mention.end)
            is_rule = mention.role == "rule"
            colour = _OF_KINDS.get(
                mention.kind, "function" if is_rule else "enumMember"
            )
            whole = outline.part_at(own.start) if is_rule else None
            yield Entry(mention.name, colour, whole or own, own)
    for block in outline.blocks:
        for pattern in block.patterns:
            if name := outline.text_of(pattern).strip():
                whole = Stretch(pattern.start, max(pattern.end, block.end))
                yield Entry(name, "regexp", whole, pattern)
