"""Small helpers for wording messages."""

import unicodedata
from collections.abc import Iterable

_PLAIN_TWINS = {
    "'": "‘’‚‛′´ʼ",
    '"': "“”„‟«»″",
    "-": "‐‑‒–—―−",
    "*": "∗×",
    "|": "∣│¦",
    "...": "…",
    "->": "→",
    "<=": "≤",
    ">=": "≥",
    "!=": "≠",
}


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` is most likely a slip for."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in sorted(candidates) if name != word}
    found = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.65)
    return by_folded[found[0]] if found else None


def join_words(words: Iterable[str], conjunction: str = "and") -> str:
    *others, last = list(words) or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def describe_character(character: str) -> str:
    """Plain ASCII is quoted; anything else is named, as it may look like something else."""
    if character.isascii():
        return repr(character)
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    return f"'{character}' ({name})" if character.isprintable() else name


def pasted_hint(character: str) -> str | None:
    """What to type instead of a character that word processors put in."""
    if character.isascii():
        return None
    category = unicodedata.category(character)
    if category == "Cf":
        return "this invisible character often comes with pasted text: delete it"
    twin = next((t for t, fancy in _PLAIN_TWINS.items() if character in fancy), None)
    folded = unicodedata.normalize("NFKC", character)
    if twin is None and folded.isascii() and not folded.isalnum():
        twin = folded
    if twin is None:
        return None
    plain = "a plain space" if twin == " " else f"a plain {twin}"
    return f"this character often comes with pasted text: type {plain} instead"
