"""What is shown of a name that is pointed at."""

import os
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pyacc._lsp.answers.names import Key, Place, Unit
from pyacc._spec.standard import STANDARD_NAMES, STANDARD_RULES

_MOST_LINES = 30
_MOST_COLUMNS = 200


class Paragraph(NamedTuple):
    heading: str  # ours
    text: str = ""  # the user's, to be shown as code
    language: str = ""


def describe(unit: Unit, key: Key, facts: Mapping[str, str]) -> list[Paragraph]:
    """`facts` are what the last analysis found out about it, by their headings."""
    is_token = key.kind == "literal" or key.name not in unit.nonterminals
    definitions = unit.definitions(key)
    if key.kind == "symbol" and not definitions and key.name in STANDARD_NAMES:
        return [Paragraph("standard rule", _standard_rule(key.name), "yacc")]
    if key.kind not in ("symbol", "literal"):
        heading = "start condition" if key.kind == "condition" else key.kind
        return [_quoted(heading, definitions)]
    found = [Paragraph(*fact) for fact in facts.items()]
    if not is_token:  # long rules would push the sets out of sight
        return [*found, _quoted("nonterminal", definitions)]
    if not definitions:
        return [Paragraph("built-in token" if key.name == "error" else "undefined")]
    roles = "declaration", "precedence"
    declared = [place for place in unit.places[key] if place.mention.role in roles]
    patterns = _patterns(unit, key)
    matches = [Paragraph("matches", patterns, "lex")] if patterns else []
    return [_quoted("token", declared), *matches, *found]


def _quoted(heading: str, places: Iterable[Place]) -> Paragraph:
    """The rules or the declarations that hold the places."""
    texts, language = {}, "yacc"
    for file, mention in places:
        outline, text = file.outline, file.source.text
        start, end = outline.part_at(mention.start) or mention[:2]
        if mention.role != "rule":  # of a long declaration, or of a rule, one line
            start = max(start, text.rfind("\n", 0, mention.start) + 1)
            end = min(end, text.index("\n", mention.start))
        texts[file, start] = text[start:end].strip()
        language = "lex" if file.is_scanner else language
    return Paragraph(heading, _shortened("\n".join(texts.values())), language)


def _patterns(unit: Unit, key: Key) -> str:
    lines: dict[str, None] = {}
    for file, mention in unit.returns(key):
        block = file.outline.block_at(mention.start)
        for pattern in block.patterns if block else ():
            place = f"{os.path.basename(file.path)}:{file.source.position(pattern.start)[0]}"
            lines[f"{file.outline.text_of(pattern).strip()}    /* {place} */"] = None
    return _shortened("\n".join(lines))


def _standard_rule(name: str) -> str:
    rules = (rule.strip() + " ;" for rule in STANDARD_RULES[2:].split(" ;"))
    return next(r for r in rules if r.removeprefix("%inline ").startswith(f"{name}("))


def _shortened(text: str) -> str:
    lines = [
        line if len(line) <= _MOST_COLUMNS else f"{line[:_MOST_COLUMNS]}…"
        for line in text.split("\n")
    ]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"… and {len(lines) - _MOST_LINES:,} more lines"]
    return "\n".join(lines)


def as_markdown(paragraphs: Iterable[Paragraph]) -> str:
    pieces = []
    for heading, text, language in paragraphs:
        fence = "```"
        while fence in text:
            fence += "`"
        code = f"\n{fence}{language}\n{text}\n{fence}" if text else ""
        pieces.append(f"**{heading}**{code}")
    return "\n\n".join(pieces)


def as_text(paragraphs: Iterable[Paragraph]) -> str:
    return "\n\n".join(f"{h}:\n{text}" if text else h for h, text, _ in paragraphs)
