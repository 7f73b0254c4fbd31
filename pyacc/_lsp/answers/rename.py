"""Renames a name everywhere, and only if that changes nothing else."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from pyacc._lsp.answers.names import Key, Names, Place, Unit
from pyacc._lsp.outline.model import Mention, covers
from pyacc._lsp.workspace import File
from pyacc._spec.standard import STANDARD_NAMES
from pylex._door import library_folder

_BUILT_IN = {
    Key("condition", "INITIAL"),
    *(Key("symbol", name) for name in ("error", "YYEOF", "YYerror", "YYUNDEF")),
}
_LAYOUT = "NEWLINE", "INDENT", "DEDENT"  # the tokens of %option indent
_INDENT = re.compile(r"^%option\b.*\bindent\b", re.MULTILINE)


class Refusal(Exception):
    """Its text is for the user."""


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def applied(text: str, edits: Iterable[Edit]) -> str:
    pieces: list[str] = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        pieces += text[done:start], new
        done = end
    return "".join(pieces) + text[done:]


def check_renamable(unit: Unit, key: Key, mention: Mention) -> None:
    if key.kind == "literal" or mention.name != key.name:
        raise Refusal("a token in quotes is text, and has no name to change")
    is_field = key.kind == "label" and any(
        covers(fields, mention.start)
        for file, mention in unit.definitions(key)
        for fields in file.outline.node_fields
    )
    if key.kind == "node" or is_field:
        raise Refusal(
            "a node's class and its fields are used by Python that is out of sight"
        )
    is_standard = key.name in STANDARD_NAMES and not unit.definitions(key)
    is_layout = key.name in _LAYOUT and any(_INDENT.search(f.text) for f in unit.files)
    if key in _BUILT_IN or (key.kind == "symbol" and (is_standard or is_layout)):
        raise Refusal(f"{key.name} is built in")


def rename(names: Names, file: File, key: Key, new: str) -> dict[File, list[Edit]]:
    units = list(names.sharing(file, key))
    edits: dict[File, list[Edit]] = {}
    for place in names.references(file, key):
        if os.path.dirname(place.file.path) == library_folder():
            raise Refusal(f"{key.name} belongs to the library")
        if place.mention.name == key.name:  # or else it is the alias
            edits.setdefault(place.file, []).append(_edit(place, new))
    changed = {
        old: File(old.path, applied(old.source.text, own), old.is_scanner)
        for old, own in edits.items()
    }
    for unit in units:
        _check_unit(unit, changed, key, new)
    return edits


def _edit(place: Place, new: str) -> Edit:
    start, end = place.mention[:2]
    outline = place.file.outline
    after_sigil = outline.block_at(start) and outline.source.text[start - 1] in "$@>"
    needs_brackets = after_sigil and place.mention.kind != "python"
    return Edit(start, end, f"[{new}]" if needs_brackets and {*new} & {*".-"} else new)


def _check_unit(unit: Unit, changed: dict[File, File], key: Key, new: str) -> None:
    """Read the files again: the same mentions must still go together."""
    for file in unit.files:
        if not file.outline.is_whole:
            name = os.path.basename(file.path)
            raise Refusal(f"some of {name} cannot be read: mend its errors first")
    if key.name in unit.tokens and any(
        m.kind == "python"
        and m.role == "return"
        and m.name == key.name
        and not unit.key(f, m)
        for f in unit.files
        for m in f.outline.mentions
    ):
        raise Refusal(f"the code returns {key.name}, and has a variable of that name")
    if new == key.name:
        return
    wanted = key._replace(name=new)
    if wanted in unit.places or wanted in _BUILT_IN:
        raise Refusal(f"the name {new} is taken")
    after = Unit(changed.get(file, file) for file in unit.files)
    is_whole = all(file.outline.is_whole for file in after.files)
    if not is_whole or _shape(after, key.name, new) != _shape(unit, key.name, new):
        raise Refusal(
            f"{new!r} cannot take the place of {key.name}: "
            "it is no name here, or it would mean something else"
        )


def _shape(unit: Unit, *either: str) -> list[tuple[object, ...]]:
    """For each mention: what it is, its text, and the first mention of the same thing."""
    firsts: dict[Key, int] = {}
    shape: list[tuple[object, ...]] = []
    for file in unit.files:
        for mention in file.outline.mentions:
            own = unit.key(file, mention)
            first = firsts.setdefault(own, len(shape)) if own else None
            text = file.outline.text_of(mention)
            is_either = text in either or mention.name == either[0]
            shape.append(
                (mention.kind, mention.role, first, None if is_either else text)
            )
    return shape
