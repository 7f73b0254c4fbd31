"""What finite and pushdown automata share in the way that books print them."""

import re
from collections.abc import Iterator

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.pasted import LABEL
from lexyacc._text.signs import one_spelling, plain_signs
from lexyacc._text.source import Source, Span

STATE = r"\w[\w']*+"
START = r"(?i:start(?:ing)?|initial|начальн\w++|стартов\w++)"
FINAL = r"(?i:finals?|accept(?:ing|s)?|(?:конечн|заключительн|допускающ|финальн)\w++)"
OF_STATES = r"(?:\s++(?i:states?|состояни[ея]))?"
NO_STATES = "∅ØøφϕΦ"
EMPTY_WORDS = frozenset(["ε", "λ", "Λ", "eps", "epsilon", "lambda", "%empty"])

# The left side of δ(q, a) = ... or of δ(q, a, Z) = ...
_CALL = (
    rf"\w{{0,5}}\s?\(\s*+{STATE}\s*+,\s*+[^\s,]{{1,50}}\s*+(?:,[^,]{{1,99}}?)?\)"
    r"\s*+(?:[=→∋⊢]|->)"
)
_WHERE = r"(?:where|with|and|где|и)\b"
_BEFORE = re.compile(
    rf"(?:{_WHERE}\s*+)?(?:[δΔ]\s?:\s*+)?(?:{LABEL}(?={_CALL})|(?:[•◦▪]|\d++\))\s++)?"
)
_BETWEEN = re.compile(
    rf"(?<=[)}}>⟩∅])(?:[,;:]\s*+|\s++)(?:{_WHERE}\s*+)?(?=\w{{1,9}}\s*+=\s*+[{{∅])"
    rf"|(?<=[\w')}}>⟩∅])(?:[,;:]\s*+|\s++(?=\(?\d++[.)]|\w++\())(?:{_WHERE}\s*+)?"
    rf"(?=(?:{LABEL})?{_CALL})"
)
_AFTER = re.compile(
    rf"(?<=[)}}>⟩]),?\s++{_WHERE}[^=(]*+$"
    r"|(?<=[\w')}>⟩∅])(?:[,;.]?\s++\(\d{1,3}\)[,;.]?|[,;]|(?<=[)}])[.:])$"
)
_CHAIN = re.compile(rf"{_CALL}\s*+(?=\w){_CALL}")
_FOR_ALL = re.compile(r"(?<=\s)(?:(?:for (?:all|each|every)|для)\b|∀)")
_TUPLE = re.compile(r"(?:\w++ ){0,9}?\w++'?\s*+=?\s*+[(<⟨](.{9,5000})[)>⟩]\.?")
_ITEM = re.compile(r"\{.*?\}(?=\s*+(?:[,;]|$))|[^\s,;]++")


def plain_machine(source: Source, log: Log, category: str) -> Source:
    text = one_spelling(source, plain_signs(source.text), log, category)
    return Source(source.name, text)


def entries(line: Span) -> Iterator[Span]:
    """The moves and definitions of a line, less a list's numbers and a sentence's words."""
    source, text = line.source, line.source.text
    gaps = _BETWEEN.finditer(text, line.start, line.end)
    cuts = [line.start, *(at for gap in gaps for at in gap.span()), line.end]
    for start, end in zip(cuts[::2], cuts[1::2], strict=True):
        before, after = _BEFORE.match(text, start, end), _AFTER.search(text, start, end)
        start, end = before.end() if before else start, after.start() if after else end
        if start < end and not re.fullmatch(f"{LABEL}|[δΔ] ", text[start:end] + " "):
            yield source.span(start, end)


def refuse_shorthand(entry: Span) -> None:
    if _CHAIN.match(entry.text):
        fail(entry, "several moves share one right side here", "write each in full")
    if "(" in entry.text and (found := _FOR_ALL.search(entry.text)):
        place = entry.source.span(entry.start + found.start(), entry.end)
        fail(place, "a move cannot have a variable", "write one for each symbol")


def tuple_items(entry: Span) -> list[Span]:
    """Those of M = (Q, Σ, δ, s, F); none if this is something else."""
    found = _TUPLE.fullmatch(entry.source.text, entry.start, entry.end)
    if not found or re.match(_CALL, entry.text):
        return []
    items = [*_ITEM.finditer(entry.source.text, *found.span(1))]
    return [entry.source.span(*item.span()) for item in items if items[4:]]
