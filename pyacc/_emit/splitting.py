"""Cuts text into tokens where there is no scanner. Generated parsers carry a copy."""

from collections.abc import Iterable, Iterator


def _yy_split(text: str, words: Iterable[str]) -> Iterator[tuple[bool, int, int]]:
    """Whether each piece is one of `words`, its start and its end. The longest wins."""
    import re

    longest_first = sorted(filter(None, words), key=len, reverse=True)
    known = "|".join(map(re.escape, longest_first)) or "(?!)"
    for found in re.finditer(rf"({known})|(?:(?!{known})\w)+|\S", text):
        yield found[1] is not None, found.start(), found.end()
