"""The note that follows a message about an unknown name."""

from collections.abc import Iterable

from lexyacc._text.spelling import nearest


def did_you_mean(word: str, candidates: Iterable[str], prefix: str = "") -> list[str]:
    guess = nearest(word, list(candidates))
    return [f"did you mean {prefix}{guess}?"] if guess else []
